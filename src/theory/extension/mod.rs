//! Eulerian Extension: the problem, its preprocessing, and the cases that take polynomial time.

mod answer;
mod check;
mod closure;
mod components;
mod instance;
mod network;
mod points;
pub(crate) mod search;
mod split;

pub use answer::{Answer, Trail};
pub use check::check;
pub use closure::{Closure, shortest_path_closure};
pub use components::Components;
pub use instance::{Instance, Weights};
pub(crate) use network::Network;
pub use points::Points;
pub use split::{Split, split_vertices};
