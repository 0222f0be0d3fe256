//! The components and balances of a graph, which are all that an extension depends on.

use super::Instance;
use crate::graph::{Groups, NONE, UnionFind};
use crate::model::VertexId;

/// The weak components of a graph, numbered from 0 in the order of their lowest vertex, with the
/// thesis's parameters b and c.
#[derive(Clone, Debug)]
pub struct Components {
    labels: Vec<u32>,
    members: Groups<VertexId>,
    balances: Vec<i64>,
    imbalance: usize,
}

impl Components {
    /// Labels the components of the instance's graph, in almost linear time.
    pub fn new(instance: &Instance) -> Self {
        Self::among(instance.arcs(), instance.balances(), |_| true)
    }

    /// Labels only the components that hold a `wanted` vertex.
    pub(super) fn among(
        arcs: &[(VertexId, VertexId)],
        balances: Vec<i64>,
        wanted: impl Fn(u32) -> bool,
    ) -> Self {
        let mut sets = UnionFind::new(balances.len());
        arcs.iter().for_each(|(tail, head)| _ = sets.union(tail.0, head.0));
        let (labels, count) = sets.labels(wanted);
        let members = labels.iter().copied().zip((0..).map(VertexId));
        let members = Groups::new(count, members.filter(|&(label, _)| label != NONE));
        let imbalance = balances.iter().map(|b| b.unsigned_abs() as usize).sum::<usize>() / 2;
        Self { labels, members, balances, imbalance }
    }

    /// The parameter c: how many components there are.
    pub fn count(&self) -> usize {
        self.members.key_count()
    }

    /// The parameter b: the sum of the positive balances, or half the number of odd vertices.
    pub fn imbalance(&self) -> usize {
        self.imbalance
    }

    /// How many components have no unbalanced vertex.
    pub fn balanced_count(&self) -> usize {
        (0..self.count()).filter(|&component| self.is_balanced(component)).count()
    }

    /// The component of a vertex.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn of(&self, vertex: VertexId) -> usize {
        self.labels[vertex.index()] as usize
    }

    /// The vertices of a component, in order.
    ///
    /// # Panics
    ///
    /// If there is no such component.
    pub fn members(&self, component: usize) -> &[VertexId] {
        &self.members[component as u32]
    }

    /// The balance of each vertex, as [`Instance::balances`] gives it.
    pub fn balances(&self) -> &[i64] {
        &self.balances
    }

    /// The + vertices of a component, which new arcs must leave, each once for every unit of its
    /// balance. These are the + vertices that splitting would make.
    pub fn plus(&self, component: usize) -> impl Iterator<Item = VertexId> + Clone {
        self.units(component, 1)
    }

    /// The − vertices of a component, which new arcs must enter, each once for every unit.
    pub fn minus(&self, component: usize) -> impl Iterator<Item = VertexId> + Clone {
        self.units(component, -1)
    }

    fn units(&self, component: usize, sign: i64) -> impl Iterator<Item = VertexId> + Clone {
        self.members(component).iter().flat_map(move |&vertex| {
            std::iter::repeat_n(vertex, (sign * self.balances[vertex.index()]).max(0) as usize)
        })
    }

    pub(crate) fn is_balanced(&self, component: usize) -> bool {
        self.members(component).iter().all(|vertex| self.balances[vertex.index()] == 0)
    }

    /// The component of a vertex, unless it is a hub or is only passed through.
    pub(crate) fn label(&self, vertex: u32) -> Option<usize> {
        self.labels.get(vertex as usize).filter(|&&label| label != NONE).map(|&l| l as usize)
    }
}
