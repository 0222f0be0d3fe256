//! Completion bounds: the least that the tasks still to be served can cost.
//!
//! They come from Held and Karp's recursion run backwards, on a relaxation that has no loads, no
//! length limit and any number of vehicles.

use super::legs::{Steps, anchors, homes, own_service};
use super::subsets::{Subset, first_parts, members};
use crate::model::Monitor;
use crate::route::fleet::instance::Instance;
use crate::route::fleet::tuning::EXACT;
use crate::route::tasks::MAX_COST;

/// A bound for each subset of tasks that are left, and each service that has just been done.
pub struct Bounds {
    services: usize,
    values: Vec<i64>,
}

impl Bounds {
    fn new(instance: &Instance) -> Self {
        let services = instance.refills.start as usize;
        Self { services, values: vec![0; services << instance.tasks.len()] }
    }

    pub fn after(&self, service: u32, left: Subset) -> i64 {
        self.values[left * self.services + service as usize]
    }
}

pub struct Completion<'a> {
    instance: &'a Instance<'a>,
    steps: &'a Steps,
    monitor: &'a Monitor,
    /// For each subset, the bound on outings of its own.
    alone: Vec<i64>,
}

impl<'a> Completion<'a> {
    /// `None` if the time ran out.
    pub fn new(instance: &'a Instance, steps: &'a Steps, monitor: &'a Monitor) -> Option<Self> {
        let mut alone = vec![MAX_COST; 1 << instance.tasks.len()];
        alone[0] = 0;
        // While no further outing can serve anything, the bounds are those of a single one.
        let single = Self { instance, steps, monitor, alone: alone.clone() };
        let mut bounds = Bounds::new(instance);
        // A refill is a detour, which the relaxation makes only if it must.
        let is_due = |anchor: &u32| instance.final_refill || !instance.refills.contains(anchor);
        for anchor in anchors(instance).filter(is_due) {
            let own = own_service(instance, anchor);
            // A loop without refills may as well begin with the first of its tasks.
            let stride = own.map_or(1, |own| 2 << instance.way(own).task);
            single.fill(&mut bounds, anchor, stride)?;
            for first in own.map_or(0..instance.refills.start, |own| own..own + 1) {
                let task = instance.way(first).task;
                let begin =
                    instance.outing_cost + instance.gap(anchor, first) + instance.way(first).cost;
                for left in (0..alone.len()).step_by(stride).filter(|left| left >> task & 1 == 0) {
                    let cost = &mut alone[left | 1 << task];
                    *cost = (*cost).min(begin + bounds.after(first, left));
                }
            }
        }
        for subset in 1..alone.len() {
            let plans = first_parts(subset).map(|part| alone[part] + alone[subset ^ part]);
            alone[subset] = plans.fold(MAX_COST, i64::min);
        }
        Some(Self { alone, ..single })
    }

    /// The bound for serving the tasks that are `left` with further outings.
    pub fn alone(&self, left: Subset) -> i64 {
        self.alone[left]
    }

    /// The bounds for ending an outing at its `anchor`, and serving the tasks that are left with it
    /// or with others. `None` if the time ran out.
    pub fn towards(&self, anchor: u32) -> Option<Bounds> {
        let mut bounds = Bounds::new(self.instance);
        self.fill(&mut bounds, anchor, 1).map(|()| bounds)
    }

    /// Computes them for the subsets that are multiples of `stride`, and so lack the first tasks.
    fn fill(&self, bounds: &mut Bounds, anchor: u32, stride: usize) -> Option<()> {
        let (instance, services) = (self.instance, bounds.services);
        let home = homes(instance, anchor);
        let ways = |subset| members(instance, subset).flat_map(|task| instance.tasks[task].clone());
        let (all, mut onward) = (self.alone.len() - 1, Vec::new());
        for left in (0..=all).step_by(stride) {
            let rest = |next| bounds.after(next, left ^ 1 << instance.way(next).task);
            onward.clear();
            onward.extend(ways(left).map(|next| (&self.steps[next as usize][..], rest(next))));
            for last in ways(all ^ left).map(|way| way as usize) {
                let end = (home[last] + self.alone[left]).min(MAX_COST);
                let direct = onward.iter().map(|(steps, rest)| steps[last][0] + rest);
                bounds.values[left * services + last] = direct.fold(end, i64::min);
            }
        }
        let work = bounds.values.len() / stride * services / 4;
        self.monitor.charge(work as u64 * EXACT.bound_work);
        (!self.monitor.is_cut_short()).then_some(())
    }
}
