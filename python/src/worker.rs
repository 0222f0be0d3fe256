//! Runs a search on a thread of its own, so that Python's other threads go on and Ctrl-C is seen.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use eulerize::{Decimal, Options, Result, Scale};
use pyo3::prelude::*;

use crate::errors::exception;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The limits and settings of a search, which Python has checked.
#[derive(FromPyObject)]
pub struct Settings {
    time_limit: Option<f64>,
    gap: f64,
    budget: Option<String>,
    threads: usize,
    seed: u64,
    method: String,
}

/// Searches under the settings, until Ctrl-C.
pub struct Worker {
    settings: Settings,
    interrupted: Arc<AtomicBool>,
}

impl Worker {
    /// Returns the answer of `search` and the seconds that it took. `scale` is that of its costs.
    pub fn search<T>(
        &self,
        scale: Scale,
        search: impl FnOnce(&Options) -> Result<T>,
    ) -> Result<(T, f64)> {
        let Settings { time_limit, gap, budget, threads, seed, method } = &self.settings;
        let mut options = Options::default();
        options.method = eulerize::cli::method(method)?;
        // A limit of centuries is none, and would overflow a deadline.
        let time_limit = time_limit.filter(|&seconds| seconds < 1e10);
        options.time_limit = time_limit.map(|seconds| Duration::from_secs_f64(seconds.max(0.0)));
        let budget = budget.as_deref().map(str::parse::<Decimal>).transpose()?;
        options.budget = budget.map(|budget| scale.floor(budget));
        (options.gap_percent, options.threads, options.seed) = (*gap, *threads, *seed);
        let interrupted = Arc::clone(&self.interrupted);
        options.on_progress(move |_| match interrupted.load(Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        });
        let started = Instant::now();
        Ok((search(&options)?, started.elapsed().as_secs_f64()))
    }
}

/// Does the work without the GIL. If a signal handler raises, as that of Ctrl-C does, the search
/// is stopped and the exception passed on.
pub fn run<T: Send>(
    py: Python<'_>,
    settings: Settings,
    work: impl FnOnce(&Worker) -> Result<T> + Send,
) -> PyResult<T> {
    let worker = &Worker { settings, interrupted: Arc::default() };
    py.detach(|| {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            let handle = builder.spawn_scoped(scope, move || _ = sender.send(work(worker)))?;
            loop {
                match receiver.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(outcome) => return outcome.map_err(exception),
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| worker.interrupted.store(true, Relaxed))?,
                    Err(RecvTimeoutError::Disconnected) => {
                        std::panic::resume_unwind(handle.join().expect_err("no answer was sent"))
                    }
                }
            }
        })
    })
}
