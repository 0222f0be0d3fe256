//! `eulerize flowshop`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::output::OutputArgs;
use crate::cli::search::SearchArgs;
use crate::formats::flowshop::Selection;
use crate::job::flowshop;
use crate::model::Result;

/// Order the jobs of a no-wait flow shop so that the last ends soonest
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize flowshop jobs.csv -o starts.csv -o gantt.svg")]
pub struct Args {
    /// A table with a row for each job and a column for each machine, or a Taillard or
    /// OR-Library file; `-` for standard input
    file: PathBuf,

    /// The columns that are machines, in the order that jobs pass them [default: all but the names]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    machines: Vec<String>,

    /// Which instance of a benchmark file that has several: its name, or its number from 1
    #[arg(long, value_name = "NAME")]
    instance: Option<String>,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let destinations = args.output.prepare(flowshop::FORMATS, &[&args.file])?;
    let selection = Selection { machines: args.machines.clone(), instance: args.instance.clone() };
    let solved = flowshop::run(&(&args.file).into(), &selection, &args.search.start())?;
    destinations.write(&solved)?;
    Ok(solved.verdict.status.into())
}
