//! The constructions that start or end with an advice.

use std::ops::ControlFlow;

use eulerize::theory::advice::{Advice, Hint, for_each_minimal_connecting_advice, solve_eea};
use eulerize::theory::extension::{Components, Instance};
use eulerize::theory::matching::{Algorithm, ConjoiningMatching, solve};
use eulerize::theory::reductions::{
    Advised, Heeding, Reduction, Target, advice_to_extension, advice_to_matching, kernel,
    matching_to_advice, pad_cells,
};
use eulerize::{Cost, Error, Method, Options, Status};
use fastrand::Rng;

use super::samples::{extension, graph, random_graph, unweighted};
use crate::matching::samples::{lightest_matching, matching, random_matching};

fn all_advice(components: usize) -> Vec<Advice> {
    let mut all = Vec::new();
    _ = for_each_minimal_connecting_advice(components, |advice| {
        all.push(advice.clone());
        ControlFlow::<()>::Continue(())
    });
    all
}

/// Seeded instances, each with a minimal connecting advice.
fn samples(count: u64) -> impl Iterator<Item = (u64, Advised)> {
    let advices: Vec<_> = (0..=4).map(all_advice).collect();
    (0..count).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let instance = random_graph(&mut rng);
        let advice = rng.choice(&advices[Components::new(&instance).count()]).unwrap();
        (seed, Advised::new(instance, advice.clone()))
    })
}

fn with_paths(instance: Instance, hints: &[&[usize]]) -> Advised {
    let hints = hints.iter().map(|hint| Hint::path(hint.iter().copied()).unwrap());
    Advised::new(instance, Advice::new(hints.collect()).unwrap())
}

/// By the thesis's own algorithm.
fn directly(advised: &Advised) -> Option<(Cost, Heeding)> {
    let mut options = Options::default();
    options.threads = 1;
    let answer = solve_eea(&advised.instance, &advised.advice, &options).unwrap();
    assert!(matches!(answer.status, Status::Optimal | Status::Infeasible));
    Some((answer.cost?, answer.into()))
}

/// Lifts an optimal solution, and checks that the result is valid and costs what it should.
#[track_caller]
fn lifted<To: Target + 'static>(
    advised: &Advised,
    reduction: &Reduction<To, Heeding>,
    (cost, solution): (Cost, &To::Solution),
) -> Cost {
    let total = advised.check(&reduction.lift(solution).unwrap()).unwrap();
    assert_eq!(total, cost + reduction.offset);
    total
}

fn through_matching(advised: &Advised) -> Option<Cost> {
    let reduction = advice_to_matching(advised).unwrap();
    let answer = solve(&reduction.instance, Algorithm::Auto, &Options::default()).unwrap();
    Some(lifted(advised, &reduction, (answer.cost?, &answer.edges)))
}

fn through_extension(advised: &Advised) -> Option<Cost> {
    let reduction = advice_to_extension(advised).unwrap();
    let answer = extension(&reduction.instance, Method::Auto);
    Some(lifted(advised, &reduction, (answer.cost?, &answer.added)))
}

fn through_kernel(advised: &Advised) -> Option<Cost> {
    let reduction = kernel(advised).unwrap();
    let (cost, heeding) = directly(&reduction.instance)?;
    Some(lifted(advised, &reduction, (cost, &heeding)))
}

fn through_advice(instance: &ConjoiningMatching) -> Option<Cost> {
    let reduction = matching_to_advice(instance).unwrap();
    let (cost, heeding) = directly(&reduction.instance)?;
    assert_eq!(instance.check(&reduction.lift(&heeding).unwrap()).unwrap(), cost);
    Some(cost)
}

#[test]
fn advice_to_matching_keeps_the_optimum_and_its_size() {
    for (seed, advised) in samples(1500) {
        let right = directly(&advised).map(|(cost, _)| cost);
        assert_eq!(through_matching(&advised), right, "seed {seed}");
        let (b, hints) =
            (Components::new(&advised.instance).imbalance(), advised.advice.hints().len());
        let reduction = advice_to_matching(&advised).unwrap();
        assert!(reduction.instance.joins().len() <= hints, "seed {seed}");
        assert!(
            reduction.instance.vertex_count() <= (2 * b + 2 * b * b * hints).max(2),
            "seed {seed}"
        );
    }
}

#[test]
fn advice_to_extension_keeps_the_optimum_and_adds_a_component_for_each_hint() {
    for (seed, advised) in samples(600) {
        let right = directly(&advised).map(|(cost, _)| cost);
        assert_eq!(through_extension(&advised), right, "seed {seed}");
        let before = Components::new(&advised.instance).count();
        let after = Components::new(&advice_to_extension(&advised).unwrap().instance).count();
        assert!(after <= before + advised.advice.hints().len(), "seed {seed}");
    }
}

#[test]
fn advice_that_does_not_connect_reduces_to_extension_but_not_to_matching() {
    for (seed, mut advised) in samples(300) {
        let Some((_, fewer)) = advised.advice.hints().split_first() else { continue };
        advised.advice = Advice::new(fewer.to_vec()).unwrap();
        let right = directly(&advised).map(|(cost, _)| cost);
        assert_eq!(through_extension(&advised), right, "seed {seed}");
        assert!(matches!(advice_to_matching(&advised), Err(Error::Unsupported(_))), "seed {seed}");
    }
}

#[test]
fn the_kernel_keeps_the_optimum_its_size_and_minimality() {
    for (seed, advised) in samples(1000) {
        let right = directly(&advised).map(|(cost, _)| cost);
        assert_eq!(through_kernel(&advised), right, "seed {seed}");
        let before = Components::new(&advised.instance);
        let (b, c) = (before.imbalance(), before.count());
        let Advised { instance, advice, .. } = kernel(&advised).unwrap().instance;
        assert!(instance.vertex_count() <= 2 * b + 2 * b * b * (c - 1) + 4 * c, "seed {seed}");
        assert!(advice.is_minimal_connecting(Components::new(&instance).count()), "seed {seed}");
        assert!(advice.hints().iter().all(|hint| hint.components().len() == 2), "seed {seed}");
    }
}

#[test]
fn padding_keeps_the_optimum_evens_the_cells_and_keeps_its_size() {
    for seed in 0..500 {
        let instance = random_matching(&mut Rng::with_seed(seed), 5, 1..=3);
        let reduction = pad_cells(&instance).unwrap();
        let (padded, right) = (&reduction.instance, lightest_matching(&instance));
        assert_eq!(lightest_matching(padded), right, "seed {seed}");
        let joins = instance.joins().len();
        assert!(padded.joins().len() <= 2 * joins && padded.cell_count() <= 2 * joins + 1);
        let mut sides = [padded.left_cells().to_vec(), padded.right_cells().to_vec()];
        sides.iter_mut().for_each(|cells| cells.sort_unstable());
        assert_eq!(sides[0], sides[1], "seed {seed}");
    }
}

#[test]
fn matching_to_advice_keeps_the_optimum_and_connects() {
    for seed in 0..500 {
        let instance = random_matching(&mut Rng::with_seed(seed), 5, 1..=4);
        assert_eq!(through_advice(&instance), lightest_matching(&instance), "seed {seed}");
        let advised = matching_to_advice(&instance).unwrap().instance;
        let components = Components::new(&advised.instance).count();
        assert!(components <= 2 * instance.joins().len() + 1, "seed {seed}");
        assert!(advised.advice.is_connecting(components), "seed {seed}");
    }
}

#[test]
fn the_examples_that_defeat_the_printed_constructions() {
    let backwards = graph(5, &[(0, 1), (3, 4)], &[(4, 2), (2, 0), (1, 3)]);
    let long = graph(6, &[(0, 1), (2, 3), (4, 5)], &[(1, 2), (2, 4), (3, 2), (5, 0)]);
    let cases = [
        ("a hint realised backwards", with_paths(backwards, &[&[0, 1, 2]]), Some(3)),
        ("a hint without ends", with_paths(unweighted(2, &[]), &[&[0, 1]]), None),
        ("shared ends", with_paths(unweighted(4, &[(0, 1)]), &[&[0, 1, 0], &[0, 2, 0]]), None),
        ("an inner component", with_paths(long, &[&[0, 1, 2]]), Some(4)),
    ];
    for (name, advised, right) in cases {
        for through in [through_extension, through_matching, through_kernel] {
            assert_eq!(through(&advised), right.map(Cost::new), "{name}");
        }
    }
}

#[test]
fn cells_are_neither_merged_nor_fused() {
    let edges = [(0, 0, 1), (1, 1, 1)];
    let with_idle_cell = matching([&[1, 2], &[3, 3]], &edges, &[[1, 2]]);
    let without_crossing = matching([&[0, 1], &[0, 1]], &edges, &[[0, 1]]);
    for instance in [with_idle_cell, without_crossing] {
        assert_eq!(lightest_matching(&pad_cells(&instance).unwrap().instance), None);
        assert_eq!(through_advice(&instance), None);
    }
}

#[test]
fn a_hint_over_a_missing_component_is_an_error() {
    let advised = with_paths(unweighted(2, &[]), &[&[0, 5]]);
    for error in [advice_to_extension(&advised).err(), advice_to_matching(&advised).err()] {
        assert!(error.unwrap().to_string().contains("component 5"));
    }
}
