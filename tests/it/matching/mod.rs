//! Conjoining Bipartite Matching and Switch Set Cover.

mod commands;
mod conjoining;
pub mod samples;
mod switches;
