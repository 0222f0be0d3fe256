//! Small graphs to extend, and a way to solve them that uses no construction.

use eulerize::theory::extension::{Answer, Instance, Weights};
use eulerize::theory::methods::extend;
use eulerize::{Cost, Method, Options, Status, VertexId, Way};
use fastrand::Rng;

pub fn way(tail: usize, head: usize, cost: i64) -> Way {
    Way::new(VertexId::new(tail), VertexId::new(head), Cost::new(cost))
}

/// A graph in which the `allowed` arcs weigh 1.
pub fn graph(count: usize, arcs: &[(usize, usize)], allowed: &[(usize, usize)]) -> Instance {
    weighted(count, arcs, allowed.iter().map(|&(tail, head)| way(tail, head, 1)).collect())
}

/// A graph in which every arc is allowed and weighs 1.
pub fn unweighted(count: usize, arcs: &[(usize, usize)]) -> Instance {
    graph(count, arcs, &pairs(count).collect::<Vec<_>>())
}

/// Up to six vertices in up to four components, with loops, zero weights and forbidden arcs.
pub fn random_graph(rng: &mut Rng) -> Instance {
    let groups = rng.usize(1..=4);
    let count = rng.usize(groups..=6);
    let mut arcs: Vec<_> = (groups..count).map(|vertex| (vertex, vertex % groups)).collect();
    arcs.iter_mut().filter(|_| rng.bool()).for_each(|arc| *arc = (arc.1, arc.0));
    arcs.extend(pairs(count).filter(|(u, v)| u % groups == v % groups && rng.u8(..8) == 0));
    let density = rng.u8(3..=10);
    let allow = |(tail, head)| (rng.u8(..10) < density).then(|| way(tail, head, rng.i64(0..6)));
    weighted(count, &arcs, pairs(count).filter_map(allow).collect())
}

fn weighted(count: usize, arcs: &[(usize, usize)], allowed: Vec<Way>) -> Instance {
    let arcs = arcs.iter().map(|&(u, v)| (VertexId::new(u), VertexId::new(v))).collect();
    Instance::new(count, arcs, Weights::Listed(allowed)).unwrap()
}

pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count * count).map(move |pair| (pair / count, pair % count))
}

/// A proven answer by the given method.
#[track_caller]
pub fn extension(instance: &Instance, method: Method) -> Answer {
    let mut options = Options::default();
    (options.method, options.threads) = (method, 1);
    let answer = extend(instance, &options).unwrap();
    assert!(matches!(answer.status, Status::Optimal | Status::Infeasible), "{answer:?}");
    answer
}
