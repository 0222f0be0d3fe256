//! Between the postman problem and Eulerian extension.

use eulerize::theory::extension::{Components, Instance, check};
use eulerize::theory::reductions::{Target, extension_to_postman, postman_to_extension};
use eulerize::{Cost, Error, Method, Options, Problem, Way};
use fastrand::Rng;

use super::samples::{extension, graph, pairs, random_graph, unweighted, way};

/// Tries every order of the tasks, with shortest paths between them.
fn shortest_tour(problem: &Problem) -> Option<Cost> {
    const FAR: i64 = 1 << 50;
    fn finish(distance: &[Vec<i64>], here: usize, home: usize, due: &[Way]) -> i64 {
        let with_next = |next: usize| {
            let (task, rest) = (due[next], [&due[..next], &due[next + 1..]].concat());
            let rest = finish(distance, task.head.index(), home, &rest);
            distance[here][task.tail.index()] + task.cost.units() + rest
        };
        (0..due.len()).map(with_next).min().unwrap_or(distance[here][home])
    }
    let count = problem.vertex_count();
    let mut distance = vec![vec![FAR; count]; count];
    (0..count).for_each(|vertex| distance[vertex][vertex] = 0);
    for arc in problem.arcs() {
        let known = &mut distance[arc.tail.index()][arc.head.index()];
        *known = arc.cost.units().min(*known);
    }
    for (via, (from, to)) in (0..count).flat_map(|via| pairs(count).map(move |pair| (via, pair))) {
        distance[from][to] = distance[from][to].min(distance[from][via] + distance[via][to]);
    }
    let tasks: Vec<_> = problem.tasks().iter().map(|task| task.ways()[0]).collect();
    let Some((first, due)) = tasks.split_first() else { return Some(Cost::ZERO) };
    let rest = finish(&distance, first.head.index(), first.tail.index(), due);
    (rest < FAR).then(|| first.cost + Cost::new(rest))
}

fn parameters(instance: &Instance) -> (usize, usize) {
    let components = Components::new(instance);
    (components.imbalance(), components.count())
}

/// The optimum of a postman problem by way of extension, checked on the lifted tour.
fn through_extension(problem: &Problem) -> Option<Cost> {
    let reduction = postman_to_extension(problem).unwrap();
    let answer = extension(&reduction.instance, Method::Dynamic);
    let cost = answer.cost? + reduction.offset;
    assert_eq!(problem.cost_of(&reduction.lift(&answer.added).unwrap()).unwrap(), cost);
    Some(cost)
}

/// The optimum of an extension by way of the postman, checked on the lifted arcs.
fn through_postman(instance: &Instance) -> Option<Cost> {
    let reduction = extension_to_postman(instance).unwrap();
    let answer = eulerize::solve(&reduction.instance, &Options::default()).unwrap();
    let length = answer.cost?;
    if reduction.budget.is_some_and(|budget| length > budget) {
        assert!(reduction.lift(&answer.tour).is_err());
        return None;
    }
    let cost = check(instance, &reduction.lift(&answer.tour).unwrap()).unwrap();
    assert_eq!(cost, length + reduction.offset);
    Some(cost)
}

#[test]
fn postman_to_extension_keeps_the_optimum() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..=7);
        let mut problem = Problem::with_vertices(count);
        for place in 0..rng.usize(..=4 * count) {
            let arc = way(rng.usize(..count), rng.usize(..count), rng.i64(0..9));
            if place < 5 && rng.u8(..4) > 0 {
                problem.add_task(arc);
            }
            problem.add_arc(arc);
        }
        assert_eq!(through_extension(&problem), shortest_tour(&problem), "seed {seed}");
    }
}

#[test]
fn extension_to_postman_keeps_the_optimum_and_both_keep_b_and_c() {
    for seed in 0..400 {
        let instance = random_graph(&mut Rng::with_seed(seed));
        let right = extension(&instance, Method::Dynamic).cost;
        assert_eq!(through_postman(&instance), right, "seed {seed}");
        let round_trip = extension_to_postman(&instance).unwrap().then(postman_to_extension);
        assert_eq!(parameters(&round_trip.unwrap().instance), parameters(&instance), "seed {seed}");
    }
}

#[test]
fn a_vertex_that_no_required_arc_touches_need_not_be_visited() {
    let mut problem = Problem::with_vertices(3);
    problem.add_task(way(0, 1, 1));
    problem.add_arc(way(0, 1, 1));
    problem.add_arc(way(1, 0, 1));
    assert_eq!(through_extension(&problem), Some(Cost::new(2)));
}

#[test]
fn isolated_vertices_parallel_arcs_and_forbidden_arcs_reach_the_postman() {
    let cases = [
        (unweighted(2, &[]), 2),
        (unweighted(2, &[(0, 1), (0, 1)]), 2),
        (graph(2, &[(0, 1)], &[(1, 0)]), 1),
    ];
    for (instance, right) in cases {
        assert_eq!(through_postman(&instance), Some(Cost::new(right)), "{instance:?}");
    }
}

#[test]
fn a_two_way_task_is_refused() {
    let mut problem = Problem::with_vertices(2);
    problem.add_two_way_task(way(0, 1, 1), way(1, 0, 1));
    assert!(matches!(postman_to_extension(&problem), Err(Error::Unsupported(_))));
}
