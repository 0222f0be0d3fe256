//! Eulerian Extension (sections 1.2 and 2.1): the problem, its preprocessing, and the cases that
//! take polynomial time. [`methods::extend`](super::methods::extend) solves any instance.

mod answer;
mod check;
mod closure;
mod complement;
mod components;
mod connected;
mod instance;
mod multigraph;
pub(crate) mod network;
mod points;
pub(crate) mod relaxation;
pub(crate) mod search;
mod simple;
mod split;
mod trails;

pub use answer::{Answer, Trail};
pub use check::check;
pub use closure::{Closure, shortest_path_closure};
pub use components::Components;
pub use connected::solve_connected;
pub use instance::{Instance, Weights};
pub use multigraph::solve_unweighted_multigraph;
use network::Network;
pub use points::Points;
pub use simple::solve_unweighted_simple;
pub use split::{Split, split_vertices};
pub(crate) use trails::decompose;
pub use trails::{euler_tour, shortcut, unreachable_pair};

/// The most allowed arcs that are ever written out for an instance that keeps them implicit.
const MOST_ARCS: usize = 30_000_000;
