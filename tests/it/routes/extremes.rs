//! Costs near the limit give the right answer or a refusal. The right answer is that of the same
//! network with small costs, multiplied.

use eulerize::{
    Cost, End, Error, Link, Network, Options, Request, Status, UTurns, VertexId, check, plan,
};
use fastrand::Rng;

use super::exhaustive::{Kind, random_network, random_request};
use super::table;
use crate::sandbox::Sandbox;

fn multiplied(network: &Network, request: &Request, factor: i64) -> (Network, Request) {
    let times = |cost: Cost| Cost::new(cost.units().saturating_mul(factor));
    let (mut large, mut request) = (Network::default(), *request);
    (0..network.vertex_count()).for_each(|v| _ = large.vertex(network.name(VertexId::new(v))));
    for mut link in network.links().iter().copied() {
        (link.cost, link.reverse_cost) = (times(link.cost), link.reverse_cost.map(times));
        large.add_link(link);
    }
    request.max_length = request.max_length.map(times);
    if let UTurns::Penalty(penalty) = request.u_turns {
        request.u_turns = UTurns::Penalty(times(penalty));
    }
    (large, request)
}

#[test]
fn every_kind_of_route_is_right_or_refused() {
    let mut options = Options::default();
    // The LP's doubles cannot close the last units of such a gap.
    (options.threads, options.gap_percent) = (1, 0.001);
    let mut answered = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let kind = [Kind::Undirected, Kind::Mixed, Kind::Windy][rng.usize(..3)];
        let network = random_network(kind, &mut rng);
        let mut request = random_request(&network, &mut rng);
        let penalty = UTurns::Penalty(Cost::new(rng.i64(1..4)));
        request.u_turns = [UTurns::Allow, UTurns::DeadEnds, penalty][rng.usize(..3)];
        if rng.bool() {
            (request.start, request.end) = (Some(VertexId::new(0)), End::Start);
            request.max_length = Some(Cost::new(if rng.bool() { rng.i64(5..40) } else { 1 << 40 }));
        }
        let both = |link: &Link| link.cost + link.reverse_cost.unwrap_or_default();
        let total = network.links().iter().map(both).sum::<Cost>().units().max(1);
        let factor = Cost::LIMIT.units() / rng.i64(2..5) / total;
        let small = plan(&network, &request, &options).unwrap();
        let (network, request) = multiplied(&network, &request, factor);
        let large = match plan(&network, &request, &options) {
            Err(Error::Overflow) => continue,
            outcome => outcome.unwrap(),
        };
        assert_eq!(large.cost.is_some(), small.cost.is_some(), "seed {seed}");
        let (Some(cost), Some(known)) = (large.cost, small.cost) else { continue };
        assert_eq!(check(&network, &request, &large), [""; 0], "seed {seed}");
        if large.left_out == small.left_out {
            assert!(large.lower_bound.units() <= known.units() * factor, "seed {seed}");
            assert!(cost.units() >= small.lower_bound.units() * factor, "seed {seed}");
            answered += 1;
        }
        assert!(large.status != Status::Optimal || cost == large.lower_bound, "seed {seed}");
    }
    assert!(answered > 250, "{answered}");
}

/// Each of so many parallel streets takes one more trip over the dear way back.
fn shuttle(streets: usize) -> Sandbox {
    let links = ["A>B 1, ".repeat(streets), "B>A 30000000000000000?".into()].concat();
    Sandbox::with("links.csv", table(&links))
}

const FLAGS: [&str; 4] =
    ["", "--u-turns dead-ends", "--start A --max-length 4e16", "--start A --max-length 9e18"];

#[test]
fn a_route_may_cost_many_times_the_limit() {
    let sandbox = shuttle(35);
    for flags in FLAGS {
        let answer = sandbox.answer(&format!("solve links.csv {flags} -o answer.json"));
        assert_eq!(answer["cost"], 1_050_000_000_000_000_035_i64, "{flags}");
        assert_eq!(sandbox.answer("check links.csv answer.json")["valid"], true);
    }
}

#[test]
fn a_route_that_cannot_be_added_up_is_refused() {
    for (flags, streets) in FLAGS.into_iter().flat_map(|flags| [(flags, 200), (flags, 700)]) {
        shuttle(streets).refuses(&format!("solve links.csv {flags}"), &["too large"]);
    }
    for flags in &FLAGS[1..] {
        shuttle(60).refuses(&format!("solve links.csv {flags}"), &["too large"]);
    }
}
