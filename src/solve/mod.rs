//! The exact solver.

use crate::graph::{Arc, Flow, UnionFind, euler_tour};
use crate::model::{ArcId, Cost, Error, Monitor, Problem, Result, Solution, Step, TaskId, Way};

/// Solves a validated problem within the monitor's limits.
pub fn run(problem: &Problem, monitor: &Monitor) -> Result<Solution> {
    if problem.tasks().iter().any(|task| task.ways().len() > 1) {
        return Err(Error::Unsupported("tasks with two ways are not supported yet".into()));
    }
    let plain = |way: &Way| Arc { tail: way.tail.0, head: way.head.0, cost: way.cost.units() };
    let arcs: Vec<_> = problem.arcs().iter().map(plain).collect();
    let tasks: Vec<_> = problem.tasks().iter().map(|task| plain(&task.ways()[0])).collect();
    let mut flow = Flow::new(problem.vertex_count(), &arcs);
    for task in &tasks {
        flow.supply(task.head, 1);
        flow.supply(task.tail, -1);
    }
    let mut tour = Vec::new();
    let fixed = tasks.iter().map(|task| task.cost).sum();
    if flow.route() {
        branch(&arcs, &tasks, &mut flow, &mut Vec::new(), fixed, problem, monitor, &mut tour);
    }
    if !monitor.should_stop() {
        monitor.raise_bound(monitor.cutoff());
    }
    Ok(Solution {
        status: monitor.status(),
        method: "branch-and-bound",
        cost: monitor.cost().map(Cost::new),
        lower_bound: Cost::new(monitor.bound()),
        tour,
        reason: monitor.reason(),
    })
}

/// Forces each arc that leaves a component of the relaxation in turn.
#[expect(clippy::too_many_arguments)]
fn branch(
    arcs: &[Arc],
    tasks: &[Arc],
    flow: &mut Flow,
    forced: &mut Vec<u32>,
    fixed: i64,
    problem: &Problem,
    monitor: &Monitor,
    best: &mut Vec<Step>,
) {
    let cost = fixed + flow.cost() as i64;
    if forced.is_empty() {
        monitor.raise_bound(cost);
    }
    if cost >= monitor.cutoff() || (monitor.cost().is_some() && monitor.should_stop()) {
        return;
    }
    let mut used = forced.clone();
    used.extend(flow.carrying().flat_map(|(arc, amount)| (0..amount).map(move |_| arc)));
    let ends = tasks.iter().chain(used.iter().map(|&a| &arcs[a as usize]));
    let ends = ends.map(|arc| (arc.tail, arc.head));
    if let Some(order) = euler_tour(problem.vertex_count(), ends.clone()) {
        monitor.offer(cost);
        let step = |i: u32| match (i as usize).checked_sub(tasks.len()) {
            Some(extra) => Step::Travel(ArcId(used[extra])),
            None => Step::Serve { task: TaskId(i), way: 0 },
        };
        *best = order.into_iter().map(step).collect();
        return;
    }
    let mut sets = UnionFind::new(problem.vertex_count());
    ends.for_each(|(u, v)| _ = sets.union(u, v));
    let inside = sets.find(tasks[0].tail);
    for (index, arc) in (0..).zip(arcs) {
        if sets.find(arc.tail) == inside && sets.find(arc.head) != inside {
            let checkpoint = flow.checkpoint();
            flow.supply(arc.head, 1);
            flow.supply(arc.tail, -1);
            forced.push(index);
            if flow.route() {
                branch(arcs, tasks, flow, forced, fixed + arc.cost, problem, monitor, best);
            }
            forced.pop();
            flow.rollback(checkpoint);
        }
    }
}
