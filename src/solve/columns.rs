//! From columns back to arcs. A *column* is a shortest path between two terminals that passes no
//! other, and is known only by its ends and its cost.

use std::ops::AddAssign;

use super::instance::Instance;
use super::tuning::{CHARGE, WORK};
use super::work::{Meter, work};
use crate::graph::{Arc, Dijkstra, Groups};
use crate::model::Monitor;

/// How often each arc is travelled if each of the `columns` is, so many times, and the work.
/// Returns `None` if the monitor says to stop.
pub fn expand<T: Copy + Default + AddAssign>(
    instance: &Instance,
    terminal_count: usize,
    columns: impl Iterator<Item = (Arc, T)>,
    monitor: &Monitor,
) -> Option<(Vec<T>, u64)> {
    let moves = instance.moves().map(|(position, arc)| (arc.tail, (position, arc.head)));
    let exits = Groups::new(instance.vertex_count(), moves);
    let mut search = Dijkstra::new(instance.vertex_count());
    let mut travel = vec![T::default(); instance.arcs.len()];
    let (meter, mut total) = (Meter::new(monitor), work(CHARGE.index_arc, instance.arcs.len()));
    for (column, times) in columns {
        if meter.should_stop_at(total) {
            return None;
        }
        search.start([column.tail]);
        while let Some((vertex, distance)) = search.pop().filter(|&(v, _)| v != column.head) {
            if vertex == column.tail || vertex as usize >= terminal_count {
                total += CHARGE.search_vertex + work(WORK.scan, exits[vertex].len());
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
    meter.settle(total);
    Some((travel, total))
}
