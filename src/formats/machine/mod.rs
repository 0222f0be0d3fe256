//! State machines, and the shortest tests that fire all their transitions.
//!
//! A machine is read as any other [`NetworkFile`](super::NetworkFile): a state is a vertex, and a
//! transition a required one-way link.

mod report;
mod suite;

pub use report::SuiteReport;
pub use suite::{Suite, Testing};

pub use super::network::Machine;
