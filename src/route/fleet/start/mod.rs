//! First plans, from one good route over all the work.

mod split;
mod strands;

mod trail;

mod peel;

use fastrand::Rng;

use super::incumbent::Incumbent;
use super::instance::Instance;
use super::roads::Roads;
use crate::graph::Groups;
use crate::model::{Monitor, Network, Pass};
use crate::route::fleet::tuning::PEELING;
use crate::route::tasks::MAX_COST;
use peel::Peeler;

/// Makes plans from the passes of routes that pay no heed to a fleet's rules.
pub struct Starter<'a> {
    network: &'a Network,
    roads: &'a Roads,
    incumbent: &'a Incumbent<'a>,
    /// The ways of each link.
    ways: Groups<u32>,
}

impl<'a> Starter<'a> {
    pub fn new(network: &'a Network, roads: &'a Roads, incumbent: &'a Incumbent<'a>) -> Self {
        let (instance, graph) = (incumbent.instance, &roads.graph);
        let link = |way| graph.headings[instance.way(way).arc as usize].map(|h| (h.link.0, way));
        let ways = Groups::new(network.links().len(), (0..instance.refills.start).filter_map(link));
        Self { network, roads, incumbent, ways }
    }

    /// Offers the best of some plans that are peeled off a closed `tour`: the first in any case, and
    /// others until the `stage` is over.
    pub fn peel(&self, tour: &[Pass], rng: &mut Rng, monitor: &Monitor, stage: &Monitor) {
        let instance = self.incumbent.instance;
        let peeler = Peeler::new(self.network, self.roads, monitor);
        let capacity = if instance.refills.is_empty() { instance.capacity } else { MAX_COST };
        let limits = [instance.max_length - instance.max_length / PEELING.room, capacity];
        let mut best = None;
        for _ in (0..PEELING.tries).take_while(|&tries| tries == 0 || !stage.should_stop()) {
            let Some((routes, length)) = peeler.peel(instance.distances, tour, limits, rng) else {
                break;
            };
            let cost =
                length.saturating_add(instance.outing_cost.saturating_mul(routes.len() as i64));
            best = best.filter(|&(least, _)| least <= cost).or(Some((cost, routes)));
        }
        best.inspect(|(_, routes)| self.follow(routes));
    }

    /// Offers the plan that follows these routes, and then serves what they have missed.
    pub fn follow(&self, routes: &[Vec<Pass>]) {
        let instance = self.incumbent.instance;
        let mut is_due = vec![true; instance.tasks.len()];
        let mut take = |way: &u32| std::mem::take(&mut is_due[instance.way(*way).task as usize]);
        let mut orders: Vec<Vec<_>> = Vec::new();
        for route in routes {
            let services = route.iter().filter(|pass| pass.service);
            orders.push(services.filter_map(|pass| self.way_of(pass)).filter(&mut take).collect());
        }
        let mut missed: Vec<_> =
            instance.tasks.iter().map(|ways| ways.start).filter(take).collect();
        missed.sort_by_key(|&way| instance.way(way).tail);
        orders.push(missed);
        orders.iter_mut().for_each(|order| turn_to_fit(instance, order));
        if let Some(plan) = split::split(instance, &orders) {
            self.incumbent.offer(&plan);
        }
    }

    /// The way of a pass, or else any of its link.
    fn way_of(&self, pass: &Pass) -> Option<u32> {
        let heading =
            |way| self.roads.graph.headings[self.incumbent.instance.way(way).arc as usize];
        let ways = self.ways[pass.link.0].iter().copied();
        ways.min_by_key(|&way| heading(way) != Some(pass.heading()))
    }
}

/// Where turn rules keep a route from following an order as it is, gives the services better ways.
fn turn_to_fit(instance: &Instance, order: &mut [u32]) {
    let Some(&first) = order.first() else { return };
    let mut ring = [&[instance.bases_before(first).start], &*order].concat();
    instance.choose_ways(&mut ring);
    if instance.length(&ring) < MAX_COST {
        order.copy_from_slice(&ring[1..]);
    }
}
