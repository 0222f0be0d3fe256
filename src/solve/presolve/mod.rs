//! Rewrites a problem or an instance into an easier one with the same optimum, and its solutions
//! back.

pub mod gates;
mod postsolve;
mod presolved;
mod presolver;
mod rules;

pub use presolved::Presolved;
