//! Random problems, and their optima by a method that shares nothing with the solver.

use fastrand::Rng;

use super::formulation::Formulation;
use super::presolve::Presolved;
use super::work::Deadline;
use crate::model::{Cost, Monitor, Options, Problem, VertexId, Way};

/// The cost of what cannot be done, with room to add to it.
const IMPOSSIBLE: i64 = i64::MAX / 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Directed,
    Undirected,
    Mixed,
    Windy,
    /// One-way tasks that are not arcs, so that there may be no tour.
    Extension,
}

pub const KINDS: [Kind; 5] =
    [Kind::Directed, Kind::Undirected, Kind::Mixed, Kind::Windy, Kind::Extension];

pub fn way(tail: usize, head: usize, cost: i64) -> Way {
    Way::new(VertexId::new(tail), VertexId::new(head), Cost::new(cost))
}

/// A monitor with one thread and no limit.
pub fn unlimited() -> Monitor {
    Monitor::new(&Options { threads: 1, time_limit: None, ..Options::default() })
}

pub fn presolve(problem: &Problem) -> Presolved {
    Presolved::new(&Formulation::new(problem).instance, &Deadline::strict(&unlimited())).unwrap()
}

/// A grid of streets, of which about `tasks` are required. Costs are often equal, or zero.
pub fn grid(kind: Kind, side: usize, tasks: usize, rng: &mut Rng) -> Problem {
    let mut problem = Problem::with_vertices(side * side);
    let across = (0..side * side).filter(|v| v % side > 0).map(|v| (v - 1, v));
    let mut streets: Vec<_> = across.chain((side..side * side).map(|v| (v - side, v))).collect();
    rng.shuffle(&mut streets);
    let costs = [0..3, 1..100, 50..60][rng.usize(..3)].clone();
    for (index, (u, v)) in streets.into_iter().enumerate() {
        let (u, v) = if rng.bool() { (u, v) } else { (v, u) };
        let cost = rng.i64(costs.clone());
        let back_cost = if kind == Kind::Windy { rng.i64(costs.clone()) } else { cost };
        let (there, back) = (way(u, v, cost), way(v, u, back_cost));
        let is_one_way = !matches!(kind, Kind::Undirected | Kind::Windy) && rng.u8(..12) == 0;
        let is_required = index < tasks;
        if !is_required && rng.u8(..12) == 0 {
            continue;
        }
        if !(is_required && kind == Kind::Extension) {
            problem.add_arc(there);
        }
        if !is_one_way {
            problem.add_arc(back);
        }
        if is_required && rng.u8(..8) == 0 {
            problem.add_task(way(u, u, cost));
        } else if is_required && (is_one_way || matches!(kind, Kind::Directed | Kind::Extension)) {
            problem.add_task(there);
        } else if is_required {
            problem.add_two_way_task(there, back);
        }
    }
    problem
}

/// The cost of the cheapest tour, by Held and Karp's program over the orders and ways of the tasks.
pub fn optimum(problem: &Problem) -> Option<i64> {
    let n = problem.vertex_count();
    let mut distance = vec![vec![IMPOSSIBLE; n]; n];
    (0..n).for_each(|v| distance[v][v] = 0);
    for arc in problem.arcs() {
        let known = &mut distance[arc.tail.index()][arc.head.index()];
        *known = arc.cost.units().min(*known);
    }
    for (via, u, v) in (0..n * n * n).map(|i| (i / n / n, i / n % n, i % n)) {
        distance[u][v] = distance[u][v].min(distance[u][via] + distance[via][v]);
    }
    let then =
        |last: &Way, next: &Way| distance[last.head.index()][next.tail.index()] + next.cost.units();
    let Some((first, rest)) = problem.tasks().split_first() else { return Some(0) };
    let ways: Vec<_> = (0..)
        .zip(rest)
        .flat_map(|(i, task)| task.ways().iter().map(move |w| (1 << i, w)))
        .collect();
    let tours = first.ways().iter().map(|start| {
        // The cheapest way to finish, by the tasks left and the way just done.
        let mut finish = vec![ways.iter().map(|(_, last)| then(last, start)).collect::<Vec<_>>()];
        let go_on = |finish: &[Vec<i64>], left: usize, last: &Way| {
            let options = ways.iter().enumerate().filter(|(_, (bit, _))| left & bit != 0);
            options
                .map(|(i, (bit, next))| (then(last, next) + finish[left ^ bit][i]).min(IMPOSSIBLE))
                .min()
        };
        for left in 1..1 << rest.len() {
            finish.push(ways.iter().filter_map(|(_, last)| go_on(&finish, left, last)).collect());
        }
        go_on(&finish, (1 << rest.len()) - 1, start).unwrap_or(then(start, start))
    });
    tours.min().filter(|&cost| cost < IMPOSSIBLE)
}
