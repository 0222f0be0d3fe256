//! The cheapest realisations of single hints: MinPath, DetermineCycle, and the removal of cycles.

use super::hint::fit;
use super::layers::{LayeredSearch, directions, trace};
use super::{Advice, Hint};
use crate::model::{Cost, Result, VertexId};
use crate::theory::extension::{Closure, Trail};
use crate::theory::poll::{Poller, Stoppable, Stopped, to_the_end};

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
    fit(hint, closure.components().count())?;
    to_the_end(|poller| {
        Ok(lightest_paths(&mut LayeredSearch::on(closure, poller), hint, from, |_| true)?)
    })
}

/// [`min_paths`] to the `wanted` vertices, in their order.
pub(crate) fn lightest_paths(
    search: &mut LayeredSearch,
    hint: &Hint,
    from: VertexId,
    wanted: impl Fn(VertexId) -> bool,
) -> Result<Vec<Trail>, Stopped> {
    let mut paths = Vec::new();
    for order in directions(hint.components()) {
        if search.components.label(from.0) == Some(order[0]) {
            let layers = search.layers([from], &order[1..], i64::MAX)?;
            let ends = layers[order.len() - 1].iter().filter(|end| wanted(VertexId(end.vertex)));
            paths.extend(ends.map(|&end| trace(&layers, end)));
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
    fit(hint, closure.components().count())?;
    to_the_end(|poller| {
        Ok(lightest_cycle(&mut LayeredSearch::on(closure, poller), hint, i64::MAX)?)
    })
}

/// The lightest cycle for a hint among those lighter than `limit`.
pub(crate) fn lightest_cycle(
    search: &mut LayeredSearch,
    hint: &Hint,
    mut limit: i64,
) -> Result<Option<Trail>, Stopped> {
    let components = search.components;
    let mut ring = hint.components().to_vec();
    if ring.first() == ring.last() {
        ring.pop();
    }
    let smallest = (0..ring.len()).min_by_key(|&place| components.members(ring[place]).len());
    ring.rotate_left(smallest.unwrap_or(0));
    ring.push(ring[0]);
    let mut best = None;
    for order in directions(&ring) {
        // A round that may start anywhere in the component bounds the cycle through its end.
        let members = components.members(order[0]).iter().copied();
        for end in search.layers(members, &order[1..], limit)?.pop().unwrap_or_default() {
            if end.distance >= limit {
                break;
            }
            let vertex = VertexId(end.vertex);
            if let Some(cycle) = search.path(vertex, &order[1..], vertex, limit)? {
                limit = cycle.cost.units();
                best = Some(cycle);
            }
        }
    }
    Ok(best)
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
/// If a hint names a component that does not exist, or the cycles could be too heavy to add up.
pub fn remove_cycle_hints(closure: &Closure, advice: &Advice) -> Result<Option<CycleFree>> {
    to_the_end(|poller| remove_cycle_hints_until(closure, advice, poller))
}

pub(super) fn remove_cycle_hints_until(
    closure: &Closure,
    advice: &Advice,
    poller: &Poller,
) -> Stoppable<Option<CycleFree>> {
    advice.fit_closure(closure)?;
    let mut search = LayeredSearch::on(closure, poller);
    let (cycles, hints): (Vec<_>, _) = advice.hints().iter().cloned().partition(Hint::is_cycle);
    let cycles = cycles.iter().map(|hint| lightest_cycle(&mut search, hint, i64::MAX));
    Ok(cycles.collect::<Result<Option<Vec<_>>, _>>()?.map(|cycles| CycleFree {
        advice: Advice { hints },
        cost: cycles.iter().map(|cycle| cycle.cost).sum(),
        cycles,
    }))
}
