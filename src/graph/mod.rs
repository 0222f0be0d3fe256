//! Algorithms on plain graphs: vertices and arcs are `u32` positions, costs are `i64`.

mod adjacency;
mod components;
mod euler;
mod flow;
mod heap;
pub mod t_join;

pub use adjacency::Groups;
pub use components::{UnionFind, strong_components};
pub use euler::euler_tour;
pub use flow::Flow;
pub use heap::RadixHeap;

/// Stands for no vertex or no arc.
pub const NONE: u32 = u32::MAX;

/// A directed arc with a cost that is never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arc {
    pub tail: u32,
    pub head: u32,
    pub cost: i64,
}
