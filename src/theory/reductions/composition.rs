//! Many instances of Switch Set Cover in one.

use super::Reduction;
use crate::model::Result;
use crate::theory::switches::{Position, SwitchSetCover};

/// The OR-composition: an instance that has a cover exactly if one of `instances` has.
///
/// The i-th switches of all instances are merged into one. New colours spell out in binary which
/// instance a position came from, and one new switch for each bit lights all colours of either its
/// zeros or its ones, so that the merged switches must agree. From m instances with at most c
/// colours and k switches come k + ⌈log₂ m⌉ switches and c + 2k⌈log₂ m⌉ colours. Smaller instances
/// are filled up with idle switches, and with colours that are always lit.
///
/// A solution lifts to the number of an instance, and a position for each of its switches.
///
/// # Errors
///
/// If an instance is invalid, as for [`switches::solve`](crate::theory::switches::solve).
pub fn or_composition(
    instances: &[SwitchSetCover],
) -> Result<Reduction<SwitchSetCover, (usize, Vec<usize>)>> {
    instances.iter().try_for_each(SwitchSetCover::validate)?;
    let sizes: Vec<_> = instances.iter().map(|instance| instance.switches().len()).collect();
    let switches = sizes.iter().copied().fold(1, usize::max);
    let colours = instances.iter().map(SwitchSetCover::colour_count).fold(0, usize::max);
    let bits = instances.len().next_power_of_two().ilog2() as usize;
    let marker = |switch, bit, digit| colours + 2 * (switch * bits + bit) + digit;

    let mut composite = SwitchSetCover::new(colours + 2 * switches * bits);
    let idle = vec![Position::default()];
    let mut origins = vec![Vec::new(); switches];
    for (switch, origins) in origins.iter_mut().enumerate() {
        let mut merged = Vec::new();
        for (number, instance) in instances.iter().enumerate() {
            let code = (0..bits).map(|bit| marker(switch, bit, number >> bit & 1));
            let extra = code.chain((instance.colour_count()..colours).filter(|_| switch == 0));
            for (place, old) in instance.switches().get(switch).unwrap_or(&idle).iter().enumerate()
            {
                let position = Position::new(old.colours().iter().copied().chain(extra.clone()));
                merged.push(position.with_cost(old.cost()));
                origins.push((number, place));
            }
        }
        composite.add_switch(merged);
    }
    for bit in 0..bits {
        let all = |digit| Position::new((0..switches).map(|switch| marker(switch, bit, digit)));
        composite.add_switch([all(0), all(1)]);
    }
    Ok(Reduction::new(composite, move |positions: &[usize]| {
        let (number, _) = origins[0][positions[0]];
        (number, (0..sizes[number]).map(|switch| origins[switch][positions[switch]].1).collect())
    }))
}
