//! The scoreboard of one search, shared by its threads: best cost, best bound, and when to stop.
//!
//! Every method reports here, so limits, budgets, callbacks and statuses mean the same for all.

use std::num::NonZero;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64};
use std::time::{Duration, Instant};

use super::{Cost, Options, Progress, Status};

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// Works in plain units, in which `i64::MAX` stands for "no answer".
pub struct Monitor {
    options: Options,
    started: Instant,
    cost: AtomicI64,
    bound: AtomicI64,
    interrupted: AtomicBool,
    last_report: Mutex<Duration>,
}

impl Monitor {
    /// Starts the clock.
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            started: Instant::now(),
            cost: AtomicI64::new(i64::MAX),
            bound: AtomicI64::new(0),
            interrupted: AtomicBool::new(false),
            last_report: Mutex::new(Duration::ZERO),
        }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn threads(&self) -> usize {
        match self.options.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads,
        }
    }

    /// The cost of the best answer so far.
    pub fn cost(&self) -> Option<i64> {
        Some(self.cost.load(Relaxed)).filter(|&cost| cost < i64::MAX)
    }

    /// The best lower bound so far.
    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed).min(self.cost.load(Relaxed))
    }

    /// Only answers cheaper than this are still of interest. A search that has ruled them all out
    /// may raise the bound to it.
    pub fn cutoff(&self) -> i64 {
        let over_budget = self.options.budget.map_or(i64::MAX, |w| w.units().saturating_add(1));
        self.cost.load(Relaxed).min(over_budget)
    }

    /// Records that a valid answer of this cost exists, and tells whether it is the best so far.
    pub fn offer(&self, cost: i64) -> bool {
        let improved = cost < self.cost.fetch_min(cost, Relaxed);
        if improved {
            self.report(Duration::ZERO);
        }
        improved
    }

    /// Records that no answer is cheaper than `bound`; `i64::MAX` says that there is none.
    pub fn raise_bound(&self, bound: i64) {
        if bound > self.bound.fetch_max(bound, Relaxed) {
            self.report(Duration::ZERO);
        }
    }

    /// Whether the question is settled, the time is up, or the callback has asked to stop.
    /// It reads the clock, and should be called at least every few milliseconds.
    pub fn should_stop(&self) -> bool {
        self.report(REPORT_INTERVAL);
        self.is_settled()
            || self.interrupted.load(Relaxed)
            || self.options.time_limit.is_some_and(|limit| self.started.elapsed() >= limit)
    }

    /// What has been established.
    pub fn status(&self) -> Status {
        let budget = self.options.budget.map_or(i64::MAX - 1, Cost::units);
        match self.cost() {
            _ if self.bound() > budget => Status::Infeasible,
            Some(cost) if cost == self.bound() => Status::Optimal,
            Some(cost) if cost <= budget => Status::Feasible,
            _ => Status::Unknown,
        }
    }

    /// Says in general terms why the status is infeasible or unknown.
    pub fn reason(&self) -> Option<String> {
        let reason = match (self.status(), self.options.budget) {
            (Status::Infeasible, _) if self.bound() == i64::MAX => "there is no solution",
            (Status::Infeasible, _) => "every solution costs more than the budget",
            (Status::Unknown, None) => "the search stopped before it found a solution",
            (Status::Unknown, Some(_)) => "the search stopped before it decided the budget",
            _ => return None,
        };
        Some(reason.to_owned())
    }

    fn is_settled(&self) -> bool {
        match self.status() {
            Status::Optimal | Status::Infeasible => true,
            Status::Unknown => false,
            Status::Feasible => {
                let cost = self.cost.load(Relaxed);
                let gap_percent = 100.0 * (cost - self.bound()) as f64 / cost as f64;
                self.options.budget.is_some() || gap_percent <= self.options.gap_percent
            }
        }
    }

    /// Runs the callback, unless it is running or ran within `interval`.
    fn report(&self, interval: Duration) {
        let Some(callback) = &self.options.callback else { return };
        let Ok(mut last_report) = self.last_report.try_lock() else { return };
        let elapsed = self.started.elapsed();
        if elapsed < *last_report + interval || self.bound() == i64::MAX {
            return;
        }
        *last_report = elapsed;
        let (cost, lower_bound) = (self.cost().map(Cost::new), Cost::new(self.bound()));
        if callback(&Progress { cost, lower_bound, elapsed }).is_break() {
            self.interrupted.store(true, Relaxed);
        }
    }
}
