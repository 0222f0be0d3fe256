//! The thesis's algorithm for the combined parameter (b, c), with advice given and without.

use super::Advice;
use super::heed::PathBranching;
use super::search::search;
use crate::model::{Error, Monitor, Options, Result};
use crate::theory::extension::incumbent::{SearchResult, solve_on_closure};
use crate::theory::extension::relaxation::Relaxation;
use crate::theory::extension::{Answer, Closure, Components, Instance};

pub(crate) const METHOD: &str = "advice";

/// The main algorithm: solves Eulerian Extension by [`solve_ee0ca`] under each minimal connecting
/// advice, in (bc)^O(c) poly(n) time and polynomial space.
///
/// # Errors
///
/// If the instance is undirected or simple, or has thousands of components.
pub fn solve_ee(instance: &Instance, options: &Options) -> Result<Answer> {
    solve_eea(instance, &Advice::default(), options)
}

/// Solves Eulerian Extension with Advice, for any advice. Cycle hints are realised on their own,
/// and if the hints do not connect the components, the missing ones are searched for.
///
/// # Errors
///
/// As for [`solve_ee`], and if a hint names a component that does not exist.
pub fn solve_eea(instance: &Instance, advice: &Advice, options: &Options) -> Result<Answer> {
    solve(instance, advice, &Monitor::new(options))
}

/// SolveEE∅CA: the cheapest extension that heeds a connecting advice of path hints. It tries at
/// most b² pairs of ends for each hint.
///
/// # Errors
///
/// As for [`solve_eea`], and if the advice is not connecting or has a cycle hint.
pub fn solve_ee0ca(instance: &Instance, advice: &Advice, options: &Options) -> Result<Answer> {
    let count = Components::new(instance).count();
    advice.fit(count)?;
    if !advice.is_connecting(count) || !advice.is_cycle_free() {
        return Err(Error::Invalid("the advice must be connecting and free of cycles".into()));
    }
    solve_eea(instance, advice, options)
}

pub(crate) fn solve(instance: &Instance, advice: &Advice, monitor: &Monitor) -> Result<Answer> {
    solve_on_closure(METHOD, instance, monitor, |closure| run(closure, advice, monitor))
}

pub(crate) fn run(closure: &Closure, advice: &Advice, monitor: &Monitor) -> Result<SearchResult> {
    advice.fit_closure(closure)?;
    Relaxation::run(closure, monitor, |relaxation| {
        search(relaxation, advice, || PathBranching::new(relaxation))
    })
}
