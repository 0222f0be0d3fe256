//! A base for outings whose request has none.

use super::tuning::FLEET;
use crate::graph::distances;
use crate::model::{Monitor, Network, VertexId};
use crate::route::tasks::{TurnGraph, TurnTask, TurnTasks};

/// The middle of the most work that one route can do. `None` if there is no work.
pub fn choose_base(
    network: &Network,
    both_sides: bool,
    graph: &TurnGraph,
    monitor: &Monitor,
) -> Option<VertexId> {
    let cycle = TurnTasks::new(network, both_sides, graph).for_one_route(graph, monitor);
    // No rule holds across a base, so outings may serve what no cycle can.
    let any = || Some(network.links()[network.required_links().next()?.index()].from);
    cycle.and_then(|(tasks, _)| middle(graph, &tasks)).or_else(any)
}

/// A junction of these tasks that is about as near as can be to the farthest of the others. The
/// farthest are found by going from one corner of the network to the corner farthest from it.
fn middle(graph: &TurnGraph, tasks: &[TurnTask]) -> Option<VertexId> {
    let streets = graph.undirected_streets();
    let start = |task: &TurnTask| graph.junctions_of(task.ways[0])[0];
    let places: Vec<_> = tasks.iter().map(start).collect();
    let (mut farthest, mut corner) = (vec![0; graph.vertex_count()], *places.first()?);
    for sweep in 0..=FLEET.base_corners {
        let distances = distances(graph.vertex_count(), &streets, corner);
        corner = *places.iter().max_by_key(|&&place| distances[place as usize])?;
        if sweep > 0 {
            farthest
                .iter_mut()
                .zip(distances)
                .for_each(|(most, distance)| *most = distance.max(*most));
        }
    }
    places.into_iter().min_by_key(|&place| farthest[place as usize]).map(VertexId)
}
