//! Good tours without a proof: by construction, local search and large neighbourhoods.

mod connectors;
mod construct;
mod lin_kernighan;
mod lns;
mod orient;
mod parity;
mod rerooting;
mod run;
#[cfg(test)]
mod tests;

pub use construct::{complete, round, with_flips};
pub use lns::{Lns, Neighbourhood};
pub use orient::Unoriented;
pub use run::HeuristicRun;
