//! The bound against the optimum, which the dynamic program finds for so few tasks.

use fastrand::Rng;

use super::certificate::{Duals, certify};
use super::cut::{Cutter, Family};
use super::*;
use crate::model::{Bases, Link, LinkId, Load, Options, Service, Status, VertexId};

#[derive(Debug)]
struct Case {
    network: Network,
    request: Request,
    fleet: Fleet,
    /// All costs are multiples of this, or nearly so.
    unit: i64,
}

/// Adds a rule to a case, with all that it needs.
type Rule = fn(&mut Case, &mut Rng);

impl Case {
    /// A tree with a few more links, among them loops and parallel ones.
    fn new(unit: i64, rules: &[Rule], seed: u64) -> Self {
        let (rng, mut network) = (&mut Rng::with_seed(seed), Network::default());
        let vertices: Vec<_> =
            (0..rng.usize(2..8)).map(|v| network.vertex(&v.to_string())).collect();
        let (both_sides, is_mixed, is_windy) = (rng.u8(..8) == 0, rng.bool(), rng.u8(..4) == 0);
        let request =
            Request { start: Some(vertices[0]), both_sides, partial: true, ..Request::default() };
        let fleet = Fleet { vehicles: Some(usize::MAX), ..Fleet::default() };
        let (mut case, mut sides) = (Self { network, request, fleet, unit }, 0);
        for index in 1..vertices.len() + rng.usize(..6) {
            let from = vertices.get(index).copied().unwrap_or_else(|| case.vertex(rng));
            let to = vertices[rng.usize(..index.min(vertices.len()))];
            let costs = [0; 2].map(|_| case.cost(0..=9, rng));
            let link = match is_mixed && index >= vertices.len() {
                true => Link::one_way(from, to, costs[0]),
                false => Link::two_way(from, to, costs[0], costs[usize::from(is_windy)]),
            };
            let service = match rng.u8(..10) {
                pick if pick < 3 || sides >= 7 => Service::Optional,
                3 => Service::BothSides,
                _ => Service::Required,
            };
            let link = link.with_service(service);
            sides += u8::from(link.is_required()) + u8::from(link.needs_both_sides(both_sides));
            case.network.add_link(link);
        }
        rules.iter().for_each(|rule| rule(&mut case, rng));
        case
    }

    fn vertex(&self, rng: &mut Rng) -> VertexId {
        VertexId::new(rng.usize(..self.network.vertex_count()))
    }

    fn cost(&self, units: std::ops::RangeInclusive<i64>, rng: &mut Rng) -> Cost {
        Cost::new(self.unit * rng.i64(units) + rng.i64(0..=self.unit / 1000))
    }

    fn links(&self) -> impl Iterator<Item = LinkId> + use<> {
        (0..self.network.links().len()).map(LinkId::new)
    }

    /// Excuses what cannot be served. `i64::MAX` if there is no plan for the rest.
    fn optimum(&mut self) -> i64 {
        let route = crate::route::plan_fleet(&self.network, &self.request, &self.fleet, &options());
        let route = route.unwrap_or_else(|error| panic!("{error}: {self:?}"));
        assert!(matches!(route.status, Status::Optimal | Status::Infeasible), "{self:?}");
        self.network = self.network.excusing(route.left_out.iter().map(|&(link, _)| link));
        route.cost.map_or(i64::MAX, Cost::units)
    }

    fn bound(&self) -> i64 {
        let monitor = Monitor::new(&options());
        prove(&self.network, &self.request, &self.fleet, &monitor).unwrap();
        monitor.bound()
    }
}

fn options() -> Options {
    Options { threads: 1, ..Options::default() }
}

fn capacity(case: &mut Case, rng: &mut Rng) {
    let mut load = |units| Load::new(case.unit * rng.i64(units));
    case.fleet.capacity = Some(load(3..8));
    let demands: Vec<_> = case.links().map(|link| (link, load(0..5))).collect();
    demands.into_iter().for_each(|(link, demand)| case.network.set_demand(link, demand));
}

fn length(case: &mut Case, rng: &mut Rng) {
    case.request.max_length = Some(case.cost(10..=45, rng));
}

fn outing_cost(case: &mut Case, rng: &mut Rng) {
    case.fleet.outing_cost = case.cost(1..=12, rng);
}

fn vehicles(case: &mut Case, rng: &mut Rng) {
    case.fleet.vehicles = Some(rng.usize(1..=3));
}

fn balance(case: &mut Case, rng: &mut Rng) {
    (case.fleet.vehicles, case.fleet.balance) = (Some(rng.usize(1..=3)), true);
}

fn refills(case: &mut Case, rng: &mut Rng) {
    capacity(case, rng);
    case.fleet.refills = vec![case.vertex(rng), case.vertex(rng)];
    (case.fleet.refill_cost, case.fleet.final_refill) = (case.cost(0..=3, rng), rng.bool());
}

fn bases(case: &mut Case, rng: &mut Rng) {
    let several = Bases::Among(vec![case.vertex(rng), case.vertex(rng)]);
    (case.request.start, case.fleet.bases) =
        (None, if rng.bool() { several } else { Bases::Anywhere });
}

fn service_costs(case: &mut Case, rng: &mut Rng) {
    case.links().for_each(|link| case.network.set_service_cost(link, case.cost(0..=12, rng)));
}

fn u_turns(case: &mut Case, rng: &mut Rng) {
    case.request.u_turns = UTurns::Penalty(case.cost(1..=3, rng));
}

fn mix(case: &mut Case, rng: &mut Rng) {
    let rules =
        [capacity, length, outing_cost, vehicles, balance, refills, bases, service_costs, u_turns];
    for rule in rules {
        if rng.u8(..5) < 2 {
            rule(case, rng);
        }
    }
}

/// No bound is above the optimum, and so many `percent` are within a thousandth of it.
#[track_caller]
fn assert_true(unit: i64, rules: &[Rule], percent: usize) {
    let is_tight = |&seed: &u64| {
        let mut case = Case::new(unit, rules, seed);
        let (optimum, bound) = (case.optimum(), case.bound());
        assert!(bound <= optimum, "seed {seed}: {bound} is above {optimum} for {case:?}");
        bound >= optimum - optimum / 1000
    };
    let tight = (0..100).filter(is_tight).count();
    assert!(tight >= percent, "only {tight} bounds are tight");
}

#[test]
fn the_bound_holds_under_a_capacity() {
    assert_true(1, &[capacity], 80);
    assert_true(5, &[capacity, outing_cost, service_costs], 70);
}

#[test]
fn the_bound_holds_under_a_length_limit() {
    assert_true(1, &[length], 80);
    assert_true(1, &[length, outing_cost, service_costs], 65);
}

#[test]
fn the_bound_holds_with_refills() {
    assert_true(1, &[refills, outing_cost], 75);
}

#[test]
fn the_bound_holds_for_few_vehicles_and_other_bases() {
    assert_true(1, &[capacity, vehicles, bases], 80);
    assert_true(1, &[length, vehicles, bases], 85);
}

#[test]
fn the_bound_holds_for_the_dearest_outing() {
    assert_true(1, &[balance, outing_cost], 80);
}

#[test]
fn the_bound_holds_for_any_mix_of_rules_and_the_largest_amounts() {
    assert_true(1, &[mix], 55);
    assert_true(Cost::LIMIT.units() / 2000, &[mix], 55);
}

#[test]
fn any_duals_give_a_true_bound() {
    for seed in 0..300 {
        let (mut case, rng) = (Case::new(1, &[mix], seed), &mut Rng::with_seed(seed));
        case.fleet.balance = false;
        let (optimum, limits) = (case.optimum(), Limits::new(&case.request, &case.fleet));
        let mut streets = Streets::new(&case.network, &case.request, &case.fleet, &limits);
        super::parity::count_moats(&mut streets, &Monitor::new(&options()));
        let relaxation = Relaxation::new(&streets, &case.fleet, limits);
        let (mut cutter, vertices) = (Cutter::new(&relaxation), 0..relaxation.ground());
        for most in [3, 30, 300].map(|cost| relaxation.scaled(cost)).into_iter().chain([i64::MAX]) {
            let families = Family::all(&relaxation).repeat(3).into_iter();
            let cuts: Vec<_> = families
                .map(|family| cutter.cut(family, vertices.clone().filter(|_| rng.bool()).collect()))
                .collect();
            let mut draw = |count| (0..count).map(|_| rng.i64(-most / 4..most)).collect::<Vec<_>>();
            let prices = [0; 3].map(|_| draw(relaxation.vertices.len()));
            let duals = Duals { prices, multipliers: draw(cuts.len()), rent: draw(1)[0] / 100 };
            let bound = certify(&relaxation, cuts.iter(), duals, &Monitor::new(&options()));
            assert!(relaxation.unscaled(bound) <= optimum, "seed {seed}: {case:?}");
        }
    }
}
