//! What one route can serve, and which links it may use to do so.
//!
//! A closed route stays within one strong component. An open one follows a chain of them, and
//! passes each link between two at most once. The chain that holds the most required cost is a
//! longest path in a graph without cycles; a full route exists exactly if it holds every required
//! link. The work is linear in the size of the network.
//!
//! Only links that some valid route could use are kept. None of them skips a component with work in
//! it, so any balanced flow passes through all such components and can be made connected inside
//! them.

use std::ops::Add;

use crate::graph::Condensation;
use crate::model::{Cost, End, Link, LinkId, Network, Obstacle, Request, VertexId};

/// The part of a network that a route works in.
pub struct Scope {
    pub components: Condensation,
    /// The components that the route must visit, in order: those of its ends and of its work.
    stops: Vec<usize>,
    /// The required link by which the route must leave a component, if any.
    forced_exit: Vec<Option<LinkId>>,
    /// For each component that the route can visit, the last one that it may travel to from there.
    horizon: Vec<Option<usize>>,
    /// The required links that it cannot serve.
    pub left_out: Vec<(LinkId, Obstacle)>,
}

impl Scope {
    /// `None` if no way leads from the start to the end.
    pub fn new(network: &Network, request: &Request) -> Option<Self> {
        let components = Condensation::new(network.vertex_count(), network.moves_by_link());
        let count = components.count();
        let mut scope = Self {
            components,
            stops: Vec::new(),
            forced_exit: vec![None; count],
            horizon: vec![None; count],
            left_out: Vec::new(),
        };
        if count == 1 {
            (scope.stops, scope.horizon) = (vec![0], vec![Some(0)]);
        } else if count > 1 {
            let work = scope.work_within_components(network, request);
            let (first, last) = scope.fixed_components(network, request, &work);
            scope.follow_best_chain(network, &work, first, last)?;
            scope.find_horizons();
            scope.list_left_out(network, first, last);
        }
        Some(scope)
    }

    /// Whether the route serves this link.
    pub fn serves(&self, id: LinkId, link: &Link) -> bool {
        let (from, to) = self.components_of(link);
        link.is_required()
            && if from == to { self.may_travel(link) } else { self.forced_exit[from] == Some(id) }
    }

    /// Whether the route may use this link to get around.
    pub fn may_travel(&self, link: &Link) -> bool {
        let (from, to) = self.components_of(link);
        self.horizon[from].is_some_and(|horizon| to <= horizon) && self.horizon[to].is_some()
    }

    pub fn is_in_first_stop(&self, vertex: VertexId) -> bool {
        self.stops.first() == Some(&self.components.of(vertex.0))
    }

    pub fn is_in_last_stop(&self, vertex: VertexId) -> bool {
        self.stops.last() == Some(&self.components.of(vertex.0))
    }

    fn components_of(&self, link: &Link) -> (usize, usize) {
        match self.horizon.len() {
            1 => (0, 0),
            _ => (self.components.of(link.from.0), self.components.of(link.to.0)),
        }
    }

    fn work_within_components(&self, network: &Network, request: &Request) -> Vec<Workload> {
        let mut work = vec![Workload::default(); self.components.count()];
        for (id, link) in (0..).map(LinkId).zip(network.links()) {
            let (from, to) = self.components_of(link);
            if from == to {
                work[from] = work[from] + Workload::of(network, id, request.both_sides);
            }
        }
        work
    }

    /// The components in which the route starts and ends, where it has no choice.
    fn fixed_components(
        &self,
        network: &Network,
        request: &Request,
        work: &[Workload],
    ) -> (Option<usize>, Option<usize>) {
        let first = request.start.map(|start| self.components.of(start.0));
        match request.end {
            End::At(end) => (first, Some(self.components.of(end.0))),
            End::Anywhere => (first, None),
            End::Start => {
                // Of equally busy components, the one that comes first in the input.
                let required = network.links().iter().rev().filter(|link| link.is_required());
                let busiest =
                    || required.map(|l| self.components.of(l.from.0)).max_by_key(|&c| work[c]);
                let home = first.or_else(busiest).unwrap_or(0);
                (Some(home), Some(home))
            }
        }
    }

    /// Sets the stops and the forced exits.
    fn follow_best_chain(
        &mut self,
        network: &Network,
        work: &[Workload],
        first: Option<usize>,
        last: Option<usize>,
    ) -> Option<()> {
        let link = |id: u32| &network.links()[id as usize];
        let chain = self.components.heaviest_chain(
            work,
            |id| Workload::of(network, LinkId(id), false),
            first,
            last,
        )?;
        let mut is_entered_serving = false;
        for (component, exit) in chain.components {
            let forced = exit.filter(|&id| link(id).is_required()).map(LinkId);
            let is_end = [first, last].contains(&Some(component));
            if is_end || is_entered_serving || forced.is_some() || work[component].links > 0 {
                self.stops.push(component);
            }
            (self.forced_exit[component], is_entered_serving) = (forced, forced.is_some());
        }
        Some(())
    }

    fn find_horizons(&mut self) {
        let mut next_stop: Vec<_> = (0..self.components.count()).collect();
        for leg in self.stops.windows(2).filter(|leg| self.forced_exit[leg[0]].is_none()) {
            next_stop[leg[0]..leg[1]].fill(leg[1]);
        }
        let is_stop = |component| self.stops.binary_search(&component).is_ok();
        let skips_nothing = |from: usize, to| to <= next_stop[from];
        let reached = self.components.reached_from(is_stop, skips_nothing);
        let leads_on = self.components.leading_to(is_stop, skips_nothing);
        for (component, horizon) in self.horizon.iter_mut().enumerate() {
            *horizon = (reached[component] && leads_on[component]).then_some(next_stop[component]);
        }
    }

    fn list_left_out(&mut self, network: &Network, first: Option<usize>, last: Option<usize>) {
        let reached = self.components.reached_from(|c| first.is_none_or(|f| f == c), |_, _| true);
        let leads_out = self.components.leading_to(|c| last.is_none_or(|l| l == c), |_, _| true);
        for (index, link) in network.links().iter().enumerate() {
            let (id, (from, to)) = (LinkId::new(index), self.components_of(link));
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
struct Workload {
    cost: Cost,
    links: usize,
}

impl Workload {
    fn of(network: &Network, link: LinkId, both_sides: bool) -> Self {
        match network.links()[link.index()].is_required() {
            true => Self { cost: network.least_service(link, both_sides), links: 1 },
            false => Self::default(),
        }
    }
}

impl Add for Workload {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, links: self.links + other.links }
    }
}
