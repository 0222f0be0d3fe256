//! The sets to branch on: those that a solution leaves a fractional number of times.
//!
//! That number is whole in every plan, and does not change when a plan is travelled the other way
//! round, so no branch is the mirror image of another. If it is whole for every terminal and every
//! pair, the solution differs from a plan at most in directions, which rounding chooses optimally.

use rustc_hash::FxHashSet;

use super::frame::Frame;
use super::point::Point;
use super::row::{Coefficients, Row, Sense};
use super::separate::clusters::{clusters, islands};
use crate::graph::{Groups, UnionFind, merge_parallel};

/// How many of the most remote sets are looked at.
const REMOTE_SETS: usize = 64;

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
    (value - value.round()).abs() > 1e-5
}

/// Tries remote sets, clusters of components, single terminals, pairs, and islands of heavy columns.
pub fn candidates(frame: &Frame, point: &Point) -> Vec<Candidate> {
    let edges = merge_parallel(point.edges());
    let crossings = point.crossings(frame);
    let exits =
        |v: u32| (crossings[v as usize] + f64::from(frame.instance.supply[v as usize])) / 2.0;
    let singles = frame.terminals().filter(|&v| is_fractional(exits(v))).map(|v| vec![v]);
    let pairs = edges
        .iter()
        .filter(|&&(u, v, x)| is_fractional(x) && is_fractional(exits(u) + exits(v) - x));
    let small =
        singles.chain(pairs.map(|&(u, v, _)| vec![u, v])).chain(islands(frame, &edges, 0.75));
    let followers = followers(frame, point);
    let widened = small.map(|set| set.iter().flat_map(|&v| &followers[v]).copied().collect());
    let clusters =
        clusters(frame, point, 4.0).into_iter().filter(|c| is_fractional(c.crossings / 2.0));
    let sets = clusters.map(|cluster| frame.smaller_side(&cluster.components)).chain(widened);
    let remote = remote_sets(frame, point).into_iter().map(|set| (set, true));
    let sets = remote.chain(sets.map(|set| (set, false)));

    let mut coefficients = Coefficients::new(frame, &point.columns);
    let (step, mut seen) = (frame.exit_step(), FxHashSet::default());
    let rows = sets.map(|(set, is_remote)| (Row::parity(frame, set), is_remote));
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
/// by Kruskal's algorithm. A branch on a village in the hills cannot be dodged by a step next door.
fn remote_sets(frame: &Frame, point: &Point) -> Vec<Vec<u32>> {
    let mut forest: Vec<_> = point.columns.iter().chain(&point.spares).collect();
    forest.sort_unstable_by_key(|&column| (column.cost, column));
    let mut sets = UnionFind::new(frame.terminal_count);
    forest.retain(|column| sets.union(column.tail, column.head));

    let (short, long) = forest.split_at(forest.len().saturating_sub(REMOTE_SETS / 2));
    let mut sets = UnionFind::new(frame.terminal_count);
    short.iter().for_each(|column| _ = sets.union(column.tail, column.head));
    let mut found = Vec::new();
    for column in long {
        for end in [column.tail, column.head] {
            let root = sets.find(end);
            let (inside, outside): (Vec<_>, Vec<_>) =
                frame.terminals().partition(|&terminal| sets.find(terminal) == root);
            found.push(if inside.len() <= outside.len() { inside } else { outside });
        }
        sets.union(column.tail, column.head);
    }
    found.reverse();
    found
}

/// Each terminal that the solution uses, with the unused ones that it is most likely to be swapped
/// for. A branch on a set that lacks them is dodged at little cost.
fn followers(frame: &Frame, point: &Point) -> Groups<u32> {
    let is_pinned =
        |v: u32| frame.instance.supply[v as usize] != 0 || !frame.flips_at[v].is_empty();
    let mut leader: Vec<_> = frame.terminals().map(|v| is_pinned(v).then_some(v)).collect();
    for end in point.columns.iter().flat_map(|column| [column.tail, column.head]) {
        leader[end as usize] = Some(end);
    }
    let mut sets = UnionFind::new(frame.terminal_count);
    for spare in &point.spares {
        let [a, b] = [spare.tail, spare.head].map(|end| leader[sets.find(end) as usize]);
        if a.is_none() || b.is_none() {
            sets.union(spare.tail, spare.head);
            leader[sets.find(spare.tail) as usize] = a.or(b);
        }
    }
    let leaders: Vec<_> =
        frame.terminals().map(|v| leader[sets.find(v) as usize].unwrap_or(v)).collect();
    Groups::new(frame.terminal_count, leaders.into_iter().zip(0..))
}
