//! Sets of components that a fractional solution crosses little more than it must.
//!
//! They are the raw material of {0, ½}-cuts and of branches. Starting from single components, each
//! round looks at all pairs of neighbouring clusters and merges those that are crossed least.

use super::connectivity::between_components;
use crate::graph::{Groups, UnionFind, merge_parallel};
use crate::solve::branch_cut::point::{LpPoint, TOLERANCE, grade};
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::CUTS;

#[derive(Clone, Debug)]
pub struct Cluster {
    pub components: Vec<u32>,
    /// How much the solution crosses it, in both directions together.
    pub crossings: f64,
}

/// The single components, and the unions found that are crossed less than `limit`.
pub fn clusters(graph: &TerminalGraph, point: &LpPoint, limit: f64) -> Vec<Cluster> {
    let count = graph.instance.component_count;
    let mut edges = between_components(graph, point);
    let single = |component| Cluster { components: vec![component], crossings: 0.0 };
    let mut current: Vec<_> = (0..count as u32).map(single).collect();
    for &(u, v, value) in &edges {
        current[u as usize].crossings += value;
        current[v as usize].crossings += value;
    }
    let mut found = if count > 1 { current.clone() } else { Vec::new() };
    let mut fresh = vec![true; count];
    let mut merged_into: Vec<_> = (0..count as u32).collect();
    while fresh.contains(&true) {
        let mut pairs = Vec::new();
        for &(u, v, value) in &edges {
            let (a, b) = (&current[u as usize], &current[v as usize]);
            let crossings = a.crossings + b.crossings - 2.0 * value;
            let size = a.components.len() + b.components.len();
            if crossings >= limit || size >= count.min(CUTS.max_cluster) {
                continue;
            }
            if fresh[u as usize] || fresh[v as usize] {
                found.push(Cluster {
                    components: [&a.components[..], &b.components].concat(),
                    crossings,
                });
            }
            // Merging is safe for the minimum cuts when it leaves one side crossed no more.
            if crossings < a.crossings.max(b.crossings) + TOLERANCE {
                pairs.push((grade(crossings), size, u as usize, v as usize, crossings));
            }
        }
        pairs.sort_unstable_by_key(|&(grade, size, u, v, _)| (grade, size, u, v));
        fresh.fill(false);
        for (_, _, u, v, crossings) in pairs {
            if !fresh[u] && !fresh[v] {
                let absorbed = std::mem::take(&mut current[v].components);
                current[u].components.extend(absorbed);
                current[u].crossings = crossings;
                (fresh[u], fresh[v], merged_into[v]) = (true, true, u as u32);
            }
        }
        let moved =
            edges.iter().map(|&(u, v, x)| (merged_into[u as usize], merged_into[v as usize], x));
        edges = merge_parallel(moved);
    }
    found
}

/// Sets of terminals that are crossed less than `excess` more than their parity demands: single
/// ones, neighbouring pairs, and what is connected by heavy columns or by any.
pub fn nearly_tight_sets(graph: &TerminalGraph, point: &LpPoint, excess: f64) -> Vec<Vec<u32>> {
    let edges = merge_parallel(point.edges());
    let crossings = point.crossings(graph);
    let is_nearly_tight =
        |set: &[u32], crossed: f64| crossed < (graph.supply_of(set) & 1) as f64 + excess;
    let singles = graph.terminals().filter(|&v| is_nearly_tight(&[v], crossings[v as usize]));
    let pairs = edges.iter().filter(|&&(u, v, value)| {
        is_nearly_tight(&[u, v], crossings[u as usize] + crossings[v as usize] - 2.0 * value)
    });
    let mut sets: Vec<_> =
        singles.map(|v| vec![v]).chain(pairs.map(|&(u, v, _)| vec![u, v])).collect();
    for least in [0.0, CUTS.heavy_value] {
        sets.extend(connected_sets(graph, &edges, least));
    }
    sets
}

/// The sets of more than two terminals that are connected by `edges` heavier than `least`.
pub fn connected_sets(
    graph: &TerminalGraph,
    edges: &[(u32, u32, f64)],
    least: f64,
) -> Vec<Vec<u32>> {
    let mut sets = UnionFind::new(graph.terminal_count);
    edges.iter().filter(|edge| edge.2 > least).for_each(|&(u, v, _)| _ = sets.union(u, v));
    let (set_of, count) = sets.labels(|_| true);
    let members = Groups::new(count, set_of.into_iter().zip(0..));
    (0..count as u32)
        .map(|set| &members[set])
        .filter(|set| (3..graph.terminal_count).contains(&set.len()))
        .map(<[u32]>::to_vec)
        .collect()
}
