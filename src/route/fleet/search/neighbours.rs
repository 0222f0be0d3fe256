//! The tasks that lie nearest to each other, whatever the directions and turns.

use crate::graph::{Dijkstra, Groups, NO_PATH, Then, forward_star};
use crate::model::Monitor;
use crate::route::fleet::instance::Instance;
use crate::route::fleet::tuning::ANNEALING;
use crate::route::tasks::TurnGraph;

/// For each task the nearest others, the nearest first. `None` if the search is told to stop.
pub fn neighbours(
    graph: &TurnGraph,
    instance: &Instance,
    monitor: &Monitor,
) -> Option<Groups<u32>> {
    let ends =
        |task: u32| graph.junctions_of(instance.way(instance.tasks[task as usize].start).arc);
    let (count, tasks) = (graph.is_expanded.len(), 0..instance.tasks.len() as u32);
    let streets = forward_star(count, graph.undirected_streets().into_iter());
    let at: Groups<u32> = Groups::new(count, tasks.clone().flat_map(|t| ends(t).map(|v| (v, t))));
    let (mut search, mut pairs) = (Dijkstra::new(count), Vec::new());
    let mut found_for = vec![u32::MAX; tasks.len()];
    for task in tasks.clone() {
        (task % 64 > 0 || !monitor.is_cut_short()).then_some(())?;
        let enough = pairs.len() + ANNEALING.neighbours;
        found_for[task as usize] = task;
        let work = search.run(&streets, ends(task), NO_PATH, |label| {
            // At a hub, each task gets other neighbours.
            let there = &at[label.vertex];
            let (earlier, later) = there.split_at(there.partition_point(|&other| other < task));
            let new = later.iter().chain(earlier);
            let new = new.filter(|&&t| std::mem::replace(&mut found_for[t as usize], task) != task);
            pairs.extend(new.take(enough - pairs.len()).map(|&other| (task, other)));
            if pairs.len() < enough { Then::Expand } else { Then::Stop }
        });
        monitor.charge(work as u64 * ANNEALING.scan_work);
    }
    Some(Groups::new(tasks.len(), pairs.into_iter()))
}
