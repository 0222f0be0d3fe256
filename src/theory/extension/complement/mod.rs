//! The fewest arcs of the complement that balance a simple graph, connected or not. The complement
//! of a sparse graph is huge, so it is never built.

mod directed;
mod undirected;

use super::Instance;
use crate::model::{Monitor, Result, VertexId};

pub enum Balancing {
    Smallest(Vec<(VertexId, VertexId)>),
    /// There is none, which the monitor has been told, or the monitor said to stop.
    Unfinished,
}

/// Takes an instance with unit weights or points.
pub fn balance(instance: &Instance, balances: &[i64], monitor: &Monitor) -> Result<Balancing> {
    if instance.is_directed() {
        directed::balance(instance, balances, monitor)
    } else {
        Ok(undirected::balance(instance, balances, monitor))
    }
}
