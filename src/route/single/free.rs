//! One route that may turn as it likes: decides what can be served, solves, and tidies the route.

use super::translate::Translation;
use crate::model::{End, Error, Monitor, Network, Request, Result, Route, Status};
use crate::route::dispatch::dispatch;
use crate::route::infeasible::{self, REACHABILITY};
use crate::route::order;
use crate::route::tasks::Scope;
use crate::solve::Order;

/// Takes a valid network and request, and pays no heed to turn rules or a length limit.
pub fn plan(network: &Network, request: &Request, monitor: &Monitor) -> Result<Route> {
    let Some(scope) = Scope::new(network, request) else { return Ok(infeasible::no_way("")) };
    if !request.partial && !scope.left_out.is_empty() {
        return Ok(infeasible::blocked(network, request, scope.left_out));
    }
    let translation = Translation::new(network, request, &scope);
    let must_move = request.start.is_some() && matches!(request.end, End::At(_));
    let mut route = if translation.has_work() || must_move {
        solve(network, request, translation, monitor)?
    } else {
        monitor.offer(0);
        Route::concluding(monitor.conclude(REACHABILITY))
    };
    route.cost = route.cost.filter(|_| route.status != Status::Infeasible);
    Ok(Route { left_out: scope.left_out, ..route })
}

fn solve(
    network: &Network,
    request: &Request,
    translation: Translation,
    monitor: &Monitor,
) -> Result<Route> {
    let solution = dispatch(&translation.problem, translation.free_ends, monitor, Order::Any)
        .map_err(|error| name_a_link(error, network, &translation))?;
    let mut route = Route::concluding(solution.conclusion());
    if route.cost.is_some() && route.status != Status::Infeasible {
        let ends = translation.ends(request, &solution.tour);
        let passes = translation.passes(network, &solution.tour);
        drop((translation, solution));
        route.tour = order::arrange(network, request.both_sides, ends, &passes);
        order::serve_on_first_pass(network, request.both_sides, &mut route.tour);
    }
    Ok(route)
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
