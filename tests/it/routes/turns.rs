//! Turn rules and length limits, against a search that remembers the last two moves.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use eulerize::{
    Cost, End, Heading, Link, LinkId, Network, Options, Request, Route, Service, Status, UTurns,
    VertexId, check, plan,
};
use fastrand::Rng;

use super::exhaustive::{Kind, random_network, random_request};

const SEEDS: u64 = 1200;

type Memory = [Option<Heading>; 2];

struct Truth<'a> {
    network: &'a Network,
    request: &'a Request,
    /// Each move, its ends, its cost, and its job as a bit.
    moves: Vec<(Heading, [VertexId; 2], i64, usize)>,
}

impl<'a> Truth<'a> {
    fn new(network: &'a Network, request: &'a Request) -> Self {
        let (mut moves, mut bit) = (Vec::new(), 1);
        for (index, link) in network.links().iter().enumerate() {
            let heading = |reversed| Heading::new(LinkId::new(index), reversed);
            let both = request.both_sides || link.service == Service::BothSides;
            let forth = if link.is_required() { bit } else { 0 };
            let back = forth << usize::from(both && link.reverse_cost.is_some());
            bit = bit.max(2 * back);
            moves.push((heading(false), [link.from, link.to], link.cost.units(), forth));
            let reverse = |cost: Cost| (heading(true), [link.to, link.from], cost.units(), back);
            moves.extend(link.reverse_cost.map(reverse));
        }
        Self { network, request, moves }
    }

    /// The jobs of the links that a route does not leave out.
    fn jobs(&self, left_out: &[LinkId]) -> usize {
        self.moves.iter().filter(|m| !left_out.contains(&m.0.link)).fold(0, |jobs, m| jobs | m.3)
    }

    /// The legal moves, each with where it leads, its cost with any penalty, and its job.
    fn onward(&self, here: VertexId, memory: Memory) -> Vec<(Heading, VertexId, i64, usize)> {
        let is_banned = |next| {
            let made: Vec<_> = memory.into_iter().flatten().chain([next]).collect();
            self.network.bans().any(|ban| made.ends_with(ban))
        };
        let legal: Vec<_> =
            self.moves.iter().filter(|m| m.1[0] == here && !is_banned(m.0)).collect();
        let priced = legal.iter().filter_map(|&&(next, [_, there], cost, job)| {
            let turns_back = memory[1] == Some(Heading::new(next.link, !next.reversed));
            let penalty = match self.request.u_turns {
                _ if !turns_back || there == here || legal.len() == 1 => 0,
                UTurns::DeadEnds => return None,
                UTurns::Penalty(penalty) => penalty.units(),
                _ => 0,
            };
            Some((next, there, cost + penalty, job))
        });
        priced.collect()
    }

    /// The move before the last is kept only if some ban begins with the two.
    fn remember(&self, [_, last]: Memory, next: Heading) -> Memory {
        [
            last.filter(|&last| self.network.bans().any(|ban| ban.starts_with(&[last, next]))),
            Some(next),
        ]
    }

    /// For each set of jobs, the least cost of a route that does just these.
    fn routes(&self) -> HashMap<usize, i64> {
        let Request { start, end, .. } = *self.request;
        let is_cycle = start.is_none() && end == End::Start;
        let vertices = (0..self.network.vertex_count()).map(VertexId::new);
        let mut starts: Vec<_> = vertices.map(|vertex| (vertex, [None; 2])).collect();
        starts.retain(|state| start.is_none_or(|start| start == state.0));
        // A cycle begins with the memory that it ends with.
        for _ in 0..2 * usize::from(is_cycle) {
            let longer = starts.iter().flat_map(|&(here, memory): &(_, Memory)| {
                self.onward(here, memory)
                    .into_iter()
                    .map(move |m| (m.1, self.remember(memory, m.0)))
            });
            starts = longer.collect::<HashSet<_>>().into_iter().collect();
        }
        let mut cheapest = HashMap::from_iter(is_cycle.then_some((0, 0)));
        for first in starts {
            let (mut seen, mut queue) =
                (HashSet::new(), BinaryHeap::from([Reverse((0, first, 0))]));
            while let Some(Reverse((cost, (here, memory), done))) = queue.pop() {
                if !seen.insert((here, memory, done)) {
                    continue;
                }
                let may_end = match end {
                    _ if is_cycle => memory == first.1,
                    End::Start => here == first.0,
                    End::At(end) => here == end,
                    _ => true,
                };
                if may_end {
                    cheapest.entry(done).and_modify(|c| *c = cost.min(*c)).or_insert(cost);
                }
                for (next, there, price, job) in self.onward(here, memory) {
                    queue.push(Reverse((
                        cost + price,
                        (there, self.remember(memory, next)),
                        done | job,
                    )));
                }
            }
        }
        cheapest
    }

    /// The least cost of doing some jobs, in one route or in outings within the limit.
    fn optimum(&self, routes: &HashMap<usize, i64>, jobs: usize) -> Option<i64> {
        let Some(limit) = self.request.max_length else {
            return routes
                .iter()
                .filter(|route| route.0 & jobs == jobs)
                .map(|route| *route.1)
                .min();
        };
        let mut best = vec![Some(0)];
        for due in 1..=jobs {
            let outings =
                routes.iter().filter(|&(done, &cost)| done & due != 0 && cost <= limit.units());
            best.push(outings.filter_map(|(done, cost)| Some(cost + best[due & !done]?)).min());
        }
        best[jobs]
    }
}

/// A network with bans of up to `longest` moves, and a request with some rule for U-turns.
fn sample(longest: usize, rng: &mut Rng) -> (Network, Request) {
    let kind = [Kind::Undirected, Kind::Mixed, Kind::Windy][rng.usize(..3)];
    let mut network = random_network(kind, rng);
    let mut request = random_request(&network, rng);
    request.both_sides = false;
    let penalty = UTurns::Penalty(Cost::new(rng.i64(1..12)));
    request.u_turns = [UTurns::Allow, UTurns::DeadEnds, penalty][rng.usize(..3)];
    let moves = Truth::new(&network, &request).moves;
    for _ in 0..rng.usize(..5) {
        let mut ban = Vec::from_iter(rng.choice(&moves));
        for _ in 1..rng.usize(2..=longest) {
            let next = moves.iter().filter(|m| ban.last().is_some_and(|last| last.1[1] == m.1[0]));
            ban.extend(rng.choice(next.collect::<Vec<_>>()));
        }
        if ban.len() > 1 {
            network.ban(ban.iter().map(|m| m.0));
        }
    }
    (network, request)
}

/// Checks all that holds with or without a proof. Returns the route and the true optimum.
fn solve(network: &Network, request: &Request, seed: u64) -> Option<(Route, i64)> {
    let mut options = Options::default();
    options.threads = 1;
    let route = plan(network, request, &options).unwrap();
    let context = format!("seed {seed}: {network:?}\n{request:?}\n{route:?}");
    let truth = Truth::new(network, request);
    let routes = truth.routes();
    let optimum = |jobs| truth.optimum(&routes, jobs);
    let Some(cost) = route.cost else {
        let wanted = if request.partial { 0 } else { truth.jobs(&[]) };
        assert_eq!((route.status, optimum(wanted)), (Status::Infeasible, None), "{context}");
        return None;
    };
    assert_eq!(check(network, request, &route), [""; 0], "{context}");
    let left_out: Vec<_> = route.left_out.iter().map(|&(link, _)| link).collect();
    assert_eq!(left_out.is_empty(), optimum(truth.jobs(&[])).is_some(), "{context}");
    let optimum = optimum(truth.jobs(&left_out)).expect(&context);
    assert!(route.lower_bound.units() <= optimum && optimum <= cost.units(), "{context}");
    Some((route, optimum))
}

#[test]
fn routes_under_turn_rules_are_optimal() {
    let (mut routes, mut penalised) = (0, 0);
    for seed in 0..SEEDS {
        let (network, request) = sample(2, &mut Rng::with_seed(seed));
        let Some((route, _)) = solve(&network, &request, seed) else { continue };
        assert_eq!(route.status, Status::Optimal, "seed {seed}");
        (routes, penalised) = (routes + 1, penalised + u64::from(route.penalty > Cost::ZERO));
    }
    assert!((SEEDS / 2..SEEDS - 50).contains(&routes) && penalised > 10, "{routes} {penalised}");
}

#[test]
fn routes_under_bans_by_way_of_a_link_are_optimal() {
    let mut routes = 0;
    for seed in 0..SEEDS {
        let (network, request) = sample(3, &mut Rng::with_seed(seed));
        let Some((route, _)) = solve(&network, &request, seed) else { continue };
        assert_eq!(route.status, Status::Optimal, "seed {seed}");
        routes += 1;
    }
    assert!(routes > SEEDS / 2, "{routes}");
}

#[test]
fn outings_keep_their_limit_and_are_nearly_always_the_best() {
    let (mut split, mut dearer) = (0, 0);
    for seed in 0..SEEDS / 2 {
        let mut rng = Rng::with_seed(seed);
        let (network, mut request) = sample(3, &mut rng);
        (request.start, request.end) = (Some(VertexId::new(0)), End::Start);
        request.max_length = Some(Cost::new(rng.i64(5..40)));
        let Some((route, optimum)) = solve(&network, &request, seed) else { continue };
        split += usize::from(!route.breaks.is_empty());
        dearer += usize::from(route.cost > Some(Cost::new(optimum)));
    }
    assert!(split > 40 && 20 * dearer < split, "{split} split, {dearer} dearer than need be");
}

#[test]
fn each_outing_to_far_work_is_charged_the_whole_way_there() {
    let mut network = Network::default();
    let [base, halfway, hub] = ["base", "halfway", "hub"].map(|name| network.vertex(name));
    let five = Cost::new(5);
    for (from, to) in [(base, halfway), (halfway, hub)] {
        network.add_link(Link::two_way(from, to, five, five));
    }
    for _ in 0..6 {
        network.add_link(Link::one_way(hub, hub, five));
    }
    let mut request = Request::default();
    (request.start, request.max_length) = (Some(base), Some(Cost::new(30)));
    let route = plan(&network, &request, &Options::default()).unwrap();
    // Three outings, each with 20 on the road and two of the loops.
    assert_eq!((route.cost, route.lower_bound), (Some(Cost::new(90)), Cost::new(90)));
}

#[test]
fn one_side_of_a_street_does_not_displace_a_street_that_can_be_served() {
    let mut network = Network::default();
    let a = network.vertex("A");
    let short = network.add_link(Link::one_way(a, a, Cost::new(1)));
    let long = network.add_link(Link::two_way(a, a, Cost::new(5), Cost::new(5)));
    // No move may follow another.
    let moves = [Heading::new(short, false), Heading::new(long, false), Heading::new(long, true)];
    moves.iter().for_each(|&first| moves.iter().for_each(|&second| network.ban([first, second])));
    let mut request = Request::default();
    (request.start, request.partial, request.both_sides) = (Some(a), true, true);
    assert_eq!(plan(&network, &request, &Options::default()).unwrap().cost, Some(Cost::new(1)));
}

#[test]
fn outings_get_a_base_where_no_cycle_could_serve_a_street() {
    let mut network = Network::default();
    let [a, b] = ["A", "B"].map(|name| network.vertex(name));
    for cost in [1, 7].map(Cost::new) {
        network.add_link(Link::two_way(a, b, cost, cost));
    }
    let mut request = Request::default();
    (request.both_sides, request.u_turns) = (true, UTurns::DeadEnds);
    request.max_length = Some(Cost::new(29));
    let route = plan(&network, &request, &Options::default()).unwrap();
    assert_eq!((route.cost, route.chosen_base), (Some(Cost::new(16)), Some(a)));
}
