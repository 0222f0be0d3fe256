//! `eulerize check`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::network::{NetworkArgs, RouteArgs};
use crate::cli::output::OutputArgs;
use crate::cli::terminal::Terminal;
use crate::job::Input;
use crate::job::network::check;
use crate::model::Result;

/// Verify a route against its network
///
/// The route is held to the request that its answer records. If any of the route flags is given,
/// it is held to those instead. A map is read as the answer records, but for the map flags given.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize check streets.csv route.json")]
pub struct Args {
    #[command(flatten)]
    network: NetworkArgs,

    /// The JSON answer of `solve`
    answer: PathBuf,

    #[command(flatten)]
    route: RouteArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let (network, answer) = (args.network.input()?, Input::from(&args.answer));
    let paths = [args.network.paths(), Input::paths([&network.input, &answer])?].concat();
    let destinations = args.output.prepare(check::FORMATS, &paths)?;
    let finding = check::run(network, &answer, args.route.question(), &Terminal::new())?;
    destinations.write(&finding)?;
    Ok(if finding.valid { Exit::Answer } else { Exit::NoAnswer })
}
