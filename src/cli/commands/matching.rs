//! `eulerize match`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::output::OutputArgs;
use crate::cli::search::{SearchArgs, method_names};
use crate::job::matching::{self, METHODS};
use crate::model::Result;

/// Find the cheapest perfect matching with an edge between each pair of joined cells
#[derive(clap::Args)]
#[command(after_help = r#"The file gives each vertex with its cell:
  {"left": {"w1": "welder"}, "right": {"p1": "dock"},
   "edges": [["w1", "p1", 3]], "joins": [["welder", "dock"]]}

Example:
  eulerize match crews.json -o pairs.json"#)]
pub struct Args {
    /// The instance, as JSON; `-` is standard input
    file: PathBuf,

    #[command(flatten)]
    search: SearchArgs,

    /// The algorithm
    #[arg(long, value_parser = method_names(&METHODS), default_value = "auto")]
    #[arg(help_heading = "Search")]
    method: String,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let destinations = args.output.prepare(matching::FORMATS, &[&args.file])?;
    let solved = matching::run(&(&args.file).into(), &args.method, &args.search.start())?;
    destinations.write(&solved)?;
    Ok(solved.verdict.status.into())
}
