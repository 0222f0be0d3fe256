//! Minimum T-joins: the cheapest set of edges that has odd degree at given vertices and no others.
//!
//! This is Edmonds' blossom algorithm for matching the odd vertices by shortest paths, run on the
//! graph itself: each dual variable is the radius of a region, and two vertices become candidates
//! for matching when their regions touch. No distance is computed before it is needed. Higgott and
//! Gidney describe that view in "Sparse Blossom" (2023).
//!
//! A blossom is wrapped and unwrapped without touching its largest part, and nothing recurses, so
//! deep nesting is harmless. On street networks the time is close to linear in the edges.
//!
//! Needs costs that are not negative and sum to at most 10^18. Loops and parallel edges are fine.

mod dual;
mod patch;
mod paths;
mod reduce;
mod regions;
#[cfg(test)]
mod tests;
mod trees;

pub use dual::{Dual, Moats};

use super::Arc;
use reduce::{Reduced, reduce};
use regions::Regions;
use trees::Trees;

/// A set of edges that has odd degree at just the odd vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TJoin {
    /// The positions of its edges, in rising order.
    pub edges: Vec<u32>,
    pub cost: i64,
    /// No T-join is cheaper. It equals `cost` unless the search was stopped.
    pub lower_bound: i64,
}

impl TJoin {
    fn new(edges: &[Arc], chosen: &[bool], lower_bound: i64) -> Self {
        let positions: Vec<_> = (0..edges.len() as u32).filter(|&i| chosen[i as usize]).collect();
        let cost = positions.iter().map(|&edge| edges[edge as usize].cost).sum();
        Self { edges: positions, cost, lower_bound }
    }
}

/// Finds a minimum T-join, or `None` if a component has an odd number of `odd` vertices. The
/// direction of an edge is ignored.
///
/// Asks `should_stop` about once a millisecond; on `true` it returns a T-join in linear time.
pub fn t_join(
    vertex_count: usize,
    edges: &[Arc],
    odd: &[bool],
    mut should_stop: impl FnMut() -> bool,
) -> Option<TJoin> {
    let Reduced { edges: core, odd, lift } = reduce(edges, &odd[..vertex_count]);
    let trees = search(&core, &odd, &mut should_stop);
    let (chosen, bound) = finish(trees, odd.len(), &core)?;
    let bound = bound + lift.fixed_cost;
    Some(TJoin::new(edges, &lift.apply(&chosen), bound))
}

/// As [`t_join`], with the dual solution whose value, rounded up, is the lower bound. It is a
/// little slower, since it searches the graph as given.
pub fn t_join_with_dual(
    vertex_count: usize,
    edges: &[Arc],
    odd: &[bool],
    mut should_stop: impl FnMut() -> bool,
) -> Option<(TJoin, Dual)> {
    let trees = search(edges, &odd[..vertex_count], &mut should_stop);
    let dual = trees.regions.dual();
    let (chosen, bound) = finish(trees, vertex_count, edges)?;
    Some((TJoin::new(edges, &chosen, bound), dual))
}

fn search(edges: &[Arc], odd: &[bool], should_stop: &mut dyn FnMut() -> bool) -> Trees {
    let mut trees = Trees::new(Regions::new(edges, odd));
    trees.match_all(should_stop);
    trees
}

/// Which edges are in the join, and the lower bound.
fn finish(trees: Trees, vertex_count: usize, edges: &[Arc]) -> Option<(Vec<bool>, i64)> {
    let doubled_bound = trees.doubled_bound();
    let mut chosen = vec![false; edges.len()];
    let unmatched = trees.finish(&mut chosen);
    if !unmatched.is_empty() {
        patch::patch(vertex_count, edges, unmatched, &mut chosen)?;
    }
    Some((chosen, (doubled_bound + 1) / 2))
}
