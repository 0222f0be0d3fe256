//! The exact solver. Each module uses only those above it.

mod instance;
mod panics;
mod symmetry;
mod tuning;

mod columns;
mod formulation;
mod incumbent;
mod work;

mod presolve;
mod relax;

mod heuristic;

mod branch_cut;

mod refinement;

mod scheduler;

mod search;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

use crate::graph::NONE;
use crate::model::{Cost, Error, Monitor, Problem, Result, Solution, Step};
use branch_cut::Name;
use formulation::Formulation;
use instance::{Augmentation, OVERFLOW};
pub use panics::contain;
use presolve::gates::Gated;
use refinement::Sequel;
pub use refinement::{Memory, Refinement};
pub use symmetry::FreeEnds;
use tuning::CHARGE;
pub(crate) use tuning::tuning;
use work::{Deadline, work};
pub use work::{Meter, metered_t_join};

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
    contain(monitor, || run_until(problem, free_ends, deadline, order))?
}

/// As [`run`], for one of a series of relaxations, whose tours all go to its review. Returns the
/// name of the method.
pub fn refine(
    problem: &Problem,
    refinement: Refinement,
    monitor: &Monitor,
) -> Result<&'static str> {
    let deadline = &Deadline::for_first_tour(monitor);
    contain(monitor, || refine_until(problem, refinement, deadline))?
}

fn refine_until(
    problem: &Problem,
    refinement: Refinement,
    deadline: &Deadline,
) -> Result<&'static str> {
    let Refinement { parents, guide, review, memory } = refinement;
    let gated = Gated::new(problem, FreeEnds::NONE, deadline)?;
    if deadline.has_passed() {
        return Ok(search::BRANCH_AND_CUT);
    }
    let formulation = gated.as_ref().map_or_else(|| Formulation::new(problem), Gated::formulate);
    let name = |vertex: u32| {
        let (own, port) = gated.as_ref().map_or((vertex, vertex), |gated| gated.identify(vertex));
        Name {
            own,
            parent: parents.get(port as usize).copied().filter(|&p| p != NONE).unwrap_or(own),
        }
    };
    let guide = guide.and_then(|mut steps| {
        gated.as_ref().inspect(|gated| gated.lead_through(&mut steps));
        formulation.augmentation(&steps)
    });
    let (instance, monitor) = (&formulation.instance, deadline.monitor);
    let review = |best: Augmentation| {
        let tour = tour_of(&formulation, best, Order::Walk, monitor);
        tour.is_some_and(|tour| {
            review(&gated.as_ref().map_or(tour.clone(), |gated| gated.postsolve(&tour)))
        })
    };
    monitor.charge(work(CHARGE.index_arc, formulation.size()));
    let names = instance.vertices().map(name).collect();
    search::search(instance, Some(Sequel { names, guide, review: &review, memory }), deadline)?;
    refuse_overflow(monitor).map(|()| search::method(instance))
}

fn run_until(
    problem: &Problem,
    free_ends: FreeEnds,
    deadline: &Deadline,
    order: Order,
) -> Result<Solution> {
    let (tour, method) = match Gated::new(problem, free_ends, deadline)? {
        Some(gated) => {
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
    let best = search::search(instance, None, deadline)?;
    Ok((best.and_then(|best| tour_of(formulation, best, order, monitor)), search::method(instance)))
}

/// The steps of an augmentation, unless it costs too much to add up.
fn tour_of(
    formulation: &Formulation,
    mut best: Augmentation,
    order: Order,
    monitor: &Monitor,
) -> Option<Vec<Step>> {
    (best.cost < OVERFLOW).then(|| {
        formulation.instance.drop_stray_cycles(&mut best.travel);
        let steps = formulation.steps(&best);
        monitor.charge(work(CHARGE.tour_step, steps.len()));
        if order == Order::Walk { formulation.walk(&steps) } else { steps }
    })
}

fn refuse_overflow(monitor: &Monitor) -> Result<()> {
    let is_too_dear = (OVERFLOW..i64::MAX).contains(&monitor.cost().unwrap_or(monitor.bound()));
    if is_too_dear { Err(Error::Overflow) } else { Ok(()) }
}

fn conclude(
    problem: &Problem,
    monitor: &Monitor,
    tour: Option<Vec<Step>>,
    method: &'static str,
) -> Result<Solution> {
    let cost = tour.as_ref().map(|tour| tour.iter().map(|&step| problem.way(step).cost).sum());
    cost.inspect(|cost: &Cost| _ = monitor.offer(cost.units()));
    refuse_overflow(monitor)?;
    let tour = tour.unwrap_or_default();
    Ok(Solution { cost, tour, ..Solution::concluding(monitor.conclude(method)) })
}
