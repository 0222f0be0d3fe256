//! The thesis's methods on a routing problem: its tasks are the graph to extend, and the closure of
//! its arcs gives the weights.

use super::{dynamic, matching, spanning_tree};
use crate::graph::{UnionFind, euler_tour};
use crate::model::{ArcId, Cost, Error, Method, Monitor, Problem, Result, Solution, Step, TaskId};
use crate::theory::advice::{self, Advice};
use crate::theory::extension::Closure;
use crate::theory::extension::relaxation::Plan;
use crate::theory::matching::Algorithm;

/// Solves a validated problem by the method that the monitor's options name.
pub fn route(problem: &Problem, monitor: &Monitor) -> Result<Solution> {
    if problem.tasks().iter().any(|task| task.ways().len() > 1) {
        return Err(Error::Unsupported(
            "this method needs every required link to be one-way; use branch-and-cut".into(),
        ));
    }
    let (closure, none) = (Closure::of_tasks(problem)?, Advice::default());
    let (method, outcome) = match monitor.options().method {
        Method::Matching => {
            (matching::METHOD, matching::run(&closure, &none, Algorithm::Auto, monitor))
        }
        Method::Dynamic => (dynamic::METHOD, dynamic::run(&closure, monitor)),
        Method::SpanningTree => (spanning_tree::METHOD, spanning_tree::run(&closure, monitor)),
        _ => (advice::solve::METHOD, advice::solve::run(&closure, &none, monitor)),
    };
    let outcome = outcome?;
    let mut steps = Vec::new();
    if let Some(plan) = outcome.plan {
        steps = tour(problem, &closure, &plan)?;
        let cost = |step: &Step| match *step {
            Step::Travel(arc) => problem.arcs()[arc.index()].cost.units(),
            Step::Serve { task, .. } => problem.tasks()[task.index()].ways()[0].cost.units(),
        };
        monitor.offer(steps.iter().map(cost).sum());
    }
    Ok(Solution {
        status: monitor.status(),
        method,
        cost: monitor.cost().map(Cost::new),
        lower_bound: Cost::new(monitor.bound()),
        tour: steps,
        reason: outcome.gave_up.or_else(|| monitor.reason()),
    })
}

fn tour(problem: &Problem, closure: &Closure, plan: &Plan) -> Result<Vec<Step>> {
    let tasks = problem.tasks().iter().zip(0..);
    let tasks = tasks.map(|(task, id)| (task.ways()[0], Step::Serve { task: TaskId(id), way: 0 }));
    let arcs = closure.walks(plan.closure_arcs()).into_iter().chain(plan.flow_arcs()?);
    let arcs = arcs.map(|arc| (problem.arcs()[arc as usize], Step::Travel(ArcId(arc))));
    let mut moves: Vec<_> = tasks.chain(arcs).collect();
    // A repaired flow may keep a cycle of free arcs far from any task.
    let mut pieces = UnionFind::new(problem.vertex_count());
    moves.iter().for_each(|(way, _)| _ = pieces.union(way.tail.0, way.head.0));
    let served = moves.first().map(|(way, _)| pieces.find(way.tail.0));
    moves.retain(|(way, _)| Some(pieces.find(way.tail.0)) == served);
    let ends = moves.iter().map(|(way, _)| (way.tail.0, way.head.0));
    let order = euler_tour(problem.vertex_count(), ends).expect("one piece is left");
    Ok(order.into_iter().map(|place| moves[place as usize].1).collect())
}
