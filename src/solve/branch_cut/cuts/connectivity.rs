//! Sets of components that a fractional solution crosses less than twice.

use fastrand::Rng;

use crate::graph::{CutFinder, Groups, UnionFind, merge_parallel};
use crate::model::Monitor;
use crate::solve::branch_cut::point::LpPoint;
use crate::solve::branch_cut::row::Row;
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::{CHARGE, CUTS};
use crate::solve::work::{Meter, work};

/// The solution between components, with directions ignored.
pub fn between_components(graph: &TerminalGraph, point: &LpPoint) -> Vec<(u32, u32, f64)> {
    let component = |terminal: u32| graph.instance.component[terminal as usize];
    merge_parallel(point.edges().map(|(u, v, value)| (component(u), component(v), value)))
}

/// Finds a violated cut if there is one, and usually many.
///
/// The components are taken in random order, and each is cut from all those before it. As these
/// grow dense, the flows that find the cuts stay local.
pub fn separate(
    graph: &TerminalGraph,
    point: &LpPoint,
    rng: &mut Rng,
    monitor: &Monitor,
) -> Vec<Row> {
    let count = graph.instance.component_count;
    let edges = between_components(graph, point);
    let mut sets = UnionFind::new(count);
    edges.iter().for_each(|&(u, v, _)| _ = sets.union(u, v));
    let (piece_of, piece_count) = sets.labels(|_| true);
    let pieces = Groups::new(piece_count, piece_of.iter().copied().zip(0..));

    let (mut found, meter, mut total) = (Vec::new(), Meter::new(monitor), 0);
    let mut add = |set: &[u32]| {
        let terminals = graph.side_of_components(set);
        let size = terminals.len();
        found.push(Row::connectivity(graph, terminals));
        work(CHARGE.search_vertex, size)
    };
    let mut finder = CutFinder::new(count, &edges);
    let mut taken = vec![false; count];
    for piece in (0..piece_count as u32).map(|piece| &pieces[piece]) {
        if piece_count > 1 {
            total += add(piece);
        }
        let mut order = piece.to_vec();
        rng.shuffle(&mut order);
        let largest = (0..order.len()).max_by_key(|&place| graph.members[order[place]].len());
        order.swap(0, largest.unwrap_or(0));
        taken[order[0] as usize] = true;
        let limit = if piece_count > 1 { CUTS.crossings_within_piece } else { 2.0 }
            - 2.0 * CUTS.min_violation;
        for &source in &order[1..] {
            total += CHARGE.min_cut;
            if meter.should_stop_at(total) {
                return found;
            }
            if let Some((_, side)) = finder.min_cut(source, |other| taken[other as usize], limit) {
                total += add(side);
            }
            taken[source as usize] = true;
        }
    }
    meter.settle(total);
    found
}
