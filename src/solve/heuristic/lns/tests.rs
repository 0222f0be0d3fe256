use fastrand::Rng;

use super::{Balls, Neighbourhood, Neighbourhoods, Rins};
use crate::solve::heuristic::tests::first_tour;
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::samples::{KINDS, grid, presolve, unlimited};
use crate::solve::search::search;
use crate::solve::work::Deadline;

fn best(instance: &Instance) -> Augmentation {
    search(instance, None, &Deadline::for_first_tour(&unlimited())).unwrap().unwrap()
}

/// Splices the best tour of a neighbourhood in, and checks that the whole is a tour of that cost.
fn improve(instance: &Instance, part: &Neighbourhood, tour: &mut Augmentation) {
    let inside = best(&part.instance);
    part.splice(&inside, tour);
    assert!(inside.cost <= part.cost && instance.is_feasible(tour));
    assert_eq!(*tour, Augmentation::new(instance, tour.travel.clone(), tour.flipped.clone()));
}

#[test]
fn a_better_tour_of_a_ball_makes_a_better_tour_of_the_whole() {
    let mut gains = 0;
    for seed in 0..8 {
        let mut rng = Rng::with_seed(seed);
        let presolved = presolve(&grid(KINDS[seed as usize % 4], 30, 300, &mut rng));
        let instance = &presolved.instance;
        let Some(mut tour) = first_tour(instance, &mut rng) else { continue };
        let mut whole = Neighbourhoods::new(instance);
        let mut balls = Balls::new(instance.vertex_count(), presolved.terminal_count);
        for _ in 0..3 {
            let (ball, before) = (balls.next(&whole, &mut rng).unwrap(), tour.cost);
            improve(instance, &whole.cut_out(&tour, &ball, |_, _| true, |_| 0), &mut tour);
            gains += usize::from(tour.cost < before);
        }
    }
    assert!(gains > 5, "{gains}");
}

#[test]
fn rins_reaches_the_optimum_if_the_lp_is_an_optimal_tour() {
    let mut gains = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let presolved = presolve(&grid(KINDS[seed as usize % 2], 14, 30, &mut rng));
        let instance = &presolved.instance;
        let Some(mut tour) = first_tour(instance, &mut rng) else { continue };
        let (optimum, before) = (best(instance), tour.cost);
        let (mut whole, mut rins) =
            (Neighbourhoods::new(instance), Rins::new(instance.vertex_count()));
        rins.follow(optimum.travel.iter().map(|&times| times.into()).collect());
        let Some(part) = rins.next(&mut whole, &tour) else { continue };
        assert!(part.instance.component_count <= instance.component_count);
        improve(instance, &part, &mut tour);
        assert_eq!(tour.cost, optimum.cost, "seed {seed}");
        gains += usize::from(tour.cost < before);
    }
    assert!(gains > 10, "{gains}");
}

#[test]
fn swaths_keep_the_tour_whole_and_their_sweep_ends_whatever_the_lp() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let presolved = presolve(&grid(KINDS[seed as usize % 4], 50, 120, &mut rng));
        let instance = &presolved.instance;
        let Some(mut tour) = first_tour(instance, &mut rng) else { continue };
        let (mut whole, mut rins) =
            (Neighbourhoods::new(instance), Rins::new(instance.vertex_count()));
        let blurred = |&times: &u32| if rng.u8(..20) == 0 { rng.f64() } else { times.into() };
        rins.follow(tour.travel.iter().map(blurred).collect());
        let mut swaths = 0;
        while let Some(part) = rins.next(&mut whole, &tour) {
            improve(instance, &part, &mut tour);
            swaths += 1;
            assert!(swaths < 20, "seed {seed}");
        }
        assert!(swaths > 0, "seed {seed}");
    }
}
