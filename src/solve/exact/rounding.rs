//! Turns a solution of the LP into a plan, by local search on the LP's own columns.

use super::frame::Frame;
use super::point::Point;
use crate::graph::{Arc, Dijkstra, Groups};
use crate::solve::instance::{Instance, Plan};
use crate::solve::local::{self, Effort};

/// A plan like `point` that uses only `columns`, if one is found that costs less than `cutoff`.
pub fn round(
    frame: &Frame,
    columns: &[Arc],
    point: &Point,
    cutoff: i64,
    effort: &mut Effort,
) -> Option<Plan> {
    let (instance, count) = (frame.instance, frame.terminal_count);
    let mut arcs = columns.to_vec();
    arcs.sort_unstable();
    arcs.dedup_by_key(|arc| (arc.tail, arc.head));
    let mut travel = vec![0.0; arcs.len()];
    for (tail, head, value) in point.edges() {
        travel[arcs.partition_point(|arc| (arc.tail, arc.head) < (tail, head))] += value;
    }
    effort.work += 100 * arcs.len() as u64;
    let compact = Instance {
        arcs,
        flips: instance.flips.clone(),
        supply: instance.supply[..count].to_vec(),
        component: instance.component[..count].to_vec(),
        ..*instance
    };
    let plan = local::round(&compact, &travel, effort).filter(|plan| plan.cost < cutoff)?;
    let used = plan.used().map(|position| (compact.arc(position), plan.travel[position as usize]));
    Some(Plan::new(instance, expand(frame, used), plan.flipped))
}

/// Which arcs lie on the columns that `point` uses more than a little.
pub fn support(frame: &Frame, point: &Point) -> Vec<bool> {
    let used = point.columns.iter().zip(&point.values).filter(|&(_, &value)| value > 0.15);
    expand(frame, used.map(|(&column, _)| (column, 1))).into_iter().map(|times| times > 0).collect()
}

/// How often each arc is travelled if each of the `columns` is, so many times, by a shortest path.
fn expand(frame: &Frame, columns: impl Iterator<Item = (Arc, u32)>) -> Vec<u32> {
    let instance = frame.instance;
    let steps = instance.steps().map(|(position, step)| (step.tail, (position, step.head)));
    let exits = Groups::new(instance.vertex_count(), steps);
    let mut search = Dijkstra::new(instance.vertex_count());
    let mut travel = vec![0; instance.arcs.len()];
    for (column, times) in columns {
        search.start([column.tail]);
        while let Some((vertex, distance)) = search.pop().filter(|&(v, _)| v != column.head) {
            if vertex == column.tail || !frame.is_terminal(vertex) {
                for &(position, head) in &exits[vertex] {
                    let further = distance + instance.arc(position).cost;
                    if further <= column.cost {
                        search.offer(head, further, position);
                    }
                }
            }
        }
        let mut vertex = column.head;
        while vertex != column.tail {
            let position = search.reached_by(vertex);
            travel[position as usize] += times;
            vertex = instance.arc(position).other(vertex);
        }
    }
    travel
}
