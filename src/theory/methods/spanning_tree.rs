//! Frederickson's algorithm: try every spanning tree of the components.
//!
//! Every extension has c − 1 arcs that span the components when directions are ignored, and with
//! those added the instance is connected, which is a flow. The trees are grown an arc at a time
//! with the flow repaired after each, and a branch ends once the flow and the cheapest way to
//! finish the tree leave no slack.

use crate::graph::{Arc, Flow, UnionFind};
use crate::model::{Monitor, Options, Result, VertexId};
use crate::theory::extension::relaxation::{Outcome, Plan, Relaxation, force, reduced_cost};
use crate::theory::extension::search::Then;
use crate::theory::extension::{Answer, Closure, Instance, shortest_path_closure};

pub(super) const METHOD: &str = "spanning-tree";

/// The most arcs to hold over all levels of the search, which makes about half a gigabyte.
const MOST_ARCS: usize = 16_000_000;

/// Solves Eulerian Extension in n^O(c) time and polynomial space, by Frederickson's algorithm.
///
/// # Errors
///
/// If the instance is undirected or simple, or has thousands of components.
pub fn frederickson(instance: &Instance, options: &Options) -> Result<Answer> {
    let monitor = Monitor::new(options);
    instance.expect_directed_multigraph("Frederickson's algorithm")?;
    let closure = shortest_path_closure(instance)?;
    run(&closure, &monitor)?.into_answer(METHOD, instance, &closure, &monitor)
}

pub(super) fn run(closure: &Closure, monitor: &Monitor) -> Result<Outcome> {
    Relaxation::run(closure, monitor, |relaxation| {
        relaxation.start_greedily();
        relaxation.deepen(|limit| {
            let flow = relaxation.flow.clone();
            let mut search = Trees { relaxation, limit, flow, tree: Vec::new(), held: 0 };
            search.grow(&connectors(relaxation, limit));
            Ok(())
        })
    })
}

/// The affordable arcs between components. A path counts as one if no component lies on its way.
fn connectors(relaxation: &Relaxation, limit: i64) -> Vec<Arc> {
    let components = relaxation.closure.components();
    let mut search = relaxation.closure.search();
    let mut connectors = Vec::new();
    for own in 0..components.count() {
        for &VertexId(tail) in components.members(own) {
            if connectors.len() > MOST_ARCS / 2 {
                relaxation.give_up("the arcs between the components");
            }
            if relaxation.should_stop() {
                return Vec::new();
            }
            search.run(&relaxation.reduced, [(tail, 0)], relaxation.slack(limit), |label| {
                let Some(component) = components.label(label.vertex) else { return Then::Expand };
                if component != own {
                    connectors.push(relaxation.unreduced(tail, label.vertex, label.distance));
                }
                if label.vertex == tail { Then::Expand } else { Then::Skip }
            });
        }
    }
    connectors
}

struct Trees<'a> {
    relaxation: &'a Relaxation<'a>,
    limit: i64,
    flow: Flow,
    tree: Vec<Arc>,
    /// How many arcs the levels above have listed.
    held: usize,
}

/// An arc between two subtrees, which are named by a component each.
#[derive(Clone, Copy)]
struct Link {
    reduced_cost: i64,
    ends: [u32; 2],
    arc: Arc,
}

impl Trees<'_> {
    /// Tries every way to finish the tree with some of these arcs.
    fn grow(&mut self, arcs: &[Arc]) {
        let count = self.relaxation.closure.components().count();
        let cost =
            self.tree.iter().fold(self.relaxation.weight(&self.flow), |sum, arc| sum + arc.cost);
        if self.tree.len() + 1 >= count {
            return self.relaxation.offer(cost, || self.plan());
        }
        let excess = cost - self.relaxation.base;
        let mut links = self.links(arcs, self.relaxation.slack(self.limit) - excess);
        let Some(others) = self.bound_others(&links, excess) else { return };
        links.retain(|link| link.reduced_cost < self.relaxation.slack(self.limit) - others);

        // Some arc of the tree leaves the subtree with the fewest; each is left out once tried.
        let mut degrees = vec![0; count];
        links.iter().flat_map(|link| link.ends).for_each(|end| degrees[end as usize] += 1);
        let ends = links.iter().flat_map(|link| link.ends);
        let Some(subtree) = ends.min_by_key(|&end| degrees[end as usize]) else { return };
        links.sort_by_key(|link| !link.ends.contains(&subtree));
        let arcs: Vec<_> = links.into_iter().map(|link| link.arc).collect();
        self.held += arcs.len();
        if self.held > MOST_ARCS {
            self.relaxation.give_up("the arcs between the components");
        }
        for (place, &arc) in arcs.iter().enumerate().take(degrees[subtree as usize]) {
            let slack = self.relaxation.slack(self.limit);
            if reduced_cost(&self.flow, arc) >= slack - others || self.relaxation.should_stop() {
                break;
            }
            let checkpoint = self.flow.checkpoint();
            if force(&mut self.flow, arc, slack - excess) {
                self.tree.push(arc);
                self.grow(&arcs[place + 1..]);
                self.tree.pop();
            }
            self.flow.rollback(checkpoint);
        }
        self.held -= arcs.len();
    }

    /// The arcs that join two subtrees for less than `room`, cheapest first.
    fn links(&self, arcs: &[Arc], room: i64) -> Vec<Link> {
        let components = self.relaxation.closure.components();
        let ends = |arc: &Arc| [arc.tail, arc.head].map(|end| components.of(VertexId(end)) as u32);
        let mut subtrees = UnionFind::new(components.count());
        self.tree.iter().map(ends).for_each(|[a, b]| _ = subtrees.union(a, b));
        let link = |&arc: &Arc| {
            let ends = ends(&arc).map(|end| subtrees.find(end));
            Link { reduced_cost: reduced_cost(&self.flow, arc), ends, arc }
        };
        let is_useful = |link: &Link| link.ends[0] != link.ends[1] && link.reduced_cost < room;
        let mut links: Vec<_> = arcs.iter().map(link).filter(is_useful).collect();
        links.sort_unstable_by_key(|link| link.reduced_cost);
        links
    }

    /// Adds to `excess` the least that all missing arcs but one cost, by Kruskal's algorithm.
    /// Returns `None` if the tree cannot be finished within the slack.
    fn bound_others(&self, links: &[Link], excess: i64) -> Option<i64> {
        let count = self.relaxation.closure.components().count();
        let missing = count - 1 - self.tree.len();
        let mut subtrees = UnionFind::new(count);
        let spanning = links.iter().filter(|link| subtrees.union(link.ends[0], link.ends[1]));
        let mut costs = spanning.map(|link| link.reduced_cost);
        let others = costs.by_ref().take(missing - 1).fold(excess, i64::saturating_add);
        (others.saturating_add(costs.next()?) < self.relaxation.slack(self.limit)).then_some(others)
    }

    fn plan(&self) -> Plan {
        let arcs = self.tree.iter().map(|arc| (VertexId(arc.tail), VertexId(arc.head))).collect();
        Plan { arcs, flow: self.flow.carrying().collect(), ..Plan::default() }
    }
}
