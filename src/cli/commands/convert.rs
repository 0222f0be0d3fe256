//! `eulerize convert`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::network::NetworkArgs;
use crate::cli::output::print;
use crate::cli::terminal::Terminal;
use crate::job::network::convert;
use crate::job::{Outputs, Report};
use crate::model::Result;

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
    let files = Outputs::prepare(&args.outputs, convert::FORMATS, &args.network.paths())?;
    let table = convert::run(args.network.input()?, &Terminal::new())?;
    match args.outputs.is_empty() {
        true => print(|out| table.write("csv", out))?,
        false => files.write(&table)?,
    }
    Ok(Exit::Answer)
}
