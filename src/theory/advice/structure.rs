//! From an extension back to advice: the structure theorem, and what it means to heed hints.

use rustc_hash::FxHashMap;

use super::{Advice, Hint};
use crate::graph::UnionFind;
use crate::model::{Error, Result, VertexId, Way};
use crate::theory::extension::{
    Closure, Instance, Trail, check, decompose, shortcut, shortest_path_closure,
};

/// An extension in the form that the structure theorem promises.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Structure {
    /// A minimal connecting advice that the extension heeds.
    pub advice: Advice,
    /// The trail that realises each hint. There are at most c − 1, and none stops twice in a
    /// component except to end where it began.
    pub realizations: Vec<Trail>,
    /// The rest, as single closure arcs from a + vertex to a − vertex.
    pub arcs: Vec<(VertexId, VertexId)>,
}

/// The structure theorem: splits an extension into trails and shortcuts them, until every stop
/// between the ends of a trail is needed to connect the graph. The result weighs no more.
///
/// # Errors
///
/// If the instance is undirected or simple, or `added` is not an extension of it.
pub fn structure(instance: &Instance, added: &[Way]) -> Result<Structure> {
    let closure = shortest_path_closure(instance)?;
    check(instance, added)?;
    let components = closure.components();
    let component = |vertex: VertexId| components.of(vertex) as u32;
    let ends = |trail: &[VertexId]| (trail[0], trail[trail.len() - 1]);
    let added: Vec<_> = added.iter().map(|arc| (arc.tail, arc.head)).collect();
    let trails = decompose(instance, &added);

    // The ends of the paths stay whatever happens, so a stop has to connect more than they do.
    let mut pieces = UnionFind::new(components.count());
    for (first, last) in trails.iter().map(|trail| ends(trail)) {
        pieces.union(component(first), component(last));
    }
    let connects = |pieces: &mut UnionFind, u, v| pieces.union(component(u), component(v));
    let mut probe = pieces.clone();
    let (mut long, short): (Vec<_>, Vec<_>) = trails.into_iter().partition(|trail| {
        trail.iter().filter(|&&stop| connects(&mut probe, trail[0], stop)).count() > 0
    });
    let mut realizations =
        shortcut(&closure, &long, |trail, stop| connects(&mut pieces, long[trail][0], stop))?;

    // Single arcs are hints too where the long trails leave components apart.
    let mut pieces = UnionFind::new(components.count());
    realizations.iter().flat_map(Trail::arcs).for_each(|(u, v)| _ = connects(&mut pieces, u, v));
    let paths = short.iter().map(|trail| ends(trail)).filter(|(first, last)| first != last);
    let (links, arcs): (Vec<_>, _) = paths.partition(|&(u, v)| connects(&mut pieces, u, v));
    long = links.into_iter().map(|(u, v)| vec![u, v]).collect();
    realizations.extend(shortcut(&closure, &long, |_, _| false)?);

    let hints = realizations.iter().map(|trail| Hint::of(trail, components));
    Ok(Structure { advice: Advice::new(hints.collect::<Result<_>>()?)?, realizations, arcs })
}

/// Verifies that an extension heeds an advice, given trails that begin with one for each hint.
///
/// # Errors
///
/// Names a hint that its trail does not follow, that has no unused + and − vertex to end at, or
/// whose trail, [expanded](Closure::expand), is not among the `added` arcs.
pub fn check_heeded(
    closure: &Closure,
    advice: &Advice,
    realizations: &[Trail],
    added: &[Way],
) -> Result<()> {
    let components = closure.components();
    let mut balances = components.balances().to_vec();
    let mut unused = FxHashMap::<Way, i64>::default();
    added.iter().for_each(|&arc| *unused.entry(arc).or_default() += 1);
    let take = |count: &mut i64, sign: i64| {
        *count -= sign;
        sign * *count >= 0
    };
    for (place, hint) in advice.hints().iter().enumerate() {
        let fault = |fault: &str| Err(Error::Invalid(format!("the hint {hint} {fault}")));
        let Some(trail) = realizations.get(place) else { return fault("has no trail") };
        shortcut(closure, std::slice::from_ref(&trail.vertices), |_, _| true)?;
        if Hint::of(trail, components).ok().as_ref() != Some(hint) {
            return fault("is not followed by its trail");
        }
        let (first, last) = (trail.vertices[0], trail.vertices[trail.vertices.len() - 1]);
        let has_ends = hint.is_cycle()
            || (take(&mut balances[first.index()], 1) && take(&mut balances[last.index()], -1));
        if !has_ends {
            return fault("does not lead from an unused + vertex to an unused − vertex");
        }
        let arcs = closure.expand(trail.arcs());
        if !arcs.into_iter().all(|arc| take(unused.entry(arc).or_default(), 1)) {
            return fault("has a trail that the extension does not contain");
        }
    }
    Ok(())
}
