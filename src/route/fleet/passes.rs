//! From a plan to the passes that the drivers make.

use super::instance::{Instance, Outing, legs};
use crate::model::{Cost, Network, Pass, Route};
use crate::route::order;
use crate::route::tasks::TurnGraph;

/// Fills in the tour of a `route`, its penalty and what each outing costs. Each trip is ordered so
/// that it seldom turns back.
pub fn fill_in(
    route: &mut Route,
    network: &Network,
    both_sides: bool,
    graph: &TurnGraph,
    instance: &Instance,
    plan: &[Outing],
) {
    let (mut trips, mut extras) = (Vec::new(), Vec::new());
    for outing in plan {
        let (first, mut penalty, mut fees) = (trips.len(), 0, 0);
        let mut trip = Vec::new();
        for [way, next] in legs(outing).map(|leg| leg.map(|way| instance.way(way))) {
            let travel = instance.distances.path(way.head, next.tail).into_iter();
            let service = next.is_service().then_some((next.arc, true));
            for (arc, service) in travel.map(|arc| (arc, false)).chain(service) {
                match graph.headings[arc as usize] {
                    Some(heading) => trip.push(Pass { service, ..Pass::along(network, heading) }),
                    None => penalty += graph.arcs[arc as usize].cost,
                }
            }
            if !next.is_service() {
                trips.push(order::arrange_around(network, both_sides, &graph.is_expanded, &trip));
                trip.clear();
                fees += next.cost;
            }
        }
        let refilled = trips[first..].iter_mut().rev().skip(1);
        refilled.filter_map(|trip| trip.last_mut()).for_each(|pass| pass.refill = true);
        route.penalty += Cost::new(penalty);
        extras.push((first..trips.len(), Cost::new(penalty + fees)));
    }
    order::serve_sooner(network, both_sides, trips.iter_mut().map(|trip| &mut trip[..]));
    for (own, extra) in extras {
        let passes = trips[own].concat();
        let costs = passes.iter().map(|pass| network.pass_cost(pass.heading(), pass.service));
        route.outing_costs.push(costs.sum::<Cost>() + extra);
        route.breaks.extend((!route.tour.is_empty()).then_some(route.tour.len()));
        route.tour.extend(passes);
    }
}
