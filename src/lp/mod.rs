//! The LP solver behind a small safe type.
