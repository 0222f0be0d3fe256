//! Builds a tour from the relaxed solution, or from a fractional one.

use fastrand::Rng;

use super::connectors::Connectors;
use super::orient::Unoriented;
use super::run::HeuristicRun;
use super::{lin_kernighan, parity};
use crate::graph::Flow;
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::relax::{Certificate, Relaxation, cheapest_flow};
use crate::solve::tuning::{CHARGE, REROOTING, ROUNDING, WORK};
use crate::solve::work::work;

/// Completes the relaxed solution to a tour. On street networks only the deadline makes it fail.
pub fn complete(
    instance: &Instance,
    relaxed: &Relaxation,
    run: &mut HeuristicRun,
) -> Option<Augmentation> {
    run.deadline.check()?;
    match &relaxed.certificate {
        Certificate::Moats(_) => {
            let travel = parity::improve(instance, relaxed.travel.clone(), run)?;
            Some(Augmentation::new(instance, travel, Vec::new()))
        }
        Certificate::Flow(flow) if instance.flips.is_empty() => {
            run.deadline.admit(work(2 * CHARGE.index_arc, instance.arcs.len()))?;
            connect(instance, (**flow).clone(), &[], Vec::new(), run)
        }
        Certificate::Flow(_) => {
            // Parity first suits streets that are mostly two-way, and balance first the others.
            let edges = Unoriented::new(instance, run.deadline)?;
            let relaxed_travel: Vec<_> =
                relaxed.travel.iter().map(|&times| f64::from(times)).collect();
            let starts =
                [edges.parity_first(run), edges.evened(&edges.sums(&relaxed_travel), &[], run)];
            let mut tours = Vec::new();
            for even in starts.iter().flatten() {
                let is_wanted = tours.is_empty() || !run.monitor.should_stop();
                let Some(oriented) = is_wanted.then(|| edges.orient(even, run)).flatten() else {
                    continue;
                };
                tours.extend(with_flips(instance, oriented.flipped.clone(), &[], run));
                tours.extend(instance.is_feasible(&oriented).then_some(oriented));
            }
            let best = tours.into_iter().min_by_key(|augmentation| augmentation.cost);
            best.or_else(|| with_flips(instance, vec![false; instance.flips.len()], &[], run))
        }
    }
}

/// Rounds fractional `travel` to a tour, in an instance whose vertices all belong to components. If
/// the travel is whole and connected, with the right parity at each vertex once direction is
/// ignored, the tour costs no more.
pub fn round(instance: &Instance, travel: &[f64], run: &mut HeuristicRun) -> Option<Augmentation> {
    if instance.undirected {
        let start = parity::around(instance, &by_value(travel, 0.0, run.rng), run)?;
        let travel = lin_kernighan::improve(instance, parity::improve(instance, start, run)?, run);
        return Some(Augmentation::new(instance, travel, Vec::new()));
    }
    let edges = Unoriented::new(instance, run.deadline)?;
    if instance.flips.is_empty()
        && edges.two_way_share(travel) <= run.rng.f64() * ROUNDING.max_two_way_share
    {
        let preferred = by_value(travel, ROUNDING.min_connector_value, run.rng);
        return with_flips(instance, Vec::new(), &preferred, run);
    }
    run.work += work(WORK.orient_arc, instance.arcs.len());
    let sums = edges.sums(travel);
    let even = edges.evened(&sums, &by_value(&sums, 0.0, run.rng), run)?;
    let oriented = edges.orient(&even, run)?;
    let used = oriented.used().map(|arc| (run.rng.f64() - travel[arc as usize], arc));
    let mut used: Vec<_> = used.collect();
    used.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let preferred: Vec<_> = used.iter().map(|&(_, arc)| arc).collect();
    with_flips(instance, oriented.flipped, &preferred, run)
}

/// The positions of the values above `least`, roughly from the largest down.
fn by_value(values: &[f64], least: f64, rng: &mut Rng) -> Vec<u32> {
    let blur = ROUNDING.noise * rng.f64();
    let used = (0..).zip(values).filter(|&(_, &value)| value > least);
    let mut order: Vec<_> = used.map(|(arc, value)| (value + blur * rng.f64(), arc)).collect();
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    order.into_iter().map(|(_, arc)| arc).collect()
}

/// The best tour found with just these flips, starting from connectors among the `preferred` arcs.
pub fn with_flips(
    instance: &Instance,
    flipped: Vec<bool>,
    preferred: &[u32],
    run: &mut HeuristicRun,
) -> Option<Augmentation> {
    let supply = instance.supply_after(&flipped);
    let flow = cheapest_flow(&instance.arcs, |_| u32::MAX, &supply, run.deadline)?;
    connect(instance, flow, preferred, flipped, run)
}

fn connect(
    instance: &Instance,
    flow: Flow,
    preferred: &[u32],
    flipped: Vec<bool>,
    run: &mut HeuristicRun,
) -> Option<Augmentation> {
    run.deadline.admit(work(CHARGE.index_arc, instance.arcs.len()))?;
    let mut connectors = Connectors::new(instance, flow, run.deadline);
    let connected = connectors.follow(preferred) && connectors.connect();
    let travel = connected.then(|| polish(instance, &mut connectors, run));
    connectors.charge();
    run.work += connectors.work();
    Some(Augmentation::new(instance, travel?, flipped))
}

/// The travel of `connectors` that make one piece, after as much local search as the run allows.
fn polish(instance: &Instance, connectors: &mut Connectors, run: &mut HeuristicRun) -> Vec<u32> {
    if run.allowance > 0 && can_reroot(instance) {
        let first = connectors.travel();
        if connectors.reroot(first.clone(), REROOTING.patience, run).is_none() {
            return first;
        }
    }
    connectors.improve(run);
    connectors.travel()
}

/// A `tour` that is no dearer after [rerooting](super::rerooting), where that applies.
pub fn reroot(
    instance: &Instance,
    tour: &Augmentation,
    run: &mut HeuristicRun,
) -> Option<Augmentation> {
    let supply = can_reroot(instance).then(|| instance.supply_after(&tour.flipped))?;
    let flow = cheapest_flow(&instance.arcs, |_| u32::MAX, &supply, run.deadline)?;
    let mut connectors = Connectors::new(instance, flow, run.deadline);
    let travel = connectors.reroot(tour.travel.clone(), REROOTING.first_patience, run);
    connectors.charge();
    run.work += connectors.work();
    Some(Augmentation::new(instance, travel?, tour.flipped.clone()))
}

/// A ring has three components at least.
fn can_reroot(instance: &Instance) -> bool {
    !instance.undirected && instance.component_count > 2
}
