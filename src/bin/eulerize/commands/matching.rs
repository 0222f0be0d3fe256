//! `eulerize match`.

use std::process::ExitCode;

use eulerize::{Error, Result};

/// Find a cheapest conjoining bipartite matching
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<ExitCode> {
    Err(Error::Unsupported("`match` is not available yet".into()))
}
