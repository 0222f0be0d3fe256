//! Verifies a route against its network. It imports only the model, so it shares no logic with the
//! solvers and none of their graph algorithms.

mod fault;
mod omissions;
mod route;
mod turns;

pub use fault::{Fault, FaultKind};
pub use route::{check, faults, fleet_faults};
