//! A search in stages, each of which is a search of its own with a share of the time.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::model::{Monitor, Options};

pub struct Clock {
    pub monitor: Arc<Monitor>,
    started: Instant,
}

impl Clock {
    pub fn new(options: &Options) -> Self {
        Self { monitor: Arc::new(Monitor::new(options)), started: Instant::now() }
    }

    /// A share of the time that is left.
    pub fn share(&self, share: f64) -> Option<Duration> {
        let limit = self.monitor.options().time_limit?;
        Some(limit.saturating_sub(self.started.elapsed()).mul_f64(share))
    }

    /// The options of a stage, which ends at the latest with the whole search. If its problem is
    /// a relaxation with some `surcharge`, its bounds are passed on.
    pub fn stage(&self, share: f64, gap_percent: f64, surcharge: Option<i64>) -> Options {
        let whole = Arc::clone(&self.monitor);
        let time_limit = self.share(share);
        let mut options =
            Options { time_limit, gap_percent, budget: None, ..whole.options().clone() };
        options.on_progress(move |progress| {
            surcharge.inspect(|extra| whole.raise_bound(progress.lower_bound.units() - extra));
            if whole.should_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        options
    }
}
