//! Small instances, written out or drawn at random.

use eulerize::theory::extension::{Answer, Instance, Points, Weights, check};
use eulerize::{Cost, Method, Options, Status, VertexId, Way};
use fastrand::Rng;

pub const EXACT: [Method; 6] = [
    Method::Auto,
    Method::BranchAndCut,
    Method::Advice,
    Method::Matching,
    Method::Dynamic,
    Method::SpanningTree,
];

pub type Arcs = Vec<(VertexId, VertexId)>;

pub fn using(method: Method) -> Options {
    let mut options = Options::default();
    (options.method, options.threads, options.time_limit) = (method, 1, None);
    options
}

/// Arcs written as two digits each: `"01 12"`.
pub fn arcs(text: &str) -> Arcs {
    let vertex = |digit: u8| VertexId::new(usize::from(digit - b'0'));
    text.split_whitespace()
        .map(|arc| (vertex(arc.as_bytes()[0]), vertex(arc.as_bytes()[1])))
        .collect()
}

/// An instance whose allowed arcs weigh 1. `"all"` allows every one.
pub fn written(vertex_count: usize, given: &str, allowed: &str) -> Instance {
    let listed = || arcs(allowed).into_iter().map(|(u, v)| Way::new(u, v, Cost::new(1))).collect();
    let weights = if allowed == "all" { Weights::Unit } else { Weights::Listed(listed()) };
    Instance::new(vertex_count, arcs(given), weights).unwrap()
}

pub fn pairs(n: usize) -> impl Iterator<Item = (VertexId, VertexId)> {
    let all = (0..n).flat_map(move |u| (0..n).map(move |v| (VertexId::new(u), VertexId::new(v))));
    all.filter(|(u, v)| u != v)
}

/// Weights with zeros, ties and forbidden pairs.
pub fn random_list(rng: &mut Rng, n: usize) -> Weights {
    let (density, dearest) = (0.2 + 0.8 * rng.f64(), [2, 10, 100][rng.usize(..3)]);
    let mut weigh =
        |(u, v)| (rng.f64() < density).then(|| Way::new(u, v, Cost::new(rng.i64(0..dearest))));
    Weights::Listed(pairs(n).filter_map(&mut weigh).collect())
}

pub fn random_points(rng: &mut Rng, n: usize) -> Points {
    let (dimensions, span) = (rng.usize(1..=3), rng.i64(1..=4));
    Points::new(dimensions, (0..n * dimensions).map(|_| rng.i64(0..span)).collect()).unwrap()
}

/// A multigraph of up to eight vertices, with loops and isolated vertices, under any weights.
pub fn random_instance(seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let n = rng.usize(1..=8);
    // Arcs mostly join neighbours, so that there are several components with some imbalance.
    let arc = |_| {
        let tail = rng.usize(..n);
        let head = if rng.usize(..4) == 0 { rng.usize(..n) } else { (tail ^ 1).min(n - 1) };
        (VertexId::new(tail), VertexId::new(head))
    };
    let given = (0..seed % 7).map(arc).collect();
    let weights = match rng.usize(..8) {
        0 => Weights::Unit,
        1 | 2 => Weights::Points(random_points(&mut rng, n)),
        _ => random_list(&mut rng, n),
    };
    Instance::new(n, given, weights).unwrap()
}

/// A simple graph in which each arc or edge is present with the given probability.
pub fn random_simple(
    rng: &mut Rng,
    n: usize,
    directed: bool,
    density: f64,
    weights: Weights,
) -> Instance {
    let given = pairs(n).filter(|(u, v)| (directed || u < v) && rng.f64() < density).collect();
    let instance = Instance::new(n, given, weights).unwrap();
    if directed { instance } else { instance.undirected().unwrap() }.simple().unwrap()
}

/// The optimum that an answer claims to have proven, once the checker has accepted its arcs.
#[track_caller]
pub fn proven(instance: &Instance, answer: &Answer) -> Option<i64> {
    if answer.status == Status::Infeasible {
        assert!(answer.added.is_empty() && answer.reason.is_some(), "{answer:?}");
        return None;
    }
    let cost = check(instance, &answer.added).unwrap_or_else(|e| panic!("{e}: {instance:?}"));
    assert_eq!(
        (answer.status, answer.cost, answer.lower_bound),
        (Status::Optimal, Some(cost), cost)
    );
    Some(cost.units())
}
