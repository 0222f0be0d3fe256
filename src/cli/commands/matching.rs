//! `eulerize match`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::output::{OutputArgs, SUMMARY, notice};
use crate::cli::search::SearchArgs;
use crate::formats::Text;
use crate::formats::problems::MatchingFile;
use crate::theory::matching::{Algorithm, solve};
use crate::{Method, Result};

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
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    method: AlgorithmArg,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum AlgorithmArg {
    /// The reduction rules, then whichever algorithm suits what is left
    #[default]
    Auto,
    /// The degree-one rule alone; for forests
    Forest,
    /// A table over the sets of joins; for graphs with degrees up to two on one side
    DegreeTwo,
    /// Guess an edge for each join, and match the rest most cheaply
    Guess,
    /// Branch-and-bound on the linear relaxation
    BranchAndBound,
}

impl From<AlgorithmArg> for Algorithm {
    fn from(algorithm: AlgorithmArg) -> Self {
        match algorithm {
            AlgorithmArg::Auto => Self::Auto,
            AlgorithmArg::Forest => Self::Forest,
            AlgorithmArg::DegreeTwo => Self::DegreeTwo,
            AlgorithmArg::Guess => Self::Guess,
            AlgorithmArg::BranchAndBound => Self::BranchAndBound,
        }
    }
}

pub fn run(args: &Args) -> Result<Exit> {
    let outputs = args.output.prepare(&[SUMMARY, "json"], &[&args.file])?;
    let file = MatchingFile::read(&Text::open(&args.file)?)?;
    file.notices.iter().for_each(notice);
    let search = |options: &_| solve(&file.instance, args.method.into(), options);
    let (answer, seconds) = args.search.run(Method::Auto, file.scale, search)?;

    let report = file.report(&answer, seconds);
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        _ => report.write_summary(out),
    })?;
    Ok(answer.status.into())
}
