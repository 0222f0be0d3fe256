//! Routes under turn rules or a length limit.
//!
//! Both start from the best route without either. Its bound is true for them too, and its order of
//! the services is a good one to make legal. Each module uses only those above it.

mod clock;
mod graph;
mod ruler;

mod jobs;

mod field;

mod models;
mod rebuild;
mod splits;

mod outings;
mod single;

use super::free::{self, NO_WAY, explain, no_route, serve_on_first_pass};
use super::scope::Scope;
use super::u_turns;
use crate::model::{
    Cost, End, Error, LinkId, Method, Network, Obstacle, Options, Pass, Request, Result, Route,
    Service, Status, UTurns, VertexId,
};
use clock::Clock;
use field::Field;
use graph::TurnGraph;
use jobs::{Job, Jobs};
use ruler::FAR;

/// The search without the rules gets this share of the time, and may stop at this gap.
const FIRST_SHARE: f64 = 0.3;
const FIRST_GAP: f64 = 0.05;

const UNDECIDED: &str = "the turn rules cut the network into too many parts to tell whether one \
    route can serve it all; a partial route serves what is found to fit";

/// Whether a request needs more than [`free::plan`].
pub fn apply(network: &Network, request: &Request) -> bool {
    network.bans().len() > 0 || request.u_turns != UTurns::Allow || request.max_length.is_some()
}

pub fn plan(network: &Network, request: &Request, options: &Options) -> Result<Route> {
    let clock = Clock::new(options);
    validate(network, request, options)?;
    let given_start = request.start;
    let request = &with_base(network, request)?;
    let limit = request.max_length.map(|limit| limit.units().min(FAR / 4));
    let graph = TurnGraph::new(network, request)?;
    let all = Jobs::new(network, request.both_sides, &graph);
    let Some(scope) = Scope::new(network, request) else {
        return Ok(no_route(NO_WAY.into(), Vec::new()));
    };
    let Some((jobs, is_most)) =
        limit.map_or_else(|| all.for_one_route(&graph), |limit| Some((all.within(limit), true)))
    else {
        return Ok(no_route(format!("{NO_WAY} under the turn rules"), Vec::new()));
    };
    let left_out = left_out(&scope, &all, &jobs, limit.is_some());
    if !request.partial && !left_out.is_empty() {
        let is_proven = is_most || all.all.iter().any(|job| job.ways.is_empty());
        return match is_proven || !scope.left_out.is_empty() {
            true => Ok(no_route(explain(network, request, &left_out), left_out)),
            false => Err(Error::Unsupported(UNDECIDED.into())),
        };
    }

    let excused = network.excusing(left_out.iter().map(|&(link, _)| link));
    let relaxed = free::plan(&excused, request, &clock.stage(FIRST_SHARE, FIRST_GAP, Some(0)))?;
    let monitor = &clock.monitor;
    monitor.raise_bound(relaxed.lower_bound.units());
    let mut field = Field::new(&graph, &jobs);
    let order = field.order_of(network, &relaxed.tour);
    let (method, routes) = match (limit, request.start) {
        _ if jobs.is_empty() => (relaxed.method, vec![Vec::new()]),
        (Some(limit), Some(base)) => {
            monitor.raise_bound(outings::radial_bound(&field, base.0, limit));
            ("split-and-rebuild", outings::plan(&mut field, &order, limit, &clock))
        }
        _ => {
            let is_usable = all.trips.iter().map(|&trip| trip < FAR).collect();
            let mut search = single::Search::new(&mut field, &clock, is_usable, order);
            let method = if monitor.should_stop() { relaxed.method } else { "branch-and-cut" };
            search.run(network, &relaxed.tour.iter().map(|pass| pass.link).collect::<Vec<_>>())?;
            (method, vec![search.best])
        }
    };
    let routes = routes.iter().map(|visits| {
        let (cost, passes) = field.passes(network, visits);
        (cost, u_turns::arrange_around(network, request.both_sides, &graph.is_split, &passes))
    });
    let (cost, tour, breaks) = assemble(&excused, request.both_sides, routes.collect());
    monitor.offer(cost);
    if jobs.is_empty() {
        monitor.raise_bound(cost);
    }
    let (status, lower_bound) = (monitor.status(), Cost::new(monitor.bound()));
    if status == Status::Infeasible {
        return Ok(Route {
            method,
            lower_bound,
            reason: monitor.reason(),
            ..no_route(String::new(), left_out)
        });
    }
    let (cost, reason) = (Cost::new(cost), monitor.reason());
    let penalty = cost - tour.iter().map(|pass| network.cost(pass.heading())).sum();
    Ok(Route {
        status,
        method,
        cost: Some(cost),
        penalty,
        lower_bound,
        tour,
        breaks,
        chosen_base: request.start.filter(|_| given_start.is_none()),
        left_out,
        reason,
    })
}

fn validate(network: &Network, request: &Request, options: &Options) -> Result<()> {
    let penalty = if let UTurns::Penalty(penalty) = request.u_turns { penalty } else { Cost::ZERO };
    let refuse = |what| {
        Err(Error::Unsupported(format!("turn rules and length limits do not go with {what}")))
    };
    if penalty.min(request.max_length.unwrap_or_default()) < Cost::ZERO {
        Err(Error::Invalid("a penalty or length limit is negative".into()))
    } else if penalty.units() > Cost::LIMIT.units() / (8 * network.links().len() as i64 + 8) {
        Err(Error::Overflow)
    } else if request.max_length.is_some() && request.end != End::Start {
        Err(Error::Invalid(
            "outings of limited length return to their start, and have no other end".into(),
        ))
    } else if !matches!(options.method, Method::Auto | Method::BranchAndCut) {
        refuse("the thesis's methods")
    } else if network.links().iter().any(|link| link.service == Service::ExactlyOnce) {
        refuse("cities that are visited exactly once")
    } else {
        Ok(())
    }
}

/// Outings without a start get one in the middle of the work.
fn with_base(network: &Network, request: &Request) -> Result<Request> {
    if request.max_length.is_none() || request.start.is_some() {
        return Ok(*request);
    }
    let graph = TurnGraph::new(network, request)?;
    let jobs = Jobs::new(network, request.both_sides, &graph).for_one_route(&graph);
    let centre = jobs.and_then(|(jobs, _)| outings::centre(&graph, &jobs));
    Ok(Request { start: centre.map(VertexId), ..*request })
}

/// The links whose jobs are not `chosen`, each with the plainest reason.
fn left_out(scope: &Scope, all: &Jobs, chosen: &[Job], has_limit: bool) -> Vec<(LinkId, Obstacle)> {
    let links = all.all.chunk_by(|a, b| a.link == b.link);
    let missed =
        links.filter(|jobs| chosen.binary_search_by_key(&jobs[0].link, |job| job.link).is_err());
    let reasons = missed.map(|jobs| {
        match scope.left_out.binary_search_by_key(&jobs[0].link, |&(link, _)| link) {
            Ok(place) => scope.left_out[place],
            _ if has_limit && jobs.iter().all(|job| !job.ways.is_empty()) => {
                (jobs[0].link, Obstacle::TooFar)
            }
            _ => (jobs[0].link, Obstacle::Turns),
        }
    });
    reasons.collect()
}

/// The cost, tour and breaks of some outings in a row. An outing whose links have all been passed
/// by earlier ones is dropped.
fn assemble(
    network: &Network,
    both_sides: bool,
    routes: Vec<(i64, Vec<Pass>)>,
) -> (i64, Vec<Pass>, Vec<usize>) {
    let mut passes: Vec<_> = routes.iter().flat_map(|route| route.1.iter().copied()).collect();
    serve_on_first_pass(network, both_sides, &mut passes);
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
    (total, tour, breaks)
}
