//! Turns a solution of the LP into a tour, by local search on the LP's own columns.

use super::point::LpPoint;
use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Dijkstra, Label, NO_PATH, Then, forward_star};
use crate::model::Monitor;
use crate::solve::columns::expand;
use crate::solve::heuristic::{self, HeuristicRun};
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::tuning::{CHARGE, WORK};
use crate::solve::work::work;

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
    let (travel, _) = expand(instance, count, used, run.monitor)?;
    Some(Augmentation::new(instance, travel, augmentation.flipped))
}
