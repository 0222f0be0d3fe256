//! Random cases, and the rules of a fleet that can be added to them.

use eulerize::{
    Bases, Cost, Fault, Fleet, LinkId, Load, Network, Options, Request, Route, UTurns, VertexId,
    fleet_faults, plan_fleet,
};
use fastrand::Rng;

use super::exhaustive::{jobs, moves, random_walk};
use crate::routes::exhaustive::{Kind, random_network};

const JOBS: std::ops::RangeInclusive<u32> = 2..=6;

#[derive(Debug)]
pub struct Case {
    pub network: Network,
    pub request: Request,
    pub fleet: Fleet,
}

/// Adds a rule to a case, with all that it needs.
pub type Rule = fn(&mut Case, &mut Rng);

impl Case {
    /// Without any rule yet, from a start.
    fn new(both_sides: bool, rng: &mut Rng) -> Self {
        let kinds = [Kind::Directed, Kind::Sided, Kind::Undirected, Kind::Mixed, Kind::Windy];
        let networks = std::iter::repeat_with(|| random_network(kinds[rng.usize(..5)], rng));
        let is_tiny = |n: &Network| JOBS.contains(&jobs(&moves(n, both_sides), &[]).count_ones());
        let network = { networks }.find(is_tiny).unwrap();
        let mut case = Self { network, request: Request::default(), fleet: Fleet::default() };
        case.request.start = Some(case.vertex(rng));
        (case.request.both_sides, case.request.partial) = (both_sides, rng.u8(..4) > 0);
        case
    }

    pub fn vertex(&self, rng: &mut Rng) -> VertexId {
        VertexId::new(rng.usize(..self.network.vertex_count()))
    }

    pub fn links(&self) -> impl Iterator<Item = LinkId> + use<> {
        (0..self.network.links().len()).map(LinkId::new)
    }

    pub fn solve(&self) -> Route {
        let mut options = Options::default();
        options.threads = 1;
        let route = plan_fleet(&self.network, &self.request, &self.fleet, &options);
        route.unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn faults(&self, route: &Route) -> Vec<Fault> {
        fleet_faults(&self.network, &self.request, &self.fleet, route)
    }
}

pub fn capacity(case: &mut Case, rng: &mut Rng) {
    case.links().for_each(|link| case.network.set_demand(link, Load::new(rng.i64(0..=4))));
    case.fleet.capacity = Some(Load::new(rng.i64(3..=7)));
}

pub fn length(case: &mut Case, rng: &mut Rng) {
    case.request.max_length = Some(Cost::new(rng.i64(10..45)));
}

pub fn outing_cost(case: &mut Case, rng: &mut Rng) {
    case.fleet.outing_cost = Cost::new(rng.i64(1..12));
}

pub fn vehicles(case: &mut Case, rng: &mut Rng) {
    case.fleet.vehicles = Some(rng.usize(1..=3));
}

pub fn balance(case: &mut Case, rng: &mut Rng) {
    vehicles(case, rng);
    case.fleet.balance = true;
}

pub fn refills(case: &mut Case, rng: &mut Rng) {
    capacity(case, rng);
    case.fleet.refills = (0..rng.usize(1..=2)).map(|_| case.vertex(rng)).collect();
    case.fleet.refill_cost = Cost::new(rng.i64(0..3));
}

pub fn final_refill(case: &mut Case, rng: &mut Rng) {
    refills(case, rng);
    case.fleet.final_refill = true;
}

pub fn several_bases(case: &mut Case, rng: &mut Rng) {
    case.request.start = None;
    case.fleet.bases = Bases::Among((0..rng.usize(2..=3)).map(|_| case.vertex(rng)).collect());
}

pub fn any_base(case: &mut Case, _: &mut Rng) {
    (case.request.start, case.fleet.bases) = (None, Bases::Anywhere);
}

pub fn chosen_base(case: &mut Case, _: &mut Rng) {
    (case.request.start, case.fleet.bases) = (None, Bases::Start);
}

/// Service that is no quicker than travel.
pub fn slow_service(case: &mut Case, rng: &mut Rng) {
    for id in case.links() {
        let link = case.network.links()[id.index()];
        if rng.bool() {
            let travel = link.cost.max(link.reverse_cost.unwrap_or_default());
            case.network.set_service_cost(id, travel + Cost::new(rng.i64(0..5)));
        }
    }
}

pub fn any_service(case: &mut Case, rng: &mut Rng) {
    case.links().for_each(|link| case.network.set_service_cost(link, Cost::new(rng.i64(0..10))));
}

pub fn complete(case: &mut Case, _: &mut Rng) {
    case.request.partial = false;
}

pub fn bans(case: &mut Case, rng: &mut Rng) {
    for _ in 0..rng.usize(1..5) {
        let ban = random_walk(&case.network, rng.usize(2..=3), rng);
        if ban.len() > 1 {
            case.network.ban(ban);
        }
    }
}

pub fn u_turns(case: &mut Case, rng: &mut Rng) {
    let penalty = UTurns::Penalty(Cost::new(rng.i64(1..8)));
    case.request.u_turns = if rng.bool() { penalty } else { UTurns::DeadEnds };
}

pub fn turn_costs(case: &mut Case, rng: &mut Rng) {
    for _ in 0..rng.usize(1..15) {
        if let [last, next] = random_walk(&case.network, 2, rng)[..] {
            case.network.set_turn_cost([last, next], Cost::new(rng.i64(0..6)));
        }
    }
}

/// Some of the other rules, and one that makes sure of outings.
pub fn mix(case: &mut Case, rng: &mut Rng) {
    let groups: [&[Rule]; 9] = [
        &[capacity, refills, final_refill],
        &[length],
        &[outing_cost],
        &[vehicles, balance],
        &[several_bases, any_base, chosen_base],
        &[slow_service],
        &[bans],
        &[u_turns],
        &[turn_costs],
    ];
    let certain = rng.usize(..4);
    for (place, rules) in groups.into_iter().enumerate() {
        if place == certain || rng.bool() {
            rules[rng.usize(..rules.len())](case, rng);
        }
    }
}

pub fn sample(rules: &[Rule], seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    let mut case = Case::new(seed % 6 == 5, &mut rng);
    rules.iter().for_each(|rule| rule(&mut case, &mut rng));
    case
}
