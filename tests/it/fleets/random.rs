//! Each rule of a fleet alone, and all of them mixed, against exhaustive search.

use eulerize::{
    Bases, Cost, FaultKind, Link, LinkId, Network, Obstacle, Options, Request, Route, Status,
    UTurns, VertexId, plan,
};
use fastrand::Rng;

use super::exhaustive::{Truth, jobs};
use super::rules::*;
use crate::routes::exhaustive::random_request;

const SEEDS: u64 = 150;

impl Case {
    /// Holds an answer to the `optimum`, which is `None` if there is no route.
    fn assert_optimal(&self, route: &Route, optimum: Option<i64>, context: &str) {
        let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((route.status, route.cost.map(Cost::units)), (status, optimum), "{context}");
        if route.cost.is_some() {
            assert_eq!(route.cost, Some(route.lower_bound), "{context}");
            assert_eq!(self.faults(route), [], "{context}");
        }
    }

    fn has_quick_service(&self) -> bool {
        self.links().zip(self.network.links()).any(|(id, link)| {
            let travel = link.cost.max(link.reverse_cost.unwrap_or_default());
            self.network.service_cost(id).is_some_and(|service| service < travel)
        })
    }

    /// Whether the rule that an obstacle names is there to be in the way.
    fn explains(&self, link: LinkId, obstacle: Obstacle) -> bool {
        match obstacle {
            Obstacle::TooHeavy => {
                self.fleet.capacity.is_some_and(|q| self.network.demand(link) > q)
            }
            Obstacle::TooFar => self.request.max_length.is_some(),
            Obstacle::NoRefill => self.fleet.final_refill,
            Obstacle::Turns => {
                self.network.bans().len() > 0 || self.request.u_turns != UTurns::Allow
            }
            _ => obstacle != Obstacle::Conflict,
        }
    }
}

/// Compares the plan of each seed with the best, and returns them all.
fn compare(rules: &[Rule], seeds: u64) -> Vec<Route> {
    let compare = |seed| {
        let mut case = sample(rules, seed);
        let route = case.solve();
        let context = format!("seed {seed}: {case:?}\n{route:?}");
        case.request.start = case.request.start.or(route.chosen_base);
        let truth = Truth::new(&case.network, &case.request, &case.fleet);

        let left_out = truth.unservable();
        let named = Vec::from_iter(route.left_out.iter().map(|link| link.0));
        if case.request.partial || !case.has_quick_service() {
            assert_eq!(named, left_out, "{context}");
        } else if !left_out.is_empty() {
            // A refusal need not decide each link that is in reach only by way of others.
            let reason = route.reason.as_deref().unwrap_or_default();
            assert!(!named.is_empty() || reason.ends_with("not all of them"), "{context}");
        }
        assert!(named.iter().all(|link| left_out.contains(link)), "{context}");
        assert!(route.left_out.iter().all(|&(link, why)| case.explains(link, why)), "{context}");
        let best =
            truth.plan(jobs(&truth.moves, if case.request.partial { &left_out } else { &[] }));
        case.assert_optimal(&route, best.map(|[cost, _]| cost), &context);
        if let Some([_, total]) = best {
            let costs = route.outing_costs.iter().map(|&cost| cost + case.fleet.outing_cost);
            assert_eq!(costs.sum::<Cost>().units(), total, "{context}");
            assert_eq!(route.outing_costs.len(), route.outings().count(), "{context}");
        }
        route
    };
    (0..seeds).map(compare).collect()
}

/// Makes sure that the rules were put to work: some plans must be `telling`, and some impossible.
#[track_caller]
fn assert_optimal(rules: &[Rule], telling: fn(&Route) -> bool) {
    let routes = compare(rules, SEEDS);
    let count = routes.iter().filter(|route| telling(route)).count();
    assert!(count >= 10, "only {count} plans are telling");
    assert!(routes.iter().any(|route| route.status == Status::Infeasible));
}

fn is_split(route: &Route) -> bool {
    !route.breaks.is_empty()
}

fn has_refill(route: &Route) -> bool {
    route.tour.iter().any(|pass| pass.refill)
}

fn has_two_bases(route: &Route) -> bool {
    route.outings().any(|outing| outing[0].from != route.tour[0].from)
}

fn has_penalty(route: &Route) -> bool {
    route.penalty > Cost::ZERO
}

#[test]
fn with_a_capacity() {
    assert_optimal(&[capacity], is_split);
}

#[test]
fn with_a_length_limit() {
    assert_optimal(&[length], is_split);
}

#[test]
fn with_service_costs() {
    assert_optimal(&[length, slow_service], is_split);
    assert_optimal(&[capacity, any_service], is_split);
}

/// A link may then be within reach only of an outing that serves others on its way. A complete plan
/// finds that way, but a partial one leaves the link out.
#[test]
fn with_a_length_limit_and_service_that_is_quicker_than_travel() {
    assert_optimal(&[length, any_service, complete], is_split);
}

#[test]
fn with_a_cost_for_each_outing() {
    assert_optimal(&[outing_cost], |route| !route.tour.is_empty());
    assert_optimal(&[outing_cost, capacity], is_split);
}

#[test]
fn with_few_vehicles() {
    let has_too_few = |route: &Route| route.cost.is_none() && route.left_out.is_empty();
    assert_optimal(&[vehicles], |route| !route.tour.is_empty());
    assert_optimal(&[vehicles, capacity, length], has_too_few);
}

#[test]
fn with_a_balance() {
    assert_optimal(&[balance], is_split);
    assert_optimal(&[balance, outing_cost, capacity], is_split);
}

#[test]
fn with_refills() {
    assert_optimal(&[refills], has_refill);
    assert_optimal(&[refills, length, outing_cost], has_refill);
}

#[test]
fn with_a_final_refill() {
    assert_optimal(&[final_refill], has_refill);
    assert_optimal(&[final_refill, length], is_split);
}

#[test]
fn from_several_bases() {
    assert_optimal(&[several_bases], |route| !route.tour.is_empty());
    assert_optimal(&[several_bases, capacity], has_two_bases);
}

#[test]
fn from_any_base() {
    assert_optimal(&[any_base], has_two_bases);
    assert_optimal(&[any_base, length, outing_cost], has_two_bases);
    assert_optimal(&[any_base, refills, outing_cost], has_refill);
    assert_optimal(&[any_base, final_refill, bans, u_turns, turn_costs], has_penalty);
}

#[test]
fn from_a_chosen_base() {
    assert_optimal(&[chosen_base, capacity], |route| {
        route.chosen_base.is_some() && is_split(route)
    });
}

#[test]
fn under_turn_rules() {
    assert_optimal(&[length, bans], is_split);
    assert_optimal(&[capacity, u_turns], has_penalty);
    assert_optimal(&[refills, turn_costs], has_penalty);
}

#[test]
fn with_all_rules_mixed() {
    let routes = compare(&[mix], 10 * SEEDS);
    for telling in [is_split, has_refill, has_two_bases, has_penalty] {
        assert!(routes.iter().filter(|route| telling(route)).count() >= 50);
    }
}

#[test]
fn the_checker_knows_which_links_an_outing_could_serve() {
    let idle = plan(&Network::default(), &Request::default(), &Options::default()).unwrap();
    let mut counts = [0; 2];
    for seed in 0..10 * SEEDS {
        let mut case = sample(&[mix], seed);
        if case.fleet.bases == Bases::Start {
            case.request.start.get_or_insert(VertexId::new(0));
        }
        let unservable = Truth::new(&case.network, &case.request, &case.fleet).unservable();
        let required = case.links().filter(|link| case.network.links()[link.index()].is_required());
        let mut route = idle.clone();
        route.left_out = required.map(|link| (link, Obstacle::Unreachable)).collect();
        let faults = case.faults(&route);
        for (link, _) in route.left_out {
            let mut blames = faults.iter().filter(|fault| fault.link == Some(link));
            let is_needless = blames.any(|fault| fault.kind == FaultKind::NeedlessOmission);
            assert_eq!(is_needless, !unservable.contains(&link), "seed {seed}, {link:?}: {case:?}");
            counts[usize::from(is_needless)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

/// Under turn rules, a link that is windy to travel but not to serve may leave a gap.
#[test]
fn single_routes_pay_for_service_and_turns() {
    let is_windy = |link: &Link| link.reverse_cost.is_some_and(|back| back != link.cost);
    let all: &[Rule] = &[any_service, turn_costs, bans, u_turns];
    for rules in [&all[..1], &all[1..], all] {
        let mut proven = 0;
        for seed in 0..2 * SEEDS {
            let mut case = sample(rules, seed);
            let ends = random_request(&case.network, &mut Rng::with_seed(seed));
            (case.request.start, case.request.end) = (ends.start, ends.end);
            case.request.partial = false;
            let (route, truth) =
                (case.solve(), Truth::new(&case.network, &case.request, &case.fleet));
            let optimum = truth.route(jobs(&truth.moves, &[]));
            let context = format!("seed {seed}: {case:?}\n{route:?}");
            let may_have_gap =
                rules.len() == all.len() && case.network.links().iter().any(is_windy);
            if may_have_gap && route.status == Status::Feasible {
                assert!(Some(route.lower_bound.units()) <= optimum, "{context}");
                assert_eq!(case.faults(&route), [], "{context}");
            } else {
                case.assert_optimal(&route, optimum, &context);
                proven += u64::from(optimum.is_some());
            }
        }
        assert!(proven > SEEDS / 2, "{proven}");
    }
}
