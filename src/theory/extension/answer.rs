//! The answer to an [`Instance`](super::Instance).

use crate::model::{Cost, Monitor, Status, VertexId, Way};

/// A path or cycle of closure arcs, each of which stands for a shortest path of allowed arcs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trail {
    /// The vertices in order. A cycle names its first vertex again at the end.
    pub vertices: Vec<VertexId>,
    /// The total weight.
    pub cost: Cost,
}

impl Trail {
    /// Whether the trail ends where it starts.
    pub fn is_cycle(&self) -> bool {
        self.vertices.first() == self.vertices.last()
    }

    /// The closure arcs, as `(tail, head)`.
    pub fn arcs(&self) -> impl Iterator<Item = (VertexId, VertexId)> + Clone {
        self.vertices.windows(2).map(|arc| (arc[0], arc[1]))
    }
}

/// An extension and what is proven about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// How much is established.
    pub status: Status,
    /// The name of the method that ran, such as `advice` or `min-cost-flow`.
    pub method: &'static str,
    /// The weight of the added arcs, unless the status is infeasible or unknown.
    pub cost: Option<Cost>,
    /// No extension is cheaper than this.
    pub lower_bound: Cost,
    /// The allowed arcs to add, with one entry for each copy.
    pub added: Vec<Way>,
    /// If the extension was built from an advice, the trail that realises each hint.
    pub realizations: Vec<Trail>,
    /// Why the status is infeasible or unknown, or why the search gave up before its limit.
    pub reason: Option<String>,
}

impl Answer {
    /// What the monitor has established, where `added` is the best extension offered to it.
    pub(crate) fn new(method: &'static str, added: Vec<Way>, monitor: &Monitor) -> Self {
        let status = monitor.status();
        let found = matches!(status, Status::Optimal | Status::Feasible);
        Self {
            status,
            method,
            cost: monitor.cost().filter(|_| found).map(Cost::new),
            lower_bound: Cost::new(monitor.bound()),
            added: if found { added } else { Vec::new() },
            realizations: Vec::new(),
            reason: match monitor.bound() {
                i64::MAX => Some("no choice of allowed arcs makes the graph Eulerian".into()),
                _ => monitor.reason(),
            },
        }
    }

    /// An optimum of arcs that weigh 1 each.
    pub(super) fn of_unit_arcs(
        method: &'static str,
        arcs: Vec<(VertexId, VertexId)>,
        monitor: &Monitor,
    ) -> Self {
        monitor.offer(arcs.len() as i64);
        monitor.raise_bound(arcs.len() as i64);
        let added = arcs.into_iter().map(|(tail, head)| Way::new(tail, head, Cost::new(1)));
        Self::new(method, added.collect(), monitor)
    }
}
