//! `eulerize extend`.

use std::process::ExitCode;

use eulerize::{Error, Result};

/// Find the cheapest arcs that make a graph Eulerian
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<ExitCode> {
    Err(Error::Unsupported("`extend` is not available yet".into()))
}
