//! The sets to branch on: those that a solution leaves a fractional number of times.
//!
//! That number is whole in every tour, and does not change when a tour is travelled the other way
//! round, so no branch is the mirror image of another. If it is whole for every terminal and every
//! pair, the solution differs from a tour at most in directions, which rounding chooses optimally.

use rustc_hash::FxHashSet;

use super::cuts::clusters::{clusters, connected_sets};
use super::point::LpPoint;
use super::row::{Coefficients, Row, Sense};
use super::terminal_graph::TerminalGraph;
use crate::graph::{Groups, UnionFind, merge_parallel};
use crate::solve::tuning::{BRANCHING, CUTS};

/// A value this close to a whole number counts as whole.
const INTEGRALITY: f64 = 1e-5;

/// A set to branch on.
pub struct Candidate {
    /// The two sides: fewer exits, and more.
    pub rows: [Row; 2],
    /// How far the solution is from each side, in visits.
    pub distances: [f64; 2],
    /// Whether only long columns cross it.
    pub is_remote: bool,
}

fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > INTEGRALITY
}

/// Tries remote sets, clusters of components, single terminals, pairs, and what heavy columns
/// connect.
pub fn candidates(graph: &TerminalGraph, point: &LpPoint) -> Vec<Candidate> {
    let edges = merge_parallel(point.edges());
    let crossings = point.crossings(graph);
    let exits =
        |v: u32| (crossings[v as usize] + f64::from(graph.instance.supply[v as usize])) / 2.0;
    let singles = graph.terminals().filter(|&v| is_fractional(exits(v))).map(|v| vec![v]);
    let pairs = edges
        .iter()
        .filter(|&&(u, v, x)| is_fractional(x) && is_fractional(exits(u) + exits(v) - x));
    let small = singles.chain(pairs.map(|&(u, v, _)| vec![u, v])).chain(connected_sets(
        graph,
        &edges,
        CUTS.heavy_value,
    ));
    let substitutes = substitutes(graph, point);
    let widened = small.map(|set| set.iter().flat_map(|&v| &substitutes[v]).copied().collect());
    let clusters = clusters(graph, point, BRANCHING.max_cluster_crossings)
        .into_iter()
        .filter(|c| is_fractional(c.crossings / 2.0));
    let sets = clusters.map(|cluster| graph.side_of_components(&cluster.components)).chain(widened);
    let remote = remote_sets(graph, point).into_iter().map(|set| (set, true));
    let sets = remote.chain(sets.map(|set| (set, false)));

    let mut coefficients = Coefficients::new(graph, &point.columns);
    let (step, mut seen) = (graph.exits_per_visit(), FxHashSet::default());
    let rows = sets.map(|(set, is_remote)| (Row::parity(graph, set), is_remote));
    let rows = rows.filter(|(row, _)| seen.insert(row.fingerprint()));
    let candidates = rows.filter_map(|(row, is_remote)| {
        let visits = point.slack(&row, &mut coefficients) / step as f64;
        let (below, part) = (row.bound + step * visits.floor() as i64, visits - visits.floor());
        let rows = [row.bounded(Sense::AtMost, below), row.bounded(Sense::AtLeast, below + step)];
        let distances = [part, 1.0 - part];
        is_fractional(visits).then_some(Candidate { rows, distances, is_remote })
    });
    candidates.collect()
}

/// The sets whose shortest crossing column is longest, the most remote first: the last to be joined
/// by Kruskal's algorithm. The LP cannot dodge a branch on one by moving to a terminal nearby.
fn remote_sets(graph: &TerminalGraph, point: &LpPoint) -> Vec<Vec<u32>> {
    let mut forest: Vec<_> = point.columns.iter().chain(&point.unused).collect();
    forest.sort_unstable_by_key(|&column| (column.cost, column));
    let mut sets = UnionFind::new(graph.terminal_count);
    forest.retain(|column| sets.union(column.tail, column.head));

    let (short, long) = forest.split_at(forest.len().saturating_sub(BRANCHING.remote_columns));
    let mut sets = UnionFind::new(graph.terminal_count);
    short.iter().for_each(|column| _ = sets.union(column.tail, column.head));
    let mut found = Vec::new();
    for column in long {
        for end in [column.tail, column.head] {
            let root = sets.find(end);
            let inside = graph.terminals().filter(|&terminal| sets.find(terminal) == root);
            found.push(graph.smaller_side(inside.collect()));
        }
        sets.union(column.tail, column.head);
    }
    found.reverse();
    found
}

/// Each terminal that the solution uses, with the unused ones that it is most likely to be swapped
/// for. A branch on a set that lacks them is dodged at little cost.
fn substitutes(graph: &TerminalGraph, point: &LpPoint) -> Groups<u32> {
    let is_pinned =
        |v: u32| graph.instance.supply[v as usize] != 0 || !graph.flips_at[v].is_empty();
    let mut used_one: Vec<_> = graph.terminals().map(|v| is_pinned(v).then_some(v)).collect();
    for end in point.columns.iter().flat_map(|column| [column.tail, column.head]) {
        used_one[end as usize] = Some(end);
    }
    let mut sets = UnionFind::new(graph.terminal_count);
    for column in &point.unused {
        let [a, b] = [column.tail, column.head].map(|end| used_one[sets.find(end) as usize]);
        if a.is_none() || b.is_none() {
            sets.union(column.tail, column.head);
            used_one[sets.find(column.tail) as usize] = a.or(b);
        }
    }
    let used_ones: Vec<_> =
        graph.terminals().map(|v| used_one[sets.find(v) as usize].unwrap_or(v)).collect();
    Groups::new(graph.terminal_count, used_ones.into_iter().zip(0..))
}
