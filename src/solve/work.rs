//! Counted work, and when to give up.
//!
//! Each component counts its work in about nanoseconds, from sizes and never from the clock. The
//! search shares out its time by these counts, and so does the monitor when there is one thread.

use std::cell::{Cell, OnceCell};
use std::time::Duration;

use super::tuning::{SEARCH, WORK};
use crate::graph::Flow;
use crate::model::Monitor;

/// About how much work lies between two questions whether to stop, here and in [`crate::graph`].
const POLL_INTERVAL: u64 = 1_000_000;
/// The flow asks somewhat more often.
const FLOW_POLL_INTERVAL: u64 = WORK.flow << 16;

/// The work of `count` things at this `rate`.
pub fn work(rate: u64, count: usize) -> u64 {
    rate * count as u64
}

/// Passes the work of one computation on to the monitor, each part of it once. A computation that
/// tells its work only at the end is charged on account until then.
pub struct Meter<'a> {
    pub monitor: &'a Monitor,
    charged: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { monitor, charged: Cell::new(0) }
    }

    /// Charges `work` on account.
    pub fn advance(&self, work: u64) {
        self.charged.set(self.charged.get() + work);
        self.monitor.charge(work);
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
        meter.advance(POLL_INTERVAL);
        monitor.should_stop()
    });
    meter.settle(work(WORK.t_join_edge, edge_count));
    join
}

/// When to give up on work that is worth nothing until it is finished. Once passed, it stays so.
pub struct Deadline<'a> {
    pub monitor: &'a Monitor,
    has_grace: bool,
    /// What had been spent when the search was first seen to be cut short.
    cut_short_at: OnceCell<Duration>,
}

impl<'a> Deadline<'a> {
    /// Passes as soon as the monitor says to stop.
    pub fn strict(monitor: &'a Monitor) -> Self {
        Self { monitor, has_grace: false, cut_short_at: OnceCell::new() }
    }

    /// For the way to the first tour. It passes a moment after the time limit or an interruption,
    /// and not when a subsearch has merely used up its share.
    pub fn for_first_tour(monitor: &'a Monitor) -> Self {
        Self { has_grace: true, ..Self::strict(monitor) }
    }

    pub fn has_passed(&self) -> bool {
        if !self.has_grace {
            return self.monitor.should_stop();
        }
        self.monitor.is_cut_short() && {
            let spent = self.monitor.spent();
            spent - *self.cut_short_at.get_or_init(|| spent) > SEARCH.grace
        }
    }

    /// Returns `None` if there is no time for more.
    pub fn check(&self) -> Option<()> {
        (!self.has_passed()).then_some(())
    }

    /// Charges a stretch of `work`, and then [checks](Self::check).
    pub fn checkpoint(&self, work: u64) -> Option<()> {
        self.monitor.charge(work);
        self.check()
    }
}
