//! Hands an instance to the route solver.

use crate::model::{Cost, Monitor, Options, Problem, Result, Step, VertexId, Way};
use crate::solve::Order;
use crate::theory::extension::network::{Network, typed};
use crate::theory::extension::{Answer, Instance};

/// The given arcs become tasks that cost nothing, as does a visit to each isolated vertex, and the
/// allowed arcs are there to travel on. What the tour travels is the extension.
pub(super) fn solve(instance: &Instance, options: &Options) -> Result<Answer> {
    let monitor = Monitor::new(options);
    let network = Network::new(instance)?;
    let mut problem = Problem::with_vertices(network.vertex_count);
    network.arcs.iter().for_each(|&arc| _ = problem.add_arc(typed(arc)));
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

    let solution = crate::solve::run(&problem, &monitor, Order::Walk)?;
    let travelled = solution.tour.iter().filter_map(|step| match step {
        Step::Travel(arc) => Some(arc.0),
        Step::Serve { .. } => None,
    });
    let added = network.allowed_along(travelled);
    if solution.cost.is_some() {
        monitor.offer(added.iter().map(|arc| arc.cost.units()).sum());
    }
    Ok(Answer::new(solution.method, added, &monitor))
}
