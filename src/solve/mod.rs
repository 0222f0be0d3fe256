//! The exact solver. Each module uses only those above it.

mod instance;

mod board;
mod reduce;
mod relax;
mod translate;

mod local;

mod exact;
mod windows;

mod improver;
mod search;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

use crate::model::{Cost, Error, Monitor, Problem, Result, Solution};
use instance::Plan;
use translate::Translation;

/// Solves a validated problem within the monitor's limits.
pub fn run(problem: &Problem, monitor: &Monitor) -> Result<Solution> {
    let translation = Translation::new(problem)?;
    let (plan, method) = search::search(&translation.instance, monitor);
    let plan = plan.map(|Plan { mut travel, flipped, .. }| {
        translation.instance.drop_strays(&mut travel);
        let plan = Plan::new(&translation.instance, travel, flipped);
        monitor.offer(plan.cost);
        plan
    });
    if (Plan::OVERFLOW..i64::MAX).contains(&monitor.cost().unwrap_or(monitor.bound())) {
        return Err(Error::Overflow);
    }
    Ok(Solution {
        status: monitor.status(),
        method,
        cost: plan.as_ref().map(|plan| Cost::new(plan.cost)),
        lower_bound: Cost::new(monitor.bound()),
        tour: plan.map_or(Vec::new(), |plan| translation.tour(&plan)),
        reason: monitor.reason(),
    })
}
