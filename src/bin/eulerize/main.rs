//! The `eulerize` command.

mod commands;
mod file;
mod network;
mod output;
mod progress;
mod search;

use std::process::ExitCode;

use clap::Parser;

const BAD_INPUT: u8 = 2;

/// The cheapest route over every street, and the cheapest way to make a graph Eulerian.
///
/// Every answer comes with a true lower bound. The exit code is 0 for an answer, 1 if there is
/// none, 2 for bad input or usage, and 3 if the time ran out before an answer was found.
#[derive(Parser)]
#[command(name = "eulerize", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(|error| {
        output::tell("error", error);
        ExitCode::from(BAD_INPUT)
    })
}
