//! Networks with too many tasks for the exact method, which put the search and the LP to work.

use std::time::Duration;

use eulerize::{Cost, Fleet, Link, Load, Network, Options, Request, VertexId, plan_fleet};
use fastrand::Rng;

use super::exhaustive::{Truth, jobs};
use super::rules::{Case, Rule, capacity, length, mix, sample};

/// Copies of a case that share only its base. No outing gains from serving two of them, so the
/// optimum is that of one, times their number.
fn flower(petal: &Case, count: usize) -> Case {
    let mut network = Network::default();
    let base = network.vertex("base");
    for (copy, id) in (0..count).flat_map(|copy| petal.links().map(move |id| (copy, id))) {
        let mut link = petal.network.links()[id.index()];
        for end in [&mut link.from, &mut link.to] {
            let is_base = Some(*end) == petal.request.start;
            *end = if is_base { base } else { network.vertex(&format!("{copy}-{}", end.index())) };
        }
        let added = network.add_link(link);
        network.set_demand(added, petal.network.demand(id));
    }
    let mut request = petal.request;
    request.start = Some(base);
    Case { network, request, fleet: petal.fleet.clone() }
}

/// Streets between the neighbours on a square grid. Some of the inner ones are one-way.
fn town(side: usize, rng: &mut Rng) -> Case {
    let mut network = Network::default();
    let corners: Vec<_> = (0..side * side).map(|v| network.vertex(&v.to_string())).collect();
    for (row, column) in (0..side).flat_map(|row| (1..side).map(move |column| (row, column))) {
        for (to, step) in [(row * side + column, 1), (column * side + row, side)] {
            let (from, to, cost) = (corners[to - step], corners[to], Cost::new(rng.i64(1..=3)));
            network.add_link(match row % 3 == 1 && rng.bool() {
                true => Link::one_way(from, to, cost),
                false => Link::two_way(from, to, cost, cost),
            });
        }
    }
    let mut request = Request::default();
    (request.start, request.partial) = (Some(VertexId::new(0)), true);
    Case { network, request, fleet: Fleet::default() }
}

#[test]
fn the_search_reaches_the_optimum_of_many_petals_and_the_bound_stays_below_it() {
    const PETALS: usize = 9;
    let mixes: [&[Rule]; 3] = [&[capacity], &[length], &[capacity, length]];
    let (mut tried, mut reached) = (0, 0);
    for seed in 0..45 {
        let petal = sample(mixes[seed as usize % 3], seed);
        let truth = Truth::new(&petal.network, &petal.request, &petal.fleet);
        let Some([cost, _]) = truth.plan(jobs(&truth.moves, &[])) else { continue };
        let (case, optimum) = (flower(&petal, PETALS), Cost::new(PETALS as i64 * cost));
        let route = case.solve();
        assert_eq!(case.faults(&route), [], "seed {seed}");
        assert!(route.lower_bound <= optimum && Some(optimum) <= route.cost, "seed {seed}");
        (tried, reached) = (tried + 1, reached + usize::from(route.cost == Some(optimum)));
    }
    assert!(tried >= 10 && reached + 1 >= tried, "{reached} of {tried}");
}

/// The limits are wide enough for the outings to be peeled off a route.
#[test]
fn long_outings_keep_every_rule() {
    let mut planned = 0;
    for seed in 0..24 {
        let (rng, mut options) = (&mut Rng::with_seed(seed), Options::default());
        let mut case = town(14, rng);
        mix(&mut case, rng);
        let Case { network, request, fleet } = &mut case;
        request.max_length = request.max_length.map(|most| Cost::new(12 * most.units()));
        fleet.capacity = fleet.capacity.map(|most| Load::new(40 * most.units()));
        fleet.vehicles = fleet.vehicles.map(|most| 3 * most);
        (options.threads, options.time_limit) =
            (rng.usize(1..=2), Some(Duration::from_millis(250)));
        let route = plan_fleet(network, request, fleet, &options).unwrap();
        if let Some(cost) = route.cost {
            assert_eq!(case.faults(&route), [], "seed {seed}");
            assert!(route.lower_bound <= cost, "seed {seed}");
            planned += 1;
        }
    }
    assert!(planned >= 12, "only {planned} towns have a plan");
}
