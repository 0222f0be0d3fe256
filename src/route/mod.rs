//! From a network and a request to a route. Each module uses only those above it.

mod tuning;

mod dispatch;
mod order;
mod tasks;

mod district;
mod infeasible;

mod single;

mod restricted;

mod fleet;

mod plan;
mod survey;

pub use dispatch::solve;
pub use plan::{plan, plan_fleet};
pub use survey::{Survey, survey};
