//! Finds rows that every plan satisfies and a solution of the LP does not.

mod bits;
pub mod clusters;
pub mod connectivity;
pub mod half;
pub mod odd;

/// A cut that is violated by less than this is not worth a row.
pub const MIN_VIOLATION: f64 = 0.01;
