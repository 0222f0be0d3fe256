//! What there is to serve: on the links themselves, and as tasks on the turn graph.

mod scope;
mod task_graph;
mod turn_graph;
mod turn_tasks;

pub use scope::Scope;
pub use task_graph::{MAX_COST, TaskGraph};
pub use turn_graph::{TurnGraph, TurnTable};
pub use turn_tasks::{TurnTask, TurnTasks};
