use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::samples::{KINDS, Kind, grid, optimum, way};
use super::{FreeEnds, Order, run, run_open};
use crate::lp::faults::{FAULT, Fault};
use crate::model::{Cost, Error, Monitor, Options, Problem, Solution, Status, Step, VertexId, Way};

fn options(threads: usize, seed: u64) -> Options {
    Options { threads, seed, time_limit: None, ..Options::default() }
}

fn solve(problem: &Problem, options: &Options) -> Solution {
    solve_open(problem, FreeEnds::NONE, options)
}

/// Solves, and checks that the tour is closed, does each task once, and costs what is claimed.
fn solve_open(problem: &Problem, free_ends: FreeEnds, options: &Options) -> Solution {
    let solution = run_open(problem, free_ends, &Monitor::new(options), Order::Walk).unwrap();
    let mut served = Vec::new();
    let ways = solution.tour.iter().map(|&step| match step {
        Step::Travel(arc) => problem.arcs()[arc.index()],
        Step::Serve { task, way } => {
            served.push(task.index());
            problem.tasks()[task.index()].ways()[usize::from(way)]
        }
    });
    let ways: Vec<Way> = ways.collect();
    assert!(ways.iter().zip(ways.iter().cycle().skip(1)).all(|(a, b)| a.head == b.tail));
    if let Some(cost) = solution.cost {
        served.sort_unstable();
        assert!(served.into_iter().eq(0..problem.tasks().len()));
        assert_eq!(ways.iter().map(|way| way.cost).sum::<Cost>(), cost);
    }
    solution
}

/// The same problem with other costs and other numbers for its vertices.
fn transformed(problem: &Problem, number: &[usize], cost: impl Fn(i64) -> i64) -> Problem {
    let moved = |w: &Way| way(number[w.tail.index()], number[w.head.index()], cost(w.cost.units()));
    let mut copy = Problem::with_vertices(problem.vertex_count());
    problem.arcs().iter().for_each(|arc| _ = copy.add_arc(moved(arc)));
    for ways in problem.tasks().iter().map(|task| task.ways()) {
        copy.add_two_way_task(moved(&ways[0]), moved(&ways[ways.len() - 1]));
    }
    copy
}

#[test]
fn small_problems_get_the_optimum_of_dynamic_programming() {
    let mut infeasible = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 5], rng.usize(2..8), rng.usize(..11), &mut rng);
        infeasible += usize::from(assert_optimal(&problem, FreeEnds::NONE, seed).cost.is_none());
    }
    assert!((10..700).contains(&infeasible), "{infeasible}");
}

#[test]
fn a_failing_lp_costs_the_proof_and_never_the_route() {
    let mut unproven = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 4], 7, 10, &mut rng);
        let Some(right) = optimum(&problem) else { continue };
        let factor = [3.0, -1e30, f64::NAN][rng.usize(..3)];
        FAULT.set(Some(Fault { sound: rng.u32(..3), wrong: rng.u32(..8), factor }));
        let solution = solve(&problem, &options(1, seed));
        let range = solution.lower_bound.units()..=solution.cost.expect("a route").units();
        assert!(range.contains(&right), "seed {seed}: {right} is not in {range:?}");
        unproven += usize::from(solution.status == Status::Feasible);
    }
    FAULT.set(None);
    assert!(unproven > 20, "{unproven}");
}

fn assert_optimal(problem: &Problem, free_ends: FreeEnds, seed: u64) -> Solution {
    let solution = solve_open(problem, free_ends, &options(1 + seed as usize % 2, seed));
    let right = optimum(problem);
    let status = if right.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((solution.status, solution.cost.map(Cost::units)), (status, right), "seed {seed}");
    solution
}

#[test]
fn the_ways_of_a_task_may_lie_anywhere() {
    let mut infeasible = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(2..12);
        let mut problem = Problem::with_vertices(n);
        let (arc_count, task_count) = (rng.usize(n..4 * n), rng.usize(1..7));
        let mut any_way = || way(rng.usize(..n), rng.usize(..n), rng.i64(0..20));
        (0..arc_count).for_each(|_| _ = problem.add_arc(any_way()));
        (0..task_count).for_each(|_| _ = problem.add_two_way_task(any_way(), any_way()));
        infeasible += usize::from(assert_optimal(&problem, FreeEnds::NONE, seed).cost.is_none());
    }
    assert!((100..1000).contains(&infeasible), "{infeasible}");
}

#[test]
fn an_undirected_route_with_free_ends_is_still_a_t_join() {
    let mut joins = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut problem = grid(Kind::Undirected, rng.usize(2..5), rng.usize(1..9), &mut rng);
        let n = problem.vertex_count();
        let [start, end] = [0, 1].map(|_| match rng.u8(..3) {
            0 => rng.usize(..n),
            _ => problem.add_vertex().index(),
        });
        problem.add_task(way(end, start, 0));
        for vertex in 0..n {
            if start >= n && rng.u8(..4) > 0 {
                problem.add_arc(way(start, vertex, rng.i64(0..3)));
            }
            if end >= n && rng.u8(..4) > 0 {
                problem.add_arc(way(vertex, end, rng.i64(0..3)));
            }
        }
        let [start, end] = [start, end].map(|vertex| (vertex >= n).then(|| VertexId::new(vertex)));
        let solution = assert_optimal(&problem, FreeEnds { start, end }, seed);
        joins += usize::from(solution.method == "t-join" && end.is_some());
    }
    assert!(joins > 20, "{joins}");
}

/// These are too large to enumerate, and large enough to need branching and windows.
#[test]
fn the_optimum_does_not_depend_on_numbering_seed_or_threads() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 4], 16, 70, &mut rng);
        let mut number: Vec<_> = (0..problem.vertex_count()).collect();
        rng.shuffle(&mut number);
        let first = solve(&problem, &options(1, 0));
        let second = solve(&transformed(&problem, &number, |cost| cost), &options(2, seed));
        assert!(matches!(first.status, Status::Optimal | Status::Infeasible), "seed {seed}");
        assert_eq!((first.status, first.cost), (second.status, second.cost), "seed {seed}");
        assert_eq!(
            first,
            solve(&problem, &options(1, 0)),
            "seed {seed}: one thread repeats itself"
        );
    }
}

#[test]
fn a_stopped_search_has_a_tour_and_a_true_bound() {
    let mut unproven = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 4], 7, 9, &mut rng);
        let Some(right) = optimum(&problem) else { continue };
        let (mut options, calls, patience) =
            (options(1, seed), AtomicUsize::new(0), rng.usize(..4));
        options.on_progress(move |progress| {
            assert!(progress.lower_bound.units() <= right, "seed {seed}");
            let goes_on = calls.fetch_add(1, Ordering::Relaxed) < patience;
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let solution = solve(&problem, &options);
        assert!((solution.lower_bound..=solution.cost.unwrap()).contains(&Cost::new(right)));
        unproven += usize::from(solution.status == Status::Feasible);
    }
    assert!(unproven > 100, "{unproven}");
}

/// Doubles cannot tell such costs apart, so the proof may fail; but it must not lie.
#[test]
fn costs_beyond_the_precision_of_the_lp_never_give_a_false_bound() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 4], 5, 7, &mut rng);
        let number: Vec<_> = (0..problem.vertex_count()).collect();
        let unit = 10_i64.pow(rng.u32(6..16));
        let problem = transformed(&problem, &number, |cost| cost % 2 * unit + cost);
        let Some(right) = optimum(&problem) else { continue };
        let solution = solve(&problem, &options(1, seed));
        let (bound, cost) = (solution.lower_bound.units(), solution.cost.unwrap().units());
        assert!(bound <= right && right <= cost, "seed {seed}");
        assert!(unit > 1_000_000_000 || solution.status == Status::Optimal, "seed {seed}");
    }
}

#[test]
fn a_tour_too_dear_to_add_up_is_an_error() {
    for kind in [Kind::Directed, Kind::Extension] {
        let mut problem = Problem::with_vertices(3);
        (0..1000).for_each(|_| _ = problem.add_task(way(0, 1, 0)));
        problem.add_arc(way(1, 0, 10_i64.pow(16)));
        if kind == Kind::Extension {
            problem.add_task(way(2, 2, 0));
            [way(1, 2, 1), way(2, 1, 1)].into_iter().for_each(|arc| _ = problem.add_arc(arc));
        }
        assert!(matches!(
            run(&problem, &Monitor::new(&options(1, 0)), Order::Walk),
            Err(Error::Overflow)
        ));
    }
}
