//! The exact methods against exhaustive search and each other, and under limits.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use eulerize::theory::extension::{Instance, Weights, check, euler_tour, unreachable_pair};
use eulerize::theory::methods::{Island, extend, solve_on_island};
use eulerize::{Cost, Error, Method, Options, Problem, Status, Step, VertexId, Way};
use fastrand::Rng;

use super::exhaustive::optimum;
use super::samples::{EXACT, arcs, pairs, proven, random_instance, using, written};

#[test]
fn every_method_finds_the_optimum() {
    let mut feasible = 0;
    for seed in 0..750 {
        let instance = random_instance(seed);
        let expected = optimum(&instance);
        feasible += usize::from(expected.is_some());
        assert!(expected.is_none() || unreachable_pair(&instance).unwrap().is_none());
        for method in EXACT {
            let answer = extend(&instance, &using(method)).unwrap();
            assert_eq!(proven(&instance, &answer), expected, "seed {seed}, {method:?}");
        }
    }
    assert!((350..700).contains(&feasible), "{feasible} of the samples have an extension");
}

#[test]
fn hard_undirected_instances_reach_the_optimum() {
    for seed in 0..600 {
        let Ok(instance) = random_instance(seed).undirected() else { continue };
        for method in [Method::Auto, Method::BranchAndCut] {
            let answer = extend(&instance, &using(method)).unwrap();
            assert_eq!(proven(&instance, &answer), optimum(&instance), "seed {seed}, {method:?}");
        }
    }
}

#[test]
fn a_budget_is_decided_at_the_optimum() {
    for seed in 0..200 {
        let instance = random_instance(seed);
        let Some(best) = optimum(&instance).filter(|&best| best > 0) else { continue };
        for method in EXACT {
            let mut options = using(method);
            options.budget = Some(Cost::new(best));
            let added = extend(&instance, &options).unwrap().added;
            assert_eq!(check(&instance, &added).unwrap().units(), best, "seed {seed}, {method:?}");
            options.budget = Some(Cost::new(best - 1));
            let answer = extend(&instance, &options).unwrap();
            assert_eq!((answer.status, answer.cost), (Status::Infeasible, None), "seed {seed}");
        }
    }
}

#[test]
fn the_tour_takes_every_arc_once() {
    for seed in 0..400 {
        let mut instance = random_instance(seed);
        if seed % 2 == 0 {
            let unweighted =
                Instance::new(instance.vertex_count(), instance.arcs().into(), Weights::Unit);
            instance = unweighted.unwrap().undirected().unwrap();
        }
        let answer = extend(&instance, &using(Method::Auto)).unwrap();
        let tour = euler_tour(&instance, &answer.added);
        assert_eq!(tour.is_some(), answer.cost.is_some());
        let Some(tour) = tour else { continue };
        let new = answer.added.iter().map(|arc| (arc.tail, arc.head));
        let mut unused: Vec<_> = instance.arcs().iter().copied().chain(new).map(Some).collect();
        for (&(_, from), &(arc, to)) in tour.last().into_iter().chain(&tour).zip(&tour) {
            let ends = unused[arc].take().expect("no arc is taken twice");
            assert!(ends == (from, to) || (!instance.is_directed() && ends == (to, from)));
        }
        assert!(unused.iter().all(Option::is_none), "seed {seed}");
    }
}

/// A grid of two-way streets, some free, with short required walks scattered over it.
fn streets(seed: u64, side: usize, walks: usize) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let mut problem = Problem::with_vertices(side * side);
    let apart = |u: usize, v: usize| (u / side).abs_diff(v / side) + (u % side).abs_diff(v % side);
    for (u, v) in pairs(side * side).filter(|(u, v)| apart(u.index(), v.index()) == 1) {
        problem.add_arc(Way::new(u, v, Cost::new(rng.i64(0..30))));
    }
    for _ in 0..walks {
        let mut here = VertexId::new(rng.usize(..side * side));
        for _ in 0..rng.usize(1..4) {
            let exits: Vec<_> = problem.arcs().iter().filter(|arc| arc.tail == here).collect();
            let exit = *exits[rng.usize(..exits.len())];
            problem.add_task(exit);
            here = exit.head;
        }
    }
    problem
}

/// The cost of a closed walk that does every task once.
fn walked(problem: &Problem, tour: &[Step]) -> Cost {
    let mut served = Vec::new();
    let mut way = |step: &Step| match *step {
        Step::Travel(arc) => problem.arcs()[arc.index()],
        Step::Serve { task, .. } => {
            served.push(task.index());
            problem.tasks()[task.index()].ways()[0]
        }
        _ => unreachable!(),
    };
    let ways: Vec<_> = tour.iter().map(&mut way).collect();
    assert!(ways.iter().zip(ways.iter().cycle().skip(1)).all(|(a, b)| a.head == b.tail));
    served.sort_unstable();
    assert!(served.into_iter().eq(0..problem.tasks().len()));
    ways.iter().map(|way| way.cost).sum()
}

#[test]
fn the_methods_agree_on_streets() {
    for seed in 0..48 {
        let problem = streets(seed, 6, seed as usize % 8);
        let costs = EXACT.map(|method| {
            let mut options = using(method);
            options.threads = 1 + seed as usize % 3;
            let solution = eulerize::solve(&problem, &options).unwrap();
            assert_eq!(solution.status, Status::Optimal, "seed {seed}, {method:?}");
            assert_eq!(solution.cost, Some(walked(&problem, &solution.tour)));
            solution.lower_bound
        });
        assert_eq!(costs, [costs[0]; 6], "seed {seed}");
    }
}

#[test]
fn a_stopped_search_has_a_route_and_a_true_bound() {
    for seed in 0..8 {
        let problem = streets(seed, 7, 6);
        let best = eulerize::solve(&problem, &Options::default()).unwrap().cost.unwrap();
        for method in &EXACT[2..] {
            let (mut options, bounds) = (using(*method), Arc::new(Mutex::new(Vec::new())));
            let seen = Arc::clone(&bounds);
            options.on_progress(move |progress| {
                let mut seen = seen.lock().unwrap();
                seen.push(progress.lower_bound);
                if seen.len() as u64 > seed {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            let solution = eulerize::solve(&problem, &options).unwrap();
            assert_eq!(solution.cost, Some(walked(&problem, &solution.tour)));
            assert!(solution.lower_bound <= best, "seed {seed}, {method:?}");
            assert!(bounds.lock().unwrap().iter().all(|&bound| bound <= best));
        }
    }
}

#[test]
fn a_named_method_is_the_one_that_runs() {
    let names = ["advice", "matching", "dynamic", "spanning-tree"];
    for (method, name) in EXACT[2..].iter().zip(names) {
        assert_eq!(extend(&written(3, "01", "all"), &using(*method)).unwrap().method, name);
        assert_eq!(eulerize::solve(&streets(1, 4, 3), &using(*method)).unwrap().method, name);
        let undirected = written(3, "01", "all").undirected().unwrap();
        assert!(matches!(extend(&undirected, &using(*method)), Err(Error::Unsupported(_))));
    }
}

#[test]
fn the_dynamic_program_refuses_a_table_that_cannot_fit() {
    let instance = written(2, &"01 ".repeat(65), "all");
    let error = extend(&instance, &using(Method::Dynamic)).unwrap_err().to_string();
    assert!(error.contains("b = 65") && error.contains("memory"), "{error}");
    let instance = written(2, &"01 ".repeat(64), "all");
    assert_eq!(proven(&instance, &extend(&instance, &using(Method::Dynamic)).unwrap()), Some(64));
}

#[test]
fn weights_too_heavy_to_add_up_are_refused() {
    let back = Way::new(VertexId::new(1), VertexId::new(0), Cost::LIMIT);
    let instance = Instance::new(2, arcs(&"01 ".repeat(60)), Weights::Listed(vec![back])).unwrap();
    for method in [Method::Auto, Method::Advice, Method::Dynamic] {
        assert!(matches!(extend(&instance, &using(method)), Err(Error::Overflow)), "{method:?}");
    }
}

#[test]
fn the_islands_are_solved_by_their_own_algorithms() {
    let mut found = [0; 2];
    for seed in 0..1500 {
        // Paths of one arc, some tied together, whose heads may lead to a few of the tails.
        let mut rng = Rng::with_seed(seed);
        let b = rng.usize(1..=5);
        let id = VertexId::new;
        let mut given: Vec<_> = (0..b).map(|i| (id(2 * i), id(2 * i + 1))).collect();
        let (u, v) = (id(rng.usize(..2 * b)), id(rng.usize(..2 * b)));
        given.extend([(u, v), (v, u)]);
        let mut allowed = Vec::new();
        for plus in 0..b {
            for minus in [(plus + 1) % b, rng.usize(..b)].into_iter().take(rng.usize(1..=2)) {
                allowed.push(Way::new(id(2 * plus + 1), id(2 * minus), Cost::new(rng.i64(0..9))));
            }
        }
        let instance = Instance::new(2 * b, given, Weights::Listed(allowed)).unwrap();
        let island = Island::of(&instance).expect("no + vertex has more than two allowed arcs");
        found[usize::from(island == Island::Forest)] += 1;
        let answer = solve_on_island(&instance, &using(Method::Auto)).unwrap();
        assert_eq!(proven(&instance, &answer), optimum(&instance), "seed {seed}");
        assert_eq!(extend(&instance, &using(Method::Matching)).unwrap().method, answer.method);
    }
    assert!(found.iter().all(|&count| count > 50), "{found:?}");
}
