//! Hints, their realisations, and the enumeration of advice.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use eulerize::theory::advice::{
    Advice, Hint, check_heeded, determine_cycle, for_each_minimal_connecting_advice, min_path,
    solve_ee0ca, solve_eea,
};
use eulerize::theory::extension::{Components, shortest_path_closure};
use eulerize::theory::methods::extend_with_advice;
use eulerize::{Method, VertexId};
use fastrand::Rng;

use super::exhaustive::{optimum, optimum_heeding, trails_along};
use super::samples::{EXACT, pairs, proven, random_instance, using, written};

fn all_advice(component_count: usize) -> Vec<Advice> {
    let mut all = Vec::new();
    _ = for_each_minimal_connecting_advice(component_count, |advice| {
        all.push(advice.clone());
        ControlFlow::<()>::Continue(())
    });
    all
}

pub fn random_hint(rng: &mut Rng, component_count: usize) -> Hint {
    let mut route: Vec<_> = (0..component_count).collect();
    rng.shuffle(&mut route);
    route.truncate(rng.usize(2..=component_count.min(3)));
    match rng.usize(..4) {
        0 => Hint::cycle(route),
        1 => Hint::path(route.iter().chain(&route[..1]).copied()),
        _ => Hint::path(route),
    }
    .unwrap()
}

#[test]
fn the_enumeration_has_the_known_counts() {
    for (c, advice_count, hint_count) in
        [(1, 1, 0), (2, 4, 4), (3, 55, 19), (4, 1465, 79), (5, 62127, 377)]
    {
        let all = all_advice(c);
        let sets: BTreeSet<BTreeSet<_>> = all.iter().map(|a| a.hints().iter().collect()).collect();
        assert_eq!((all.len(), sets.len()), (advice_count, advice_count));
        assert_eq!(sets.iter().flatten().collect::<BTreeSet<_>>().len(), hint_count);
        for advice in &all {
            assert!(advice.is_minimal_connecting(c) && advice.hints().len() < c, "{advice:?}");
            assert!(Advice::new(advice.hints().to_vec()).is_ok(), "{advice:?}");
        }
    }
}

#[test]
fn the_best_advice_gives_the_optimum() {
    let advice = [0, 1, 2, 3].map(all_advice);
    for instance in (0..250).map(random_instance) {
        let Some(all) = advice.get(Components::new(&instance).count()) else { continue };
        let solve = |advice| solve_eea(&instance, advice, &using(Method::Advice)).unwrap();
        let best = all.iter().filter_map(|advice| proven(&instance, &solve(advice))).min();
        assert_eq!(best, optimum(&instance), "{instance:?}");
    }
}

#[test]
fn min_path_and_determine_cycle_find_the_lightest_trails() {
    for seed in 0..600 {
        let instance = random_instance(seed);
        let closure = shortest_path_closure(&instance).unwrap();
        if closure.components().count() < 2 {
            continue;
        }
        let hint = random_hint(&mut Rng::with_seed(seed), closure.components().count());
        let trails = trails_along(&instance, &hint);
        let lightest = |ends: &dyn Fn(VertexId, VertexId) -> bool| {
            let fitting = trails.iter().filter(|(trail, _)| ends(trail[0], trail[trail.len() - 1]));
            fitting.map(|&(_, cost)| cost).min()
        };
        for (from, to) in pairs(instance.vertex_count()) {
            let path =
                min_path(&closure, &hint, from, to).unwrap().map(|p| (p.vertices, p.cost.units()));
            assert_eq!(path.as_ref().map(|path| path.1), lightest(&|u, v| (u, v) == (from, to)));
            assert!(path.is_none_or(|path| trails.contains(&path)), "seed {seed}");
        }
        if hint.is_cycle() {
            let cycle = determine_cycle(&closure, &hint).unwrap();
            assert_eq!(cycle.as_ref().map(|cycle| cycle.cost.units()), lightest(&|u, v| u == v));
            assert!(cycle.is_none_or(|c| Hint::of(&c, closure.components()).unwrap() == hint));
        }
    }
}

#[test]
fn every_method_heeds_any_advice_at_the_least_cost() {
    let mut heeded = 0;
    for seed in 0..2000 {
        let (instance, mut rng) = (random_instance(seed), Rng::with_seed(seed));
        let closure = shortest_path_closure(&instance).unwrap();
        let c = closure.components().count();
        if !(2..=6).contains(&c) {
            continue;
        }
        let hints = (0..rng.usize(1..=2)).map(|_| random_hint(&mut rng, c)).collect();
        let Ok(advice) = Advice::new(hints) else { continue };
        let expected = optimum_heeding(&instance, advice.hints());
        heeded += usize::from(expected.is_some());
        for method in EXACT {
            let mut options = using(method);
            options.threads = 1 + seed as usize % 2;
            let answer = extend_with_advice(&instance, &advice, &options).unwrap();
            assert_eq!(proven(&instance, &answer), expected, "seed {seed}, {method:?}");
            if expected.is_some() {
                check_heeded(&closure, &advice, &answer.realizations, &answer.added).unwrap();
            }
        }
    }
    assert!(heeded > 100, "only {heeded} samples can heed their advice");
}

#[test]
fn a_hint_is_the_same_in_every_spelling() {
    assert_eq!(Hint::path([2, 0, 1]).unwrap(), Hint::path([1, 0, 2]).unwrap());
    assert_eq!(Hint::cycle([2, 0, 1, 3]).unwrap(), Hint::cycle([1, 0, 2, 3, 1]).unwrap());
    assert_ne!(Hint::path([0, 1, 0]).unwrap(), Hint::path([1, 0, 1]).unwrap());
    assert_ne!(Hint::path([0, 1, 0]).unwrap(), Hint::cycle([0, 1, 0]).unwrap());
}

#[test]
fn bad_advice_is_refused() {
    for route in [&[][..], &[0], &[0, 0], &[0, 1, 1], &[0, 1, 0, 2], &[0, 1, 2, 1]] {
        assert!(Hint::path(route.to_vec()).is_err() && Hint::cycle(route.to_vec()).is_err());
    }
    assert!(
        Advice::new(vec![Hint::path([0, 1, 2]).unwrap(), Hint::cycle([2, 1]).unwrap()]).is_err()
    );

    let (instance, options) = (written(3, "01", "all"), using(Method::Auto));
    let advice = |hint: eulerize::Result<Hint>| Advice::new(vec![hint.unwrap()]).unwrap();
    let error = extend_with_advice(&instance, &advice(Hint::path([0, 2])), &options).unwrap_err();
    assert!(error.to_string().contains("names component 2, but the graph has 2"), "{error}");
    assert!(solve_ee0ca(&instance, &advice(Hint::cycle([0, 1])), &options).is_err());
    assert!(solve_ee0ca(&instance, &Advice::default(), &options).is_err());
}

#[test]
fn trails_that_do_not_heed_the_advice_are_caught() {
    let instance = written(4, "01", "all");
    let closure = shortest_path_closure(&instance).unwrap();
    let advice = |routes: &[[usize; 3]]| {
        Advice::new(routes.iter().map(|&route| Hint::path(route).unwrap()).collect()).unwrap()
    };
    let solve = |route| solve_eea(&instance, &advice(&[route]), &using(Method::Advice)).unwrap();
    let (first, second) = (solve([0, 1, 0]), solve([0, 2, 0]));
    let fault = |routes: &[_], trails: &[_], added: &[_]| {
        check_heeded(&closure, &advice(routes), trails, added).unwrap_err().to_string()
    };
    assert!(fault(&[[0, 1, 0]], &[], &first.added).contains("no trail"));
    assert!(fault(&[[0, 2, 0]], &first.realizations, &first.added).contains("not followed"));
    assert!(fault(&[[0, 1, 0]], &first.realizations, &[]).contains("does not contain"));
    let trails = [first.realizations[0].clone(), second.realizations[0].clone()];
    let added = [first.added, second.added].concat();
    assert!(fault(&[[0, 1, 0], [0, 2, 0]], &trails, &added).contains("unused + vertex"));
}
