//! The instance without its demand for connectivity, which is solved in polynomial time.
//!
//! If the result happens to be a tour it is optimal. Otherwise it is a bound, the start of the
//! local search, and the first basis of the LP.

use super::incumbent::Incumbent;
use super::instance::{Augmentation, Instance};
use super::tuning::{CHARGE, WORK};
use super::work::{Deadline, Meter, metered_t_join, work};
use crate::graph::t_join::{Dual, t_join, t_join_with_dual};
use crate::graph::{Arc, Flow};
use crate::model::Monitor;
use crate::model::log::Phase;

pub struct Relaxation {
    pub bound: i64,
    pub travel: Vec<u32>,
    /// How much of each flip is made, in halves.
    pub half_flips: Vec<u32>,
    pub certificate: Certificate,
}

/// The duals behind the bound.
pub enum Certificate {
    /// A cheapest flow on the arcs. If there are flips they follow the arcs, and the flow's costs
    /// are doubled so that half a flip costs a whole number.
    Flow(Box<Flow>),
    /// The moats of a cheapest T-join. They are left empty for one component, where no LP follows.
    Moats(Dual),
}

/// Reports the relaxation's bound, and its solution if that is a tour. Returns the relaxation if
/// there is more to do.
pub fn relax(incumbent: &Incumbent, deadline: &Deadline) -> Option<Relaxation> {
    let instance = incumbent.instance;
    incumbent.monitor.enter(Phase::Relaxation);
    let relaxed = Relaxation::new(instance, deadline);
    if relaxed.is_none() && deadline.has_passed() {
        incumbent.monitor.raise_bound(instance.total(0));
        return None;
    }
    let relaxed =
        relaxed.filter(|relaxed| instance.ceiling.is_none_or(|most| relaxed.bound < most));
    incumbent.monitor.raise_bound(relaxed.as_ref().map_or(i64::MAX, |relaxed| relaxed.bound));
    let relaxed = relaxed.filter(|relaxed| relaxed.bound < incumbent.monitor.cutoff())?;
    match relaxed.whole(instance) {
        Some(augmentation)
            if instance.component_count <= 1 || instance.is_feasible(&augmentation) =>
        {
            incumbent.offer(augmentation)
        }
        _ => return Some(relaxed),
    }
    None
}

impl Relaxation {
    /// Returns `None` if not even the supplies can be met, or if the deadline passes. A T-join that
    /// the monitor stops early gives a weaker bound and dearer travel.
    pub fn new(instance: &Instance, deadline: &Deadline) -> Option<Self> {
        deadline.check()?;
        match instance.undirected {
            true => Self::by_join(instance, deadline.monitor),
            false => Self::by_flow(instance, deadline),
        }
    }

    /// The relaxed solution, if it makes no half flip. It need not connect anything.
    fn whole(&self, instance: &Instance) -> Option<Augmentation> {
        let flipped = self.half_flips.iter().map(|&halves| (halves != 1).then_some(halves == 2));
        Some(Augmentation::new(instance, self.travel.clone(), flipped.collect::<Option<_>>()?))
    }

    fn by_flow(instance: &Instance, deadline: &Deadline) -> Option<Self> {
        let (arc_count, is_doubled) = (instance.arcs.len(), !instance.flips.is_empty());
        let flow = if is_doubled {
            let doubled = instance.arcs.iter().map(|&arc| Arc { cost: 2 * arc.cost, ..arc });
            let arcs: Vec<_> = doubled.chain(instance.flips.iter().copied()).collect();
            let capacity = |position| if position < arc_count { u32::MAX } else { 2 };
            cheapest_flow(&arcs, capacity, &instance.supply, deadline)?
        } else {
            cheapest_flow(&instance.arcs, |_| u32::MAX, &instance.supply, deadline)?
        };
        let extra = if is_doubled { (flow.cost() + 1) / 2 } else { flow.cost() };
        let mut travel = vec![0; arc_count + instance.flips.len()];
        flow.carrying().for_each(|(position, units)| travel[position as usize] = units);
        let half_flips = travel.split_off(arc_count);
        let certificate = Certificate::Flow(Box::new(flow));
        Some(Self { bound: instance.total(extra), travel, half_flips, certificate })
    }

    fn by_join(instance: &Instance, monitor: &Monitor) -> Option<Self> {
        let odd: Vec<_> = instance.vertices().map(|vertex| instance.is_odd(vertex)).collect();
        let edges = &instance.arcs;
        let (join, moats) =
            metered_t_join(monitor, edges.len(), |stop| match instance.component_count {
                ..=1 => Some((t_join(odd.len(), edges, &odd, stop)?, Dual::default())),
                _ => t_join_with_dual(odd.len(), edges, &odd, stop),
            })?;
        let mut travel = vec![0; instance.arcs.len()];
        join.edges.iter().for_each(|&edge| travel[edge as usize] = 1);
        let bound = instance.total(join.lower_bound.into());
        Some(Self { bound, travel, half_flips: Vec::new(), certificate: Certificate::Moats(moats) })
    }
}

/// The cheapest flow for the `supply` on `arcs` that carry at most `capacity(position)` each,
/// unless there is none or the deadline passes.
pub fn cheapest_flow(
    arcs: &[Arc],
    capacity: impl Fn(usize) -> u32,
    supply: &[i32],
    deadline: &Deadline,
) -> Option<Flow> {
    deadline.admit(work(2 * CHARGE.index_arc, arcs.len()))?;
    let mut flow = Flow::with_capacities(supply.len(), arcs, capacity);
    for (vertex, &units) in (0..).zip(supply).filter(|&(_, &units)| units != 0) {
        flow.supply(vertex, units.into());
    }
    let meter = Meter::for_searches(deadline.monitor, supply.len(), arcs.len());
    let is_routed = meter.route(&mut flow, deadline);
    meter.settle(WORK.flow * flow.work());
    is_routed.then_some(flow)
}
