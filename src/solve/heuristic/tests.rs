use fastrand::Rng;

use super::neighbourhoods::Neighbourhoods;
use super::{HeuristicRun, complete, with_flips};
use crate::solve::formulation::Formulation;
use crate::solve::incumbent::Incumbent;
use crate::solve::instance::Augmentation;
use crate::solve::relax::Relaxation;
use crate::solve::samples::{KINDS, grid, presolve, unlimited};
use crate::solve::search::search;
use crate::solve::work::Deadline;

#[test]
fn a_better_tour_of_a_neighbourhood_makes_a_better_tour_of_the_whole() {
    let mut gains = 0;
    for seed in 0..8 {
        let mut rng = Rng::with_seed(seed);
        let presolved = presolve(&grid(KINDS[seed as usize % 4], 30, 300, &mut rng));
        let (instance, monitor) = (&presolved.instance, &unlimited());
        let deadline = &Deadline::strict(monitor);
        let mut run = HeuristicRun::new(&mut rng, deadline, 0);
        let relaxed = Relaxation::new(instance, deadline);
        let Some(first) = relaxed.and_then(|r| complete(instance, &r, &mut run)) else { continue };
        let incumbent = Incumbent::new(instance, monitor);
        incumbent.offer(first);
        let mut neighbourhoods = Neighbourhoods::new(&incumbent, presolved.terminal_count, rng);
        for _ in 0..3 {
            let (part, before) = (neighbourhoods.next().unwrap(), monitor.cost().unwrap());
            let inside = search(&part.instance, None, &Deadline::for_first_tour(&unlimited()));
            let inside = inside.unwrap().unwrap();
            neighbourhoods.splice(&part, &inside);
            let best = incumbent.best().unwrap();
            assert!(inside.cost <= part.cost && instance.is_feasible(&best), "seed {seed}");
            let recounted = Augmentation::new(instance, best.travel, best.flipped);
            assert_eq!(recounted.cost, before - part.cost + inside.cost);
            gains += usize::from(best.cost < before);
        }
    }
    assert!(gains > 5, "{gains}");
}

#[test]
fn an_optimal_tour_is_rebuilt_from_its_outline_after_presolve() {
    let mut count = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 4], 14, 12, &mut rng);
        let (original, presolved) = (Formulation::new(&problem).instance, presolve(&problem));
        let best = search(&original, None, &Deadline::for_first_tour(&unlimited())).unwrap();
        let Some(best) = best.filter(|_| !original.undirected) else { continue };
        let ((flipped, used), monitor) = (presolved.outline(&original, &best), &unlimited());
        let deadline = &Deadline::strict(monitor);
        let run = &mut HeuristicRun::new(&mut rng, deadline, 0);
        let rebuilt = with_flips(&presolved.instance, flipped, &used, run).unwrap();
        assert_eq!(rebuilt.cost, best.cost, "seed {seed}");
        count += 1;
    }
    assert!(count > 100, "{count}");
}
