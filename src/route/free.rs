//! One route that may turn as it likes: decides what can be served, solves, and tidies the route.

use std::time::Instant;

use super::dispatch::solve_in;
use super::scope::Scope;
use super::translate::Translation;
use super::u_turns;
use crate::model::{
    Cost, End, Error, Link, LinkId, Monitor, Network, Obstacle, Options, Pass, Request, Result,
    Route, Status,
};
use crate::solve::Order;

/// The method of an answer that the connections of the network give without a search.
const REACHABILITY: &str = "reachability";
pub const NO_WAY: &str = "no way leads from the start to the end";
/// How many links a reason names for each obstacle.
const NAMED_LINKS: usize = 5;

/// Takes a valid network and request, and pays no heed to turn rules or a length limit.
pub fn plan(network: &Network, request: &Request, options: &Options) -> Result<Route> {
    let started = Instant::now();
    let Some(scope) = Scope::new(network, request) else {
        return Ok(no_route(NO_WAY.into(), Vec::new()));
    };
    if !request.partial && !scope.left_out.is_empty() {
        return Ok(no_route(explain(network, request, &scope.left_out), scope.left_out));
    }
    let translation = Translation::new(network, request, &scope);
    let must_move = request.start.is_some() && matches!(request.end, End::At(_));
    if !translation.has_work() && !must_move {
        return Ok(Route { left_out: scope.left_out, ..empty_route(options) });
    }

    let mut options = options.clone();
    options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
    let solution = solve_in(Order::Any, &translation.problem, translation.free_ends, &options)
        .map_err(|error| name_a_link(error, network, &translation))?;
    let cost = solution.cost.filter(|_| solution.status != Status::Infeasible);
    let mut tour = Vec::new();
    if cost.is_some() {
        let ends = translation.ends(request, &solution.tour);
        let passes = translation.passes(network, &solution.tour);
        drop((translation, solution.tour));
        tour = u_turns::arrange(network, request.both_sides, ends, &passes);
        serve_on_first_pass(network, request.both_sides, &mut tour);
    }
    Ok(Route {
        status: solution.status,
        method: solution.method,
        cost,
        penalty: Cost::ZERO,
        breaks: Vec::new(),
        chosen_base: None,
        lower_bound: solution.lower_bound,
        tour,
        left_out: scope.left_out,
        reason: solution.reason,
    })
}

fn empty_route(options: &Options) -> Route {
    let monitor = Monitor::new(options);
    monitor.offer(0);
    let status = monitor.status();
    Route {
        status,
        cost: (status == Status::Optimal).then_some(Cost::ZERO),
        lower_bound: Cost::ZERO,
        reason: monitor.reason(),
        ..no_route(String::new(), Vec::new())
    }
}

pub fn no_route(reason: String, left_out: Vec<(LinkId, Obstacle)>) -> Route {
    Route {
        status: Status::Infeasible,
        method: REACHABILITY,
        cost: None,
        penalty: Cost::ZERO,
        breaks: Vec::new(),
        chosen_base: None,
        lower_bound: Cost::new(i64::MAX),
        tour: Vec::new(),
        left_out,
        reason: Some(reason),
    }
}

pub fn explain(network: &Network, request: &Request, left_out: &[(LinkId, Obstacle)]) -> String {
    let clause = |obstacle| {
        let mut links = left_out.iter().filter(|(_, why)| *why == obstacle);
        let named = links.by_ref().take(NAMED_LINKS).map(|&(id, _)| network.describe(id));
        let named = named.reduce(|list, link| list + ", " + &link)?;
        Some(match links.count() {
            0 => format!("{named} {obstacle}"),
            more => format!("{named} and {more} more {obstacle}"),
        })
    };
    let obstacles = [
        Obstacle::Unreachable,
        Obstacle::NoWayOut,
        Obstacle::Conflict,
        Obstacle::Turns,
        Obstacle::TooFar,
    ];
    let clauses: Vec<_> = obstacles.into_iter().filter_map(clause).collect();
    let mut route = String::from(if request.end == End::Start { "closed route" } else { "route" });
    route.extend(request.start.map(|start| format!(" from {}", network.name(start))));
    if let End::At(end) = request.end {
        route += &format!(" to {}", network.name(end));
    }
    format!("no {route} serves every required link: {}", clauses.join("; "))
}

/// Tells the user which link makes a network one that the method does not take.
fn name_a_link(error: Error, network: &Network, translation: &Translation) -> Error {
    match (error, translation.two_way_link()) {
        (Error::Unsupported(cause), Some(link)) => Error::Unsupported(format!(
            "{} is required and two-way: {cause}",
            network.describe(link)
        )),
        (error, _) => error,
    }
}

/// Moves each service to the first pass that can do it, where a person would expect it.
pub fn serve_on_first_pass(network: &Network, both_sides: bool, tour: &mut [Pass]) {
    const EITHER_SIDE: u8 = 0b100;
    let owed = |link: &Link| match link.needs_both_sides(both_sides) {
        true => 0b011,
        false => EITHER_SIDE * u8::from(link.is_required()),
    };
    let mut due: Vec<u8> = network.links().iter().map(owed).collect();
    for pass in tour {
        let (due, done) = (&mut due[pass.link.index()], EITHER_SIDE | 1 << u8::from(pass.reversed));
        pass.service = *due & done != 0;
        *due &= !done;
    }
}
