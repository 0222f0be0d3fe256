//! The polynomial cases: directed or not, simple or not, weighted or not.

use eulerize::theory::extension::{
    Components, Instance, Points, Weights, check, solve_connected, solve_unweighted_multigraph,
    solve_unweighted_simple,
};
use eulerize::theory::methods::extend;
use eulerize::{Cost, Error, Method, VertexId, Way};
use fastrand::Rng;

use super::exhaustive::optimum;
use super::samples::{
    Arcs, arcs, proven, random_instance, random_list, random_points, random_simple, using, written,
};

/// The same instance with its allowed arcs listed.
fn listed(instance: &Instance) -> Instance {
    let weights = Weights::Listed(instance.allowed_arcs().collect());
    let mut copy = Instance::new(instance.vertex_count(), instance.arcs().into(), weights).unwrap();
    if !instance.is_directed() {
        copy = copy.undirected().unwrap();
    }
    if instance.is_simple() { copy.simple().unwrap() } else { copy }
}

fn is_connected(instance: &Instance) -> bool {
    Components::new(instance).count() == 1
}

#[test]
fn unweighted_multigraphs() {
    for seed in 0..500 {
        let sample = random_instance(seed);
        let directed =
            Instance::new(sample.vertex_count(), sample.arcs().into(), Weights::Unit).unwrap();
        for instance in [directed.clone().undirected().unwrap(), directed] {
            let answer = solve_unweighted_multigraph(&instance, &using(Method::Auto)).unwrap();
            assert_eq!(proven(&instance, &answer), optimum(&instance), "seed {seed}");
        }
    }
}

#[test]
fn connected_multigraphs() {
    let samples = (0..3000).map(random_instance).filter(is_connected);
    for instance in samples.flat_map(|i| i.clone().undirected().into_iter().chain([i])) {
        let answer = solve_connected(&instance, &using(Method::Auto)).unwrap();
        assert_eq!(proven(&instance, &answer), optimum(&instance), "{instance:?}");
    }
}

#[test]
fn small_simple_graphs() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let directed = rng.bool();
        let n = rng.usize(1..=if directed { 4 } else { 6 });
        let weights = match rng.usize(..4) {
            0 => random_list(&mut rng, n),
            1 if directed => Weights::Points(random_points(&mut rng, n)),
            _ => Weights::Unit,
        };
        let density = rng.f64();
        let instance = random_simple(&mut rng, n, directed, density, weights);
        match extend(&instance, &using(Method::Auto)) {
            Ok(answer) => assert_eq!(proven(&instance, &answer), optimum(&instance), "seed {seed}"),
            Err(error) => {
                assert!(matches!(error, Error::Unsupported(_)), "seed {seed}");
                assert!(*instance.weights() != Weights::Unit && !is_connected(&instance));
            }
        }
    }
}

/// A graph with a few vertices that are joined to nearly all others, beside some small components.
fn with_hubs(rng: &mut Rng, directed: bool) -> Instance {
    let (n, hubs, density) = (rng.usize(5..40), rng.usize(..6), rng.f64().powi(3));
    let all = random_simple(rng, n, directed, 1.0, Weights::Unit);
    let chance = |(u, v): (VertexId, VertexId)| match u.index() {
        u if u < hubs => 0.95,
        _ if v.index() < hubs => 0.3,
        _ => density,
    };
    let given = all.arcs().iter().copied().filter(|&arc| rng.f64() < chance(arc)).collect();
    let instance =
        Instance::new(n + rng.usize(..3) * rng.usize(..4), given, Weights::Unit).unwrap();
    if directed { instance } else { instance.undirected().unwrap() }.simple().unwrap()
}

#[test]
fn the_implicit_complement_agrees_with_the_listed_one() {
    let mut detours = 0;
    for seed in 0..1500 {
        let instance = with_hubs(&mut Rng::with_seed(seed), seed % 2 == 0);
        let answer = solve_unweighted_simple(&instance, &using(Method::Auto)).unwrap();
        let (cost, components) = (proven(&instance, &answer), Components::new(&instance));
        if is_connected(&instance) {
            let explicit = listed(&instance);
            let expected = solve_connected(&explicit, &using(Method::Auto)).unwrap();
            assert_eq!(cost, proven(&explicit, &expected), "seed {seed}");
            detours += usize::from(cost > Some(components.imbalance() as i64));
        }
    }
    assert!(detours > 100, "only {detours} samples need more than b arcs");
}

#[test]
fn points_agree_with_their_listed_arcs() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let (n, dimensions, span) = (rng.usize(2..120), rng.usize(1..=5), rng.i64(2..9));
        let coordinates = (0..n * dimensions).map(|_| rng.i64(0..span)).collect();
        let points = Points::new(dimensions, coordinates).unwrap();
        // A cycle through everything, and arcs of which all but the odd one can be undone.
        let id = VertexId::new;
        let mut given: Arcs = (0..n).map(|v| (id(v), id((v + 1) % n))).collect();
        let rises = |&(u, v): &_| points.of(u).iter().zip(points.of(v)).all(|(a, b)| a <= b);
        let mut arc = |_| (id(rng.usize(..n)), id(rng.usize(..n)));
        given.extend((0..seed as usize % 2).map(&mut arc));
        given.extend((0..8 * n).map(arc).filter(rises));
        let instance = Instance::new(n, given, Weights::Points(points)).unwrap();
        let costs = [listed(&instance), instance].map(|instance| {
            proven(&instance, &solve_connected(&instance, &using(Method::Auto)).unwrap())
        });
        assert_eq!(costs[0], costs[1], "seed {seed}");
        assert!(costs[0].is_some() || seed % 2 == 1);
    }
}

#[test]
fn two_balanced_components_of_a_simple_graph() {
    let (triangle, square) = ("01 12 20", "01 12 23 30");
    for (n, given, expected) in [
        (5, square, Some(3)),
        (6, "01 12 20 34 45 53", Some(4)),
        (4, triangle, None),
        (2, "", None),
    ] {
        let instance = written(n, given, "all").undirected().unwrap().simple().unwrap();
        let answer = extend(&instance, &using(Method::Auto)).unwrap();
        assert_eq!(proven(&instance, &answer), expected, "{given}");
    }
}

#[test]
fn the_checker_names_each_fault() {
    let instance = written(4, "01", "10 12 20 23 32 21");
    let fault = |instance: &Instance, added: &str, weight| {
        let added = arcs(added).into_iter().map(|(u, v)| Way::new(u, v, Cost::new(weight)));
        check(instance, &added.collect::<Vec<_>>()).unwrap_err().to_string()
    };
    assert_eq!(fault(&instance, "13", 1), "the arc from 1 to 3 is forbidden");
    assert_eq!(fault(&instance, "10", 0), "the arc from 1 to 0 has another weight");
    assert_eq!(fault(&instance, "12", 1), "vertex 0 is not balanced");
    assert_eq!(fault(&instance, "10 23 32", 1), "vertex 2 is cut off from vertex 0");
    let simple = instance.undirected().unwrap().simple().unwrap();
    assert_eq!(fault(&simple, "10", 1), "the arc from 1 to 0 is there already");
}

#[test]
fn inconsistent_instances_are_refused() {
    let negative = Way::new(VertexId::new(0), VertexId::new(1), Cost::new(-1));
    assert!(Instance::new(2, arcs("02"), Weights::Unit).is_err());
    assert!(Instance::new(2, Vec::new(), Weights::Listed(vec![negative])).is_err());
    assert!(
        Instance::new(2, Vec::new(), Weights::Points(Points::new(1, vec![7]).unwrap())).is_err()
    );
    assert!(Points::new(2, vec![1, 2, 3]).is_err());
    assert!(written(2, "01 01", "all").simple().is_err());
    assert!(written(2, "01 10", "all").simple().unwrap().undirected().is_err());
}
