//! The front door: hands an instance to the method that was asked for, or that suits it.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use super::{branch_and_cut, dynamic_program, frederickson, matching, solve_by_matching};
use crate::model::{Error, Method, Monitor, Options, Result, Status};
use crate::theory::advice::{Advice, pieces, solve_ee, solve_ee0ca, solve_eea};
use crate::theory::extension::{
    Answer, Components, Instance, Weights, solve_connected, solve_unweighted_multigraph,
    solve_unweighted_simple,
};
use crate::theory::reductions::{Advised, Heeding, advice_to_extension};

/// Where hints leave more pieces than this apart, branch-and-cut beats searching for the others.
const MOST_PIECES_FOR_ADVICE: usize = 4;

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
        Method::Matching => solve_by_matching(instance, options),
        Method::Dynamic => dynamic_program(instance, options),
        Method::SpanningTree => frederickson(instance, options),
    }
}

/// Finds the cheapest Eulerian extension that heeds an advice, which need not be connecting.
///
/// [`Method::Auto`] is the advice method, unless the hints leave many pieces apart. Methods that
/// know no hints are run on the result of [`advice_to_extension`].
///
/// # Errors
///
/// As for [`extend`], and if a hint names a component that does not exist.
pub fn extend_with_advice(
    instance: &Instance,
    advice: &Advice,
    options: &Options,
) -> Result<Answer> {
    if advice.hints().is_empty() {
        return extend(instance, options);
    }
    let count = Components::new(instance).count();
    advice.fit(count)?;
    let apart = pieces(count, advice.hints());
    let mut answer = match options.method {
        Method::Auto if apart > MOST_PIECES_FOR_ADVICE => without_advice(instance, advice, options),
        Method::Auto | Method::Advice if apart == 1 && advice.is_cycle_free() => {
            solve_ee0ca(instance, advice, options)
        }
        Method::Auto | Method::Advice => solve_eea(instance, advice, options),
        Method::Matching => matching::solve(instance, advice, None, options),
        _ => without_advice(instance, advice, options),
    }?;
    if answer.lower_bound.units() == i64::MAX {
        answer.reason = Some("no extension heeds the advice".into());
    }
    Ok(answer)
}

/// Builds the hints into the graph, for the methods that know none.
fn without_advice(instance: &Instance, advice: &Advice, options: &Options) -> Result<Answer> {
    let monitor = Arc::new(Monitor::new(options));
    let started = Instant::now();
    let reduction = advice_to_extension(&Advised::new(instance.clone(), advice.clone()))?;
    let mut rest = options.clone();
    rest.time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
    rest.budget = options.budget.map(|budget| budget - reduction.offset);
    let (outer, offset) = (Arc::clone(&monitor), reduction.offset);
    rest.on_progress(move |progress| {
        progress.cost.inspect(|&cost| _ = outer.offer((cost + offset).units()));
        outer.raise_bound((progress.lower_bound + offset).units());
        if outer.should_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let found = extend(&reduction.instance, &rest)?;

    let mut heeding = Heeding::default();
    if found.cost.is_some() {
        heeding = reduction.lift(&found.added)?;
        monitor.offer(heeding.added.iter().map(|arc| arc.cost.units()).sum());
    }
    monitor.raise_bound(found.lower_bound.units().saturating_add(offset.units()));
    let answer = Answer::new(found.method, heeding.added, &monitor);
    let reason = found.reason.filter(|_| answer.status != Status::Optimal);
    Ok(Answer { realizations: heeding.realizations, reason, ..answer })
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
