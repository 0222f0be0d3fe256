//! The front door: hands an instance to the method that was asked for, or that suits it.

use super::{branch_and_cut, dynamic_program, frederickson, matching};
use crate::model::{Error, Method, Options, Result};
use crate::theory::advice::{Advice, solve_ee, solve_eea};
use crate::theory::extension::{
    Answer, Components, Instance, Weights, solve_connected, solve_unweighted_multigraph,
    solve_unweighted_simple,
};

/// Finds the cheapest Eulerian extension, or the best within the limits in `options`.
///
/// [`Method::Auto`] recognises the polynomial cases, and solves the others by branch-and-cut. A
/// named method runs even where a faster one would do.
///
/// # Errors
///
/// If the graph has to stay simple and is both weighted and disconnected; if the method does not
/// apply to the instance; or if the extension could be too heavy to add up.
pub fn extend(instance: &Instance, options: &Options) -> Result<Answer> {
    match options.method {
        Method::Auto => choose(instance, options),
        Method::BranchAndCut if instance.is_simple() => Err(Error::Unsupported(
            "branch-and-cut is for multigraphs, not for simple graphs".into(),
        )),
        Method::BranchAndCut => branch_and_cut::solve(instance, options),
        Method::Advice => solve_ee(instance, options),
        Method::Matching => matching::solve(instance, &Advice::default(), options),
        Method::Dynamic => dynamic_program(instance, options),
        Method::SpanningTree => frederickson(instance, options),
    }
}

/// Finds the cheapest Eulerian extension that heeds an advice, which need not be connecting.
///
/// # Errors
///
/// As for [`extend`], and if a hint names a component that does not exist.
pub fn extend_with_advice(
    instance: &Instance,
    advice: &Advice,
    options: &Options,
) -> Result<Answer> {
    match options.method {
        _ if advice.hints().is_empty() => extend(instance, options),
        Method::Matching => matching::solve(instance, advice, options),
        _ => solve_eea(instance, advice, options),
    }
}

fn choose(instance: &Instance, options: &Options) -> Result<Answer> {
    match (instance.weights(), instance.is_simple()) {
        (Weights::Unit, false) => solve_unweighted_multigraph(instance, options),
        (Weights::Unit, true) => solve_unweighted_simple(instance, options),
        _ if Components::new(instance).count() <= 1 => solve_connected(instance, options),
        (_, false) => branch_and_cut::solve(instance, options),
        (_, true) => Err(Error::Unsupported(
            "a graph that is disconnected and has weights or points cannot be kept simple: no \
             method here covers that case; allow parallel arcs, or let every arc weigh 1"
                .into(),
        )),
    }
}
