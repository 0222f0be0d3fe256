//! Turns a solution of the LP into a tour, by local search on the LP's own columns.

use super::point::LpPoint;
use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Dijkstra, Groups, Label, NO_PATH, Then, forward_star};
use crate::model::Monitor;
use crate::solve::heuristic::{self, HeuristicRun};
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::tuning::{CHARGE, LNS, WORK};
use crate::solve::work::{Meter, work};

/// The columns of shortest paths from one terminal to all others, and back. With these, a flow can
/// mend any imbalance that rounding leaves.
pub fn backbone(graph: &TerminalGraph, monitor: &Monitor) -> Vec<Arc> {
    let instance = graph.instance;
    if instance.undirected {
        return Vec::new();
    }
    let (mut search, mut columns) = (Dijkstra::new(instance.vertex_count()), Vec::new());
    let root = graph.largest_component().and_then(|c| graph.members[c].first().copied());
    for is_back in [false, true] {
        let turned = |arc: Arc| if is_back { arc.reversed() } else { arc };
        let star =
            forward_star(instance.vertex_count(), instance.arcs.iter().map(|&arc| turned(arc)));
        // The last terminal on the way to each vertex, and how far it is.
        let mut last = vec![(0, 0); instance.vertex_count()];
        search.run(&star, root, NO_PATH, |Label { vertex, distance, reached_by }| {
            let before =
                instance.arcs.get(reached_by as usize).map(|&arc| last[turned(arc).tail as usize]);
            last[vertex as usize] =
                before.filter(|_| !graph.is_terminal(vertex)).unwrap_or((vertex, distance));
            let column =
                before.map(|(tail, start)| Arc { tail, head: vertex, cost: distance - start });
            columns.extend(column.filter(|_| graph.is_terminal(vertex)).map(turned));
            Then::Expand
        });
    }
    monitor.charge(
        work(2 * CHARGE.search_vertex, instance.vertex_count())
            + work(2 * CHARGE.index_arc, instance.arcs.len()),
    );
    columns
}

/// A tour like `point` that uses only these `arcs`, if one is found that costs less than `cutoff`.
pub fn round(
    graph: &TerminalGraph,
    mut arcs: Vec<Arc>,
    point: &LpPoint,
    cutoff: i64,
    run: &mut HeuristicRun,
) -> Option<Augmentation> {
    let (instance, count) = (graph.instance, graph.terminal_count);
    arcs.sort_unstable();
    arcs.dedup_by_key(|arc| (arc.tail, arc.head));
    let mut travel = vec![0.0; arcs.len()];
    for (tail, head, value) in point.edges() {
        travel[arcs.partition_point(|arc| (arc.tail, arc.head) < (tail, head))] += value;
    }
    run.work += work(WORK.rounding_column, arcs.len());
    run.deadline.admit(work(WORK.rounding_column, arcs.len()))?;
    let compact = Instance {
        arcs,
        flips: instance.flips.clone(),
        supply: instance.supply[..count].to_vec(),
        component: instance.component[..count].to_vec(),
        ..*instance
    };
    let augmentation = heuristic::round(&compact, &travel, run)
        .filter(|augmentation| augmentation.cost < cutoff)?;
    let used = augmentation
        .used()
        .map(|position| (compact.arc(position), augmentation.travel[position as usize]));
    Some(Augmentation::new(instance, expand(graph, used, run.monitor)?, augmentation.flipped))
}

/// Which arcs lie on the columns that `point` uses more than a little, unless stopped.
pub fn support(graph: &TerminalGraph, point: &LpPoint, monitor: &Monitor) -> Option<Vec<bool>> {
    let used =
        point.columns.iter().zip(&point.values).filter(|&(_, &value)| value > LNS.rins_min_value);
    let travel = expand(graph, used.map(|(&column, _)| (column, 1)), monitor)?;
    Some(travel.into_iter().map(|times| times > 0).collect())
}

/// How often each arc is travelled if each of the `columns` is, so many times, by a shortest path.
/// Returns `None` if the monitor says to stop.
fn expand(
    graph: &TerminalGraph,
    columns: impl Iterator<Item = (Arc, u32)>,
    monitor: &Monitor,
) -> Option<Vec<u32>> {
    let instance = graph.instance;
    let moves = instance.moves().map(|(position, arc)| (arc.tail, (position, arc.head)));
    let exits = Groups::new(instance.vertex_count(), moves);
    let mut search = Dijkstra::new(instance.vertex_count());
    let mut travel = vec![0; instance.arcs.len()];
    let (meter, mut total) = (Meter::new(monitor), work(CHARGE.index_arc, instance.arcs.len()));
    for (column, times) in columns {
        if meter.should_stop_at(total) {
            return None;
        }
        search.start([column.tail]);
        while let Some((vertex, distance)) = search.pop().filter(|&(v, _)| v != column.head) {
            if vertex == column.tail || !graph.is_terminal(vertex) {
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
    Some(travel)
}
