//! What the threads of one search share: the instance, the best plan, and the monitor.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::instance::{Instance, Plan};
use crate::model::Monitor;

pub struct Board<'a> {
    pub instance: &'a Instance,
    pub monitor: &'a Monitor,
    /// The monitor of the search that this one is a part of.
    outer: Option<&'a Monitor>,
    best: Mutex<Option<Plan>>,
    /// Which arcs a recent solution of the LP uses.
    pub hint: Mutex<Option<Vec<bool>>>,
}

impl<'a> Board<'a> {
    pub fn new(instance: &'a Instance, monitor: &'a Monitor, outer: Option<&'a Monitor>) -> Self {
        Self { instance, monitor, outer, best: Mutex::new(None), hint: Mutex::new(None) }
    }

    pub fn should_stop(&self) -> bool {
        self.monitor.should_stop() || self.outer.is_some_and(Monitor::should_stop)
    }

    /// Keeps the plan if it is the best so far.
    pub fn offer(&self, plan: Plan) {
        debug_assert!(self.instance.admits(&plan));
        let mut best = lock(&self.best);
        if self.instance.ceiling.is_none_or(|ceiling| plan.cost < ceiling)
            && self.monitor.offer(plan.cost)
        {
            *best = Some(plan);
        }
    }

    /// A copy of the best plan.
    pub fn best(&self) -> Option<Plan> {
        lock(&self.best).clone()
    }

    pub fn into_best(self) -> Option<Plan> {
        self.best.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Ignores poisoning: the scope that joins the threads passes any panic on.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
