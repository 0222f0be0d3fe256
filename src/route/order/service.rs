//! Which pass serves a link.

use crate::model::{Link, Network, Pass};

/// Moves each service to the first pass that can do it, where a person would expect it.
pub fn serve_on_first_pass(network: &Network, both_sides: bool, tour: &mut [Pass]) {
    const EITHER_SIDE: u8 = 0b100;
    let owed = |link: &Link| match link.needs_both_sides(both_sides) {
        true => 0b011,
        false => EITHER_SIDE * u8::from(link.is_required()),
    };
    let mut due: Vec<u8> = network.links().iter().map(owed).collect();
    for pass in tour {
        let (due, done) = (&mut due[pass.link.index()], EITHER_SIDE | 1 << u8::from(pass.reversed));
        pass.service = *due & done != 0;
        *due &= !done;
    }
}
