//! Necklaces: sets of components, or *beads*, that a solution passes one after another.
//!
//! A tour goes round a necklace of n beads, or else out and back, which takes n − 2 steps more. As a
//! part of a {0, ½}-cut, a necklace makes the LP pay for all of these steps, where the tooth of a comb
//! is dodged by paying for the shortest of three. The cuts are K-C and path-bridge inequalities.

use crate::graph::{Arc, Forest, NONE};
use crate::solve::branch_cut::point::LpPoint;
use crate::solve::branch_cut::row::Row;
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::ZERO_HALF;

/// The necklaces of a solution, and those that are left once its light steps are ignored.
pub fn necklaces(graph: &TerminalGraph, point: &LpPoint) -> Vec<Row> {
    let (steps, root) = (steps(graph, point), graph.largest_component().unwrap_or(0));
    let heavier = |least: f64| steps.iter().copied().filter(move |step| step.1 > least);
    ZERO_HALF
        .ignored_steps
        .into_iter()
        .flat_map(|least| along(graph, heavier(least), root))
        .collect()
}

/// The necklaces along some `steps`. Each is as tight as can be, and has the longest steps.
fn along(graph: &TerminalGraph, steps: impl Iterator<Item = (Arc, f64)>, root: u32) -> Vec<Row> {
    let (steps, values): (Vec<_>, Vec<_>) = steps.unzip();
    let forest = Forest::new(graph.instance.component_count, &steps, 0..steps.len(), root);
    let labels = forest.cycle_labels(&steps);
    let mut order: Vec<_> = (0..steps.len()).filter(|&step| labels[step] != 0).collect();
    let grade = |step: usize| (ZERO_HALF.step_grades * values[step]).round() as i64;
    order.sort_by_key(|&step| (labels[step], grade(step), -steps[step].cost));
    let merit = |chosen: &&[usize]| {
        let excess: f64 = chosen.iter().map(|&step| values[step] - 1.0).sum();
        let shortest = chosen.iter().map(|&step| steps[step].cost).min().unwrap_or(0);
        (ZERO_HALF.max_slack * (chosen.len() - 2) as f64 - excess) * (1 + shortest) as f64
    };
    let best = order.chunk_by(|&a, &b| labels[a] == labels[b]).filter_map(|cycle| {
        let choices = Row::NECKLACE_SIZES.into_iter().filter_map(|size| cycle.get(..size));
        choices.max_by(|a, b| merit(a).total_cmp(&merit(b))).filter(|best| merit(best) > 0.0)
    });
    best.map(|chosen| necklace(graph, &forest, chosen)).collect()
}

/// The travel between each two components, with the cost of its cheapest column.
fn steps(graph: &TerminalGraph, point: &LpPoint) -> Vec<(Arc, f64)> {
    let steps = point.columns.iter().zip(&point.values).map(|(column, &value)| {
        let [u, v] = [column.tail, column.head].map(|end| graph.instance.component[end as usize]);
        (Arc { tail: u.min(v), head: u.max(v), cost: column.cost }, value)
    });
    let mut steps: Vec<_> = steps.filter(|(step, _)| step.tail != step.head).collect();
    steps.sort_by_key(|&(step, _)| step);
    steps.dedup_by(|(next, more), (first, value)| {
        let is_parallel = (next.tail, next.head) == (first.tail, first.head);
        *value += if is_parallel { *more } else { 0.0 };
        is_parallel
    });
    steps
}

/// The necklace with these `steps`. They lie on one path of the forest, which goes down on one side or two.
fn necklace(graph: &TerminalGraph, forest: &Forest, steps: &[usize]) -> Row {
    let size = steps.len();
    let mut tops: Vec<_> =
        steps.iter().map(|&step| forest.below[step]).filter(|&top| top != NONE).collect();
    tops.sort_unstable();
    let (one, other) =
        tops.split_at(tops.partition_point(|top| forest.subtree(tops[0]).contains(top)));
    let mut members = Vec::new();
    for (tops, is_back) in [(one, false), (other, true)] {
        for place in tops.first().into_iter().flat_map(|&top| forest.subtree(top)) {
            let depth = tops.partition_point(|&top| forest.subtree(top).contains(&place));
            let bead = if is_back { size - depth } else { depth % size };
            let terminals = graph.members[forest.vertices[place as usize]].iter();
            members.extend(terminals.map(|&terminal| (terminal, bead)));
        }
    }
    Row::necklace(graph, members, size)
}
