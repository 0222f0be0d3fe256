//! One file a command, each with its `Args` and its `run`.

mod check;
mod convert;
mod cover;
mod extend;
mod flowshop;
mod info;
mod matching;
mod reduce;
mod solve;

use std::process::ExitCode;

use eulerize::Result;

// The help of each command is on its `Args`.
#[derive(clap::Subcommand)]
pub enum Command {
    Solve(solve::Args),
    Check(check::Args),
    Info(info::Args),
    Convert(convert::Args),
    Extend(extend::Args),
    Flowshop(flowshop::Args),
    Match(matching::Args),
    Cover(cover::Args),
    Reduce(reduce::Args),
}

impl Command {
    pub fn run(&self) -> Result<ExitCode> {
        match self {
            Self::Solve(args) => solve::run(args),
            Self::Check(args) => check::run(args),
            Self::Info(args) => info::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Extend(args) => extend::run(args),
            Self::Flowshop(args) => flowshop::run(args),
            Self::Match(args) => matching::run(args),
            Self::Cover(args) => cover::run(args),
            Self::Reduce(args) => reduce::run(args),
        }
    }
}
