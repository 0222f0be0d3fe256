//! The answer to a [`Problem`](super::Problem).

use std::fmt;

use super::{ArcId, Cost, TaskId};

/// How much an answer has established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Proven cheapest: the cost equals the lower bound.
    Optimal,
    /// Valid, and the optimum lies between the lower bound and the cost.
    Feasible,
    /// Proven to have no answer, or none within the budget.
    Infeasible,
    /// The search was stopped before it had an answer, or one within the budget.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// One move of a tour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// Travel along an arc.
    Travel(ArcId),
    /// Do a task.
    Serve {
        /// Which task.
        task: TaskId,
        /// Which of its [`ways`](super::Task::ways): 0 or 1.
        way: u8,
    },
}

/// A closed walk and what is proven about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// How much is established.
    pub status: Status,
    /// The name of the method that ran, such as `branch-and-cut` or `min-cost-flow`.
    pub method: &'static str,
    /// The cost of the tour, tasks included; `None` if no tour was found.
    pub cost: Option<Cost>,
    /// No tour is cheaper than this.
    pub lower_bound: Cost,
    /// The best tour found, which starts with the first task.
    pub tour: Vec<Step>,
    /// Why the status is [`Status::Infeasible`] or [`Status::Unknown`].
    pub reason: Option<String>,
}
