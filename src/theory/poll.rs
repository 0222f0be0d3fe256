//! Stopping work that has no answer to give until it is complete, such as a construction.

use std::cell::Cell;

use crate::model::{Error, Monitor, Result};

/// The work between two polls, in vertices and arcs looked at: about a millisecond.
const INTERVAL: usize = 1 << 16;
/// About what one unit of that work takes, in nanoseconds.
const UNIT_TIME: u64 = 15;

/// The work was abandoned, because its monitor said to stop.
#[derive(Clone, Copy, Debug)]
pub struct Stopped;

/// Why some work has no result.
#[derive(Debug)]
pub enum Abort {
    Stopped,
    Failed(Error),
}

impl From<Stopped> for Abort {
    fn from(Stopped: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The result of work that can fail or be stopped.
pub type Stoppable<T> = Result<T, Abort>;

/// Counts the work of one thread, and asks a monitor now and then whether to stop. So inner loops
/// can afford to call it, and a small instance gets an answer under any limit. The default has no
/// monitor, and never stops.
#[derive(Clone, Default)]
pub struct Poller {
    monitor: Option<Monitor>,
    work: Cell<usize>,
}

impl Poller {
    pub fn new(monitor: &Monitor) -> Self {
        Self { monitor: Some(monitor.clone()), work: Cell::new(0) }
    }

    /// Counts `work`, and polls if that is due. Once it has failed, it always does.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Stopped> {
        self.work.set(self.work.get() + work);
        if self.work.get() >= INTERVAL && self.should_stop() { Err(Stopped) } else { Ok(()) }
    }

    /// Polls at once, for an algorithm that counts its own work.
    pub fn should_stop(&self) -> bool {
        let work = self.work.take();
        let Some(monitor) = &self.monitor else { return false };
        monitor.charge(UNIT_TIME * work as u64);
        let is_over = monitor.should_stop();
        self.work.set(if is_over { INTERVAL } else { 0 });
        is_over
    }
}

/// Does some work without a limit.
pub fn to_the_end<T>(work: impl FnOnce(&Poller) -> Stoppable<T>) -> Result<T> {
    Ok(unless_stopped(work(&Poller::default()))?.expect("there is no monitor to stop it"))
}

/// `None` if the work was stopped, which is no error.
pub fn unless_stopped<T>(result: Stoppable<T>) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Abort::Stopped) => Ok(None),
        Err(Abort::Failed(error)) => Err(error),
    }
}
