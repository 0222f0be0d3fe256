//! The exact solver. Each module uses only those above it.

mod instance;
mod symmetry;

mod board;
mod reduce;
mod relax;
mod translate;

mod gates;
mod local;

mod exact;
mod windows;

mod improver;
mod search;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

use crate::model::{Cost, Error, Monitor, Problem, Result, Solution, Step};
use gates::Gated;
pub use gates::add_gated_task;
use instance::Plan;
pub use symmetry::FreeEnds;
use translate::Translation;

/// How the steps of a solution come. The first task always leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Walk,
    /// For a caller that only counts the steps, or orders them itself.
    Any,
}

/// Solves a validated problem within the monitor's limits.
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
    let gated = Gated::at_tasks(problem, monitor)?;
    let (tour, method) = match gated.or_else(|| Gated::at_free_ends(problem, free_ends)) {
        Some(mut gated) => {
            let (tour, method) = best_tour(&gated.translate(), monitor, Order::Walk);
            (tour.map(|tour| gated.lift(&tour)), method)
        }
        None => best_tour(&Translation::new(problem), monitor, order),
    };
    let cost = tour.as_ref().map(|tour| cost_of(problem, tour));
    cost.inspect(|&cost| _ = monitor.offer(cost));
    if (Plan::OVERFLOW..i64::MAX).contains(&monitor.cost().unwrap_or(monitor.bound())) {
        return Err(Error::Overflow);
    }
    Ok(Solution {
        status: monitor.status(),
        method,
        cost: cost.map(Cost::new),
        lower_bound: Cost::new(monitor.bound()),
        tour: tour.unwrap_or_default(),
        reason: monitor.reason(),
    })
}

/// The best tour found, and the name of the method.
type Outcome = (Option<Vec<Step>>, &'static str);

fn best_tour(translation: &Translation, monitor: &Monitor, order: Order) -> Outcome {
    let (plan, method) = search::search(&translation.instance, monitor);
    let tour = plan.filter(|plan| plan.cost < Plan::OVERFLOW).map(|mut plan| {
        translation.instance.drop_strays(&mut plan.travel);
        let steps = translation.steps(&plan);
        if order == Order::Walk { translation.walk(&steps) } else { steps }
    });
    (tour, method)
}

fn cost_of(problem: &Problem, tour: &[Step]) -> i64 {
    tour.iter().map(|&step| problem.way(step).cost.units()).sum()
}
