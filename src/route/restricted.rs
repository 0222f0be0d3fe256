//! Routes under turn rules or a length limit: what can be served, and the answer that serves it.

use super::tasks::{MAX_COST, Scope, TaskGraph, TurnGraph, TurnTask, TurnTasks};
use super::tuning::STAGES;
use super::{fleet, infeasible, order, single};
use crate::model::{
    Cost, End, Error, LinkId, Method, Monitor, Network, Obstacle, Pass, Relation, Request, Result,
    Route, Service, Status,
};

const UNDECIDED: &str = "the turn rules cut the network into too many parts to tell whether one \
    route can serve it all; a partial route serves what is found to fit";

/// Takes a valid network and request.
pub fn plan(network: &Network, mut request: Request, monitor: &Monitor) -> Result<Route> {
    refuse_unsupported(network, &request, monitor.options().method)?;
    let mut graph = TurnGraph::new(network, request.u_turns)?;
    let mut chosen_base = None;
    if request.max_length.is_some() && request.start.is_none() && monitor.has_time_for(0) {
        let cycle =
            TurnTasks::new(network, request.both_sides, &graph).for_one_route(&graph, monitor);
        chosen_base = cycle.and_then(|(tasks, _)| fleet::choose_base(&graph, &tasks));
        // No rule holds across a base, so outings may serve what no cycle can.
        let mut required = network.links().iter().filter(|link| link.is_required());
        chosen_base = chosen_base.or_else(|| Some(required.next()?.from));
        request.start = chosen_base;
    }
    if !monitor.has_time_for(0) {
        return Ok(unfinished(monitor, infeasible::REACHABILITY));
    }
    graph.add_ends(&request);
    Ok(Route { chosen_base, ..plan_on(&graph, network, &request, monitor)? })
}

fn refuse_unsupported(network: &Network, request: &Request, method: Method) -> Result<()> {
    let refuse = |what| {
        Err(Error::Unsupported(format!("turn rules and length limits do not go with {what}")))
    };
    let has_limit = request.max_length.is_some();
    if has_limit && request.end != End::Start {
        let cause = "outings of limited length return to their start, and have no other end";
        Err(Error::Invalid(cause.into()))
    } else if !matches!(method, Method::Auto | Method::BranchAndCut) {
        refuse("the thesis's methods")
    } else if has_limit && method != Method::Auto {
        let cause = "outings of limited length are not found by branch-and-cut; leave out --method";
        Err(Error::Unsupported(cause.into()))
    } else if network.links().iter().any(|link| link.service == Service::ExactlyOnce) {
        refuse("cities that are visited exactly once")
    } else {
        Ok(())
    }
}

/// Decides what can be served, and then serves it.
fn plan_on(
    graph: &TurnGraph,
    network: &Network,
    request: &Request,
    monitor: &Monitor,
) -> Result<Route> {
    let Some(scope) = Scope::new(network, request) else { return Ok(infeasible::no_way("")) };
    let all = TurnTasks::new(network, request.both_sides, graph);
    let servable = match request.max_length {
        Some(limit) => Some((all.within(limit.units()), true)),
        None => all.for_one_route(graph, monitor),
    };
    let Some((tasks, is_most)) = servable else {
        return Ok(infeasible::no_way(" under the turn rules"));
    };
    let left_out = left_out(&scope, &all, &tasks, request.max_length.is_some());
    if !request.partial && !left_out.is_empty() {
        let is_proven = is_most || all.all.iter().any(|task| task.ways.is_empty());
        return match is_proven || !scope.left_out.is_empty() {
            true => Ok(infeasible::blocked(network, request, left_out)),
            false if monitor.is_cut_short() => Ok(unfinished(monitor, infeasible::REACHABILITY)),
            false => Err(Error::Unsupported(UNDECIDED.into())),
        };
    }
    let served = network.excusing(left_out.iter().map(|&(link, _)| link));
    let route = serve(&served, request, graph, &tasks, &all, monitor)?;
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
    let (walks, method) = if request.max_length.is_some() || tasks.is_empty() {
        outings(network, request, graph, tasks, monitor)?
    } else {
        let (both_sides, is_usable) = (request.both_sides, &all.usable_arcs());
        let (walk, method) =
            single::turns::plan(network, both_sides, graph, tasks, is_usable, monitor)?;
        (walk.map(|walk| vec![walk]), method)
    };
    let Some(walks) = walks else { return Ok(unfinished(monitor, method)) };
    let (cost, tour, breaks) = assemble(network, request.both_sides, graph, &walks);
    monitor.offer(cost.units());
    if tasks.is_empty() {
        monitor.raise_bound(cost.units());
    }
    let route = Route::concluding(monitor.conclude(method));
    if route.status == Status::Infeasible {
        return Ok(Route { cost: None, ..route });
    }
    let penalty = cost - tour.iter().map(|pass| network.cost(pass.heading())).sum();
    Ok(Route { cost: Some(cost), penalty, tour, breaks, ..route })
}

/// Walks on the turn graph, unless there was no time for them, and the name of the method.
type Walks = (Option<Vec<Vec<u32>>>, &'static str);

/// Outings start from the best route without rules. Its bound is true for them too, and its order
/// of the tasks is a good one to split.
fn outings(
    network: &Network,
    request: &Request,
    graph: &TurnGraph,
    tasks: &[TurnTask],
    monitor: &Monitor,
) -> Result<Walks> {
    // This comes first, so that little is left to do if the first stage is interrupted.
    let mut task_graph = TaskGraph::new(graph, tasks, monitor);
    let (share, gap) = (Some(STAGES.unrestricted_share), STAGES.unrestricted_gap);
    let stage = monitor.subsearch(Relation::Relaxation { offset: 0 }, share, gap);
    let free = single::free::plan(network, request, &stage)?;
    if free.cost.is_none() || !monitor.has_time_for(0) {
        return Ok((None, free.method));
    }
    let (outings, method) = match (request.max_length, request.start) {
        (Some(limit), Some(base)) if !tasks.is_empty() => {
            // No outing of a plan that can be added up reaches the smaller limit either.
            let (limit, order) =
                (limit.units().min(MAX_COST), task_graph.order_of(network, &free.tour));
            (fleet::plan(&mut task_graph, &order, base, limit, monitor)?, fleet::METHOD)
        }
        _ => (Some(vec![Vec::new()]), free.method),
    };
    Ok((outings.map(|all| all.iter().map(|sequence| task_graph.walk(sequence)).collect()), method))
}

/// The answer of a search that ended before it had a route.
fn unfinished(monitor: &Monitor, method: &'static str) -> Route {
    Route::concluding(monitor.conclude(method))
}

/// The links whose tasks are not `chosen`, each with the plainest reason.
fn left_out(
    scope: &Scope,
    all: &TurnTasks,
    chosen: &[TurnTask],
    has_limit: bool,
) -> Vec<(LinkId, Obstacle)> {
    let links = all.all.chunk_by(|a, b| a.link == b.link);
    let missed = links
        .filter(|tasks| chosen.binary_search_by_key(&tasks[0].link, |task| task.link).is_err());
    let reasons = missed.map(|tasks| {
        match scope.left_out.binary_search_by_key(&tasks[0].link, |&(link, _)| link) {
            Ok(place) => scope.left_out[place],
            _ if has_limit && tasks.iter().all(|task| !task.ways.is_empty()) => {
                (tasks[0].link, Obstacle::TooFar)
            }
            _ => (tasks[0].link, Obstacle::Turns),
        }
    });
    reasons.collect()
}

/// The cost, tour and breaks of some outings in a row. An outing whose links have all been passed
/// by earlier ones is dropped.
fn assemble(
    network: &Network,
    both_sides: bool,
    graph: &TurnGraph,
    outings: &[Vec<u32>],
) -> (Cost, Vec<Pass>, Vec<usize>) {
    let arrange = |walk: &Vec<u32>| {
        let (cost, passes) = graph.passes(network, walk);
        (cost, order::arrange_around(network, both_sides, &graph.is_expanded, &passes))
    };
    let routes: Vec<_> = outings.iter().map(arrange).collect();
    let mut passes: Vec<_> = routes.iter().flat_map(|route| route.1.iter().copied()).collect();
    order::serve_on_first_pass(network, both_sides, &mut passes);
    let (mut total, mut tour, mut breaks, mut rest) = (0, Vec::new(), Vec::new(), &passes[..]);
    for (cost, route) in &routes {
        let outing;
        (outing, rest) = rest.split_at(route.len());
        if routes.len() == 1 || outing.iter().any(|pass| pass.service) {
            breaks.extend((!tour.is_empty()).then_some(tour.len()));
            tour.extend(outing);
            total += cost;
        }
    }
    (Cost::new(total), tour, breaks)
}
