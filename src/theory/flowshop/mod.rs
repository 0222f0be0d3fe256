//! No-wait flow shop: every job passes the same machines in turn without a pause, and the order
//! of the jobs is sought that finishes soonest.
//!
//! It is an Eulerian extension problem. Each job is a task, and the least delay between the starts
//! of two jobs is the cost of an arc from one to the other. An empty job closes the tour, whose
//! cost is then the makespan.
//!
//! ```
//! use eulerize::theory::flowshop::{FlowShop, schedule};
//! use eulerize::{Cost, Options};
//!
//! let jobs = [[4, 1], [1, 3], [3, 4]].map(|times| times.map(Cost::new));
//! let answer = schedule(&FlowShop::new(&jobs)?, &Options::default())?;
//! assert_eq!(answer.order, [1, 2, 0]);
//! assert_eq!(answer.starts, [0, 1, 4].map(Cost::new));
//! assert_eq!(answer.makespan, Some(Cost::new(9)));
//! # Ok::<(), eulerize::Error>(())
//! ```

mod greedy;
mod schedule;
mod shop;
mod tuning;

pub use schedule::{Schedule, schedule};
pub use shop::FlowShop;
