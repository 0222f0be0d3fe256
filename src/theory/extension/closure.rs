//! Shortest-path closure, computed as it is needed.

use super::network::plain;
use super::search::{Exit, FAR, Search, Then, exits};
use super::{Components, Instance, MOST_ARCS, Network, Weights};
use crate::graph::Groups;
use crate::model::{Cost, Error, Problem, Result, VertexId, Way};

/// An instance in which every arc weighs as much as the shortest path between its ends.
///
/// No matrix is stored: each question is answered by a search on the allowed arcs. The components
/// are labelled once, and keep their numbers whatever is added later.
#[derive(Clone, Debug)]
pub struct Closure {
    pub(crate) network: Network,
    pub(crate) exits: Groups<Exit>,
    /// What the tasks of a routing problem cost, which counts towards every extension.
    pub(crate) fixed: i64,
    components: Components,
    /// Whether every closure arc is allowed itself.
    transitive: bool,
}

/// Shortest-path preprocessing, which keeps the optimum, b and c.
///
/// Splitting can be left implicit too, since twins are equally far from everything else:
/// [`Components::plus`] and [`Components::minus`] repeat a vertex for each of its twins.
///
/// # Errors
///
/// If the instance is undirected or simple, or an extension could be too heavy to add up.
pub fn shortest_path_closure(instance: &Instance) -> Result<Closure> {
    instance.expect_directed_multigraph("the closure")?;
    let transitive = !matches!(instance.weights(), Weights::Listed(_));
    Closure::new(Network::new(instance)?, Components::new(instance), transitive)
}

impl Closure {
    /// The closure among the ends of one-way tasks. The other vertices belong to no component.
    pub(crate) fn of_tasks(problem: &Problem) -> Result<Self> {
        let vertex_count = problem.vertex_count();
        let arcs = problem.arcs().iter().map(plain).collect();
        let tasks = problem.tasks().iter().map(|task| (task.ways()[0].tail, task.ways()[0].head));
        let graph = Instance::new(vertex_count, tasks.collect(), Weights::Unit)?;
        let mut is_tail = vec![false; vertex_count];
        graph.arcs().iter().for_each(|(tail, _)| is_tail[tail.index()] = true);
        let components = Components::among(graph.arcs(), graph.balances(), |v| is_tail[v as usize]);
        let network = Network { first_hub: vertex_count, vertex_count, arcs };
        let fixed = problem.tasks().iter().map(|task| task.ways()[0].cost.units()).sum();
        Ok(Self { fixed, ..Self::new(network, components, false)? })
    }

    fn new(network: Network, components: Components, transitive: bool) -> Result<Self> {
        let costs = network.arcs.iter().map(|arc| i128::from(arc.cost));
        let dearest = costs.clone().max().unwrap_or(0);
        let longest_path = costs.sum::<i128>().min(dearest * network.first_hub as i128);
        let most_paths = components.imbalance() + 2 * components.count();
        if longest_path * most_paths as i128 > i128::from(i64::MAX / 4) {
            return Err(Error::Overflow);
        }
        let exits = exits(network.vertex_count, network.arcs.iter().copied());
        Ok(Self { network, exits, fixed: 0, components, transitive })
    }

    /// The components and balances.
    pub fn components(&self) -> &Components {
        &self.components
    }

    /// The closed weight from `tail` to each vertex, or `None` where no path leads.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn weights_from(&self, tail: VertexId) -> Vec<Option<Cost>> {
        let mut weights = vec![None; self.network.vertex_count];
        self.search().run(&self.exits, [(tail.0, 0)], FAR, |label| {
            weights[label.vertex as usize] = Some(Cost::new(label.distance));
            Then::Expand
        });
        weights.truncate(self.network.first_hub);
        weights
    }

    /// Every closure arc of finite weight.
    ///
    /// # Errors
    ///
    /// If they are too many to hold in memory.
    pub fn arcs(&self) -> Result<Vec<Way>> {
        let mut arcs = Vec::new();
        let mut search = self.search();
        for tail in 0..self.network.first_hub as u32 {
            search.run(&self.exits, [(tail, 0)], FAR, |label| {
                if label.vertex != tail && !self.network.is_hub(label.vertex) {
                    let cost = Cost::new(label.distance);
                    arcs.push(Way::new(VertexId(tail), VertexId(label.vertex), cost));
                }
                Then::Expand
            });
            if arcs.len() > MOST_ARCS {
                return Err(Error::Unsupported(format!(
                    "the closure has more than {MOST_ARCS} arcs, too many to hold in memory"
                )));
            }
        }
        Ok(arcs)
    }

    /// Replaces each `(tail, head)` closure arc by the allowed arcs of a shortest path.
    ///
    /// # Panics
    ///
    /// If one of them is not an arc of the closure.
    pub fn expand(&self, arcs: impl IntoIterator<Item = (VertexId, VertexId)>) -> Vec<Way> {
        if self.transitive {
            let arcs = arcs.into_iter().filter(|(tail, head)| tail != head);
            return arcs.map(|(tail, head)| Way::new(tail, head, Cost::new(1))).collect();
        }
        self.network.allowed_along(self.walks(arcs))
    }

    /// The shortest path in the network for each closure arc, one after the other.
    pub(crate) fn walks(&self, arcs: impl IntoIterator<Item = (VertexId, VertexId)>) -> Vec<u32> {
        let mut search = self.search();
        let mut walks = Vec::new();
        for (tail, head) in arcs {
            self.weight(&mut search, tail, head).expect("it is an arc of the closure");
            walks.extend(search.path_to(head.0, &self.network.arcs));
        }
        walks
    }

    /// The weight of a closure arc. The search keeps its path.
    pub(crate) fn weight(
        &self,
        search: &mut Search,
        tail: VertexId,
        head: VertexId,
    ) -> Result<i64> {
        let mut weight = None;
        if tail.max(head).index() < self.network.first_hub {
            search.run(&self.exits, [(tail.0, 0)], FAR, |label| {
                weight = (label.vertex == head.0).then_some(label.distance);
                if weight.is_some() { Then::Stop } else { Then::Expand }
            });
        }
        let (tail, head) = (tail.index(), head.index());
        weight.ok_or_else(|| Error::Invalid(format!("no allowed arcs lead from {tail} to {head}")))
    }

    pub(crate) fn search(&self) -> Search {
        Search::new(self.network.vertex_count)
    }
}
