//! Good plans quickly, from nothing or from a fractional solution.

mod connectors;
mod orient;
mod parity;
mod rotate;

use fastrand::Rng;

use super::instance::{Instance, Plan};
use super::relax::{Certificate, Relaxation, routed};
use crate::graph::Flow;
use connectors::Connectors;
pub use orient::Unoriented;

/// The means and limits of one run of the local search.
pub struct Effort<'a> {
    pub rng: &'a mut Rng,
    pub stop: &'a dyn Fn() -> bool,
    /// Whether a plan is needed even after `stop`, which then only ends the improving.
    pub must_finish: bool,
    /// How long to go on improving, in about nanoseconds.
    pub allowance: u64,
    /// The effort so far.
    pub work: u64,
}

impl Effort<'_> {
    fn gives_up(&self) -> bool {
        !self.must_finish && (self.stop)()
    }
}

/// Completes the relaxed solution to a plan. On street networks it cannot fail.
pub fn complete(instance: &Instance, relaxed: &Relaxation, effort: &mut Effort) -> Option<Plan> {
    match &relaxed.certificate {
        Certificate::Moats(_) => {
            let travel = parity::improve(instance, relaxed.travel.clone(), effort)?;
            Some(Plan::new(instance, travel, Vec::new()))
        }
        Certificate::Flow(flow) if instance.flips.is_empty() => {
            connect(instance, (**flow).clone(), &[], Vec::new(), effort)
        }
        Certificate::Flow(_) => {
            // Parity first suits streets that are mostly two-way, and balance first the others.
            let edges = Unoriented::new(instance);
            let relaxed_travel: Vec<_> =
                relaxed.travel.iter().map(|&times| f64::from(times)).collect();
            let starts = [
                edges.parity_first(effort),
                edges.evened(&edges.sums(&relaxed_travel), &[], effort),
            ];
            let mut plans = Vec::new();
            for even in starts.iter().flatten() {
                let is_wanted = plans.is_empty() || !(effort.stop)();
                let Some(oriented) = is_wanted.then(|| edges.orient(even, effort)).flatten() else {
                    continue;
                };
                plans.extend(with_flips(instance, oriented.flipped.clone(), &[], effort));
                plans.extend(instance.admits(&oriented).then_some(oriented));
            }
            let best = plans.into_iter().min_by_key(|plan| plan.cost);
            best.or_else(|| with_flips(instance, vec![false; instance.flips.len()], &[], effort))
        }
    }
}

/// A plan that is like the fractional `travel`, where every vertex is in a component. If that is whole and connected, with the right
/// parity at each vertex once direction is ignored, the plan costs no more.
pub fn round(instance: &Instance, travel: &[f64], effort: &mut Effort) -> Option<Plan> {
    if instance.undirected {
        let start = parity::around(instance, &by_value(travel, 0.0, effort.rng), effort)?;
        let travel = rotate::improve(instance, parity::improve(instance, start, effort)?, effort);
        return Some(Plan::new(instance, travel, Vec::new()));
    }
    let edges = Unoriented::new(instance);
    if instance.flips.is_empty() && edges.two_way_share(travel) <= effort.rng.f64() / 4.0 {
        return with_flips(instance, Vec::new(), &by_value(travel, 0.5, effort.rng), effort);
    }
    effort.work += 600 * instance.arcs.len() as u64;
    let sums = edges.sums(travel);
    let even = edges.evened(&sums, &by_value(&sums, 0.0, effort.rng), effort)?;
    let oriented = edges.orient(&even, effort)?;
    let used = oriented.used().map(|arc| (effort.rng.f64() - travel[arc as usize], arc));
    let mut used: Vec<_> = used.collect();
    used.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    with_flips(
        instance,
        oriented.flipped,
        &used.iter().map(|&(_, arc)| arc).collect::<Vec<_>>(),
        effort,
    )
}

/// The positions of the values above `least`, roughly from the largest down.
fn by_value(values: &[f64], least: f64, rng: &mut Rng) -> Vec<u32> {
    let blur = 0.3 * rng.f64();
    let used = (0..).zip(values).filter(|&(_, &value)| value > least);
    let mut order: Vec<_> = used.map(|(arc, value)| (value + blur * rng.f64(), arc)).collect();
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    order.into_iter().map(|(_, arc)| arc).collect()
}

/// The best plan found with just these flips, starting from connectors among `hints`.
fn with_flips(
    instance: &Instance,
    flipped: Vec<bool>,
    hints: &[u32],
    effort: &mut Effort,
) -> Option<Plan> {
    let flow = Flow::new(instance.vertex_count(), &instance.arcs);
    let flow = routed(flow, &instance.supply_after(&flipped), || effort.gives_up())?;
    connect(instance, flow, hints, flipped, effort)
}

fn connect(
    instance: &Instance,
    flow: Flow,
    hints: &[u32],
    flipped: Vec<bool>,
    effort: &mut Effort,
) -> Option<Plan> {
    let mut connectors = Connectors::new(instance, flow);
    let connected = connectors.follow(hints, effort) && connectors.connect(effort);
    if connected {
        connectors.improve(effort);
    }
    effort.work += connectors.work();
    connected.then(|| Plan::new(instance, connectors.travel(), flipped))
}
