//! Splitting, closure, shortcutting and the structure theorem.

use eulerize::theory::advice::{check_heeded, structure};
use eulerize::theory::extension::{
    Components, Instance, Trail, Weights, check, shortcut, shortest_path_closure, split_vertices,
};
use eulerize::theory::methods::extend;
use eulerize::{Cost, Method, VertexId};

use super::exhaustive::{distances, optimum};
use super::samples::{proven, random_instance, using, written};

fn parameters(instance: &Instance) -> (usize, usize) {
    let components = Components::new(instance);
    (components.imbalance(), components.count())
}

#[test]
fn splitting_and_closure_keep_the_optimum_and_the_parameters() {
    for seed in 0..500 {
        let instance = random_instance(seed);
        let split = split_vertices(&instance).unwrap();
        assert!(split.instance.balances().iter().all(|balance| balance.abs() <= 1));
        assert!(split.origins.len() <= instance.vertex_count() + 2 * parameters(&instance).0);
        let closure = shortest_path_closure(&split.instance).unwrap();
        let weights = Weights::Listed(closure.arcs().unwrap());
        let closed =
            Instance::new(split.origins.len(), split.instance.arcs().into(), weights).unwrap();
        assert_eq!(parameters(&closed), parameters(&instance), "seed {seed}");

        let answer = extend(&closed, &using(Method::Dynamic)).unwrap();
        assert_eq!(proven(&closed, &answer), optimum(&instance), "seed {seed}");
        let lifted = split.lift(&closure.expand(answer.added.iter().map(|a| (a.tail, a.head))));
        assert_eq!(check(&instance, &lifted).ok(), answer.cost, "seed {seed}");
    }
}

#[test]
fn closed_weights_are_shortest_distances() {
    for instance in (0..300).map(random_instance) {
        let closure = shortest_path_closure(&instance).unwrap();
        for (tail, row) in distances(&instance).into_iter().enumerate() {
            let row: Vec<_> = row.into_iter().map(|weight| weight.map(Cost::new)).collect();
            assert_eq!(closure.weights_from(VertexId::new(tail)), row);
        }
    }
}

#[test]
fn shortcutting_drops_the_stops_between_those_kept() {
    let closure = shortest_path_closure(&written(5, "40", "01 12 23 34 02")).unwrap();
    let trail = [(0..5).map(VertexId::new).collect()];
    let short = &shortcut(&closure, &trail, |_, stop| stop.index() == 3).unwrap()[0];
    assert_eq!(
        (&short.vertices[..], short.cost),
        (&[0, 3, 4].map(VertexId::new)[..], Cost::new(3))
    );
    assert!(shortcut(&closure, &[[4, 0].map(VertexId::new).into()], |_, _| true).is_err());
}

#[test]
fn any_extension_shortcuts_to_few_long_trails() {
    for seed in 0..1500 {
        let instance = random_instance(seed);
        // Some extension that need not be cheap: the best one under other weights.
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut other: Vec<_> = instance.allowed_arcs().collect();
        other.iter_mut().for_each(|arc| arc.cost = Cost::new(rng.i64(0..4).pow(3)));
        let n = instance.vertex_count();
        let other = Instance::new(n, instance.arcs().into(), Weights::Listed(other)).unwrap();
        let mut added = extend(&other, &using(Method::SpanningTree)).unwrap().added;
        added.iter_mut().for_each(|arc| arc.cost = instance.weight(arc.tail, arc.head).unwrap());
        let Ok(cost) = check(&instance, &added) else { continue };

        let found = structure(&instance, &added).unwrap();
        let (b, c) = parameters(&instance);
        assert!(found.advice.is_minimal_connecting(c), "seed {seed}");
        assert!(found.realizations.len() < c);
        assert!(found.realizations.iter().all(|trail| trail.vertices.len() <= c + 1));
        let paths = found.realizations.iter().filter(|trail| !trail.is_cycle()).count();
        assert_eq!(paths + found.arcs.len(), b);
        let closure = shortest_path_closure(&instance).unwrap();
        let short =
            closure.expand(found.realizations.iter().flat_map(Trail::arcs).chain(found.arcs));
        assert!(check(&instance, &short).unwrap() <= cost, "seed {seed}");
        check_heeded(&closure, &found.advice, &found.realizations, &short).unwrap();
    }
}
