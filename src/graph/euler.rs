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
