//! `eulerize info`.

use crate::cli::exit::Exit;
use crate::cli::network::NetworkArgs;
use crate::cli::output::OutputArgs;
use crate::cli::terminal::Terminal;
use crate::job::network::info;
use crate::model::Result;

/// Describe a network: its size, its components, and whether a closed route exists
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize info streets.csv")]
pub struct Args {
    #[command(flatten)]
    network: NetworkArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let destinations = args.output.prepare(info::FORMATS, &args.network.paths())?;
    destinations.write(&info::run(args.network.input()?, &Terminal::new())?)?;
    Ok(Exit::Answer)
}
