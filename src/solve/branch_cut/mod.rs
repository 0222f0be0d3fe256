//! Branch-and-cut, with a column for each path between terminals that is worth one.
//!
//! An LP with a column for each street converges badly, because every cut is dodged by a detour
//! round its edge. A cut on terminals meets all detours at once.
//!
//! Each module uses only those above it.

mod terminal_graph;

mod pricing_graph;
mod row;

mod contraction;
mod point;
mod row_form;
mod snapshot;

mod master;
mod rounding;

mod cuts;
mod duals;
mod first_lp;
mod tailing_off;
mod tree;
mod warm_start;

mod candidates;
mod pricing;

mod branching;
mod first_order;
mod fixing;

mod shared;

mod worker;

#[cfg(test)]
mod tests;

pub use shared::{BranchAndCut, Series};
pub use warm_start::{Name, WarmStart};
pub use worker::Worker;
