//! Split: the cheapest way to cut one giant tour into outings.
//!
//! It is a shortest path over the prefixes of the tour. An outing only grows longer as it takes in
//! more tasks, so the tasks at which one may start form a sliding window, and the best of them is
//! kept at the front of a queue, as in Vidal's linear split.

use std::collections::VecDeque;

use crate::graph::Arc;
use crate::model::{Error, Monitor, Result};
use crate::route::tasks::{DirectedTask, MAX_COST, TaskGraph};

/// The outings and their cost, unless there was no time. Each task must fit into an outing of its
/// own, in each of its ways.
pub fn split(
    task_graph: &mut TaskGraph,
    jump: Arc,
    order: &[u32],
    limit: i64,
    monitor: &Monitor,
) -> Result<Option<(i64, Vec<Vec<DirectedTask>>)>> {
    // Where turn rules let no one route follow the order, any ways will do.
    let any_way = |&task: &u32| DirectedTask { task, way: task_graph.tasks[task as usize].ways[0] };
    let fallback: Vec<_> = order.iter().map(any_way).collect();
    let sequence = task_graph.decode(order).map_or(fallback, |route| route.1);
    let arcs: Vec<_> = sequence.iter().map(|&directed| task_graph.arc(directed)).collect();
    if !monitor.has_time_for(0) {
        return Ok(None);
    }
    let mut distance = |from, to| i128::from(task_graph.oracle.distance(from, to));

    // An outing from task `first` to task `last` costs `opening[first] + closing[last]`.
    let (mut opening, mut closing, mut along) = (Vec::new(), Vec::new(), 0_i128);
    for (place, arc) in arcs.iter().enumerate() {
        if let Some(before) = place.checked_sub(1) {
            along += distance(arcs[before].head, arc.tail);
        }
        opening.push(distance(jump.head, arc.tail) - along);
        along += i128::from(arc.cost);
        closing.push(along + distance(arc.head, jump.tail));
    }
    let (cost, firsts) = cheapest_cuts(&opening, &closing, limit.into());
    let cost = i64::try_from(cost).ok().filter(|&cost| cost < MAX_COST).ok_or(Error::Overflow)?;
    let (mut outings, mut end) = (Vec::new(), arcs.len());
    while end > 0 {
        outings.push(sequence[firsts[end - 1]..end].to_vec());
        end = firsts[end - 1];
    }
    Ok(Some((cost, outings)))
}

/// The least cost of all tasks, and for each where the outing starts that ends with it.
fn cheapest_cuts(opening: &[i128], closing: &[i128], limit: i128) -> (i128, Vec<usize>) {
    let (mut cost, mut firsts) = (0, Vec::new());
    // Where an outing may start, and the cost up to there with its opening. The costs rise.
    let mut starts = VecDeque::<(usize, i128)>::new();
    for last in 0..opening.len() {
        let own = cost + opening[last];
        while starts.back().is_some_and(|start| start.1 > own) {
            starts.pop_back();
        }
        starts.push_back((last, own));
        while starts.len() > 1 && opening[starts[0].0] + closing[last] > limit {
            starts.pop_front();
        }
        cost = starts[0].1 + closing[last];
        firsts.push(starts[0].0);
    }
    (cost, firsts)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tasks of no length at points on a line, with the base at 0.
    #[test]
    fn the_cuts_are_the_cheapest_of_all() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let points: Vec<_> = (0..rng.usize(1..10)).map(|_| rng.i128(-9..10)).collect();
            let limit = rng.i128(18..50);
            let between =
                |part: &[i128]| part.windows(2).map(|p| (p[0] - p[1]).abs()).sum::<i128>();
            let ends = |sign: i128| {
                let end = |i: usize| points[i].abs() + sign * between(&points[..=i]);
                (0..points.len()).map(end).collect::<Vec<_>>()
            };
            let cost_of = |cuts: usize| {
                let places: Vec<_> = (0..points.len()).collect();
                let outings = places.chunk_by(|&place, _| cuts >> place & 1 == 0).map(|outing| {
                    let part = &points[outing[0]..][..outing.len()];
                    let cost = part[0].abs() + between(part) + part[part.len() - 1].abs();
                    (cost <= limit).then_some(cost)
                });
                outings.sum::<Option<i128>>()
            };
            let least = (0..1 << points.len()).filter_map(cost_of).min();
            assert_eq!(Some(cheapest_cuts(&ends(-1), &ends(1), limit).0), least, "seed {seed}");
        }
    }
}
