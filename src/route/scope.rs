//! What one route can serve, and which links it may use to do so.
//!
//! A closed route stays within one strong component. An open one follows a chain of them, and
//! passes each link between two at most once. The chain that holds the most required cost is a
//! longest path in a graph without cycles; a full route exists exactly if it holds every required
//! link. The work is linear in the size of the network.
//!
//! Only links that some valid route could use are kept. None of them skips a stage with work in
//! it, so any balanced flow passes through all such stages and can be made connected inside them.

use std::ops::Add;

use super::stages::Stages;
use crate::model::{Cost, End, Link, LinkId, Network, Obstacle, Request, VertexId};

/// The part of a network that a route works in.
pub struct Scope {
    stages: Stages,
    /// The stages that the route must visit, in order: those of its ends and of its work.
    stops: Vec<usize>,
    /// The required link by which the route must leave a stage, if any.
    forced_exit: Vec<Option<LinkId>>,
    /// For each stage that the route can visit, the last stage that it may travel to from there.
    horizon: Vec<Option<usize>>,
    /// The required links that it cannot serve.
    pub left_out: Vec<(LinkId, Obstacle)>,
}

impl Scope {
    /// `None` if no way leads from the start to the end.
    pub fn new(network: &Network, request: &Request) -> Option<Self> {
        let stages = Stages::new(network);
        let count = stages.count();
        let mut scope = Self {
            stages,
            stops: Vec::new(),
            forced_exit: vec![None; count],
            horizon: vec![None; count],
            left_out: Vec::new(),
        };
        if count == 1 {
            (scope.stops, scope.horizon) = (vec![0], vec![Some(0)]);
        } else if count > 1 {
            let work = scope.work_within_stages(network, request);
            let (first, last) = scope.fixed_stages(network, request, &work);
            scope.follow_best_chain(network, &work, first, last)?;
            scope.find_horizons();
            scope.list_left_out(network, first, last);
        }
        Some(scope)
    }

    /// Whether the route serves this link.
    pub fn serves(&self, id: LinkId, link: &Link) -> bool {
        let (from, to) = self.stages_of(link);
        link.is_required()
            && if from == to { self.may_travel(link) } else { self.forced_exit[from] == Some(id) }
    }

    /// Whether the route may use this link to get around.
    pub fn may_travel(&self, link: &Link) -> bool {
        let (from, to) = self.stages_of(link);
        self.horizon[from].is_some_and(|horizon| to <= horizon) && self.horizon[to].is_some()
    }

    pub fn is_in_first_stop(&self, vertex: VertexId) -> bool {
        self.stops.first() == Some(&self.stages.of(vertex))
    }

    pub fn is_in_last_stop(&self, vertex: VertexId) -> bool {
        self.stops.last() == Some(&self.stages.of(vertex))
    }

    fn stages_of(&self, link: &Link) -> (usize, usize) {
        match self.horizon.len() {
            1 => (0, 0),
            _ => (self.stages.of(link.from), self.stages.of(link.to)),
        }
    }

    fn work_within_stages(&self, network: &Network, request: &Request) -> Vec<Work> {
        let mut work = vec![Work::default(); self.stages.count()];
        for link in network.links() {
            let (from, to) = self.stages_of(link);
            if from == to {
                work[from] = work[from] + Work::of(link, request.both_sides);
            }
        }
        work
    }

    /// The stages in which the route starts and ends, where it has no choice.
    fn fixed_stages(
        &self,
        network: &Network,
        request: &Request,
        work: &[Work],
    ) -> (Option<usize>, Option<usize>) {
        let first = request.start.map(|start| self.stages.of(start));
        match request.end {
            End::At(end) => (first, Some(self.stages.of(end))),
            End::Anywhere => (first, None),
            End::Start => {
                // Of equally busy stages, the one that comes first in the input.
                let required = network.links().iter().rev().filter(|link| link.is_required());
                let busiest = || required.map(|l| self.stages.of(l.from)).max_by_key(|&s| work[s]);
                let home = first.or_else(busiest).unwrap_or(0);
                (Some(home), Some(home))
            }
        }
    }

    /// Sets the stops and the forced exits.
    fn follow_best_chain(
        &mut self,
        network: &Network,
        work: &[Work],
        first: Option<usize>,
        last: Option<usize>,
    ) -> Option<()> {
        let stages = 0..self.stages.count();
        let may_start = |stage| first.is_none_or(|first| first == stage);
        // The most work on a chain that ends in each stage, and the link by which it enters.
        let mut best: Vec<_> = stages.clone().map(|s| may_start(s).then_some(work[s])).collect();
        let mut entry = vec![None; best.len()];
        for from in stages.clone() {
            let Some(so_far) = best[from] else { continue };
            for (id, to) in self.stages.exits(from) {
                let total = Some(so_far + Work::of(&network.links()[id.index()], false) + work[to]);
                if total > best[to] {
                    (best[to], entry[to]) = (total, Some((id, from)));
                }
            }
        }
        let mut stage = last.or_else(|| stages.max_by_key(|&stage| best[stage]))?;
        best[stage]?;
        loop {
            let forced = entry[stage].filter(|(id, _)| network.links()[id.index()].is_required());
            let is_end = [first, last].contains(&Some(stage));
            let is_crossed = forced.is_some() || self.forced_exit[stage].is_some();
            if is_end || is_crossed || work[stage].links > 0 {
                self.stops.push(stage);
            }
            let Some((_, before)) = entry[stage] else { break };
            self.forced_exit[before] = forced.map(|(id, _)| id);
            stage = before;
        }
        self.stops.reverse();
        Some(())
    }

    fn find_horizons(&mut self) {
        let mut next_stop: Vec<_> = (0..self.stages.count()).collect();
        for leg in self.stops.windows(2).filter(|leg| self.forced_exit[leg[0]].is_none()) {
            next_stop[leg[0]..leg[1]].fill(leg[1]);
        }
        let is_stop = |stage| self.stops.binary_search(&stage).is_ok();
        let skips_nothing = |from: usize, to| to <= next_stop[from];
        let reached = self.stages.reached_from(is_stop, skips_nothing);
        let leads_on = self.stages.leading_to(is_stop, skips_nothing);
        for (stage, horizon) in self.horizon.iter_mut().enumerate() {
            *horizon = (reached[stage] && leads_on[stage]).then_some(next_stop[stage]);
        }
    }

    fn list_left_out(&mut self, network: &Network, first: Option<usize>, last: Option<usize>) {
        let reached = self.stages.reached_from(|s| first.is_none_or(|f| f == s), |_, _| true);
        let leads_out = self.stages.leading_to(|s| last.is_none_or(|l| l == s), |_, _| true);
        for (index, link) in network.links().iter().enumerate() {
            let (id, (from, to)) = (LinkId::new(index), self.stages_of(link));
            if link.is_required() && !self.serves(id, link) {
                let obstacle = match (reached[from], leads_out[to]) {
                    (false, _) => Obstacle::Unreachable,
                    (true, false) => Obstacle::NoWayOut,
                    (true, true) => Obstacle::Conflict,
                };
                self.left_out.push((id, obstacle));
            }
        }
    }
}

/// An amount of required work. The count tells links of no cost from no links.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Work {
    cost: Cost,
    links: usize,
}

impl Work {
    fn of(link: &Link, both_sides: bool) -> Self {
        match link.is_required() {
            true => Self { cost: link.service_cost(both_sides), links: 1 },
            false => Self::default(),
        }
    }
}

impl Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, links: self.links + other.links }
    }
}
