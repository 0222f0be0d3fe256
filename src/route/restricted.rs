//! One route under turn rules: what can be served, and the answer that serves it.

use super::tasks::{Scope, TurnGraph, TurnTask, TurnTasks};
use super::{infeasible, order, single};
use crate::model::{
    Cost, Error, Heading, LinkId, Monitor, Network, Obstacle, Pass, Relation, Request, Result,
    Route, Status,
};

const UNDECIDED: &str = "the turn rules cut the network into too many parts to tell whether one \
    route can serve it all; a partial route serves what is found to fit";

/// Takes a valid network and request.
pub fn plan(network: &Network, request: &Request, monitor: &Monitor) -> Result<Route> {
    let mut graph = TurnGraph::new(network, request.u_turns)?;
    if !monitor.has_time_for(0) {
        return Ok(unfinished(monitor, infeasible::REACHABILITY));
    }
    graph.add_ends(request);
    let Some(scope) = Scope::new(network, request) else { return Ok(infeasible::no_way("")) };
    let all = TurnTasks::new(network, request.both_sides, &graph);
    let Some((tasks, is_most)) = all.for_one_route(&graph, monitor) else {
        return Ok(infeasible::no_way(" under the turn rules"));
    };
    let left_out = left_out(&scope, &all, &tasks);
    if !request.partial && !left_out.is_empty() {
        let is_proven = is_most || all.all.iter().any(|task| task.ways.is_empty());
        return match is_proven || !scope.left_out.is_empty() {
            true => Ok(infeasible::blocked(network, request, left_out)),
            false if monitor.is_cut_short() => Ok(unfinished(monitor, infeasible::REACHABILITY)),
            false => Err(Error::Unsupported(UNDECIDED.into())),
        };
    }
    let served = network.excusing(left_out.iter().map(|&(link, _)| link));
    let route = serve(&served, request, &graph, &tasks, &all, monitor)?;
    Ok(Route { left_out, ..route })
}

/// Searches for the best way to do these tasks, which are all that the network requires.
fn serve(
    network: &Network,
    request: &Request,
    graph: &TurnGraph,
    tasks: &[TurnTask],
    all: &TurnTasks,
    monitor: &Monitor,
) -> Result<Route> {
    let both_sides = request.both_sides;
    let (walk, method) = if tasks.is_empty() {
        let ends = graph.trees.as_ref().zip(graph.jump);
        let walk = ends.and_then(|(trees, jump)| trees.path(&graph.arcs, jump.head, jump.tail));
        monitor.raise_bound(walk.as_ref().map_or(0, |walk| graph.passes(network, walk).0));
        (walk.or(Some(Vec::new())), infeasible::REACHABILITY)
    } else {
        let stage =
            network.has_service_costs().then(|| at_travel_costs(network, graph, tasks, monitor));
        let (is_usable, stage) = (&all.usable_arcs(), stage.as_ref().unwrap_or(monitor));
        single::turns::plan(network, both_sides, graph, tasks, is_usable, stage)?
    };
    let Some(walk) = walk else { return Ok(unfinished(monitor, method)) };
    let (travel, passes) = graph.passes(network, &walk);
    let mut tour = order::arrange_around(network, both_sides, &graph.is_expanded, &passes);
    let cost_of = |tour: &[Pass]| -> Cost {
        tour.iter().map(|pass| network.pass_cost(pass.heading(), pass.service)).sum()
    };
    let penalty = Cost::new(travel) - cost_of(&tour);
    order::serve_on_first_pass(network, both_sides, &mut tour);
    let cost = cost_of(&tour) + penalty;
    monitor.offer(cost.units());
    let route = Route::concluding(monitor.conclude(method));
    if route.status == Status::Infeasible {
        return Ok(Route { cost: None, ..route });
    }
    Ok(Route { cost: Some(cost), penalty, tour, ..route })
}

/// The monitor of a search that takes each service to cost what travel does. Service costs then add
/// a constant, unless a task has ways that differ in travel: the least that they add gives a bound.
fn at_travel_costs(
    network: &Network,
    graph: &TurnGraph,
    tasks: &[TurnTask],
    monitor: &Monitor,
) -> Monitor {
    let extra =
        |heading: Heading| (network.pass_cost(heading, true) - network.cost(heading)).units();
    let (mut offset, mut is_constant) = (0, true);
    for task in tasks {
        let extras = task.ways.iter().filter_map(|&way| graph.headings[way as usize]).map(extra);
        offset += extras.clone().min().unwrap_or(0);
        is_constant &= extras.clone().min() == extras.max();
    }
    let relation =
        if is_constant { Relation::Equivalent { offset } } else { Relation::Relaxation { offset } };
    monitor.subsearch(relation, None, if is_constant { 0.0 } else { monitor.options().gap_percent })
}

/// The answer of a search that ended before it had a route.
fn unfinished(monitor: &Monitor, method: &'static str) -> Route {
    Route::concluding(monitor.conclude(method))
}

/// The links whose tasks are not `chosen`, each with the plainest reason.
fn left_out(scope: &Scope, all: &TurnTasks, chosen: &[TurnTask]) -> Vec<(LinkId, Obstacle)> {
    let links = all.all.chunk_by(|a, b| a.link == b.link);
    let missed = links
        .filter(|tasks| chosen.binary_search_by_key(&tasks[0].link, |task| task.link).is_err());
    let reasons = missed.map(|tasks| {
        match scope.left_out.binary_search_by_key(&tasks[0].link, |&(link, _)| link) {
            Ok(place) => scope.left_out[place],
            _ => (tasks[0].link, Obstacle::Turns),
        }
    });
    reasons.collect()
}
