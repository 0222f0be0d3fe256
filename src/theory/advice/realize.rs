//! The cheapest realisations of single hints: MinPath, DetermineCycle, and the removal of cycles.

use super::hint::fit;
use super::layers::{Walker, directions, trace};
use super::{Advice, Hint};
use crate::model::{Cost, Result, VertexId};
use crate::theory::extension::search::FAR;
use crate::theory::extension::{Closure, Components, Trail};

/// MinPath: the lightest path from `from` to `to` that follows the hint in either direction, or
/// `None` if there is none. Takes one shortest-path search for each step and direction.
///
/// # Errors
///
/// If the hint names a component that does not exist.
pub fn min_path(
    closure: &Closure,
    hint: &Hint,
    from: VertexId,
    to: VertexId,
) -> Result<Option<Trail>> {
    Ok(min_paths(closure, hint, from)?.into_iter().find(|path| path.vertices.last() == Some(&to)))
}

/// [`min_path`] from one vertex to every vertex that has one, for the price of one call.
///
/// # Errors
///
/// If the hint names a component that does not exist.
pub fn min_paths(closure: &Closure, hint: &Hint, from: VertexId) -> Result<Vec<Trail>> {
    let components = closure.components();
    fit(hint, components.count())?;
    let mut walker = Walker::new(&closure.exits, components);
    let mut paths = Vec::new();
    for route in directions(hint.components()) {
        if components.label(from.0) == Some(route[0]) {
            let layers = walker.layers([from], &route[1..], FAR);
            paths.extend(layers[route.len() - 1].iter().map(|&end| trace(&layers, end)));
        }
    }
    paths.sort_by_key(|path| (path.vertices.last().copied(), path.cost));
    paths.dedup_by_key(|path| path.vertices.last().copied());
    Ok(paths)
}

/// DetermineCycle: the lightest cycle through the hint's components in order, or `None` if there
/// is none. It is the best [`min_path`] from a vertex of the smallest of them back to itself.
///
/// # Errors
///
/// If the hint names a component that does not exist.
pub fn determine_cycle(closure: &Closure, hint: &Hint) -> Result<Option<Trail>> {
    let components = closure.components();
    fit(hint, components.count())?;
    let mut walker = Walker::new(&closure.exits, components);
    Ok(lightest_cycle(&mut walker, components, hint, FAR, || false))
}

/// The lightest cycle for a hint among those lighter than `limit`, unless `stop` cuts it short.
pub(super) fn lightest_cycle(
    walker: &mut Walker,
    components: &Components,
    hint: &Hint,
    mut limit: i64,
    stop: impl Fn() -> bool,
) -> Option<Trail> {
    let mut ring = hint.components().to_vec();
    if ring.first() == ring.last() {
        ring.pop();
    }
    let smallest = (0..ring.len()).min_by_key(|&place| components.members(ring[place]).len())?;
    ring.rotate_left(smallest);
    ring.push(ring[0]);
    let mut best = None;
    for route in directions(&ring) {
        // A round that may start anywhere in the component bounds the cycle through its end.
        let members = components.members(route[0]).iter().copied();
        for end in walker.layers(members, &route[1..], limit).pop()? {
            if end.distance >= limit || stop() {
                break;
            }
            let vertex = VertexId(end.vertex);
            if let Some(cycle) = walker.path(vertex, &route[1..], vertex, limit) {
                limit = cycle.cost.units();
                best = Some(cycle);
            }
        }
    }
    best
}

/// An advice whose cycle hints have been realised.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CycleFree {
    /// The path hints, which still name the original components.
    pub advice: Advice,
    /// The cheapest cycle for each cycle hint, to be added to any solution for the path hints.
    pub cycles: Vec<Trail>,
    /// Their weight, which comes off the budget.
    pub cost: Cost,
}

/// Reduces EEA to EE∅A, and EECA to EE∅CA, by realising each cycle hint with [`determine_cycle`].
/// Returns `None` if one has no realisation, so that no extension heeds the advice.
///
/// # Errors
///
/// If a hint names a component that does not exist.
pub fn remove_cycle_hints(closure: &Closure, advice: &Advice) -> Result<Option<CycleFree>> {
    remove_cycle_hints_until(closure, advice, &|| false)
}

/// Once `stop` holds, cycles may be missed.
pub(super) fn remove_cycle_hints_until(
    closure: &Closure,
    advice: &Advice,
    stop: &dyn Fn() -> bool,
) -> Result<Option<CycleFree>> {
    let components = closure.components();
    advice.fit(components.count())?;
    let mut walker = Walker::new(&closure.exits, components);
    let (cycles, hints): (Vec<_>, _) = advice.hints().iter().cloned().partition(Hint::is_cycle);
    let cycles = cycles.iter().map(|hint| lightest_cycle(&mut walker, components, hint, FAR, stop));
    Ok(cycles.collect::<Option<Vec<_>>>().map(|cycles| CycleFree {
        advice: Advice { hints },
        cost: cycles.iter().map(|cycle| cycle.cost).sum(),
        cycles,
    }))
}
