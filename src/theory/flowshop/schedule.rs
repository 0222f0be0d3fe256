//! From a flow shop to a closed walk, and back.

use rustc_hash::FxHashMap;

use super::FlowShop;
use super::greedy::{least_idle_order, machine_bound};
use super::tuning::TUNING;
use crate::model::{
    Conclusion, Cost, Error, Method, Monitor, Options, Problem, Result, Status, Step, Way, answer,
};
use crate::solve::Order;

answer! {
    /// An order of the jobs, and what is proven about it.
    pub struct Schedule {
        /// The time from the start of the first job to the end of the last; `None` without an
        /// order.
        pub makespan: Option<Cost>,
        /// The jobs, first to last.
        pub order: Vec<usize>,
        /// When each job of `order` starts on the first machine.
        pub starts: Vec<Cost>,
    }
}

/// Finds the order with the least makespan, or the best one within the limits in `options`.
///
/// # Errors
///
/// If more than 3,000 jobs differ in their times, or the delays are too large to add up.
pub fn schedule(shop: &FlowShop, options: &Options) -> Result<Schedule> {
    let monitor = Monitor::new(options);
    let Some(problem) = closed_walk_problem(shop, &monitor)? else {
        return Ok(greedy_schedule(shop, &monitor));
    };
    problem.validate()?;
    let solution = match options.method {
        Method::Auto | Method::BranchAndCut => crate::solve::run(&problem, &monitor, Order::Walk)?,
        _ => crate::theory::methods::route(&problem, &monitor)?,
    };
    if solution.cost.is_none() && solution.status == Status::Unknown {
        return Ok(greedy_schedule(shop, &monitor));
    }
    let job = |step: &Step| match step {
        Step::Serve { task, .. } => task.index().checked_sub(1),
        Step::Travel(_) => None,
    };
    let order: Vec<_> = solution.tour.iter().filter_map(job).collect();
    let starts = starts(shop, &order);
    if solution.cost.is_some() {
        // A tour may pass through a job that it does not serve, which only makes it dearer.
        monitor.offer(makespan(shop, &order, &starts).units());
    }
    let conclusion = monitor.conclude(solution.method);
    let reason = solution.reason.filter(|_| conclusion.status == solution.status);
    Ok(Schedule { order, starts, ..Schedule::concluding(Conclusion { reason, ..conclusion }) })
}

/// Task 0 is the empty job, and task `j + 1` is job `j`. Jobs with the same times are parallel
/// tasks, so that no search tries their orders. Gives `None` if it is time to stop.
fn closed_walk_problem(shop: &FlowShop, monitor: &Monitor) -> Result<Option<Problem>> {
    let mut problem = Problem::new();
    let idle = add_ends(&mut problem);
    problem.add_task(idle);
    let mut numbers = FxHashMap::default();
    let mut classes = Vec::new();
    for job in 0..shop.job_count() {
        let class = *numbers.entry(shop.arrivals(job)).or_insert_with(|| {
            let task = add_ends(&mut problem);
            classes.push(JobClass { job, task, count: 0 });
            classes.len() - 1
        });
        classes[class].count += 1;
        problem.add_task(classes[class].task);
    }
    let (count, most) = (classes.len(), TUNING.most_classes);
    if count > most {
        let cause = format!("{count} jobs differ in their times, and the limit is {most}");
        return Err(Error::Unsupported(cause));
    }

    let mut connect = |from, to, delay| problem.add_arc(Way::new(from, to, delay));
    if classes.is_empty() {
        connect(idle.head, idle.tail, Cost::ZERO);
    }
    for first in &classes {
        if monitor.should_stop() {
            return Ok(None);
        }
        connect(idle.head, first.task.tail, Cost::ZERO);
        connect(first.task.head, idle.tail, shop.duration(first.job));
        for second in classes.iter().filter(|second| second.job != first.job || first.count > 1) {
            connect(first.task.head, second.task.tail, shop.delay(first.job, second.job));
        }
    }
    Ok(Some(problem))
}

/// The jobs that have the same times as `job`.
struct JobClass {
    job: usize,
    count: usize,
    task: Way,
}

/// Two new vertices, and the free way from one to the other.
fn add_ends(problem: &mut Problem) -> Way {
    Way::new(problem.add_vertex(), problem.add_vertex(), Cost::ZERO)
}

fn greedy_schedule(shop: &FlowShop, monitor: &Monitor) -> Schedule {
    let order = least_idle_order(shop);
    let starts = starts(shop, &order);
    monitor.offer(makespan(shop, &order, &starts).units());
    monitor.raise_bound(machine_bound(shop));
    Schedule { order, starts, ..Schedule::concluding(monitor.conclude("greedy")) }
}

fn makespan(shop: &FlowShop, order: &[usize], starts: &[Cost]) -> Cost {
    order.last().zip(starts.last()).map_or(Cost::ZERO, |(&job, &start)| start + shop.duration(job))
}

/// The earliest start of each job in an order.
fn starts(shop: &FlowShop, order: &[usize]) -> Vec<Cost> {
    let mut starts = vec![Cost::ZERO; order.len()];
    for place in 1..order.len() {
        starts[place] = starts[place - 1] + shop.delay(order[place - 1], order[place]);
    }
    starts
}
