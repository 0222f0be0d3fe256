//! Improves a plan by simulated annealing. Loads and lengths may pass their limits on the way, at
//! prices that follow how often they do.

mod epoch;
mod exchange;
mod landscape;
mod lines;
mod neighbours;
mod rings;
mod ruin_recreate;

mod round;

pub use round::Search;
