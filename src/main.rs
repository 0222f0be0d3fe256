//! The `eulerize` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    eulerize::cli::run(std::env::args_os()).into()
}
