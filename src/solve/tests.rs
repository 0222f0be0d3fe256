use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use fastrand::Rng;

use super::samples::{KINDS, Kind, grid, optimum, way};
use super::work::Deadline;
use super::{FreeEnds, Order, run, run_open, run_until};
use crate::lp::sabotage::{SABOTAGE, Sabotage};
use crate::model::{
    Cost, Error, Monitor, Options, Problem, Relation, Solution, Status, Step, VertexId, Way,
};

fn options(threads: usize, seed: u64) -> Options {
    Options { threads, seed, time_limit: None, ..Options::default() }
}

/// A monitor for one thread that stops after so much counted work, however busy the machine is.
fn limited_to(work: Duration) -> Monitor {
    let limit = Duration::from_secs(1000);
    let whole = Monitor::new(&Options { time_limit: Some(limit), ..options(1, 0) });
    whole.subsearch(Relation::Heuristic, Some(work.div_duration_f64(limit)), 0.0)
}

fn solve(problem: &Problem, options: &Options) -> Solution {
    solve_open(problem, FreeEnds::NONE, options)
}

fn solve_open(problem: &Problem, free_ends: FreeEnds, options: &Options) -> Solution {
    let solution = run_open(problem, free_ends, &Monitor::new(options), Order::Walk).unwrap();
    assert_is_tour(problem, &solution);
    solution
}

/// Checks that the tour is closed, does each task once, and costs what is claimed.
fn assert_is_tour(problem: &Problem, solution: &Solution) {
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
        SABOTAGE.set(Some(Sabotage { sound: rng.u32(..3), wrong: rng.u32(..8), factor }));
        let solution = solve(&problem, &options(1, seed));
        let range = solution.lower_bound.units()..=solution.cost.expect("a route").units();
        assert!(range.contains(&right), "seed {seed}: {right} is not in {range:?}");
        unproven += usize::from(solution.status == Status::Feasible);
    }
    SABOTAGE.set(None);
    assert!(unproven > 20, "{unproven}");
}

fn assert_optimal(problem: &Problem, free_ends: FreeEnds, seed: u64) -> Solution {
    let solution = solve_open(problem, free_ends, &options(1 + seed as usize % 2, seed));
    let right = optimum(problem);
    let status = if right.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((solution.status, solution.cost.map(Cost::units)), (status, right), "seed {seed}");
    solution
}

/// A problem whose tasks have two ways that need not share a vertex.
fn scattered_ways(rng: &mut Rng) -> Problem {
    let n = rng.usize(2..12);
    let mut problem = Problem::with_vertices(n);
    let (arc_count, task_count) = (rng.usize(n..4 * n), rng.usize(1..7));
    let mut any_way = || way(rng.usize(..n), rng.usize(..n), rng.i64(0..20));
    (0..arc_count).for_each(|_| _ = problem.add_arc(any_way()));
    (0..task_count).for_each(|_| _ = problem.add_two_way_task(any_way(), any_way()));
    problem
}

#[test]
fn the_ways_of_a_task_may_lie_anywhere() {
    let mut infeasible = 0;
    for seed in 0..1500 {
        let problem = scattered_ways(&mut Rng::with_seed(seed));
        infeasible += usize::from(assert_optimal(&problem, FreeEnds::NONE, seed).cost.is_none());
    }
    assert!((100..1000).contains(&infeasible), "{infeasible}");
}

/// An undirected route, each of whose ends is fixed or free.
fn open_route(rng: &mut Rng) -> (Problem, FreeEnds) {
    let mut problem = grid(Kind::Undirected, rng.usize(2..5), rng.usize(1..9), rng);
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
    (problem, FreeEnds { start, end })
}

#[test]
fn an_undirected_route_with_free_ends_is_still_a_t_join() {
    let mut joins = 0;
    for seed in 0..600 {
        let (problem, free_ends) = open_route(&mut Rng::with_seed(seed));
        let solution = assert_optimal(&problem, free_ends, seed);
        joins += usize::from(solution.method == "t-join" && free_ends.end.is_some());
    }
    assert!(joins > 20, "{joins}");
}

/// These are too large to enumerate, and large enough to need branching and LNS.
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

/// Problems of every kind, with gates and free ends too, whose costs add up to nearly the limit.
/// Their optima are multiples of those with small costs.
#[test]
fn costs_near_the_limit_give_the_right_answer_or_a_refusal() {
    let (mut proven, mut refused) = (0, 0);
    for seed in 0..1400 {
        let mut rng = Rng::with_seed(seed);
        let (mut small, free_ends) = match seed as usize % 7 {
            5 => (scattered_ways(&mut rng), FreeEnds::NONE),
            6 => open_route(&mut rng),
            kind => (grid(KINDS[kind], rng.usize(2..7), rng.usize(1..9), &mut rng), FreeEnds::NONE),
        };
        // Free tasks in bulk make a tour repeat its arcs, and so cost many times the limit.
        let (n, copies) = (small.vertex_count(), [0, 0, 0, 30, 300][rng.usize(..5)]);
        let bulk = way(rng.usize(..n), rng.usize(..n), 0);
        if free_ends == FreeEnds::NONE {
            (0..copies).for_each(|_| _ = small.add_task(bulk));
        }
        // A few costs may dwarf the rest.
        let (number, rare): (Vec<_>, _) = ((0..n).collect(), rng.i64(0..120));
        let small = transformed(&small, &number, |cost| if cost == rare { 100_000 } else { cost });
        let ways = small.arcs().iter().chain(small.tasks().iter().flat_map(|task| task.ways()));
        let total: Cost = ways.map(|way| way.cost).sum();
        let factor = Cost::LIMIT.units() / total.units().max(1) / [1, 1, 3, 40][rng.usize(..4)];
        let large = transformed(&small, &number, |cost| cost * factor);
        large.validate().unwrap();

        let right = match copies {
            0 => optimum(&small),
            _ => solve_open(&small, free_ends, &options(1, seed)).cost.map(Cost::units),
        };
        let right = right.map(|cost| i128::from(cost) * i128::from(factor));
        match run_open(&large, free_ends, &limited_to(Duration::from_millis(5)), Order::Walk) {
            Err(Error::Overflow) => refused += 1,
            Err(error) => panic!("seed {seed}: {error}"),
            Ok(solution) => {
                assert_is_tour(&large, &solution);
                let [bound, cost] = [Some(solution.lower_bound), solution.cost]
                    .map(|cost| cost.map(|cost| i128::from(cost.units())));
                match right {
                    Some(_) => {
                        assert!(bound <= right && (right <= cost || cost.is_none()), "seed {seed}")
                    }
                    None => assert_eq!(cost, None, "seed {seed}"),
                }
                proven += usize::from(solution.status == Status::Optimal);
            }
        }
    }
    assert!(proven > 400 && (10..400).contains(&refused), "{proven} and {refused}");
}

/// Solves a problem that takes minutes, with no time limit, and panics in the callback on one kind
/// of thread once the other kind is at work too.
fn assert_that_a_panic_ends_the_run(is_in_helper: bool) {
    let problem = grid(Kind::Windy, 60, 1500, &mut Rng::with_seed(1));
    let (mut options, caller) = (options(3, 0), thread::current().id());
    let helper_is_at_work = AtomicBool::new(false);
    options.on_progress(move |_| {
        let is_helper = thread::current().id() != caller;
        let was_at_work = helper_is_at_work.fetch_or(is_helper, Ordering::Relaxed);
        assert!(!(is_helper == is_in_helper && (is_helper || was_at_work)), "injected");
        ControlFlow::Continue(())
    });
    let outcome = run(&problem, &Monitor::new(&options), Order::Walk);
    assert!(matches!(outcome, Err(Error::Internal(cause)) if cause.contains("injected")));
}

#[test]
fn a_panic_in_a_helper_thread_is_an_error() {
    assert_that_a_panic_ends_the_run(true);
}

#[test]
fn a_panic_in_the_calling_thread_is_an_error() {
    assert_that_a_panic_ends_the_run(false);
}

#[test]
fn a_panic_before_the_threads_start_is_an_error() {
    let mut options = options(2, 0);
    options.on_progress(|_| panic!("injected"));
    let problem = grid(Kind::Windy, 5, 8, &mut Rng::with_seed(1));
    assert!(matches!(run(&problem, &Monitor::new(&options), Order::Walk), Err(Error::Internal(_))));
}

#[test]
fn a_limit_of_zero_still_gives_the_first_tour() {
    for kind in [Kind::Directed, Kind::Undirected, Kind::Mixed, Kind::Windy] {
        let mut tours = 0;
        for seed in 0..20 {
            let problem = grid(kind, 12, 60, &mut Rng::with_seed(seed));
            let options = Options { time_limit: Some(Duration::ZERO), ..options(1, seed) };
            let solution = solve(&problem, &options);
            assert_ne!(solution.status, Status::Unknown, "{kind:?}, seed {seed}");
            tours += usize::from(solution.cost.is_some());
        }
        assert!(tours > 5, "{kind:?}: {tours}");
    }
}

/// Wherever the deadline passes, an unfinished flow must not be taken for an impossible one.
#[test]
fn a_search_that_is_out_of_time_before_its_first_tour_claims_nothing_false() {
    let mut unknown = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let problem = match seed as usize % 5 {
            4 => scattered_ways(&mut rng),
            kind => grid(KINDS[kind], 6, 8, &mut rng),
        };
        let Some(right) = optimum(&problem) else { continue };
        let monitor = limited_to(Duration::from_nanos(rng.u64(..100_000)));
        let deadline = Deadline::strict(&monitor);
        let solution = run_until(&problem, FreeEnds::NONE, &deadline, Order::Walk).unwrap();
        assert_is_tour(&problem, &solution);
        assert!(solution.lower_bound.units() <= right, "seed {seed}");
        unknown += usize::from(solution.status == Status::Unknown);
    }
    assert!(unknown > 30, "{unknown}");
}

#[test]
fn a_long_step_is_not_begun_once_time_is_up() {
    let (hour, monitor) = (3_600_000_000_000, Monitor::new(&options(1, 0)));
    let deadline = Deadline::for_first_tour(&monitor);
    assert_eq!(deadline.admit(hour), Some(()));
    monitor.interrupt();
    assert_eq!(deadline.admit(hour), None);
    assert!(deadline.has_passed());
    assert_eq!(monitor.spent(), Duration::from_nanos(hour));
}

#[test]
fn a_subsearch_stops_at_the_same_point_of_its_work_on_every_run() {
    let problem = grid(Kind::Windy, 40, 700, &mut Rng::with_seed(1));
    let runs = [(); 2].map(|()| {
        let monitor = limited_to(Duration::from_millis(100));
        (run(&problem, &monitor, Order::Walk).unwrap(), monitor.spent())
    });
    assert_eq!(runs[0], runs[1]);
    assert_eq!(runs[0].0.status, Status::Feasible);
    assert!((100..130).contains(&runs[0].1.as_millis()), "{:?}", runs[0].1);
}
