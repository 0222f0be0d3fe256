//! Both solvers when they are stopped, near the limit of costs, and under options that do not
//! apply.

use std::time::Duration;

use eulerize::theory::matching::{self, Algorithm};
use eulerize::theory::switches::{self, Position, SwitchSetCover};
use eulerize::{Cost, Options, Status};
use fastrand::Rng;

use super::samples::{
    cheapest_cover, lightest_matching, matching, random_matching, random_switches,
};
use crate::sandbox::Sandbox;

fn without_time() -> Options {
    let mut options = Options::default();
    options.time_limit = Some(Duration::ZERO);
    options
}

#[test]
fn a_matching_that_is_stopped_in_the_rules_claims_nothing() {
    // The sizes stop it before each of the passes in turn.
    for side in (4000..70_000).step_by(3000) {
        let cells: Vec<_> = (0..side).map(|vertex| vertex % 2).collect();
        let edges: Vec<_> = (0..side).flat_map(|v| [(v, v, 0), (v, v ^ 1, 1)]).collect();
        let instance = matching([&cells, &cells], &edges, &[[0, 1]]);
        let answer = matching::solve(&instance, Algorithm::Auto, &without_time()).unwrap();
        assert_eq!((answer.status, answer.cost), (Status::Unknown, None), "{side}");
        assert!(answer.lower_bound <= Cost::new(2), "{side}");
    }
}

#[test]
fn a_cover_that_is_stopped_in_its_preprocessing_claims_nothing() {
    let mut instance = SwitchSetCover::new(50_000);
    (0..50_000).for_each(|colour| _ = instance.add_switch([Position::new([colour])]));
    let answer = switches::solve(&instance, &without_time()).unwrap();
    assert_eq!((answer.status, answer.lower_bound), (Status::Unknown, Cost::ZERO));
}

#[test]
fn matchings_whose_weights_add_up_to_the_limit_are_exact() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let light = random_matching(rng, 6, 2..=4);
        let share = Cost::LIMIT.units() / light.edges().len() as i64;
        let mut weight = || [share - rng.i64(0..3), rng.i64(0..=share)][seed as usize % 2];
        let edges: Vec<_> = light.edges().iter().map(|e| (e.left, e.right, weight())).collect();
        let instance = matching([light.left_cells(), light.right_cells()], &edges, light.joins());
        let best = lightest_matching(&instance);
        for algorithm in [Algorithm::Auto, Algorithm::Guess, Algorithm::BranchAndBound] {
            let answer = matching::solve(&instance, algorithm, &Options::default()).unwrap();
            let bound = best.unwrap_or(Cost::new(i64::MAX));
            assert_eq!((answer.cost, answer.lower_bound), (best, bound), "seed {seed}");
        }
    }
}

#[test]
fn covers_whose_costs_add_up_to_the_limit_are_exact() {
    for seed in 0..500 {
        let instance = random_switches(&mut Rng::with_seed(seed), 5, Cost::LIMIT.units() / 20);
        let (answer, best) =
            (switches::solve(&instance, &Options::default()).unwrap(), cheapest_cover(&instance));
        let bound = best.unwrap_or(Cost::new(i64::MAX));
        assert_eq!((answer.cost, answer.lower_bound), (best, bound), "seed {seed}");
    }
}

#[test]
fn limits_on_cost_are_refused_without_costs() {
    let sandbox = Sandbox::with("free.json", r#"{"colours": ["a"], "switches": [[["a"]]]}"#);
    sandbox.write("dear.json", r#"{"colours": ["a"], "switches": [[["a"]]], "costs": [[2]]}"#);
    sandbox.refuses("cover free.json --budget 1", &["--budget does not apply"]);
    sandbox.refuses("cover free.json --gap 1", &["--gap does not apply"]);
    assert_eq!(sandbox.answer("cover dear.json --budget 1")["status"], "infeasible");
}
