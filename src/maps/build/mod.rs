//! From linework to a network: snapping, cutting into links, placing the stops, and bans.

mod bans;
mod links;
mod network;
mod outline;
mod places;
mod snap;

pub(super) use bans::exits;
pub(super) use links::{Piece, whole};
pub(super) use network::{Built, network, tidy};
pub use snap::NearMiss;
pub(super) use snap::near_misses;
