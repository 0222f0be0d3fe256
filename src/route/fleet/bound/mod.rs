//! A lower bound on the cost of outings.

use crate::graph::distances;
use crate::model::{Fleet, Monitor, Network, Request, Result};
use crate::route::tasks::TaskGraph;

/// Raises the monitor's bound on the cost of a plan, until it stalls or is told to stop. Some outing
/// must be able to serve each required link.
#[allow(dead_code)]
pub fn prove(network: &Network, request: &Request, fleet: &Fleet, monitor: &Monitor) -> Result<()> {
    let services = network.required_links().map(|id| network.least_service(id, request.both_sides));
    if let Some(service) = services.reduce(|sum, cost| sum + cost) {
        let sharing = fleet.vehicles.filter(|_| fleet.balance).unwrap_or(1);
        let share = (service.units() as u64).div_ceil(sharing as u64) as i64;
        monitor.raise_bound(share + fleet.outing_cost.units());
    }
    Ok(())
}

/// A lower bound from how far out the work lies.
///
/// Take the circle of radius `r` round the base. An outing spends at least `2r` inside it on its
/// way to anything beyond, so a cost of `w` there takes `w / (limit - 2r)` outings, and each
/// crosses the circle twice. Whatever crossings the services themselves do not make are extra
/// travel, which adds to the cost beyond every smaller circle.
///
/// Some outings within the limit must exist, so that their cost keeps the sums from overflowing.
pub fn radial_bound(task_graph: &TaskGraph, base: u32, limit: i64) -> i64 {
    let streets = task_graph.graph.undirected_streets();
    let radius = distances(task_graph.graph.vertex_count(), &streets, base);
    // At each radius: the work that reaches no further in, and the change in the services that
    // cross.
    let mut events = vec![(0, 0, 0)];
    for task in task_graph.tasks {
        let arcs = task.ways.iter().map(|&way| task_graph.graph.arcs[way as usize]);
        let arc = arcs.min_by_key(|arc| arc.cost).expect("a task has a way");
        let [a, b] =
            [arc.tail, arc.head].map(|v| radius[task_graph.graph.junctions[v as usize] as usize]);
        events.extend([(a.max(b), 0, 1), (a.min(b), arc.cost, -1)]);
    }
    events.sort_unstable_by(|a, b| b.cmp(a));
    let (mut beyond, mut outings, mut crossing) = (0, 1, 0);
    for (&(outer, work, change), &(inner, ..)) in events.iter().zip(&events[1..]) {
        (beyond, crossing) = (beyond + work, crossing + change);
        let room = (limit - 2 * outer).max(1);
        outings = outings.max((beyond as u64).div_ceil(room as u64) as i64);
        beyond += (outer - inner) * (2 * outings - crossing).max(0);
    }
    beyond
}
