//! What the search needs from the solver that calls it.

use crate::model::Monitor;

/// Keeps the incumbent and the bound, in the costs of the program.
pub trait Caller {
    /// The monitor of the whole search.
    fn monitor(&self) -> &Monitor;

    /// Only solutions cheaper than this are of interest.
    fn cutoff(&self) -> i64;

    /// Takes a solution below the cutoff.
    fn offer(&mut self, cost: i64, values: &[bool]);

    /// Learns that no solution is cheaper than `bound`, or than the cutoff if that is lower.
    fn raise_bound(&mut self, bound: i64);

    /// Whether to give up.
    fn should_stop(&self) -> bool;

    /// A turn for a heuristic, after the search has worked for about so many nanoseconds.
    fn take_turn(&mut self, _work: u64) {}
}
