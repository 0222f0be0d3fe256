//! `eulerize cover`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::output::OutputArgs;
use crate::cli::search::SearchArgs;
use crate::job::cover;
use crate::model::Result;

/// Choose one position of each switch, so that every colour is lit
#[derive(clap::Args)]
#[command(after_help = r#"The file lists the positions of each switch:
  {"colours": ["a", "b"], "switches": [[["a"], ["a", "b"]]]}
With a cost for each position, as in "costs": [[1, 2]], the cheapest cover is sought.

Example:
  eulerize cover switches.json --format json"#)]
pub struct Args {
    /// The instance, as JSON; `-` is standard input
    file: PathBuf,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let destinations = args.output.prepare(cover::FORMATS, &[&args.file])?;
    let solved = cover::run(&(&args.file).into(), &args.search.start())?;
    destinations.write(&solved)?;
    Ok(solved.verdict.status.into())
}
