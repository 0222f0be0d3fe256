//! `eulerize cover`.

use std::process::ExitCode;

use eulerize::{Error, Result};

/// Set switches so that they cover all colours
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<ExitCode> {
    Err(Error::Unsupported("`cover` is not available yet".into()))
}
