//! Euler tours by Hierholzer's algorithm, in linear time and without recursion.

use super::Groups;

/// Orders the `(tail, head)` arcs of a balanced multigraph into one closed walk that starts with
/// the first arc. Returns their positions, or `None` if the arcs are not connected.
pub fn euler_tour(
    vertex_count: usize,
    arcs: impl Iterator<Item = (u32, u32)> + Clone,
) -> Option<Vec<u32>> {
    let Some((start, _)) = arcs.clone().next() else { return Some(Vec::new()) };
    let exits = arcs.enumerate().map(|(arc, (tail, head))| (tail, (arc as u32, head)));
    let exits = Groups::new(vertex_count, exits);
    let mut unused: Vec<_> = (0..vertex_count as u32).map(|vertex| exits[vertex].iter()).collect();
    let mut tour = Vec::with_capacity(exits.items().len());
    let mut trail = Vec::new();
    let mut here = start;
    loop {
        if let Some(&(arc, head)) = unused[here as usize].next() {
            trail.push((arc, here));
            here = head;
        } else if let Some((arc, tail)) = trail.pop() {
            tour.push(arc);
            here = tail;
        } else {
            tour.reverse();
            return (tour.len() == exits.items().len()).then_some(tour);
        }
    }
}

/// Directs the edges of a multigraph whose degrees are all even so that it balances, by following
/// closed trails. Tells for each edge whether it is turned round.
pub fn orient_evenly(
    vertex_count: usize,
    edges: impl Iterator<Item = (u32, u32)> + Clone,
) -> Vec<bool> {
    // Edge `i` is the move `2i` along it, or `2i + 1` back.
    let moves = (0..).zip(edges).flat_map(|(i, (u, v))| [(u, (2 * i, v)), (v, (2 * i + 1, u))]);
    let moves: Groups<(u32, u32)> = Groups::new(vertex_count, moves);
    let mut unused: Vec<_> = (0..vertex_count as u32).map(|vertex| moves[vertex].iter()).collect();
    let mut turned = vec![None; moves.items().len() / 2];
    for start in 0..vertex_count {
        let mut here = start;
        while let Some(&(way, next)) =
            unused[here].find(|(way, _)| turned[*way as usize / 2].is_none())
        {
            turned[way as usize / 2] = Some(way & 1 == 1);
            here = next as usize;
        }
    }
    turned.into_iter().map(|turned| turned == Some(true)).collect()
}
