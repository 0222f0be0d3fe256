//! The reductions between the problems.
