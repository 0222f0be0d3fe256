//! One route, with or without turn rules.

mod circuits;
mod enforced;
pub mod free;
mod relaxed;
mod stretches;
mod translate;
pub mod turns;
