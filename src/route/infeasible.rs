//! The answer where the connections of the network rule out a route, and its reason in words.

use crate::model::{Conclusion, End, LinkId, Network, Obstacle, Request, Route};

/// The method of an answer that takes no search.
pub const REACHABILITY: &str = "reachability";
/// How many links a reason names for each obstacle.
const NAMED_LINKS: usize = 5;

/// The end cannot be reached from the start. `condition` completes the reason.
pub fn no_way(condition: &str) -> Route {
    let reason = format!("no way leads from the start to the end{condition}");
    Route::concluding(Conclusion::infeasible(REACHABILITY, reason))
}

/// Some required links cannot be served.
pub fn blocked(network: &Network, request: &Request, left_out: Vec<(LinkId, Obstacle)>) -> Route {
    let reason = explain(network, request, &left_out);
    Route { left_out, ..Route::concluding(Conclusion::infeasible(REACHABILITY, reason)) }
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
    let obstacles = [
        Obstacle::Unreachable,
        Obstacle::NoWayOut,
        Obstacle::Conflict,
        Obstacle::Turns,
        Obstacle::TooFar,
        Obstacle::TooHeavy,
        Obstacle::NoRefill,
    ];
    let clauses: Vec<_> = obstacles.into_iter().filter_map(clause).collect();
    let mut route = String::from(if request.end == End::Start { "closed route" } else { "route" });
    route.extend(request.start.map(|start| format!(" from {}", network.name(start))));
    if let End::At(end) = request.end {
        route += &format!(" to {}", network.name(end));
    }
    format!("no {route} serves every required link: {}", clauses.join("; "))
}
