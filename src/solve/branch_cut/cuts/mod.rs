//! Finds rows that every tour satisfies and a solution of the LP does not.

mod bit_matrix;
pub mod clusters;
pub mod connectivity;
mod necklaces;
pub mod odd;
mod pool;
mod separator;
pub mod sign;
mod zero_half;

pub use pool::CutPool;
pub use separator::Separator;
