//! Tolerances and limits. None bears on whether a bound is true, as callers check that themselves.

/// A bound may be missed by this much.
pub const FEASIBLE: f64 = 1e-7;
/// A smaller result of a solve with the factors is taken to be zero.
pub const NEGLIGIBLE: f64 = 1e-11;
/// The most updates before the basis must be factorised again.
pub const MAX_UPDATES: usize = 256;
/// So many values are tested for zero at once.
pub const BLOCK: usize = 8;
/// A weight for pricing is never taken to be less.
pub const MIN_WEIGHT: f64 = 1e-2;
