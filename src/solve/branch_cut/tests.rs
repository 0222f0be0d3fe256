use std::collections::BTreeMap;
use std::sync::Arc as Shared;

use fastrand::Rng;

use super::candidates::candidates;
use super::contraction::{Contraction, Skeleton};
use super::cuts::sign::Rotaries;
use super::cuts::{CutPool, Separator, odd};
use super::duals::Duals;
use super::first_lp::{first_cuts, first_lp};
use super::first_order::FirstOrderRoot;
use super::fixing::ReducedCostFixing;
use super::master::Master;
use super::point::LpPoint;
use super::pricing::Pricer;
use super::pricing_graph::PricingGraph;
use super::row::{Coefficients, Row};
use super::snapshot::{ActiveRow, RootState, Snapshot};
use super::terminal_graph::TerminalGraph;
use crate::graph::Arc;
use crate::model::{Problem, Task, Way};
use crate::solve::formulation::Formulation;
use crate::solve::instance::Instance;
use crate::solve::relax::Relaxation;
use crate::solve::samples::{KINDS, grid, optimum, presolve, unlimited, way};
use crate::solve::work::Deadline;

/// The first LP, and the bound of the relaxation.
fn root(graph: &TerminalGraph) -> (Snapshot, i64) {
    let monitor = unlimited();
    let deadline = &Deadline::strict(&monitor);
    let relaxed = Relaxation::new(graph.instance, deadline).unwrap();
    let first = first_lp(graph, &PricingGraph::new(graph), &relaxed, None, deadline).unwrap();
    (
        Snapshot { rows: first_cuts(graph, &relaxed, true, deadline).unwrap(), ..first },
        relaxed.bound,
    )
}

/// A problem in which every vertex is the end of a task, and streets join near ones.
fn sample(seed: u64) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let (task_count, kind) = (8, seed % 3);
    let n = rng.usize(task_count..=2 * task_count);
    let places: Vec<_> = (0..n).map(|_| (rng.i64(0..40), rng.i64(0..40))).collect();
    let mut problem = Problem::with_vertices(n);
    for (u, v) in (0..n * n).map(|i| (i / n, i % n)).filter(|(u, v)| u != v) {
        let length = (places[u].0 - places[v].0).abs() + (places[u].1 - places[v].1).abs();
        problem.add_arc(way(u, v, length + if kind == 0 { 0 } else { rng.i64(0..4) }));
    }
    for task in 0..task_count {
        let other = if task + task_count < n { task + task_count } else { rng.usize(..n) };
        match kind {
            1 => problem.add_task(way(task, other, 0)),
            _ => problem.add_two_way_task(way(task, other, 0), way(other, task, 0)),
        };
    }
    problem
}

/// The least left-hand side of `row` over all tours, however long: the optimum of the problem in
/// which each path and flip costs its coefficient.
fn least_activity(problem: &Problem, graph: &TerminalGraph, row: &Row) -> i64 {
    const LIFT: i64 = 1000;
    let mut priced = Problem::with_vertices(problem.vertex_count());
    for (u, v) in graph.terminals().flat_map(|u| graph.terminals().map(move |v| (u, v))) {
        let coefficient = row.on_column(row.class(u), row.class(v), graph.instance.undirected);
        priced.add_arc(way(u as usize, v as usize, coefficient));
    }
    let coefficients: BTreeMap<_, _> = row.flips.iter().copied().collect();
    let mut flips = (0..).map(|flip| coefficients.get(&flip).copied().unwrap_or(0));
    let at = |w: &Way, cost| way(w.tail.index(), w.head.index(), LIFT + cost);
    for task in problem.tasks() {
        match task.ways() {
            [first, second] => {
                priced.add_two_way_task(at(first, 0), at(second, flips.next().unwrap()))
            }
            ways => priced.add_task(at(&ways[0], 0)),
        };
    }
    optimum(&priced).unwrap() - LIFT * problem.tasks().len() as i64
}

#[test]
fn every_cut_found_holds_for_every_tour() {
    let mut counts = BTreeMap::new();
    for seed in 0..240 {
        let problem = sample(seed);
        let instance = Formulation::new(&problem).instance;
        let graph = TerminalGraph::new(&instance, instance.vertex_count());
        let (pool, monitor) = (CutPool::default(), &unlimited());
        let mut master = Master::new(&graph, &root(&graph).0, 10_000, monitor);
        let mut separator = Separator::new(&graph, &pool, monitor);
        let mut rng = Rng::with_seed(seed);
        master.add_columns(instance.arcs.iter().copied());
        for _ in 0..10 {
            master.solve(f64::INFINITY);
            let point = master.point();
            let cuts = separator.separate(&point, master.active_rows(), &mut rng);
            master.add_rows(cuts.into_iter().map(ActiveRow::cut));
        }
        for ActiveRow { row, .. } in master.active_rows() {
            assert!(least_activity(&problem, &graph, row) >= row.bound, "seed {seed}: {row:?}");
            *counts.entry((seed % 3, row.is_plain())).or_insert(0) += 1;
        }
    }
    assert!(counts.len() == 6 && counts.values().all(|&count| count >= 2), "{counts:?}");
}

/// Random connectivity cuts, necklaces, odd cuts, and half-sums of these and of each other.
fn random_cuts(graph: &TerminalGraph, rng: &mut Rng) -> Vec<Row> {
    let instance = graph.instance;
    let subset = |count: usize, rng: &mut Rng| {
        (0..count as u32).filter(|_| rng.u8(..3) == 0).collect::<Vec<_>>()
    };
    let sets = (0..5).map(|_| subset(instance.component_count, rng));
    let sets = sets.filter(|set| (1..instance.component_count).contains(&set.len()));
    let mut rows: Vec<_> =
        sets.map(|set| Row::connectivity(graph, graph.side_of_components(&set))).collect();
    for size in Row::NECKLACE_SIZES {
        if size <= instance.component_count && rng.bool() {
            let mut beads: Vec<_> = (0..instance.component_count).map(|c| c % size).collect();
            rng.shuffle(&mut beads);
            let members =
                graph.terminals().map(|v| (v, beads[instance.component[v as usize] as usize]));
            rows.push(Row::necklace(graph, members.collect(), size));
        }
    }
    let mut usable = rows.len();
    rows.push(Row::parity(graph, subset(graph.terminal_count, rng)));
    for _ in 0..4 {
        usable = if instance.undirected { usable } else { rows.len() };
        let parts: Vec<_> = rows[..usable].iter().filter(|_| rng.bool()).collect();
        let (handle, made) = (subset(graph.terminal_count, rng), rng.u32(..));
        rows.extend(Row::half_sum(graph, &handle, &parts, |flip| made >> (flip % 32) & 1 == 1));
    }
    rows
}

#[test]
fn any_half_sum_holds_for_every_tour() {
    for seed in 0..120 {
        let problem = sample(seed);
        let instance = Formulation::new(&problem).instance;
        let graph = TerminalGraph::new(&instance, instance.vertex_count());
        for row in random_cuts(&graph, &mut Rng::with_seed(seed)) {
            assert!(least_activity(&problem, &graph, &row) >= row.bound, "seed {seed}: {row:?}");
        }
    }
}

/// Two villages joined by three roads with so many stops each. An LP can pass each road once, but a
/// tour must pass one twice, or go out and back.
fn three_roads(length: usize, is_directed: bool) -> Problem {
    let mut problem = Problem::with_vertices(2 + 3 * length);
    for road in 0..3 {
        let stops: Vec<_> =
            [0].into_iter().chain((0..length).map(|k| 2 + road * length + k)).chain([1]).collect();
        for pair in stops.windows(2) {
            problem.add_arc(way(pair[0], pair[1], 10 + i64::from(is_directed)));
            problem.add_arc(way(pair[1], pair[0], 10));
        }
    }
    (0..problem.vertex_count()).for_each(|v| _ = problem.add_task(way(v, v, 0)));
    problem
}

#[test]
fn necklaces_close_the_gap_of_roads_that_cannot_each_be_passed_once() {
    for (length, is_directed) in [(2, false), (2, true), (4, false), (4, true)] {
        let problem = three_roads(length, is_directed);
        let instance = Formulation::new(&problem).instance;
        let graph = TerminalGraph::new(&instance, instance.vertex_count());
        let (pool, monitor) = (CutPool::default(), &unlimited());
        let mut master = Master::new(&graph, &root(&graph).0, 10_000, monitor);
        let mut separator = Separator::new(&graph, &pool, monitor);
        let mut rng = Rng::with_seed(0);
        master.add_columns(
            all_columns(&graph).into_iter().filter(|&arc| arc == instance.canonical(arc)),
        );
        for _ in 0..30 {
            master.solve(f64::INFINITY);
            let cuts = separator.separate(&master.point(), master.active_rows(), &mut rng);
            master.add_rows(cuts.into_iter().map(ActiveRow::cut));
        }
        master.solve(f64::INFINITY);
        let right = optimum(&problem).unwrap() as f64;
        assert!(
            (master.value() - right).abs() < 0.5,
            "{length}, {is_directed}: {} for {right}",
            master.value()
        );
    }
}

/// Junctions whose arrivals and departures alternate round a circle, with a free turn between
/// neighbours, and tasks from each departure to a random arrival. Any other move costs 1.
fn roundabouts(rng: &mut Rng) -> Problem {
    let sizes = rng
        .choice([
            &[3, 3][..],
            &[3, 3, 3],
            &[3, 3, 3],
            &[3, 5],
            &[3, 3, 4],
            &[3, 3, 3, 1],
            &[3, 3, 3, 3],
        ])
        .unwrap();
    let count: usize = sizes.iter().sum();
    let (mut free, mut first) = (Vec::new(), 0);
    for size in sizes {
        let turns = (0..*size).flat_map(|k| [(k, k), (k, (k + 1) % size)]);
        free.extend(turns.map(|(arrival, departure)| (first + arrival, count + first + departure)));
        first += size;
    }
    let mut problem = Problem::with_vertices(2 * count);
    for (u, v) in
        (0..4 * count * count).map(|i| (i / (2 * count), i % (2 * count))).filter(|(u, v)| u != v)
    {
        problem.add_arc(way(u, v, i64::from(!free.contains(&(u, v)))));
    }
    let mut arrivals: Vec<_> = (0..count).collect();
    rng.shuffle(&mut arrivals);
    (count..)
        .zip(arrivals)
        .for_each(|(departure, arrival)| _ = problem.add_task(way(departure, arrival, 0)));
    problem
}

#[test]
fn a_sign_cut_holds_for_every_tour_and_finds_many_circuits_that_cannot_be_joined() {
    let (mut found, mut stuck) = (0, 0);
    for seed in 0..150 {
        let problem = roundabouts(&mut Rng::with_seed(seed));
        let instance = Formulation::new(&problem).instance;
        let graph = TerminalGraph::new(&instance, instance.vertex_count());
        let columns: Vec<_> = instance.arcs.iter().copied().filter(|arc| arc.cost == 0).collect();
        let exits = |tail| columns.iter().filter(|column| column.tail == tail).count() as f64;
        let values = columns.iter().map(|column| 1.0 / exits(column.tail)).collect();
        let point = LpPoint { columns, values, flips: Vec::new(), unused: Vec::new() };
        let rows = Rotaries::new(&graph).separate(&graph, &point);
        for row in &rows {
            assert!(least_activity(&problem, &graph, row) >= row.bound, "seed {seed}: {row:?}");
            assert_eq!(point.slack(row, &mut Coefficients::new(&graph, &point.columns)), -1.0);
        }
        found += usize::from(!rows.is_empty());
        stuck += usize::from(optimum(&problem) > Some(0));
    }
    assert!(found > 30 && 3 * found > stuck, "{found} of {stuck}");
}

/// The images are those of a true contraction, but for one now and then.
#[test]
fn a_cut_that_is_carried_to_a_finer_instance_holds_there() {
    let (mut carried, mut left_behind) = ([0; 2], 0);
    for seed in (0..300).filter(|seed| seed % 3 > 0) {
        let (fine, mut rng) = (sample(seed), Rng::with_seed(seed));
        let count = fine.vertex_count() - rng.usize(0..4);
        let mut images: Vec<_> = (0..fine.vertex_count())
            .map(|v| if v < count { v } else { rng.usize(..count) })
            .collect();
        let mut coarse = Problem::with_vertices(count);
        for ways in fine.tasks().iter().map(Task::ways) {
            // Other costs make some flips the opposite ones.
            let mut image =
                |w: Way| way(images[w.tail.index()], images[w.head.index()], rng.i64(0..2));
            coarse.add_two_way_task(image(ways[0]), image(ways[ways.len() - 1]));
        }
        let is_spoiled = rng.bool();
        if is_spoiled {
            images[rng.usize(..count)] = rng.usize(..count);
        }
        let [old, new] = [&coarse, &fine].map(|problem| Formulation::new(problem).instance);
        let [old, new] =
            [&old, &new].map(|instance| TerminalGraph::new(instance, instance.vertex_count()));
        if old.instance.undirected || new.instance.undirected {
            continue;
        }
        let images: Vec<_> = images.into_iter().map(|image| image as u32).collect();
        let contraction = Contraction::new(&Skeleton::of(&old), &new, &images);
        for row in random_cuts(&old, &mut rng) {
            let Some(row) = contraction.row(&new, &row) else {
                assert!(is_spoiled, "seed {seed}");
                left_behind += 1;
                continue;
            };
            assert!(least_activity(&fine, &new, &row) >= row.bound, "seed {seed}: {row:?}");
            carried[usize::from(is_spoiled)] += usize::from(!row.is_plain());
        }
    }
    assert!(carried[0] > 100 && carried[1] > 10 && left_behind > 50, "{carried:?}, {left_behind}");
}

/// The shortest path from each terminal to each other that passes none, by Bellman and Ford.
fn all_columns(graph: &TerminalGraph) -> Vec<Arc> {
    let from = |tail: u32| {
        let mut cost = BTreeMap::from([(tail, 0)]);
        for (_, step) in graph.instance.vertices().flat_map(|_| graph.instance.moves()) {
            if let Some(&so_far) =
                cost.get(&step.tail).filter(|_| step.tail == tail || !graph.is_terminal(step.tail))
            {
                let known = cost.entry(step.head).or_insert(i64::MAX);
                *known = (so_far + step.cost).min(*known);
            }
        }
        cost.into_iter().map(move |(head, cost)| Arc { tail, head, cost })
    };
    graph
        .terminals()
        .flat_map(from)
        .filter(|arc| graph.is_terminal(arc.head) && arc.head != arc.tail)
        .collect()
}

#[test]
fn whatever_the_duals_pricing_misses_no_column_and_the_bound_is_true() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 5], 6, 8, &mut rng);
        let Some(right) = optimum(&problem) else { continue };
        let presolved = presolve(&problem);
        let graph = TerminalGraph::new(&presolved.instance, presolved.terminal_count);
        let (undirected, size) = (graph.instance.undirected, 60.0 * rng.f64().powi(3));
        let rows = random_cuts(&graph, &mut rng).into_iter().map(Shared::new);
        let rows: Vec<_> = rows.map(|row| (row, size * (rng.f64() - 0.2))).collect();
        let prices: Vec<_> =
            graph.terminals().filter(|_| !undirected).map(|_| size * rng.f64()).collect();
        let duals = Duals::new(&graph, &prices, rows.iter().map(|(row, y)| (row, *y)), right + 1);

        let is_negative = |&Arc { tail, head, cost }: &Arc| {
            let rows = duals
                .rows
                .iter()
                .map(|(row, y)| y * row.on_column(row.class(tail), row.class(head), undirected));
            duals.scaled(cost)
                < duals.prices[tail as usize] - duals.prices[head as usize] + rows.sum::<i64>()
        };
        let (pricing_graph, monitor) = (PricingGraph::new(&graph), &unlimited());
        let mut pricer = Pricer::new(&graph, &pricing_graph, &duals, monitor);
        let listed = pricer.list(0, |_, _, _| false).unwrap();
        let mut listed: Vec<_> = listed.into_iter().map(|(_, column)| column).collect();
        listed.sort_unstable();
        assert_eq!(listed, all_columns(&graph).into_iter().filter(is_negative).collect::<Vec<_>>());
        let priced = pricer.price(|_| true).unwrap();
        assert!(priced.columns.iter().all(is_negative), "seed {seed}");
        assert!(priced.bound.unwrap().whole() <= right, "seed {seed}");
    }
}

/// The cost of the cheapest tour that travels `column`.
fn optimum_through(problem: &Problem, column: Arc) -> i64 {
    let mut forced = problem.clone();
    forced.add_task(way(column.tail as usize, column.head as usize, column.cost));
    optimum(&forced).unwrap()
}

#[test]
fn reduced_cost_fixing_drops_many_columns_but_none_of_a_better_tour() {
    let (mut all, mut dropped, mut needed) = (0, 0, 0);
    for seed in 0..24 {
        let (problem, mut rng) = (sample(seed), Rng::with_seed(seed));
        let instance = Formulation::new(&problem).instance;
        let graph = &TerminalGraph::new(&instance, instance.vertex_count());
        let cutoff = optimum(&problem).unwrap() + rng.i64(1..12);
        let (pool, monitor) = (CutPool::default(), &unlimited());
        let mut master = Master::new(graph, &root(graph).0, cutoff, monitor);
        let mut separator = Separator::new(graph, &pool, monitor);
        master.add_columns(instance.arcs.iter().copied());
        for _ in 0..rng.usize(..6) {
            master.solve(f64::INFINITY);
            let cuts = separator.separate(&master.point(), master.active_rows(), &mut rng);
            master.add_rows(cuts.into_iter().map(ActiveRow::cut));
        }
        master.solve(f64::INFINITY);
        let (duals, whole) = (Duals::of(graph, &master, cutoff), PricingGraph::new(graph));
        let bound = Pricer::new(graph, &whole, &duals, monitor).price(|_| true).unwrap().bound;
        let mut fixing = ReducedCostFixing::new(whole);
        fixing.set_root(duals, bound.unwrap());
        fixing.note_pricing(u64::MAX / 4);
        let kept = fixing.pricing_graph(graph, cutoff, monitor);

        // A column may also go if a chain of kept ones is as cheap, so distances are compared.
        let n = graph.terminal_count;
        let mut distance = vec![vec![i64::MAX / 2; n]; n];
        for tail in graph.terminals() {
            for &(head, cost) in &kept.exits[tail] {
                distance[tail as usize][head as usize] = cost;
            }
        }
        for (via, u, v) in (0..n * n * n).map(|i| (i / n / n, i / n % n, i % n)) {
            distance[u][v] = distance[u][v].min(distance[u][via] + distance[via][v]);
        }
        for (_, column) in instance.moves() {
            let is_lost = distance[column.tail as usize][column.head as usize] > column.cost;
            let is_needed = optimum_through(&problem, column) < cutoff;
            assert!(!(is_lost && is_needed), "seed {seed}: {column:?}");
            all += 1;
            dropped += usize::from(is_lost);
            needed += usize::from(is_needed);
        }
    }
    assert!(2 * dropped > all && 20 * needed > all, "{dropped} and {needed} of {all}");
}

#[test]
fn the_bound_of_a_first_order_root_is_true_and_mostly_tight() {
    let (mut closed, mut gaps) = (0, 0);
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let problem = grid(KINDS[seed as usize % 4], 6, 9, &mut rng);
        let Some(right) = optimum(&problem) else { continue };
        let presolved = presolve(&problem);
        let graph = TerminalGraph::new(&presolved.instance, presolved.terminal_count);
        let (pricing_graph, monitor) = (PricingGraph::new(&graph), &unlimited());
        let (snapshot, relaxed_bound) = root(&graph);
        let (prices, snapshot) = (snapshot.potentials.to_vec(), Shared::new(snapshot));
        let start = RootState { snapshot, prices, first_order_rounds: Some(0) };
        let mut first_order = FirstOrderRoot::new(&graph, &start, monitor);
        (0..6).for_each(|_| first_order.round(&pricing_graph, right + 1, &mut rng));
        assert!(first_order.bound() <= right, "seed {seed}");
        closed += first_order.bound() - relaxed_bound;
        gaps += right - relaxed_bound;
    }
    assert!(10 * closed > 9 * gaps, "{closed} of {gaps}");
}

#[test]
fn a_violated_odd_cut_is_found_whenever_there_is_one() {
    let mut violated = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(3..10);
        let mut supply: Vec<_> = (0..n).map(|_| rng.i32(0..2)).collect();
        supply[0] ^= supply.iter().sum::<i32>() & 1;
        let component = vec![0; n as usize];
        let instance = Instance {
            supply,
            component,
            component_count: 1,
            undirected: true,
            ..Instance::default()
        };
        let graph = TerminalGraph::new(&instance, n as usize);
        let edge = |_| Arc { tail: rng.u32(..n), head: rng.u32(..n), cost: 1 };
        let columns: Vec<_> = (0..2 * n).map(edge).collect();
        let values = columns.iter().map(|_| f64::from(rng.u8(1..5)) / 4.0).collect();
        let point = LpPoint { columns, values, flips: Vec::new(), unused: Vec::new() };
        let is_violated = |set: u32| {
            let crossing = point.edges().filter(|(u, v, _)| (set >> u ^ set >> v) & 1 == 1);
            let odd = (0..n).filter(|&v| set >> v & 1 == 1 && instance.is_odd(v));
            odd.count() % 2 == 1 && crossing.map(|edge| edge.2).sum::<f64>() < 1.0
        };
        let exists = (0..1 << n).any(is_violated);
        let monitor = &unlimited();
        for rows in [
            odd::separate(&graph, &point, monitor),
            odd::separate_nearby(&graph, &point, &mut rng, monitor),
        ] {
            assert_eq!(!rows.is_empty(), exists, "seed {seed}");
            let mut sets = rows.iter().map(|row| row.terminals().map(|v| 1 << v).sum());
            assert!(sets.all(is_violated), "seed {seed}");
        }
        violated += usize::from(exists);
    }
    assert!((50..350).contains(&violated), "{violated}");
}

#[test]
fn the_first_set_to_branch_on_is_the_most_remote() {
    // A village of three and a town of four, with one long road between them that is used once.
    let roads = [(0, 1, 3), (1, 2, 2), (2, 3, 900), (3, 4, 1), (4, 5, 4), (5, 6, 2)];
    let arcs: Vec<_> = roads.map(|(tail, head, cost)| Arc { tail, head, cost }).into();
    let instance = Instance {
        arcs: arcs.clone(),
        supply: vec![0; 7],
        component: vec![0; 7],
        component_count: 1,
        undirected: true,
        ..Instance::default()
    };
    let point = LpPoint { columns: vec![arcs[2]], values: vec![1.0], flips: vec![], unused: arcs };
    let first = &candidates(&TerminalGraph::new(&instance, 7), &point)[0];
    assert!(first.is_remote);
    assert_eq!(first.rows[0].terminals().collect::<Vec<_>>(), [0, 1, 2]);
    assert_eq!([first.rows[0].bound, first.rows[1].bound], [0, 2]);
}
