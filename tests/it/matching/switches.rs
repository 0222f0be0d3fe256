//! The solver for Switch Set Cover.

use eulerize::theory::switches::{Position, SwitchSetCover, solve};
use eulerize::{Cost, Options, Status};
use fastrand::Rng;

use super::samples::{cheapest_cover, random_switches, switches};

#[test]
fn the_checker_refuses_what_is_no_cover() {
    let instance = switches(2, &[&[&[0], &[1]], &[&[0]]]);
    assert_eq!(instance.check(&[1, 0]).unwrap(), Cost::ZERO);
    for wrong in [&[0, 0][..], &[1], &[1, 1], &[1, 0, 0]] {
        assert!(instance.check(wrong).is_err(), "{wrong:?}");
    }
}

#[test]
fn covers_agree_with_exhaustive_search() {
    let mut refuted_by_search = 0;
    for seed in 0..3000 {
        let dearest = [0, 3, 100][seed as usize % 3];
        let instance = random_switches(&mut Rng::with_seed(seed), 6, dearest);
        let answer = solve(&instance, &Options::default()).unwrap();
        let right = cheapest_cover(&instance);
        let status = if right.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((answer.status, answer.cost), (status, right), "seed {seed}");
        assert_eq!(instance.check(&answer.positions).ok(), right, "seed {seed}");
        refuted_by_search += u32::from(right.is_none() && answer.method != "rules");
    }
    assert!(refuted_by_search > 100, "{refuted_by_search}");
}

#[test]
fn forty_switches_cannot_light_forty_one_colours_one_at_a_time() {
    for skips_own in [false, true] {
        let mut instance = SwitchSetCover::new(41);
        for switch in 0..40 {
            let colours = (0..41).filter(|&colour| !skips_own || colour != switch);
            instance.add_switch(colours.map(|colour| Position::new([colour])));
        }
        assert_eq!(solve(&instance, &Options::default()).unwrap().status, Status::Infeasible);
    }
}

#[test]
fn a_colour_that_does_not_exist_is_an_error() {
    let error = solve(&switches(2, &[&[&[0, 2]]]), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("no colour 2"), "{error}");
}
