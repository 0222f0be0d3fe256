//! One route, with or without turn rules.

mod enforced;
pub mod free;
mod subproblem;
mod translate;
pub mod turns;
