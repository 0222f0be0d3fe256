//! Frederickson's algorithm: try every spanning tree of the components.
//!
//! Every extension has c − 1 arcs that span the components when directions are ignored, and with
//! those added the instance is connected, which is a flow. The trees are grown an arc at a time
//! with the flow repaired after each, and a branch ends once the flow and the cheapest way to
//! finish the tree leave no slack.

use super::tuning::TUNING;
use crate::graph::{Arc, Flow, Then, UnionFind};
use crate::model::{Monitor, Options, Result, VertexId};
use crate::theory::extension::incumbent::{Augmentation, SearchResult, solve_on_closure};
use crate::theory::extension::relaxation::{Relaxation, force, reduced_cost};
use crate::theory::extension::{Answer, Closure, Instance};
use crate::theory::poll::Stopped;

pub(super) const METHOD: &str = "spanning-tree";

/// Solves Eulerian Extension in n^O(c) time and polynomial space, by Frederickson's algorithm.
///
/// # Errors
///
/// If the instance is undirected or simple, or has thousands of components.
pub fn frederickson(instance: &Instance, options: &Options) -> Result<Answer> {
    solve(instance, &Monitor::new(options))
}

pub(super) fn solve(instance: &Instance, monitor: &Monitor) -> Result<Answer> {
    solve_on_closure(METHOD, instance, monitor, |closure| run(closure, monitor))
}

pub(super) fn run(closure: &Closure, monitor: &Monitor) -> Result<SearchResult> {
    Relaxation::run(closure, monitor, |relaxation| {
        relaxation.start_greedily()?;
        relaxation.deepen(|limit| {
            let flow = relaxation.flow.clone();
            let mut search = TreeSearch { relaxation, limit, flow, tree: Vec::new(), held: 0 };
            Ok(search.grow(&affordable_arcs(relaxation, limit)?)?)
        })
    })
}

/// The closure arcs between components that are within the slack, and pass no other component.
fn affordable_arcs(relaxation: &Relaxation, limit: i64) -> Result<Vec<Arc>, Stopped> {
    let components = relaxation.closure.components();
    let mut search = relaxation.closure.search();
    let mut connectors = Vec::new();
    for own in 0..components.count() {
        for &VertexId(tail) in components.members(own) {
            if connectors.len() > TUNING.most_connectors / 2 {
                return Err(relaxation.give_up("the arcs between the components"));
            }
            relaxation.poll()?;
            search.run(&relaxation.reduced, [tail], relaxation.slack(limit), |label| {
                let Some(component) = components.label(label.vertex) else { return Then::Expand };
                if component != own {
                    connectors.push(relaxation.unreduced(tail, label.vertex, label.distance));
                }
                if label.vertex == tail { Then::Expand } else { Then::Skip }
            });
        }
    }
    Ok(connectors)
}

struct TreeSearch<'a> {
    relaxation: &'a Relaxation<'a>,
    limit: i64,
    flow: Flow,
    tree: Vec<Arc>,
    /// How many arcs the levels above have listed.
    held: usize,
}

/// An arc between two subtrees, which are named by a component each.
#[derive(Clone, Copy)]
struct Connector {
    reduced_cost: i64,
    ends: [u32; 2],
    arc: Arc,
}

impl TreeSearch<'_> {
    /// Tries every way to finish the tree with some of these arcs.
    fn grow(&mut self, arcs: &[Arc]) -> Result<(), Stopped> {
        let count = self.relaxation.closure.components().count();
        let cost =
            self.tree.iter().fold(self.relaxation.weight(&self.flow), |sum, arc| sum + arc.cost);
        if self.tree.len() + 1 >= count {
            return self.relaxation.offer(cost, |_| Ok(self.augmentation()));
        }
        let excess = cost - self.relaxation.base;
        let mut connectors = self.connectors(arcs, self.relaxation.slack(self.limit) - excess);
        let Some(others) = self.bound_others(&connectors, excess) else { return Ok(()) };
        connectors.retain(|connector| {
            connector.reduced_cost < self.relaxation.slack(self.limit) - others
        });

        // Some arc of the tree leaves the subtree with the fewest; each is left out once tried.
        let mut degrees = vec![0; count];
        connectors
            .iter()
            .flat_map(|connector| connector.ends)
            .for_each(|end| degrees[end as usize] += 1);
        let ends = connectors.iter().flat_map(|connector| connector.ends);
        let Some(subtree) = ends.min_by_key(|&end| degrees[end as usize]) else { return Ok(()) };
        connectors.sort_by_key(|connector| !connector.ends.contains(&subtree));
        let arcs: Vec<_> = connectors.into_iter().map(|connector| connector.arc).collect();
        self.held += arcs.len();
        if self.held > TUNING.most_connectors {
            return Err(self.relaxation.give_up("the arcs between the components"));
        }
        for (place, &arc) in arcs.iter().enumerate().take(degrees[subtree as usize]) {
            let slack = self.relaxation.slack(self.limit);
            if reduced_cost(&self.flow, arc) >= slack - others {
                break;
            }
            self.relaxation.poll()?;
            let checkpoint = self.flow.checkpoint();
            if force(&mut self.flow, arc, slack - excess) {
                self.tree.push(arc);
                self.grow(&arcs[place + 1..])?;
                self.tree.pop();
            }
            self.flow.rollback(checkpoint);
        }
        self.held -= arcs.len();
        Ok(())
    }

    /// The arcs that join two subtrees for less than `room`, cheapest first.
    fn connectors(&self, arcs: &[Arc], room: i64) -> Vec<Connector> {
        let components = self.relaxation.closure.components();
        let ends = |arc: &Arc| [arc.tail, arc.head].map(|end| components.of(VertexId(end)) as u32);
        let mut subtrees = UnionFind::new(components.count());
        self.tree.iter().map(ends).for_each(|[a, b]| _ = subtrees.union(a, b));
        let connector = |&arc: &Arc| {
            let ends = ends(&arc).map(|end| subtrees.find(end));
            Connector { reduced_cost: reduced_cost(&self.flow, arc), ends, arc }
        };
        let is_useful = |connector: &Connector| {
            connector.ends[0] != connector.ends[1] && connector.reduced_cost < room
        };
        let mut connectors: Vec<_> = arcs.iter().map(connector).filter(is_useful).collect();
        connectors.sort_unstable_by_key(|connector| connector.reduced_cost);
        connectors
    }

    /// Adds to `excess` the least that all missing arcs but one cost, by Kruskal's algorithm.
    /// Returns `None` if the tree cannot be finished within the slack.
    fn bound_others(&self, connectors: &[Connector], excess: i64) -> Option<i64> {
        let count = self.relaxation.closure.components().count();
        let missing = count - 1 - self.tree.len();
        let mut subtrees = UnionFind::new(count);
        let spanning = connectors
            .iter()
            .filter(|connector| subtrees.union(connector.ends[0], connector.ends[1]));
        let mut costs = spanning.map(|connector| connector.reduced_cost);
        let others = costs.by_ref().take(missing - 1).fold(excess, i64::saturating_add);
        (others.saturating_add(costs.next()?) < self.relaxation.slack(self.limit)).then_some(others)
    }

    fn augmentation(&self) -> Augmentation {
        let arcs = self.tree.iter().map(|arc| (VertexId(arc.tail), VertexId(arc.head))).collect();
        Augmentation { arcs, flow: self.flow.carrying().collect(), ..Augmentation::default() }
    }
}
