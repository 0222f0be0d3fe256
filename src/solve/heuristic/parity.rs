//! Local search for undirected instances.
//!
//! A tour is a tree that connects the components plus a T-join. It is also a set of edges used
//! once plus a tree of paths used twice. Either half can be made cheapest while the other is held,
//! and the search alternates between the two views.

use super::run::HeuristicRun;
use crate::graph::t_join::t_join;
use crate::graph::{Arc, Dijkstra, Groups, NONE, UnionFind};
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::tuning::{CHARGE, LOCAL_SEARCH, WORK};
use crate::solve::work::{Deadline, metered_t_join, work};

/// The best travel found from a start that has the right parities but need not connect anything.
pub fn improve(instance: &Instance, start: Vec<u32>, run: &mut HeuristicRun) -> Option<Vec<u32>> {
    let cost = |travel: &[u32]| Augmentation::new(instance, travel.to_vec(), Vec::new());
    let incidence = Groups::incidence(instance.vertex_count(), &instance.arcs);
    let mut best = cost(&reconnect(instance, &incidence, &start, run.deadline)?);
    let start = cost(&start);
    if start.cost < best.cost && instance.is_feasible(&start) {
        best = start;
    }
    let (mut failures, work_limit) = (0, run.work + run.allowance);
    while failures < LOCAL_SEARCH.parity_patience
        && instance.component_count > 1
        && !run.monitor.should_stop()
    {
        // Paths used twice come first, so that the T-join can replace their second halves.
        let mut used: Vec<_> = best.used().collect();
        run.rng.shuffle(&mut used);
        used.sort_by_key(|&edge| best.travel[edge as usize] == 1);
        let Some(joined) = around(instance, &used, run) else { break };
        let Some(reconnected) = reconnect(instance, &incidence, &joined, run.deadline) else {
            break;
        };
        let (reconnected, joined) = (cost(&reconnected), cost(&joined));
        let next = if reconnected.cost <= joined.cost { reconnected } else { joined };
        failures = if next.cost < best.cost { 0 } else { failures + 1 };
        if next.cost <= best.cost {
            best = next;
        }
        if run.work > work_limit {
            break;
        }
    }
    Some(best.travel)
}

/// A forest that joins components by the earliest of `edges`, plus the cheapest T-join.
pub fn around(instance: &Instance, edges: &[u32], run: &mut HeuristicRun) -> Option<Vec<u32>> {
    run.deadline.check()?;
    run.work += work(WORK.t_join_edge, instance.arcs.len());
    let mut travel = forest(instance, edges);
    let (edges, odd) = (&instance.arcs, odd_after(instance, &travel));
    let join =
        metered_t_join(run.monitor, edges.len(), |stop| t_join(odd.len(), edges, &odd, stop))?;
    join.edges.iter().for_each(|&edge| travel[edge as usize] += 1);
    Some(travel)
}

/// The vertices whose parity is still wrong after `travel`.
pub fn odd_after(instance: &Instance, travel: &[u32]) -> Vec<bool> {
    let mut odd: Vec<_> = instance.vertices().map(|vertex| instance.is_odd(vertex)).collect();
    for (edge, _) in instance.arcs.iter().zip(travel).filter(|&(_, times)| times & 1 == 1) {
        odd[edge.tail as usize] ^= true;
        odd[edge.head as usize] ^= true;
    }
    odd
}

/// Takes each of `edges` that joins two components, then cuts off branches that lead to none.
pub fn forest(instance: &Instance, edges: &[u32]) -> Vec<u32> {
    let (mut sets, _) = instance.component_sets();
    let mut travel = vec![0; instance.arcs.len()];
    // The number of forest edges at each vertex, and their positions xor-ed.
    let mut around = vec![(0, 0); instance.vertex_count()];
    for &position in edges {
        let edge = instance.arc(position);
        if sets.union(edge.tail, edge.head) {
            travel[position as usize] = 1;
            for end in [edge.tail as usize, edge.head as usize] {
                around[end] = (around[end].0 + 1, around[end].1 ^ position);
            }
        }
    }
    for mut leaf in instance.vertices() {
        while let ((1, position), false) = (around[leaf as usize], instance.has_task_at(leaf)) {
            travel[position as usize] = 0;
            around[leaf as usize] = (0, 0);
            leaf = instance.arc(position).other(leaf);
            let (degree, positions) = around[leaf as usize];
            around[leaf as usize] = (degree - 1, positions ^ position);
        }
    }
    travel
}

/// Keeps the edges used an odd number of times, and joins the pieces by a spanning tree of paths
/// used twice, which Mehlhorn's method finds from the pieces' Voronoi regions.
fn reconnect(
    instance: &Instance,
    incidence: &Groups<u32>,
    travel: &[u32],
    deadline: &Deadline,
) -> Option<Vec<u32>> {
    deadline.admit(work(2 * CHARGE.search_vertex, instance.arcs.len()))?;
    let mut travel: Vec<_> = travel.iter().map(|times| times & 1).collect();
    let (mut sets, _) = instance.component_sets();
    for (edge, _) in instance.arcs.iter().zip(&travel).filter(|&(_, &times)| times == 1) {
        sets.union(edge.tail, edge.head);
    }
    let (mut region, mut piece_count) = sets.labels(|vertex| instance.has_task_at(vertex));
    for (edge, times) in instance.arcs.iter().zip(&mut travel) {
        *times &= u32::from(region[edge.tail as usize] != NONE);
    }
    if piece_count <= 1 {
        return Some(travel);
    }
    let mut search = Dijkstra::new(instance.vertex_count());
    search.start(instance.vertices().filter(|&vertex| region[vertex as usize] != NONE));
    while let Some((vertex, distance)) = search.pop() {
        for &position in &incidence[vertex] {
            let edge = instance.arc(position);
            if search.offer(edge.other(vertex), distance + edge.cost, position) {
                region[edge.other(vertex) as usize] = region[vertex as usize];
            }
        }
    }
    let borders = (0..)
        .zip(&instance.arcs)
        .filter(|(_, e)| region[e.tail as usize] != region[e.head as usize]);
    let length = |e: &Arc| search.distance(e.tail) + e.cost + search.distance(e.head);
    let mut borders: Vec<(i64, u32)> =
        borders.map(|(position, edge)| (length(edge), position)).collect();
    borders.sort_unstable();
    let mut joined = UnionFind::new(piece_count);
    for (_, position) in borders {
        let edge = instance.arc(position);
        if !joined.union(region[edge.tail as usize], region[edge.head as usize]) {
            continue;
        }
        piece_count -= 1;
        travel[position as usize] = 2;
        for mut vertex in [edge.tail, edge.head] {
            while let Some(times @ 0) = travel.get_mut(search.reached_by(vertex) as usize) {
                *times = 2;
                vertex = instance.arc(search.reached_by(vertex)).other(vertex);
            }
        }
    }
    (piece_count == 1).then_some(travel)
}
