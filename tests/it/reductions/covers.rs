//! From set cover to switches, their composition, and on to points.

use eulerize::theory::reductions::{
    SetCover, or_composition, points_to_extension, set_cover_to_switches, switches_to_points,
    weighted_set_cover_to_switches,
};
use eulerize::theory::switches::{SwitchSetCover, solve};
use eulerize::{Cost, Method, Options, Status};
use fastrand::Rng;

use super::samples::extension;
use crate::matching::samples::{cheapest_cover, random_switches, switches};

fn random_set_cover(rng: &mut Rng) -> SetCover {
    let (elements, sets) = (rng.usize(..=12), rng.usize(..=10));
    let set = |_| ((0..elements).filter(|_| rng.u8(..3) == 0).collect(), Cost::new(rng.i64(0..9)));
    SetCover::new(elements, (0..sets).map(set).collect()).unwrap()
}

/// The size and the cost of every cover.
fn all_covers(cover: &SetCover) -> impl Iterator<Item = (usize, Cost)> {
    (0..1_u32 << cover.sets().len()).filter_map(|bits| {
        let sets: Vec<_> = (0..cover.sets().len()).filter(|set| bits >> set & 1 == 1).collect();
        Some((sets.len(), cover.cost_of(&sets)?))
    })
}

fn positions(instance: &SwitchSetCover) -> Option<Vec<usize>> {
    let answer = solve(instance, &Options::default()).unwrap();
    assert!(matches!(answer.status, Status::Optimal | Status::Infeasible));
    answer.cost.map(|_| answer.positions)
}

#[test]
fn k_switches_have_a_cover_exactly_if_k_sets_do() {
    for seed in 0..300 {
        let cover = random_set_cover(&mut Rng::with_seed(seed));
        let fewest = all_covers(&cover).map(|(size, _)| size).min();
        for most in 0..=5 {
            let reduction = set_cover_to_switches(&cover, most).unwrap();
            assert_eq!(reduction.instance.switches().len(), most.min(cover.sets().len()));
            let sets = positions(&reduction.instance).map(|found| reduction.lift(&found).unwrap());
            assert_eq!(sets.is_some(), fewest.is_some_and(|size| size <= most), "seed {seed}");
            assert!(sets.is_none_or(|sets| sets.len() <= most && cover.cost_of(&sets).is_some()));
        }
    }
}

#[test]
fn switches_with_costs_keep_the_cheapest_cover() {
    for seed in 0..400 {
        let cover = random_set_cover(&mut Rng::with_seed(seed));
        let reduction = weighted_set_cover_to_switches(&cover);
        let sets = positions(&reduction.instance).map(|found| reduction.lift(&found).unwrap());
        let right = all_covers(&cover).map(|(_, cost)| cost).min();
        assert_eq!(sets.map(|sets| cover.cost_of(&sets).unwrap()), right, "seed {seed}");
    }
}

#[test]
fn the_composition_is_the_or_of_its_parts_and_keeps_its_size() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(..=6);
        let mut parts = Vec::new();
        while parts.len() < count {
            let part = random_switches(&mut rng, 3, seed as i64 % 2 * 5);
            parts.extend((cheapest_cover(&part).is_none() || rng.u8(..5) == 0).then_some(part));
        }
        let reduction = or_composition(&parts).unwrap();
        let lifted = positions(&reduction.instance).map(|found| reduction.lift(&found).unwrap());
        let cost = lifted.map(|(part, choice)| parts[part].check(&choice).unwrap());
        assert_eq!(cost, parts.iter().filter_map(cheapest_cover).min(), "seed {seed}");

        let k = parts.iter().map(|part| part.switches().len()).fold(1, usize::max);
        let c = parts.iter().map(SwitchSetCover::colour_count).fold(0, usize::max);
        let bits = (0..).find(|bits| 1 << bits >= count).unwrap();
        assert_eq!(reduction.instance.switches().len(), k + bits);
        assert_eq!(reduction.instance.colour_count(), c + 2 * k * bits);
    }
}

#[test]
fn three_instances_need_two_bits() {
    let parts = [0, 0, 1].map(|colour| switches(2, &[&[&[colour]], &[&[colour]]]));
    assert_eq!(cheapest_cover(&or_composition(&parts).unwrap().instance), None);
}

#[test]
fn points_have_an_extension_within_the_budget_exactly_if_the_switches_have_a_cover() {
    for seed in 0..400 {
        let cover = random_switches(&mut Rng::with_seed(seed), 3, 0);
        let right = cheapest_cover(&cover);
        let reduction = switches_to_points(&cover).unwrap();
        let listed = switches_to_points(&cover).unwrap().then(points_to_extension).unwrap();
        for reduction in [reduction, listed] {
            let answer = extension(&reduction.instance, Method::Dynamic);
            let lifted = answer.cost.map(|_| reduction.lift(&answer.added).unwrap());
            assert_eq!(lifted.map(|choice| cover.check(&choice).unwrap()), right, "seed {seed}");
            assert!(answer.added.len() <= (cover.colour_count() + 1) * cover.switches().len());
        }
    }
}

#[test]
fn a_colour_in_no_position_leaves_the_points_without_an_extension() {
    let reduction = switches_to_points(&switches(2, &[&[&[0]]])).unwrap();
    assert_eq!(extension(&reduction.instance, Method::Auto).cost, None);
}
