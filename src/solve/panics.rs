//! Turns a panic on any thread of the search into an error.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::model::{Error, Monitor, Result};

/// Runs `body`. If it panics, the whole search is interrupted: the other threads would otherwise
/// wait for good for a node that this one has taken.
pub fn contain<T>(monitor: &Monitor, body: impl FnOnce() -> T) -> Result<T> {
    // Whatever the panic leaves half done is dropped with the search, which ends in an error.
    catch_unwind(AssertUnwindSafe(body)).map_err(|payload| {
        monitor.interrupt();
        Error::of_panic(payload)
    })
}
