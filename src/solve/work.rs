//! Counted work, and when to give up.
//!
//! Each component counts its work in about nanoseconds, from sizes and never from the clock. The
//! search shares out its time by these counts, and so does the monitor when there is one thread.

use std::cell::Cell;

use super::tuning::{CHARGE, WORK};
use crate::graph::Flow;
use crate::model::Monitor;

/// How much work a loop does between two questions whether to stop.
const POLL_INTERVAL: u64 = 1_000_000;
/// The least that a flow does between two of its own.
const FLOW_POLL_INTERVAL: u64 = WORK.flow << 16;

/// The work of `count` things at this `rate`.
pub fn work(rate: u64, count: usize) -> u64 {
    rate * count as u64
}

/// Passes the work of one computation on to the monitor, each part of it once. A computation that
/// tells its work only at the end is charged on account until then.
pub struct Meter<'a> {
    pub monitor: &'a Monitor,
    /// What the monitor is charged for each unit.
    factor: u64,
    charged: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { monitor, factor: 1, charged: Cell::new(0) }
    }

    /// For shortest-path searches whose work is counted in arcs. In a sparse graph, more of their
    /// time goes to the vertices.
    pub fn for_searches(monitor: &'a Monitor, vertex_count: usize, arc_count: usize) -> Self {
        let sparsity = work(CHARGE.arcs_per_vertex, vertex_count) / (1 + arc_count as u64);
        Self { factor: CHARGE.max_search_factor.min(1 + sparsity), ..Self::new(monitor) }
    }

    /// Charges `work` on account.
    pub fn advance(&self, work: u64) {
        self.charged.set(self.charged.get() + work);
        self.monitor.charge(self.factor * work);
    }

    /// Charges what is still due of the `total` so far.
    pub fn settle(&self, total: u64) {
        self.advance(total.saturating_sub(self.charged.get()));
    }

    /// For a loop that knows its `total`: whether to stop, looked at about once a millisecond.
    pub fn should_stop_at(&self, total: u64) -> bool {
        total >= self.charged.get() + POLL_INTERVAL && {
            self.settle(total);
            self.monitor.should_stop()
        }
    }

    /// Routes the supplies of a flow, unless that is impossible or the deadline passes.
    pub fn route(&self, flow: &mut Flow, deadline: &Deadline) -> bool {
        flow.route_unless(|| {
            self.advance(FLOW_POLL_INTERVAL);
            deadline.has_passed()
        })
    }
}

/// Runs a T-join `search` on so many edges, and gives it the question whether to stop.
pub fn metered_t_join<T>(
    monitor: &Monitor,
    edge_count: usize,
    search: impl FnOnce(&dyn Fn() -> bool) -> T,
) -> T {
    let meter = Meter::new(monitor);
    let join = search(&|| {
        meter.advance(CHARGE.t_join_poll);
        monitor.should_stop()
    });
    meter.settle(work(WORK.t_join_edge, edge_count));
    join
}

/// When to give up on work that is worth nothing until it is finished. Once passed, it stays so.
pub struct Deadline<'a> {
    pub monitor: &'a Monitor,
    has_grace: bool,
    has_passed: Cell<bool>,
}

impl<'a> Deadline<'a> {
    /// Passes as soon as the monitor says to stop.
    pub fn strict(monitor: &'a Monitor) -> Self {
        Self { monitor, has_grace: false, has_passed: Cell::new(false) }
    }

    /// For the way to the first tour. It passes when the monitor [has no
    /// time](Monitor::has_time_for) left, and not when a subsearch has only used up its share.
    pub fn for_first_tour(monitor: &'a Monitor) -> Self {
        Self { has_grace: true, ..Self::strict(monitor) }
    }

    pub fn has_passed(&self) -> bool {
        self.check().is_none()
    }

    /// Returns `None` if there is no time for more.
    pub fn check(&self) -> Option<()> {
        self.admit(0)
    }

    /// Charges for `work` that is about to be done in one go, unless there is no time for it.
    pub fn admit(&self, work: u64) -> Option<()> {
        let is_late = match self.has_grace {
            true => !self.monitor.has_time_for(work),
            false => self.monitor.should_stop(),
        };
        self.has_passed.set(self.has_passed.get() || is_late);
        (!self.has_passed.get()).then(|| self.monitor.charge(work))
    }
}
