//! Eulerian Extension with Advice as one value, with its solutions.

use rustc_hash::FxHashMap;

use super::reduction::check_size;
use crate::model::{Cost, Result, VertexId, Way};
use crate::theory::advice::{Advice, Hint, LayeredSearch, check_heeded, lightest_paths};
use crate::theory::extension::{self, Answer, Closure, Instance, Trail, shortest_path_closure};
use crate::theory::poll::Stoppable;

/// An instance of Eulerian Extension with Advice (EEA).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advised {
    /// The graph and its weights.
    pub instance: Instance,
    /// The hints that an extension has to heed.
    pub advice: Advice,
}

/// An extension, with the trails that show it to heed an advice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heeding {
    /// The allowed arcs to add, with one entry for each copy.
    pub added: Vec<Way>,
    /// The trail that realises each hint.
    pub realizations: Vec<Trail>,
}

impl Advised {
    /// Puts an instance and an advice together.
    pub fn new(instance: Instance, advice: Advice) -> Self {
        Self { instance, advice }
    }

    /// The weight of an extension that heeds the advice.
    ///
    /// # Errors
    ///
    /// If it is no extension, or does not heed the advice.
    pub fn check(&self, heeding: &Heeding) -> Result<Cost> {
        let cost = extension::check(&self.instance, &heeding.added)?;
        let closure = shortest_path_closure(&self.instance)?;
        check_heeded(&closure, &self.advice, &heeding.realizations, &heeding.added)?;
        Ok(cost)
    }
}

impl From<Answer> for Heeding {
    fn from(answer: Answer) -> Self {
        Self { added: answer.added, realizations: answer.realizations }
    }
}

/// The allowed arcs along trails of closure arcs.
pub(super) fn expand(closure: &Closure, trails: &[Trail]) -> Vec<Way> {
    closure.expand(trails.iter().flat_map(Trail::arcs))
}

/// The + vertices and the − vertices, each once for every unit of its balance.
pub(super) fn units(closure: &Closure) -> [Vec<VertexId>; 2] {
    let components = closure.components();
    let all = 0..components.count();
    [
        all.clone().flat_map(|c| components.plus(c)).collect(),
        all.flat_map(|c| components.minus(c)).collect(),
    ]
}

/// The cheapest realisation of a hint between a + unit and a − unit, each given by its number.
pub(super) struct Candidate {
    pub plus: usize,
    pub minus: usize,
    pub trail: Trail,
}

/// MinPath for each pair of units that has one.
pub(super) fn candidates(
    search: &mut LayeredSearch,
    hint: &Hint,
    [plus, minus]: [&[VertexId]; 2],
) -> Stoppable<Vec<Candidate>> {
    let mut units_at: FxHashMap<VertexId, Vec<usize>> = FxHashMap::default();
    minus
        .iter()
        .zip(0..)
        .for_each(|(&vertex, unit)| units_at.entry(vertex).or_default().push(unit));
    let mut found = Vec::new();
    for (plus, &tail) in plus.iter().enumerate() {
        for trail in lightest_paths(search, hint, tail, |head| units_at.contains_key(&head))? {
            let units = trail.vertices.last().and_then(|head| units_at.get(head));
            for &minus in units.into_iter().flatten() {
                found.push(Candidate { plus, minus, trail: trail.clone() });
            }
        }
        check_size(3 * found.len(), "edges")?;
    }
    Ok(found)
}
