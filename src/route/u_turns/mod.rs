//! Among the Euler tours of the same passes, one that seldom turns back.
//!
//! A tour pairs each arrival at a vertex with a departure: a visit. First the visits of each vertex
//! trade departures until they make no needless U-turn, which may break the tour into cycles. Then
//! the cycles are spliced together again, wherever that is free before anywhere that it costs a
//! U-turn. A cycle whose passes cost the same both ways may be turned round to fit.
//!
//! This is a heuristic. Each visit looks at a bounded number of others, so the time is all but
//! linear.

mod cycles;
#[cfg(test)]
mod tests;
mod tour;

use crate::model::{Network, Pass};
use tour::Tour;

/// Reorders a route without changing its ends, its cost or the links that it passes.
pub fn reorder(network: &Network, both_sides: bool, passes: Vec<Pass>) -> Vec<Pass> {
    if !passes.windows(2).any(|pair| pair[0].from == pair[1].to) {
        return passes;
    }
    let (mut tour, mut junctions) = Tour::new(network, both_sides, &passes);
    junctions.iter().for_each(|visits| tour.untangle(visits.clone()));
    let mut cycles = tour.find_cycles();
    for allowance in [0, 1, 2] {
        junctions
            .retain(|visits| cycles.count() > 1 && tour.splice(&mut cycles, visits, allowance));
    }
    tour.walk(&mut cycles, &passes)
}
