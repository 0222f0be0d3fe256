//! Sets of components that a fractional solution crosses less than twice.

use fastrand::Rng;

use super::MIN_VIOLATION;
use crate::graph::{CutFinder, Groups, UnionFind, merge_parallel};
use crate::solve::exact::frame::Frame;
use crate::solve::exact::point::Point;
use crate::solve::exact::row::Row;

/// The solution between components, with directions ignored.
pub fn between_components(frame: &Frame, point: &Point) -> Vec<(u32, u32, f64)> {
    let component = |terminal: u32| frame.instance.component[terminal as usize];
    merge_parallel(point.edges().map(|(u, v, value)| (component(u), component(v), value)))
}

/// Finds a violated cut if there is one, and usually many.
///
/// The components are taken in random order, and each is cut from all those before it. As these
/// grow dense, the flows that find the cuts stay local.
pub fn separate(frame: &Frame, point: &Point, rng: &mut Rng, stop: &dyn Fn() -> bool) -> Vec<Row> {
    let count = frame.instance.component_count;
    let edges = between_components(frame, point);
    let mut sets = UnionFind::new(count);
    edges.iter().for_each(|&(u, v, _)| _ = sets.union(u, v));
    let (piece_of, piece_count) = sets.labels(|_| true);
    let pieces = Groups::new(piece_count, piece_of.iter().copied().zip(0..));

    let mut found = Vec::new();
    let mut add = |set: &[u32]| found.push(Row::connectivity(frame, frame.smaller_side(set)));
    let mut finder = CutFinder::new(count, &edges);
    let mut taken = vec![false; count];
    for piece in (0..piece_count as u32).map(|piece| &pieces[piece]) {
        if piece_count > 1 {
            add(piece);
        }
        let mut order = piece.to_vec();
        rng.shuffle(&mut order);
        let largest = (0..order.len()).max_by_key(|&place| frame.members[order[place]].len());
        order.swap(0, largest.unwrap_or(0));
        taken[order[0] as usize] = true;
        // Inside one of several pieces, only the worst cuts are likely to outlast the next solve.
        let limit = if piece_count > 1 { 1.0 } else { 2.0 } - 2.0 * MIN_VIOLATION;
        for (place, &source) in order.iter().enumerate().skip(1) {
            if place % 64 == 0 && stop() {
                break;
            }
            if let Some((_, side)) = finder.min_cut(source, |other| taken[other as usize], limit) {
                add(side);
            }
            taken[source as usize] = true;
        }
    }
    found
}
