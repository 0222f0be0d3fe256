//! From an extension back to advice: the structure theorem, and what it means to heed hints.

use rustc_hash::FxHashMap;

use super::{Advice, Hint};
use crate::graph::UnionFind;
use crate::model::{Error, Result, VertexId, Way};
use crate::theory::extension::{
    Closure, Components, Instance, Trail, check, decompose, shortcut, shortest_path_closure,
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
    let Shortcuts { walks, arcs } = shortcut_walks(instance, components, added);
    let stops: Vec<_> = walks.into_iter().map(|walk| walk.stops).collect();
    let realizations = shortcut(&closure, &stops, |_, _| true)?;
    let hints = realizations.iter().map(|trail| Hint::of(trail, components));
    Ok(Structure { advice: Advice::new(hints.collect::<Result<_>>()?)?, realizations, arcs })
}

/// A [`Structure`] before its closure arcs are weighed.
pub(crate) struct Shortcuts {
    /// One for each hint.
    pub walks: Vec<Walk>,
    pub arcs: Vec<(VertexId, VertexId)>,
}

/// A walk along added arcs, and those of its vertices that shortcutting keeps.
pub(crate) struct Walk {
    pub vertices: Vec<VertexId>,
    pub stops: Vec<VertexId>,
}

/// The part of the structure theorem that needs no shortest paths. It takes almost linear time.
pub(crate) fn shortcut_walks(
    instance: &Instance,
    components: &Components,
    added: &[Way],
) -> Shortcuts {
    let component = |vertex: VertexId| components.of(vertex) as u32;
    let connects = |pieces: &mut UnionFind, u, v| pieces.union(component(u), component(v));
    let added: Vec<_> = added.iter().map(|arc| (arc.tail, arc.head)).collect();
    let trails = decompose(instance, &added);

    // The ends of the paths stay whatever happens, so a stop has to connect more than they do.
    let mut pieces = UnionFind::new(components.count());
    trails.iter().for_each(|trail| _ = connects(&mut pieces, trail[0], trail[trail.len() - 1]));
    let walks = trails.into_iter().map(|vertices| {
        let (first, last) = (vertices[0], vertices[vertices.len() - 1]);
        let inner = vertices.iter().copied().filter(|&stop| connects(&mut pieces, first, stop));
        Walk { stops: [first].into_iter().chain(inner).chain([last]).collect(), vertices }
    });
    let (mut walks, short): (Vec<_>, Vec<_>) = walks.partition(|walk| walk.stops.len() > 2);

    // Single arcs are hints too where the longer walks leave components apart.
    let mut pieces = UnionFind::new(components.count());
    let steps = walks.iter().flat_map(|walk| walk.stops.windows(2));
    steps.for_each(|step| _ = connects(&mut pieces, step[0], step[1]));
    let mut arcs = Vec::new();
    for walk in short {
        let (first, last) = (walk.stops[0], walk.stops[1]);
        if connects(&mut pieces, first, last) {
            walks.push(walk);
        } else if first != last {
            arcs.push((first, last));
        }
    }
    Shortcuts { walks, arcs }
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
    let (mut balances, mut search) = (components.balances().to_vec(), closure.search());
    let mut unused = FxHashMap::<Way, i64>::default();
    added.iter().for_each(|&arc| *unused.entry(arc).or_default() += 1);
    let take = |count: &mut i64, sign: i64| {
        *count -= sign;
        sign * *count >= 0
    };
    for (place, hint) in advice.hints().iter().enumerate() {
        let fault = |fault: &str| Err(Error::Invalid(format!("the hint {hint} {fault}")));
        let Some(trail) = realizations.get(place) else { return fault("has no trail") };
        let mut arcs = Vec::new();
        for (tail, head) in trail.arcs() {
            arcs.extend(closure.shortest_path(&mut search, tail, head)?);
        }
        if Hint::of(trail, components).ok().as_ref() != Some(hint) {
            return fault("is not followed by its trail");
        }
        let (first, last) = (trail.vertices[0], trail.vertices[trail.vertices.len() - 1]);
        let has_ends = hint.is_cycle()
            || (take(&mut balances[first.index()], 1) && take(&mut balances[last.index()], -1));
        if !has_ends {
            return fault("does not lead from an unused + vertex to an unused − vertex");
        }
        if !arcs.into_iter().all(|arc| take(unused.entry(arc).or_default(), 1)) {
            return fault("has a trail that the extension does not contain");
        }
    }
    Ok(())
}
