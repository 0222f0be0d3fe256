//! The answer to a [`Problem`](super::Problem).

use super::{ArcId, TaskId, answer};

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

answer! {
    /// A closed walk and what is proven about it.
    pub struct Solution {
        /// The cost of the tour, tasks included; `None` if no tour was found.
        pub cost: Option<Cost>,
        /// The best tour found, which starts with the first task.
        pub tour: Vec<Step>,
    }
}
