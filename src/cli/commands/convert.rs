//! `eulerize convert`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::network::{Input, NetworkArgs};
use crate::cli::output::{OutputArgs, notice};
use crate::maps::MapOptions;
use crate::{Result, Service};

/// Write any network as a plain link table
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize convert br17.atsp -o links.csv")]
pub struct Args {
    #[command(flatten)]
    network: NetworkArgs,

    /// The .csv file to write [default: standard output]
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let output = OutputArgs { format: "csv".into(), outputs: args.outputs.clone() };
    let outputs = output.prepare(&["csv"], &args.network.inputs())?;
    let file = match args.network.open()? {
        Input::Map(source) => args.network.read_map(&source, MapOptions::default())?.file().clone(),
        Input::Other(text) => args.network.read(&text, args.network.undirected)?,
    };
    if file.network.bans().len() > 0 {
        notice("a table has no turn restrictions, so a route over it may break those of the map");
    }
    if file.network.links().iter().any(|link| link.service == Service::ExactlyOnce) {
        notice("a route over the table may pass a city again, and so cost less than a tour");
    }
    match args.outputs.is_empty() {
        true => outputs.write(|_, out| file.write_table(out))?,
        false => outputs.write_files(|_, out| file.write_table(out))?,
    }
    Ok(Exit::Answer)
}
