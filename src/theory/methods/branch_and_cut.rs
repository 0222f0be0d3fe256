//! Hands an instance to the route solver.

use crate::model::{Cost, Monitor, Problem, Result, Step, VertexId, Way};
use crate::solve::Order;
use crate::theory::extension::allowed::{AllowedGraph, typed};
use crate::theory::extension::{Answer, Instance};
use crate::theory::poll::{Poller, unless_stopped};

/// The given arcs become tasks that cost nothing, as does a visit to each isolated vertex, and the
/// allowed arcs are there to travel on. What the tour travels is the extension.
pub(super) fn solve(instance: &Instance, monitor: &Monitor) -> Result<Answer> {
    let Some(graph) = unless_stopped(AllowedGraph::new(instance, &Poller::new(monitor)))? else {
        return Ok(Answer::new("branch-and-cut", Vec::new(), monitor));
    };
    let mut problem = Problem::with_vertices(graph.vertex_count);
    graph.arcs.iter().for_each(|&arc| _ = problem.add_arc(typed(arc)));
    let free = |tail, head| Way::new(tail, head, Cost::ZERO);
    let mut is_isolated = vec![true; instance.vertex_count()];
    for &(tail, head) in instance.arcs() {
        let back = if instance.is_directed() { free(tail, head) } else { free(head, tail) };
        problem.add_two_way_task(free(tail, head), back);
        (is_isolated[tail.index()], is_isolated[head.index()]) = (false, false);
    }
    for vertex in (0..is_isolated.len()).filter(|&v| is_isolated[v]).map(VertexId::new) {
        problem.add_task(free(vertex, vertex));
    }
    problem.validate()?;

    let solution = crate::solve::run(&problem, monitor, Order::Walk)?;
    let travelled = solution.tour.iter().filter_map(|step| match step {
        Step::Travel(arc) => Some(arc.0),
        Step::Serve { .. } => None,
    });
    let added = graph.allowed_along(travelled);
    if solution.cost.is_some() {
        monitor.offer(added.iter().map(|arc| arc.cost.units()).sum());
    }
    Ok(Answer::new(solution.method, added, monitor))
}
