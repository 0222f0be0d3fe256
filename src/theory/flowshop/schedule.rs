//! From a flow shop to a closed walk, and back.

use rustc_hash::FxHashMap;

use super::FlowShop;
use crate::model::{
    Cost, Error, Method, Monitor, Options, Problem, Result, Solution, Status, Step, Way,
};
use crate::solve::Order;

/// There is an arc for every two jobs that differ, and more would take gigabytes.
const MAX_KINDS: usize = 3000;

/// An order of the jobs, and what is proven about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Schedule {
    /// How much is established.
    pub status: Status,
    /// The name of the method that ran.
    pub method: &'static str,
    /// The time from the start of the first job to the end of the last; `None` without an order.
    pub makespan: Option<Cost>,
    /// No order finishes sooner than this.
    pub lower_bound: Cost,
    /// The jobs, first to last.
    pub order: Vec<usize>,
    /// When each job of `order` starts on the first machine.
    pub starts: Vec<Cost>,
    /// Why the status is [`Status::Infeasible`] or [`Status::Unknown`].
    pub reason: Option<String>,
}

/// Finds the order with the least makespan, or the best one within the limits in `options`.
///
/// # Errors
///
/// If more than 3,000 jobs differ in their times, or the delays are too large to add up.
pub fn schedule(shop: &FlowShop, options: &Options) -> Result<Schedule> {
    let monitor = Monitor::new(options);
    let Some(problem) = closed_walk_problem(shop, &monitor)? else {
        return Ok(unsearched(shop, &monitor));
    };
    problem.validate()?;
    let Solution { status, method, cost, lower_bound, tour, reason } = match options.method {
        Method::Auto | Method::BranchAndCut => crate::solve::run(&problem, &monitor, Order::Walk)?,
        _ => crate::theory::methods::route(&problem, &monitor)?,
    };
    let job = |step: Step| match step {
        Step::Serve { task, .. } => task.index().checked_sub(1),
        Step::Travel(_) => None,
    };
    let order: Vec<_> = tour.into_iter().filter_map(job).collect();
    let starts = starts(shop, &order);
    Ok(Schedule { status, method, makespan: cost, lower_bound, order, starts, reason })
}

/// Task 0 is the empty job, and task `j + 1` is job `j`. Jobs with the same times are parallel
/// tasks, so that no search tries their orders. Gives `None` if it is time to stop.
fn closed_walk_problem(shop: &FlowShop, monitor: &Monitor) -> Result<Option<Problem>> {
    let mut problem = Problem::new();
    let idle = add_ends(&mut problem);
    problem.add_task(idle);
    let mut numbers = FxHashMap::default();
    let mut kinds = Vec::new();
    for job in 0..shop.job_count() {
        let kind = *numbers.entry(shop.arrivals(job)).or_insert_with(|| {
            let task = add_ends(&mut problem);
            kinds.push(Kind { job, task, count: 0 });
            kinds.len() - 1
        });
        kinds[kind].count += 1;
        problem.add_task(kinds[kind].task);
    }
    if kinds.len() > MAX_KINDS {
        let count = kinds.len();
        let cause = format!("{count} jobs differ in their times, and the limit is {MAX_KINDS}");
        return Err(Error::Unsupported(cause));
    }

    let mut connect = |from, to, delay| problem.add_arc(Way::new(from, to, delay));
    if kinds.is_empty() {
        connect(idle.head, idle.tail, Cost::ZERO);
    }
    for first in &kinds {
        if monitor.should_stop() {
            return Ok(None);
        }
        connect(idle.head, first.task.tail, Cost::ZERO);
        connect(first.task.head, idle.tail, shop.duration(first.job));
        for second in kinds.iter().filter(|second| second.job != first.job || first.count > 1) {
            connect(first.task.head, second.task.tail, shop.delay(first.job, second.job));
        }
    }
    Ok(Some(problem))
}

/// The jobs that have the same times as `job`.
struct Kind {
    job: usize,
    count: usize,
    task: Way,
}

/// Two new vertices, and the free way from one to the other.
fn add_ends(problem: &mut Problem) -> Way {
    Way::new(problem.add_vertex(), problem.add_vertex(), Cost::ZERO)
}

/// The jobs as they were given, with the load of the busiest machine as a bound.
fn unsearched(shop: &FlowShop, monitor: &Monitor) -> Schedule {
    let order: Vec<_> = (0..shop.job_count()).collect();
    let starts = starts(shop, &order);
    let (mut makespan, mut loads) = (Cost::ZERO, vec![Cost::ZERO; shop.machine_count()]);
    for &job in &order {
        makespan = starts[job] + shop.duration(job);
        loads
            .iter_mut()
            .zip(shop.operations(job))
            .for_each(|(load, on)| *load += on.end - on.start);
    }
    let lower_bound = loads.into_iter().max().unwrap_or_default();
    monitor.offer(makespan.units());
    monitor.raise_bound(lower_bound.units());
    let (status, reason) = (monitor.status(), monitor.reason());
    let makespan = Some(makespan);
    Schedule { status, method: "input-order", makespan, lower_bound, order, starts, reason }
}

/// The earliest start of each job in an order.
fn starts(shop: &FlowShop, order: &[usize]) -> Vec<Cost> {
    let mut starts = vec![Cost::ZERO; order.len()];
    for place in 1..order.len() {
        starts[place] = starts[place - 1] + shop.delay(order[place - 1], order[place]);
    }
    starts
}
