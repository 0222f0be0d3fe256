//! First plans, from one good route over all the work.

mod split;

use super::incumbent::Incumbent;
use super::instance::Instance;
use crate::graph::Groups;
use crate::model::{Network, Pass};
use crate::route::tasks::{MAX_COST, TurnGraph};

/// Makes plans from the passes of routes that pay no heed to a fleet's rules.
pub struct Starter<'a> {
    graph: &'a TurnGraph,
    incumbent: &'a Incumbent<'a>,
    /// The ways of each link.
    ways: Groups<u32>,
}

impl<'a> Starter<'a> {
    pub fn new(network: &Network, graph: &'a TurnGraph, incumbent: &'a Incumbent<'a>) -> Self {
        let instance = incumbent.instance;
        let link = |way| graph.headings[instance.way(way).arc as usize].map(|h| (h.link.0, way));
        let ways = Groups::new(network.links().len(), (0..instance.refills.start).filter_map(link));
        Self { graph, incumbent, ways }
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
        let heading = |way| self.graph.headings[self.incumbent.instance.way(way).arc as usize];
        let ways = self.ways[pass.link.0].iter().copied();
        ways.min_by_key(|&way| heading(way) != Some(pass.heading()))
    }
}

/// Where turn rules keep a route from following an order as it is, gives the services better ways.
fn turn_to_fit(instance: &Instance, order: &mut Vec<u32>) {
    let Some(&first) = order.first() else { return };
    let mut ring = [&[instance.bases_before(first).start], &order[..]].concat();
    instance.choose_ways(&mut ring);
    if instance.length(&ring) < MAX_COST {
        order.copy_from_slice(&ring[1..]);
    }
}
