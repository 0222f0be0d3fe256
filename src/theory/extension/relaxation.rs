//! What the exact methods share: the cheapest flow that balances the graph, and a first extension.
//!
//! The flow's potentials turn weights into *reduced costs*, which are never negative. Every
//! extension weighs as much as the flow plus the reduced costs of its own arcs, so the reduced
//! cost of any part of it is a lower bound on what connecting the components costs.

use std::sync::Mutex;

use super::connected::{copies, route};
use super::search::{Exit, FAR, Then, exits};
use super::{Answer, Closure, Instance, Trail};
use crate::graph::{Arc, Flow, Groups, UnionFind, strong_components};
use crate::model::{Error, Monitor, Result, VertexId};

/// The methods keep tables over pairs of components, and recurse once for each.
const MOST_COMPONENTS: usize = 2000;

/// An extension in the terms of the closure.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The trails that realise hints.
    pub realizations: Vec<Trail>,
    /// Further closure arcs.
    pub arcs: Vec<(VertexId, VertexId)>,
    /// Arcs of the network, each with its number of copies.
    pub flow: Vec<(u32, u32)>,
}

impl Plan {
    pub fn closure_arcs(&self) -> impl Iterator<Item = (VertexId, VertexId)> {
        self.realizations.iter().flat_map(Trail::arcs).chain(self.arcs.iter().copied())
    }

    pub fn flow_arcs(&self) -> Result<impl Iterator<Item = u32>> {
        copies(self.flow.iter().copied())
    }
}

/// How a search ended, beyond what its monitor knows.
#[derive(Debug, Default)]
pub struct Outcome {
    /// The best extension offered to the monitor.
    pub plan: Option<Plan>,
    /// Why the search gave up before its limit.
    pub gave_up: Option<String>,
}

impl Outcome {
    /// Expands the plan into allowed arcs.
    pub fn into_answer(
        self,
        method: &'static str,
        instance: &Instance,
        closure: &Closure,
        monitor: &Monitor,
    ) -> Result<Answer> {
        let (mut added, mut realizations) = (Vec::new(), Vec::new());
        if let Some(plan) = self.plan {
            added = closure.expand(plan.closure_arcs());
            let fixed = added.iter().map(|arc| (arc.tail, arc.head));
            let fixed = instance.arcs().iter().copied().chain(fixed);
            let rest = closure.network.allowed_among(fixed, plan.flow_arcs()?.collect());
            added.extend(rest);
            monitor.offer(added.iter().map(|arc| arc.cost.units()).sum());
            realizations = plan.realizations;
        }
        let mut answer = Answer::new(method, added, monitor);
        if answer.cost.is_some() {
            answer.realizations = realizations;
        }
        answer.reason = self.gave_up.or(answer.reason);
        Ok(answer)
    }
}

/// The balancing flow of a closure, and the scoreboard of a search that starts from it.
pub struct Relaxation<'a> {
    pub closure: &'a Closure,
    pub monitor: &'a Monitor,
    pub flow: Flow,
    /// The weight of the flow.
    pub base: i64,
    /// The network under reduced costs.
    pub reduced: Groups<Exit>,
    outcome: Mutex<Outcome>,
}

impl<'a> Relaxation<'a> {
    /// Runs `search` from the relaxation, unless that alone shows that there is no extension.
    pub fn run(
        closure: &'a Closure,
        monitor: &'a Monitor,
        search: impl for<'b> FnOnce(&'b Relaxation<'b>) -> Result<()>,
    ) -> Result<Outcome> {
        let (network, components) = (&closure.network, closure.components());
        if components.count() > MOST_COMPONENTS {
            return Err(Error::Unsupported(format!(
                "{} components are too many for this method, whose tables hold {MOST_COMPONENTS}; \
                 use branch-and-cut",
                components.count()
            )));
        }
        let mut flow = Flow::new(network.vertex_count, &network.arcs);
        if !components_reach_each_other(closure) {
            monitor.raise_bound(FAR);
            return Ok(Outcome::default());
        }
        // The time limit waits for the flow, since there is no answer at all without it.
        if !route(&mut flow, components.balances(), monitor, || false)? {
            return Ok(Outcome::default());
        }
        let reduce = |&arc: &Arc| Arc { cost: reduced_cost(&flow, arc), ..arc };
        let reduced = exits(network.vertex_count, network.arcs.iter().map(reduce));
        let base = closure.fixed + flow.cost() as i64;
        monitor.raise_bound(base);
        let this = Self { closure, monitor, flow, base, reduced, outcome: Mutex::default() };
        search(&this)?;
        Ok(this.outcome.into_inner().expect("no search has panicked"))
    }

    /// What a repaired flow contributes to the cost of an answer.
    pub fn weight(&self, flow: &Flow) -> i64 {
        self.closure.fixed + flow.cost() as i64
    }

    /// Keeps an extension if it is the best so far.
    pub fn offer(&self, cost: i64, plan: impl FnOnce() -> Plan) {
        let mut outcome = self.outcome.lock().expect("no search has panicked");
        if self.monitor.offer(cost) {
            outcome.plan = Some(plan());
        }
    }

    /// Ends the search for want of memory.
    pub fn give_up(&self, what: &str) {
        let reason = format!("the search stopped early: {what} would not fit in memory");
        self.outcome.lock().expect("no search has panicked").gave_up = Some(reason);
    }

    pub fn should_stop(&self) -> bool {
        self.monitor.should_stop() || self.outcome.lock().is_ok_and(|o| o.gave_up.is_some())
    }

    /// How much reduced cost an extension may have if it is to be of interest and below `limit`.
    pub fn slack(&self, limit: i64) -> i64 {
        limit.min(self.monitor.cutoff()) - self.base
    }

    /// The arc that has this reduced cost.
    pub fn unreduced(&self, tail: u32, head: u32, cost: i64) -> Arc {
        Arc { tail, head, cost: reduced_cost(&self.flow, Arc { tail: head, head: tail, cost }) }
    }

    /// Calls `search` with rising limits. Each call must offer the cheapest extension below its
    /// limit, if there is one, and so raises the lower bound. Early rounds are cheap, and they
    /// keep a poor first extension from inflating the search.
    pub fn deepen(&self, mut search: impl FnMut(i64) -> Result<()>) -> Result<()> {
        for share in [32, 12, 6, 4, 3, 2, 1] {
            let (bound, cutoff) = (self.monitor.bound(), self.monitor.cutoff());
            if self.should_stop() {
                break;
            }
            let limit = if cutoff == FAR { FAR } else { bound + 1 + (cutoff - bound - 1) / share };
            search(limit)?;
            if !self.should_stop() {
                self.monitor.raise_bound(limit.min(self.monitor.cutoff()));
            }
        }
        Ok(())
    }

    /// For each pair of components, the least reduced cost of a closure arc from the first to the
    /// second; [`FAR`] if none is of interest.
    pub fn gaps(&self) -> Vec<Vec<i64>> {
        let components = self.closure.components();
        let mut search = self.closure.search();
        let row = |from| {
            if self.should_stop() {
                return vec![0; components.count()];
            }
            let mut gaps = vec![FAR; components.count()];
            let sources = components.members(from).iter().map(|vertex| (vertex.0, 0));
            search.run(&self.reduced, sources, self.slack(FAR), |label| {
                if let Some(to) = components.label(label.vertex) {
                    gaps[to] = gaps[to].min(label.distance);
                }
                Then::Expand
            });
            gaps
        };
        (0..components.count()).map(row).collect()
    }

    /// Offers a first extension: while the flow leaves pieces apart, each but the largest is made
    /// to take the shortest way to another, and the flow is repaired. That always succeeds if the
    /// allowed arcs lead from every component's vertices to every other's, as streets do.
    pub fn start_greedily(&self) {
        let (closure, components) = (self.closure, self.closure.components());
        let (mut flow, mut search) = (self.flow.clone(), closure.search());
        let (mut arcs, mut cost) = (Vec::new(), 0);
        loop {
            let mut pieces = pieces(closure, &flow, &arcs);
            let mut roots: Vec<_> = (0..components.count())
                .map(|component| (pieces.find(components.members(component)[0].0), component))
                .collect();
            roots.sort_by_key(|&(root, _)| (pieces.size(root), root));
            let groups: Vec<_> = roots.chunk_by(|a, b| a.0 == b.0).collect();
            if groups.len() <= 1 {
                let flow_arcs = flow.carrying().collect();
                let plan = || Plan { arcs, flow: flow_arcs, ..Plan::default() };
                return self.offer(cost + self.weight(&flow), plan);
            }
            let before = arcs.len();
            for group in &groups[..groups.len() - 1] {
                let own = pieces.find(group[0].0);
                let members = group.iter().flat_map(|&(_, c)| components.members(c));
                let sources: Vec<_> = members.map(|vertex| (vertex.0, 0)).collect();
                let mut nearest = None;
                search.run(&closure.exits, sources.iter().copied(), FAR, |label| {
                    if components.label(label.vertex).is_some() && pieces.find(label.vertex) != own
                    {
                        let tail = sources[label.source as usize].0;
                        nearest = Some(Arc { tail, head: label.vertex, cost: label.distance });
                    }
                    if nearest.is_some() { Then::Stop } else { Then::Expand }
                });
                let Some(arc) = nearest else { continue };
                let checkpoint = flow.checkpoint();
                if force(&mut flow, arc, FAR) {
                    flow.commit();
                    pieces.union(arc.tail, arc.head);
                    arcs.push((VertexId(arc.tail), VertexId(arc.head)));
                    cost += arc.cost;
                } else {
                    flow.rollback(checkpoint);
                }
            }
            if arcs.len() == before {
                return;
            }
        }
    }
}

/// What an arc or a path costs beyond the rise of the flow's potentials along it.
pub fn reduced_cost(flow: &Flow, arc: Arc) -> i64 {
    arc.cost.wrapping_add(flow.potential(arc.tail)).wrapping_sub(flow.potential(arc.head))
}

/// Repairs the flow for a graph that has gained an arc or a path. Fails if that is impossible, or
/// raises the total weight by `allowance` or more; the flow must then be rolled back.
pub fn force(flow: &mut Flow, arc: Arc, allowance: i64) -> bool {
    let rest = allowance - reduced_cost(flow, arc);
    flow.supply(arc.tail, -1);
    flow.supply(arc.head, 1);
    rest > 0 && flow.route_within(rest - 1)
}

/// The vertices that the graph, the flow and the given closure arcs connect.
fn pieces(closure: &Closure, flow: &Flow, arcs: &[(VertexId, VertexId)]) -> UnionFind {
    let mut pieces = UnionFind::new(closure.network.vertex_count);
    let carrying = flow.carrying().map(|(arc, _)| closure.network.arcs[arc as usize]);
    let links = carrying.map(|arc| (arc.tail, arc.head)).chain(stars(closure));
    links.chain(arcs.iter().map(|(u, v)| (u.0, v.0))).for_each(|(u, v)| _ = pieces.union(u, v));
    pieces
}

fn components_reach_each_other(closure: &Closure) -> bool {
    let inside = stars(closure).flat_map(|(u, v)| [(u, v), (v, u)]);
    let arcs = closure.network.arcs.iter().map(|arc| (arc.tail, arc.head)).chain(inside);
    let (levels, _) = strong_components(&Groups::new(closure.network.vertex_count, arcs));
    let mut levels = stars(closure).map(|(vertex, _)| levels[vertex as usize]);
    levels.next().is_none_or(|first| levels.all(|level| level == first))
}

/// Each vertex of a component, with the first vertex of that component.
fn stars(closure: &Closure) -> impl Iterator<Item = (u32, u32)> + Clone {
    let components = closure.components();
    let members = (0..components.count()).map(|component| components.members(component));
    members.flat_map(|members| members.iter().map(|vertex| (vertex.0, members[0].0)))
}
