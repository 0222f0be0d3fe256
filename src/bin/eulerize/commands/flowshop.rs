//! `eulerize flowshop`.

use std::process::ExitCode;

use eulerize::{Error, Result};

/// Order the jobs of a no-wait flow shop
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<ExitCode> {
    Err(Error::Unsupported("`flowshop` is not available yet".into()))
}
