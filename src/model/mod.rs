//! What is asked and what is answered. Nothing here searches.

mod cost;
mod error;
mod ids;
mod monitor;
mod options;
mod problem;
mod solution;

pub use cost::Cost;
pub use error::{Error, Result};
pub use ids::{ArcId, TaskId, VertexId};
pub(crate) use monitor::Monitor;
pub use options::{Method, Options, Progress};
pub use problem::{Problem, Task, Way};
pub use solution::{Solution, Status, Step};
