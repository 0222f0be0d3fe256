//! The front door for networks: decides what can be served, solves, and tidies the route.

use std::time::Instant;

use super::scope::Scope;
use super::translate::Translation;
use super::{solve, u_turns};
use crate::model::{
    Cost, End, Error, Link, LinkId, Monitor, Network, Obstacle, Options, Pass, Request, Result,
    Route, Status,
};

/// The method of an answer that the connections of the network give without a search.
const REACHABILITY: &str = "reachability";
/// How many links a reason names for each obstacle.
const NAMED_LINKS: usize = 5;

/// Finds the cheapest route over the required links of a network, or the best one within the
/// limits in `options`, with a lower bound. Of the orders in which the same passes can be made, it
/// gives one with few U-turns.
///
/// ```
/// use eulerize::{Cost, End, Link, Network, Options, Request};
///
/// let mut network = Network::default();
/// let [a, b, c] = ["A", "B", "C"].map(|name| network.vertex(name));
/// network.add_link(Link::one_way(a, b, Cost::new(2)));
/// network.add_link(Link::one_way(b, c, Cost::new(3)));
///
/// let mut request = Request::default();
/// request.end = End::Anywhere;
/// let route = eulerize::plan(&network, &request, &Options::default())?;
/// assert_eq!(route.cost, Some(Cost::new(5)));
/// assert!(eulerize::check(&network, &request, &route).is_empty());
/// # Ok::<(), eulerize::Error>(())
/// ```
///
/// # Errors
///
/// As for [`solve`]. A network without a route is not an error: the status is
/// [`Infeasible`](Status::Infeasible), and [`Route::left_out`] names the links in the way.
pub fn plan(network: &Network, request: &Request, options: &Options) -> Result<Route> {
    let started = Instant::now();
    network.validate()?;
    let request = &normalised(network, request)?;
    let Some(scope) = Scope::new(network, request) else {
        return Ok(no_route("no way leads from the start to the end".into(), Vec::new()));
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
    let solution = solve(&translation.problem, &options)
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
        lower_bound: solution.lower_bound,
        tour,
        left_out: scope.left_out,
        reason: solution.reason,
    })
}

/// Checks the ends, and calls a route closed that must end at its start.
fn normalised(network: &Network, request: &Request) -> Result<Request> {
    let end = if let End::At(end) = request.end { Some(end) } else { None };
    if request.start.max(end).is_some_and(|vertex| vertex.index() >= network.vertex_count()) {
        return Err(Error::Invalid("the start or end is not a vertex of the network".into()));
    }
    let is_closed = end.is_some() && end == request.start;
    Ok(Request { end: if is_closed { End::Start } else { request.end }, ..*request })
}

fn empty_route(options: &Options) -> Route {
    let monitor = Monitor::new(options);
    monitor.offer(0);
    let status = monitor.status();
    Route {
        status,
        method: REACHABILITY,
        cost: (status == Status::Optimal).then_some(Cost::ZERO),
        lower_bound: Cost::ZERO,
        tour: Vec::new(),
        left_out: Vec::new(),
        reason: monitor.reason(),
    }
}

fn no_route(reason: String, left_out: Vec<(LinkId, Obstacle)>) -> Route {
    Route {
        status: Status::Infeasible,
        method: REACHABILITY,
        cost: None,
        lower_bound: Cost::new(i64::MAX),
        tour: Vec::new(),
        left_out,
        reason: Some(reason),
    }
}

fn explain(network: &Network, request: &Request, left_out: &[(LinkId, Obstacle)]) -> String {
    let clause = |obstacle| {
        let mut links = left_out.iter().filter(|(_, why)| *why == obstacle);
        let named = links.by_ref().take(NAMED_LINKS).map(|&(id, _)| network.describe(id));
        let named = named.reduce(|list, link| list + ", " + &link)?;
        Some(match links.count() {
            0 => format!("{named} {obstacle}"),
            more => format!("{named} and {more} more {obstacle}"),
        })
    };
    let obstacles = [Obstacle::Unreachable, Obstacle::NoWayOut, Obstacle::Conflict];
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
fn serve_on_first_pass(network: &Network, both_sides: bool, tour: &mut [Pass]) {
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
