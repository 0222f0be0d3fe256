//! From a question to its route.

mod dispatch;
mod free;
mod plan;
mod scope;
mod stages;
mod survey;
mod translate;
mod turns;
mod u_turns;

pub use dispatch::solve;
pub use plan::plan;
pub use survey::{Survey, survey};
