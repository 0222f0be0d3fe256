//! The rules and algorithms for matchings, against exhaustive search and each other.

use std::time::Duration;

use eulerize::theory::matching::{
    Algorithm, ConjoiningMatching, Obstacle, apply_rules, component_in_cell_rule, degree_one_rule,
    signature_rule, solve,
};
use eulerize::{Cost, Error, Options, Status};
use fastrand::Rng;

use super::samples::{decorate, lightest_matching, matching, random_matching};

const GENERAL: [Algorithm; 3] = [Algorithm::Auto, Algorithm::Guess, Algorithm::BranchAndBound];

/// The proven optimum, after checking the matching that comes with it.
#[track_caller]
fn optimum(instance: &ConjoiningMatching, algorithm: Algorithm) -> Option<Cost> {
    let answer = solve(instance, algorithm, &Options::default()).unwrap();
    match answer.cost {
        None => assert_eq!(answer.status, Status::Infeasible),
        Some(cost) => {
            assert_eq!((answer.status, answer.lower_bound), (Status::Optimal, cost));
            assert_eq!(instance.check(&answer.edges).unwrap(), cost);
        }
    }
    assert!(algorithm == Algorithm::Auto || answer.method == algorithm.name());
    answer.cost
}

fn disjoint_cycles(rng: &mut Rng) -> ConjoiningMatching {
    let (mut ends, mut side) = (Vec::new(), 0);
    for _ in 0..rng.usize(1..=7) {
        let length = rng.usize(2..=3);
        ends.extend((0..length).flat_map(|v| [v, (v + 1) % length].map(|w| (side + v, side + w))));
        side += length;
    }
    decorate(rng, side, &ends)
}

/// Too large for exhaustive search, with rare and dear edges for the joins.
fn with_dear_joins(rng: &mut Rng) -> ConjoiningMatching {
    let [left, right] = [(); 2].map(|()| (0..40).map(|_| rng.usize(..9)).collect::<Vec<_>>());
    let joins = [[0, 1], [2, 3], [4, 5], [6, 7], [1, 8]];
    let edge = |place: usize| {
        let (u, v) = (place % 40, if place < 40 { place } else { rng.usize(..40) });
        let is_dear = joins.contains(&[left[u].min(right[v]), left[u].max(right[v])]);
        (u, v, rng.i64(1..100) + 300 * i64::from(is_dear))
    };
    matching([&left, &right], &(0..200).map(edge).collect::<Vec<_>>(), &joins)
}

#[test]
fn the_checker_refuses_what_is_not_perfect_or_not_conjoining() {
    let edges = [(0, 0, 1), (1, 1, 2), (0, 1, 4), (1, 0, 8)];
    let instance = matching([&[0, 1], &[0, 1]], &edges, &[[1, 0]]);
    assert_eq!(instance.check(&[3, 2]).unwrap(), Cost::new(12));
    for wrong in [&[0, 1][..], &[2], &[1, 2], &[2, 3, 3], &[2, 4]] {
        assert!(instance.check(wrong).is_err(), "{wrong:?}");
    }
}

#[test]
fn general_algorithms_agree_with_exhaustive_search() {
    for seed in 0..1200 {
        let instance = random_matching(&mut Rng::with_seed(seed), 7, 2..=5);
        let right = lightest_matching(&instance);
        for algorithm in GENERAL {
            assert_eq!(optimum(&instance, algorithm), right, "seed {seed}, {algorithm:?}");
        }
    }
}

#[test]
fn general_algorithms_agree_with_each_other_on_dear_joins() {
    for seed in 0..60 {
        let instance = with_dear_joins(&mut Rng::with_seed(seed));
        let found = GENERAL.map(|algorithm| optimum(&instance, algorithm));
        assert_eq!(found, [found[0]; 3], "seed {seed}");
    }
}

#[test]
fn the_forest_algorithm_agrees_with_exhaustive_search() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let side = rng.usize(1..8);
        let mut ends: Vec<_> = (0..side).filter(|_| rng.u8(..20) > 0).map(|v| (v, v)).collect();
        ends.extend((1..side).map(|left| (left, rng.usize(..left))));
        let forest = decorate(&mut rng, side, &ends);
        assert_eq!(optimum(&forest, Algorithm::Forest), lightest_matching(&forest), "seed {seed}");
    }
}

#[test]
fn the_degree_two_algorithm_agrees_with_exhaustive_search() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        for instance in [random_matching(&mut rng, 9, 1..=2), disjoint_cycles(&mut rng)] {
            let right = lightest_matching(&instance);
            for algorithm in [Algorithm::DegreeTwo, Algorithm::BranchAndBound] {
                assert_eq!(optimum(&instance, algorithm), right, "seed {seed}, {algorithm:?}");
            }
        }
    }
}

#[test]
fn special_algorithms_refuse_other_graphs() {
    let edges: Vec<_> = (0..9).map(|pair| (pair / 3, pair % 3, 1)).collect();
    let complete = matching([&[0, 0, 0], &[1, 1, 1]], &edges, &[]);
    for algorithm in [Algorithm::Forest, Algorithm::DegreeTwo] {
        let refusal = solve(&complete, algorithm, &Options::default());
        assert!(matches!(refusal, Err(Error::Unsupported(_))), "{algorithm:?}");
    }
}

#[test]
fn each_rule_keeps_the_optimum_and_lifts() {
    let rules = [degree_one_rule, component_in_cell_rule, signature_rule, apply_rules];
    let mut shrunk = [0; 4];
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        for instance in [random_matching(&mut rng, 6, 1..=3), disjoint_cycles(&mut rng)] {
            let right = lightest_matching(&instance);
            for (place, rule) in rules.iter().enumerate() {
                let reduced = rule(&instance).unwrap();
                let rest = lightest_matching(&reduced.instance);
                assert_eq!(rest.map(|cost| cost + reduced.weight), right, "seed {seed}, {place}");
                if right.is_some() {
                    let answer = solve(&reduced.instance, Algorithm::Guess, &Options::default());
                    let lifted = reduced.lift(&answer.unwrap().edges).unwrap();
                    assert_eq!(instance.check(&lifted).ok(), right, "seed {seed}, {place}");
                    shrunk[place] +=
                        u32::from(reduced.instance.vertex_count() < instance.vertex_count());
                }
            }
        }
    }
    assert!(shrunk.iter().all(|&count| count > 50), "{shrunk:?}");
}

#[test]
fn two_joins_leave_ten_cycles_with_different_signatures() {
    let mut instance = matching([&[], &[]], &[], &[[0, 1], [0, 2]]);
    for (first, second) in (0..4).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        // Each join has a stretch of four vertices. A vertex in its cell is left by both matchings,
        // and two neighbours by only one.
        let mut cells = [0; 8];
        for join in 0..2 {
            let places: &[usize] = match (first >> join & 1, second >> join & 1) {
                (1, 1) => &[1],
                (1, 0) => &[1, 2],
                (0, 1) => &[2, 3],
                _ => &[],
            };
            places.iter().for_each(|place| cells[4 * join + place] = join + 1);
        }
        let start = instance.left_cells().len();
        for pair in 0..4 {
            instance.add_left(cells[2 * pair]);
            instance.add_right(cells[2 * pair + 1]);
            instance.add_edge(start + pair, start + pair, Cost::ZERO);
            instance.add_edge(start + (pair + 1) % 4, start + pair, Cost::ZERO);
        }
    }
    assert_eq!(signature_rule(&instance).unwrap().instance.vertex_count(), 10 * 8);
}

#[test]
fn the_signature_rule_leaves_no_more_cycles_than_there_are_signatures() {
    for seed in 0..300 {
        let reduced = signature_rule(&disjoint_cycles(&mut Rng::with_seed(seed))).unwrap().instance;
        let sets = 1 << reduced.joins().len();
        assert!(reduced.vertex_count() <= 6 * (sets * sets + sets) / 2, "seed {seed}");
    }
}

#[test]
fn a_join_that_is_left_when_the_graph_is_empty_rejects() {
    let instance = matching([&[1, 2], &[1, 2]], &[(0, 0, 0), (1, 1, 0)], &[[1, 2]]);
    assert_eq!(apply_rules(&instance).unwrap().obstacle, Some(Obstacle::Unjoinable(1, 2)));
    assert_eq!(optimum(&instance, Algorithm::Forest), None);
}

#[test]
fn sides_of_different_sizes_have_no_perfect_matching() {
    let instance = matching([&[0], &[0, 0]], &[(0, 0, 1), (0, 1, 1)], &[]);
    let answer = solve(&instance, Algorithm::Auto, &Options::default()).unwrap();
    assert_eq!(answer.obstacle, Some(Obstacle::UnequalSides(1, 2)));
}

#[test]
fn a_budget_is_decided_at_the_optimum() {
    for seed in 0..300 {
        let instance = random_matching(&mut Rng::with_seed(seed), 7, 2..=4);
        let Some(right) = lightest_matching(&instance) else { continue };
        for algorithm in GENERAL {
            let mut options = Options::default();
            options.budget = Some(right);
            assert_eq!(solve(&instance, algorithm, &options).unwrap().cost, Some(right));
            options.budget = Some(right - Cost::new(1));
            let answer = solve(&instance, algorithm, &options).unwrap();
            assert_eq!(answer.status, Status::Infeasible, "seed {seed}, {algorithm:?}");
            assert!(answer.lower_bound <= right, "seed {seed}, {algorithm:?}");
        }
    }
}

#[test]
fn a_search_that_ends_early_has_a_true_bound() {
    for seed in 0..30 {
        let instance = with_dear_joins(&mut Rng::with_seed(seed));
        let Some(right) = optimum(&instance, Algorithm::Auto) else { continue };
        for (algorithm, is_timed) in GENERAL.into_iter().flat_map(|a| [(a, false), (a, true)]) {
            let mut options = Options::default();
            options.gap_percent = 3.0;
            options.time_limit = is_timed.then_some(Duration::ZERO);
            let answer = solve(&instance, algorithm, &options).unwrap();
            assert!(answer.lower_bound <= right, "seed {seed}, {algorithm:?}");
            assert_eq!(instance.check(&answer.edges).ok(), answer.cost, "seed {seed}");
            assert!(is_timed || answer.cost.is_some(), "seed {seed}, {algorithm:?}");
        }
    }
}

#[test]
fn invalid_instances_are_errors() {
    let mut unknown_cell = matching([&[0], &[0]], &[(0, 0, 1)], &[]);
    unknown_cell.add_join(0, 7);
    let cases = [
        (unknown_cell, "no cell 7"),
        (matching([&[0], &[0]], &[(0, 1, 1)], &[]), "does not exist"),
        (matching([&[0], &[0]], &[(0, 0, -1)], &[]), "negative"),
        (matching([&[0], &[0]], &[(0, 0, i64::MAX)], &[]), "too large"),
        (matching([&[0], &[0]], &[(0, 0, 1)], &[[0, 0]]), "two different cells"),
    ];
    for (instance, cause) in cases {
        let error = solve(&instance, Algorithm::Auto, &Options::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
