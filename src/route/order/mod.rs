//! Among the Euler tours of the same passes, one that seldom turns back.
//!
//! A tour pairs each arrival at a vertex with a departure: a visit. First the visits of each vertex
//! trade departures until they make no needless U-turn, which leaves a number of closed cycles.
//! Then these are spliced together, wherever that is free before anywhere that it costs a
//! U-turn. A cycle whose passes cost the same both ways may be turned round to fit.
//!
//! This is a heuristic. Each visit looks at a bounded number of others, so the time is all but
//! linear.

mod cycles;
mod service;
#[cfg(test)]
mod tests;
mod tour;

use crate::model::{Network, Pass, VertexId};
pub use service::{serve_on_first_pass, serve_sooner};
use tour::Tour;

/// Orders the passes of a route between its two `ends`. Those that cost the same both ways may
/// come out reversed.
///
/// # Panics
///
/// If the passes are not those of such a route.
pub fn arrange(
    network: &Network,
    both_sides: bool,
    ends: [VertexId; 2],
    passes: &[Pass],
) -> Vec<Pass> {
    let (mut tour, mut junctions) = Tour::new(network, both_sides, ends, passes);
    junctions.iter().for_each(|visits| tour.untangle(visits));
    let mut cycles = tour.find_cycles();
    for allowance in [0, 1, 2] {
        junctions
            .retain(|visits| cycles.count() > 1 && tour.splice(&mut cycles, visits, allowance));
    }
    assert_eq!(cycles.count(), 1, "the passes are connected");
    tour.walk(&mut cycles, passes)
}

/// Orders the passes of a `route` anew, but keeps each turn that it makes at a `fixed` vertex.
pub fn arrange_around(
    network: &Network,
    both_sides: bool,
    fixed: &[bool],
    route: &[Pass],
) -> Vec<Pass> {
    let (Some(first), Some(last)) = (route.first(), route.last()) else { return Vec::new() };
    // Each visit of a fixed vertex becomes a vertex of its own.
    let stop = |step: usize, vertex: VertexId| match fixed[vertex.index()] {
        true if step == route.len() && first.from == last.to => VertexId::new(fixed.len()),
        true => VertexId::new(fixed.len() + step),
        false => vertex,
    };
    let moved = |(step, pass): (usize, &Pass)| Pass {
        from: stop(step, pass.from),
        to: stop(step + 1, pass.to),
        ..*pass
    };
    let passes: Vec<_> = route.iter().enumerate().map(moved).collect();
    let ends = [stop(0, first.from), stop(route.len(), last.to)];
    let mut route = arrange(network, both_sides, ends, &passes);
    route.iter_mut().for_each(|pass| [pass.from, pass.to] = network.ends(pass.heading()));
    route
}
