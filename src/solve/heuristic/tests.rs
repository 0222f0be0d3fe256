use fastrand::Rng;

use super::construct::reroot;
use super::{HeuristicRun, complete, with_flips};
use crate::model::Problem;
use crate::solve::formulation::Formulation;
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::relax::Relaxation;
use crate::solve::samples::{KINDS, grid, presolve, unlimited, way};
use crate::solve::search::search;
use crate::solve::work::Deadline;

pub fn first_tour(instance: &Instance, rng: &mut Rng) -> Option<Augmentation> {
    let monitor = &unlimited();
    let deadline = &Deadline::strict(monitor);
    let relaxed = Relaxation::new(instance, deadline)?;
    complete(instance, &relaxed, &mut HeuristicRun::new(rng, deadline, 0))
}

#[test]
fn rerooting_closes_a_chain_of_trips_out_and_back_to_a_ring() {
    // Twelve villages 10 apart, but 15 between the last and the first, and 1 more the other way.
    let mut problem = Problem::with_vertices(12);
    for village in 0..12 {
        let (next, cost) = ((village + 1) % 12, if village == 11 { 15 } else { 10 });
        problem.add_arc(way(village, next, cost));
        problem.add_arc(way(next, village, cost + 1));
        problem.add_task(way(village, village, 0));
    }
    let (instance, monitor) = (&Formulation::new(&problem).instance, &unlimited());
    let travel = instance.arcs.iter().map(|arc| u32::from(arc.cost < 15)).collect();
    let chain = Augmentation::new(instance, travel, Vec::new());
    assert!(instance.is_feasible(&chain) && chain.cost == 231);
    for seed in 0..20 {
        let (rng, deadline) = (&mut Rng::with_seed(seed), &Deadline::strict(monitor));
        let ring =
            reroot(instance, &chain, &mut HeuristicRun::new(rng, deadline, 1 << 40)).unwrap();
        assert!(instance.is_feasible(&ring));
        assert!([125, 137].contains(&ring.cost), "seed {seed}");
    }
}

#[test]
fn rerooting_keeps_a_tour_a_tour_and_never_makes_it_dearer() {
    let mut gains = 0;
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let presolved = presolve(&grid(KINDS[seed as usize % 5], 20, 60, &mut rng));
        let (instance, monitor) = (&presolved.instance, &unlimited());
        let Some(first) = first_tour(instance, &mut rng) else { continue };
        let deadline = &Deadline::strict(monitor);
        let run = &mut HeuristicRun::new(&mut rng, deadline, 1 << 40);
        let Some(tour) = reroot(instance, &first, run) else { continue };
        assert!(instance.is_feasible(&tour) && tour.cost <= first.cost, "seed {seed}");
        gains += usize::from(tour.cost < first.cost);
    }
    assert!(gains > 10, "{gains}");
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
