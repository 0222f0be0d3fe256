//! A true lower bound on the cost of a fleet's plan, from one LP over the passes of all its outings.
//!
//! The LP has flows for balance, capacity and length, and cuts for parity, connectivity and whole
//! numbers of outings and loads. It leaves out the turn rules. A first-order method solves it roughly,
//! and integer arithmetic turns its duals into a bound. Each module uses only those above it.

mod tally;
mod tuning;

mod streets;

mod parity;
mod relaxation;

mod cut;

mod certificate;
mod separation;

mod pdhg;

mod rounds;

#[cfg(test)]
mod tests;

use crate::model::{
    Cost, Fleet, Heading, Monitor, Network, Relation, Request, Result, UTurns, gcd,
};
use relaxation::Relaxation;
use rounds::Rounds;
use streets::Streets;
use tally::{Limits, shares};
use tuning::BALANCE;

/// Raises the monitor's bound on the cost of a plan, until it stalls or is told to stop. Some outing
/// must be able to serve each required link.
pub fn prove(network: &Network, request: &Request, fleet: &Fleet, monitor: &Monitor) -> Result<()> {
    if network.required_links().next().is_some() {
        match fleet.vehicles.filter(|_| fleet.balance) {
            Some(vehicles) => bound_dearest(network, request, fleet, vehicles, monitor),
            None => {
                bound_total(network, request, fleet, monitor, |bound| monitor.raise_bound(bound))
            }
        }
    }
    Ok(())
}

/// Reports ever higher bounds on the cost of all outings together; `i64::MAX` if there is no plan.
fn bound_total(
    network: &Network,
    request: &Request,
    fleet: &Fleet,
    monitor: &Monitor,
    mut report: impl FnMut(i64),
) {
    let limits = Limits::new(request, fleet);
    let mut streets = Streets::new(network, request, fleet, &limits);
    if limits.length.is_some() {
        parity::count_moats(&mut streets, monitor);
    }
    let relaxation = Relaxation::new(&streets, fleet, limits);
    let (step, vehicles) = (common_divisor(network, request, fleet), relaxation.vehicles);
    let dearest = limits.length.map(|length| length.saturating_add(fleet.outing_cost.units()));
    let (mut rounds, mut best) = (Rounds::new(&relaxation, monitor), relaxation.total.work);
    let mut outings = 0;
    while let Some(bound) = rounds.next() {
        best = shares(best.max(bound), step).saturating_mul(step);
        let by_cost = dearest.map_or(0, |dearest| shares(best, dearest));
        let fewest = limits.outings(&relaxation.total, 0).max(by_cost);
        if fewest > vehicles.unwrap_or(relaxation.total.tasks) {
            return report(i64::MAX);
        }
        report(best);
        if fewest > outings {
            outings = fewest;
            rounds.require_outings(outings);
        }
    }
}

/// Bounds the dearest of so many outings, by bisection on their length.
///
/// Either an outing is longer than L, or the longest is at least the mean of a plan under that limit.
fn bound_dearest(
    network: &Network,
    request: &Request,
    fleet: &Fleet,
    vehicles: usize,
    monitor: &Monitor,
) {
    let (fee, vehicles) = (fleet.outing_cost.units(), i64::try_from(vehicles).unwrap_or(i64::MAX));
    let (fleet, step) = (
        &Fleet { outing_cost: Cost::ZERO, ..fleet.clone() },
        common_divisor(network, request, fleet),
    );
    let limit = request.max_length.map_or(i64::MAX, Cost::units);
    let raise = |length: i64| match length > limit {
        true => monitor.raise_bound(i64::MAX),
        false => monitor.raise_bound(shares(length, step).saturating_mul(step).saturating_add(fee)),
    };
    raise(Streets::new(network, request, fleet, &Limits::new(request, fleet)).longest_trip);
    // The shortest length that could not be ruled out.
    let (mut possible, mut trial) = (i64::MAX, limit);
    loop {
        let request =
            Request { max_length: (trial < i64::MAX).then_some(Cost::new(trial)), ..*request };
        let stage = monitor.subsearch(Relation::Heuristic, Some(BALANCE.share), 0.0);
        bound_total(network, &request, fleet, &stage, |total| {
            raise(if total == i64::MAX {
                trial.saturating_add(1)
            } else {
                shares(total, vehicles)
            });
        });
        if monitor.should_stop() {
            return;
        }
        let least = monitor.bound() - fee;
        possible =
            possible.min(monitor.cutoff() - fee).min(if least > trial { i64::MAX } else { trial });
        if possible - least <= least / BALANCE.precision {
            return;
        }
        trial = least + (possible - least).min(least / BALANCE.first_stride) / 2;
    }
}

/// What the cost of every outing is a multiple of.
fn common_divisor(network: &Network, request: &Request, fleet: &Fleet) -> i64 {
    let penalty = if let UTurns::Penalty(penalty) = request.u_turns { penalty } else { Cost::ZERO };
    let turns = Cost::new(network.has_turn_costs().into());
    let passes =
        |heading: Heading| [false, true].map(|is_service| network.pass_cost(heading, is_service));
    let costs = network.headings().flat_map(passes).chain([
        penalty,
        turns,
        fleet.outing_cost,
        fleet.refill_cost,
    ]);
    costs.map(Cost::units).fold(0, gcd).max(1)
}
