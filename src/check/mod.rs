//! Verifies a route against its network. It imports only the model, so it shares no logic with the
//! solvers and none of their graph algorithms.

mod checker;
mod fault;
mod omissions;
mod outings;
mod route;
mod service;
mod turns;
mod walk;

pub use fault::{Fault, FaultKind};
pub use route::{check, faults, fleet_faults};
