//! Minimum T-joins.
