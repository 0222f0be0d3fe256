//! Outings of limited length from one base. This is a heuristic: one good route is split where that
//! costs least, and the pieces are improved together.

mod base;
mod bound;
mod ruin_recreate;
mod split;

pub use base::choose_base;

use super::tasks::{DirectedTask, TaskGraph};
use crate::model::log::Phase;
use crate::model::{Monitor, Result, VertexId};
use ruin_recreate::RuinRecreate;

pub const METHOD: &str = "split-and-rebuild";

/// Outings from the `base` that do all tasks, given an `order` in which one route would do them.
/// `None` if there was no time for any.
pub fn plan(
    task_graph: &mut TaskGraph,
    order: &[u32],
    base: VertexId,
    limit: i64,
    monitor: &Monitor,
) -> Result<Option<Vec<Vec<DirectedTask>>>> {
    monitor.enter(Phase::Search);
    let jump = task_graph.graph.jump.expect("outings have a base");
    let Some((cost, mut outings)) = split::split(task_graph, jump, order, limit, monitor)? else {
        return Ok(None);
    };
    monitor.raise_bound(bound::radial_bound(task_graph, base.0, limit));
    monitor.offer(cost);
    if !monitor.should_stop() {
        let search = RuinRecreate::new(task_graph, jump, limit, &outings, monitor.options().seed);
        outings = search.run(monitor);
    }
    outings.retain(|sequence| !sequence.is_empty());
    Ok(Some(pack(task_graph, &outings, limit, monitor).unwrap_or(outings)))
}

/// Gives each outing its best ways, and joins those that fit into one at no extra cost, the longest
/// first. `None` if there is no time for that.
fn pack(
    task_graph: &mut TaskGraph,
    outings: &[Vec<DirectedTask>],
    limit: i64,
    monitor: &Monitor,
) -> Option<Vec<Vec<DirectedTask>>> {
    let mut best = |sequence: &[DirectedTask]| {
        if monitor.is_cut_short() {
            return None;
        }
        task_graph.decode(&sequence.iter().map(|v| v.task).collect::<Vec<_>>())
    };
    let mut outings: Vec<_> =
        outings.iter().map(|sequence| best(sequence)).collect::<Option<_>>()?;
    outings.sort_by_key(|outing| -outing.0);
    let mut packed: Vec<(i64, Vec<DirectedTask>)> = Vec::new();
    for (cost, sequence) in outings {
        let with_room = packed.iter_mut().filter(|host| host.0 + cost <= limit);
        let mut joined = with_room.filter_map(|host| {
            let both = best(&[&host.1[..], &sequence].concat())?;
            (both.0 <= host.0 + cost).then_some((host, both))
        });
        match joined.next() {
            Some((host, both)) => *host = both,
            None => packed.push((cost, sequence)),
        }
    }
    Some(packed.into_iter().map(|outing| outing.1).collect())
}
