//! The best matching and bound of one search, in the weights of what the rules have left.

use crate::model::Monitor;
use crate::theory::zero_one::Caller;

pub struct Incumbent<'a> {
    monitor: &'a Monitor,
    /// Whether to pass costs and bounds on. Not so if this instance is one of many in a search.
    reports: bool,
    /// The weight of the edges that the rules took.
    pub offset: i64,
    cutoff: i64,
    bound: i64,
    pub best: Option<Vec<usize>>,
}

impl<'a> Incumbent<'a> {
    pub fn new(monitor: &'a Monitor, reports: bool, cutoff: i64) -> Self {
        Self { monitor, reports, offset: 0, cutoff, bound: 0, best: None }
    }

    pub fn monitor(&self) -> &'a Monitor {
        self.monitor
    }

    /// Only matchings lighter than this are of interest.
    pub fn cutoff(&self) -> i64 {
        self.cutoff.saturating_sub(self.offset)
    }

    pub fn offer(&mut self, weight: i64, edges: Vec<usize>) {
        if weight < self.cutoff() {
            (self.cutoff, self.best) = (weight + self.offset, Some(edges));
            if self.reports {
                self.monitor.offer(self.cutoff);
            }
        }
    }

    /// Records that no matching is lighter than `bound`, or than the cutoff if that is lower.
    pub fn raise_bound(&mut self, bound: i64) {
        self.bound = self.bound.max(bound.saturating_add(self.offset).min(self.cutoff));
        if self.reports {
            self.monitor.raise_bound(self.bound);
        }
    }

    /// Records that everything below the cutoff has been ruled out.
    pub fn close(&mut self) {
        self.raise_bound(i64::MAX);
    }

    pub fn is_closed(&self) -> bool {
        self.bound >= self.cutoff
    }

    pub fn should_stop(&self) -> bool {
        self.is_closed() || self.monitor.should_stop()
    }
}

/// The `best` of a program is the variables that are true.
impl Caller for Incumbent<'_> {
    fn monitor(&self) -> &Monitor {
        self.monitor()
    }

    fn cutoff(&self) -> i64 {
        self.cutoff()
    }

    fn offer(&mut self, cost: i64, values: &[bool]) {
        self.offer(cost, (0..values.len()).filter(|&variable| values[variable]).collect());
    }

    fn raise_bound(&mut self, bound: i64) {
        self.raise_bound(bound);
    }

    fn should_stop(&self) -> bool {
        self.should_stop()
    }
}
