//! The exact solver. Each module uses only those above it.

mod instance;
mod panics;
mod symmetry;
mod tuning;

mod formulation;
mod incumbent;
mod work;

mod presolve;
mod relax;

mod heuristic;

mod branch_cut;

mod search;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

use crate::model::{Cost, Error, Monitor, Problem, Result, Solution, Step};
use formulation::Formulation;
use instance::OVERFLOW;
use presolve::gates::Gated;
pub use presolve::gates::add_gated_task;
pub use symmetry::FreeEnds;
use tuning::CHARGE;
use work::{Deadline, work};

/// How the steps of a solution come. The first task always leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Walk,
    /// For a caller that only counts the steps, or orders them itself.
    Any,
}

/// Solves a validated problem within the monitor's limits.
///
/// Only the first tour may overrun them, by a moment; a problem that needs longer gets none. A
/// panic on any thread interrupts the monitor, and ends as [`Error::Internal`].
pub fn run(problem: &Problem, monitor: &Monitor, order: Order) -> Result<Solution> {
    run_open(problem, FreeEnds::NONE, monitor, order)
}

/// As [`run`], for a problem that may have free ends. Knowing them keeps an undirected route
/// undirected, which is much the easier kind.
pub fn run_open(
    problem: &Problem,
    free_ends: FreeEnds,
    monitor: &Monitor,
    order: Order,
) -> Result<Solution> {
    let deadline = &Deadline::for_first_tour(monitor);
    panics::contain(monitor, || run_until(problem, free_ends, deadline, order))?
}

fn run_until(
    problem: &Problem,
    free_ends: FreeEnds,
    deadline: &Deadline,
    order: Order,
) -> Result<Solution> {
    let (tour, method) = match Gated::new(problem, free_ends, deadline)? {
        Some(mut gated) => {
            let (tour, method) = best_tour(&gated.formulate(), deadline, Order::Walk)?;
            (tour.map(|tour| gated.postsolve(&tour)), method)
        }
        None if deadline.has_passed() => (None, search::BRANCH_AND_CUT),
        None => best_tour(&Formulation::new(problem), deadline, order)?,
    };
    conclude(problem, deadline.monitor, tour, method)
}

/// The best tour found, and the name of the method.
fn best_tour(
    formulation: &Formulation,
    deadline: &Deadline,
    order: Order,
) -> Result<(Option<Vec<Step>>, &'static str)> {
    let (instance, monitor) = (&formulation.instance, deadline.monitor);
    monitor.charge(work(CHARGE.index_arc, formulation.size()));
    let best = search::search(instance, deadline)?;
    let tour = best.filter(|best| best.cost < OVERFLOW).map(|mut best| {
        instance.drop_stray_cycles(&mut best.travel);
        let steps = formulation.steps(&best);
        monitor.charge(work(CHARGE.tour_step, steps.len()));
        if order == Order::Walk { formulation.walk(&steps) } else { steps }
    });
    Ok((tour, search::method(instance)))
}

fn conclude(
    problem: &Problem,
    monitor: &Monitor,
    tour: Option<Vec<Step>>,
    method: &'static str,
) -> Result<Solution> {
    let cost = tour.as_ref().map(|tour| tour.iter().map(|&step| problem.way(step).cost).sum());
    cost.inspect(|cost: &Cost| _ = monitor.offer(cost.units()));
    if (OVERFLOW..i64::MAX).contains(&monitor.cost().unwrap_or(monitor.bound())) {
        return Err(Error::Overflow);
    }
    let tour = tour.unwrap_or_default();
    Ok(Solution { cost, tour, ..Solution::concluding(monitor.conclude(method)) })
}
