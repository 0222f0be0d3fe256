//! `eulerize reduce`.

use std::process::ExitCode;

use eulerize::{Error, Result};

/// Turn an instance of one problem into one of another
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<ExitCode> {
    Err(Error::Unsupported("`reduce` is not available yet".into()))
}
