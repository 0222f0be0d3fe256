use fastrand::Rng;

use super::arrange;
use crate::model::{Cost, Link, LinkId, Network, Pass, Service, VertexId};

/// A random walk, on links that are made as it needs them.
fn random_walk(rng: &mut Rng, vertices: usize, length: usize) -> (Network, Vec<Pass>) {
    let mut network = Network::default();
    let vertices: Vec<_> = (0..vertices).map(|v| network.vertex(&v.to_string())).collect();
    let (kinds, is_closed) = (rng.choice([0..1, 1..2, 0..4]).unwrap(), rng.bool());
    let (mut passes, mut from) = (Vec::new(), vertices[0]);
    for step in 1..=length {
        let to =
            vertices[if is_closed && step == length { 0 } else { rng.usize(..vertices.len()) }];
        let is_forth = |link: &Link| (link.from, link.to) == (from, to);
        let is_back =
            |link: &Link| (link.to, link.from) == (from, to) && link.reverse_cost.is_some();
        let known = network.links().iter().position(|link| is_forth(link) || is_back(link));
        let link = known.map(LinkId::new).unwrap_or_else(|| {
            let [one, two] = [1, 2].map(Cost::new);
            network.add_link(match rng.u8(kinds.clone()) {
                0 => Link::one_way(from, to, one),
                1 => Link::two_way(from, to, one, one),
                2 => Link::two_way(from, to, one, two),
                _ => Link::two_way(from, to, one, one).with_service(Service::BothSides),
            })
        });
        let reversed = !is_forth(&network.links()[link.index()]);
        passes.push(Pass { link, from, to, reversed, service: false, refill: false });
        from = to;
    }
    (network, passes)
}

fn reorder(network: &Network, walk: &[Pass]) -> Vec<Pass> {
    let mut passes = walk.to_vec();
    passes.sort_by_key(|pass| pass.link);
    arrange(network, false, [walk[0].from, walk[walk.len() - 1].to], &passes)
}

fn may_turn(network: &Network, pass: &Pass) -> bool {
    let link = &network.links()[pass.link.index()];
    link.reverse_cost == Some(link.cost) && link.service != Service::BothSides
}

fn is_u_turn(network: &Network, a: &Pass, b: &Pass) -> bool {
    let is_one_way = |pass: &Pass| network.links()[pass.link.index()].reverse_cost.is_none();
    a.from == b.to && a.from != a.to && (a.link == b.link || (is_one_way(a) && is_one_way(b)))
}

fn u_turns(network: &Network, passes: &[Pass]) -> usize {
    passes.windows(2).filter(|pair| is_u_turn(network, &pair[0], &pair[1])).count()
}

/// The fewest U-turns of any walk that goes on from `here` over the passes that are `left`.
fn fewest(network: &Network, last: Option<Pass>, here: VertexId, left: &[Pass]) -> Option<usize> {
    let go_on = |(place, next): (usize, Pass)| {
        let rest = [&left[..place], &left[place + 1..]].concat();
        let turn = last.is_some_and(|last| is_u_turn(network, &last, &next));
        Some(usize::from(turn) + fewest(network, Some(next), next.to, &rest)?)
    };
    let forth = left.iter().copied().enumerate();
    let back = forth.clone().filter(|(_, p)| may_turn(network, p)).map(|(i, p)| (i, p.turned()));
    let choices = forth.chain(back).filter(|(_, pass)| pass.from == here);
    if left.is_empty() { Some(0) } else { choices.filter_map(go_on).min() }
}

#[test]
fn the_walk_keeps_its_ends_and_its_passes() {
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let (vertices, length) = (rng.usize(1..30), rng.usize(1..100));
        let (network, before) = random_walk(&mut rng, vertices, length);
        let after = reorder(&network, &before);
        let ends = |walk: &[Pass]| (walk[0].from, walk[length - 1].to);
        assert_eq!(ends(&after), ends(&before), "seed {seed}");
        assert!(after.windows(2).all(|pair| pair[0].to == pair[1].from), "seed {seed}");
        let contents = |walk: &[Pass]| {
            let key = |pass: &Pass| (pass.link, pass.reversed && !may_turn(&network, pass));
            let mut keys: Vec<_> = walk.iter().map(key).collect();
            keys.sort();
            keys
        };
        assert_eq!(contents(&after), contents(&before), "seed {seed}");
    }
}

#[test]
fn nearly_every_avoidable_u_turn_is_avoided() {
    let (mut avoidable, mut missed) = (0, 0);
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (network, before) = random_walk(&mut rng, 6, 10);
        let least = fewest(&network, None, before[0].from, &before).unwrap();
        avoidable += u_turns(&network, &before) - least;
        missed += u_turns(&network, &reorder(&network, &before)) - least;
    }
    assert!(avoidable > 500 && 100 * missed < avoidable, "{missed} of {avoidable}");
}
