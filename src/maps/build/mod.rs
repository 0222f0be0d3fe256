//! From linework to a network: joining, cutting into links, placing the stops, and the rules that
//! keep a route to what a person would drive or walk.

mod amounts;
mod bans;
mod carriageways;
mod last_resort;
mod links;
mod network;
mod outline;
mod places;
mod snap;
mod stops;
mod times;
mod turning;
mod weld;

pub(super) use bans::exits;
pub(super) use links::Piece;
pub(super) use network::{Built, network, tidy};
pub use snap::NearMiss;
pub(super) use snap::{NEAR_MISS, near_misses};
pub(super) use stops::Stops;
