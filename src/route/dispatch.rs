//! The front door: checks a problem and hands it to the method that was asked for.

use crate::model::log::Phase;
use crate::model::{Method, Monitor, Options, Problem, Result, Solution};
use crate::solve::{FreeEnds, Order, run_open};

/// Finds the cheapest closed walk that does every task, or the best one within the limits in
/// `options`, with a lower bound. It never prints.
///
/// # Errors
///
/// If the problem names a vertex that it does not have, has a negative cost, or has costs too
/// large to add up; or if the method does not apply to it. A problem without a solution is not an
/// error: its status is [`Infeasible`](crate::Status::Infeasible).
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    dispatch(problem, FreeEnds::NONE, &Monitor::new(options), Order::Walk)
}

/// The same under a monitor that may be part of a larger search.
pub fn dispatch(
    problem: &Problem,
    free_ends: FreeEnds,
    monitor: &Monitor,
    order: Order,
) -> Result<Solution> {
    problem.validate()?;
    match monitor.options().method {
        Method::Auto | Method::BranchAndCut => run_open(problem, free_ends, monitor, order),
        _ => {
            monitor.enter(Phase::Search);
            crate::theory::methods::route(problem, monitor)
        }
    }
}
