//! Picks new connectors from a tour: a spanning tree of its own paths between components.
//!
//! Along a chain of villages a tour goes out and back, and either way can serve as the connector.
//! If all of them point away from a *root*, the flow has the whole way back to itself, and takes any
//! other road that closes a cheaper ring. No change of one connector finds that. The tour still
//! travels every connector, so the new flow never costs more.

use std::rc::Rc;

use fastrand::Rng;

use crate::graph::{Arc, Groups, NONE, UnionFind};
use crate::solve::instance::{Instance, OVERFLOW};
use crate::solve::tuning::REROOTING;

/// A path that the tour must travel.
#[derive(Clone, Debug)]
pub struct Connector {
    pub ends: Arc,
    pub arcs: Rc<[u32]>,
}

/// Short paths of the `travel` that join all components, and mostly point away from a few random
/// roots, or else towards them. Returns `None` unless the travel is that of a tour.
pub fn spanning_tree(instance: &Instance, travel: &[u32], rng: &mut Rng) -> Option<Vec<Connector>> {
    let (count, component) = (instance.component_count, |v: u32| instance.component[v as usize]);
    let walk = instance.walk(travel)?;
    let hops = walk.split_inclusive(|&arc| instance.has_task_at(instance.arc(arc).head));
    let hops = hops.filter_map(|arcs| {
        let (tail, head) = (instance.arc(*arcs.first()?).tail, instance.arc(*arcs.last()?).head);
        let cost =
            arcs.iter().fold(0, |sum, &arc| (sum + instance.arc(arc).cost).min(OVERFLOW / 2));
        (component(tail) != component(head)).then_some((Arc { tail, head, cost }, arcs))
    });
    let hops: Vec<_> = hops.collect();

    let links = hops.iter().map(|(ends, _)| (component(ends.tail), component(ends.head)));
    let rank = ranks(&Groups::new(count, links.flat_map(|(a, b)| [(a, b), (b, a)])), rng);
    let is_outward = rng.bool();
    let weighed = hops.into_iter().map(|(ends, arcs)| {
        let leads_out = rank[component(ends.tail) as usize] < rank[component(ends.head) as usize];
        let penalty = if leads_out == is_outward { 1.0 } else { REROOTING.wrong_way };
        (ends.cost as f64 * penalty * (1.0 + REROOTING.noise * rng.f64()), ends, arcs)
    });
    let mut weighed: Vec<_> = weighed.collect();
    weighed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut joined = UnionFind::new(count);
    weighed.retain(|(_, ends, _)| joined.union(component(ends.tail), component(ends.head)));
    Some(weighed.into_iter().map(|(_, ends, arcs)| Connector { ends, arcs: arcs.into() }).collect())
}

/// The order in which a breadth-first search from random roots reaches the components. Few roots
/// find long rings, and many find short ones everywhere at once.
fn ranks(neighbours: &Groups<u32>, rng: &mut Rng) -> Vec<u32> {
    let count = neighbours.key_count();
    let most = (count / REROOTING.components_per_root).max(1) as f64;
    let roots = most.powf(rng.f64()) as usize;
    let mut queue: Vec<_> = (0..roots).map(|_| rng.u32(..count as u32)).collect();
    let (mut rank, mut place) = (vec![NONE; count], 0);
    while let Some(&component) = queue.get(place) {
        if rank[component as usize] == NONE {
            rank[component as usize] = place as u32;
            queue.extend(&neighbours[component]);
        }
        place += 1;
    }
    rank
}
