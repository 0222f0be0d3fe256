//! `eulerize match`.

use std::path::PathBuf;
use std::process::ExitCode;

use eulerize::formats::problems::{MatchingFile, Report};
use eulerize::formats::{Text, Verdict};
use eulerize::theory::matching::{Algorithm, solve};
use eulerize::{Method, Result};

use crate::output::{OutputArgs, SUMMARY, notice};
use crate::search::{SearchArgs, exit_code};

/// Find the cheapest perfect matching with an edge between each pair of joined cells
#[derive(clap::Args)]
#[command(after_help = r#"The file gives each vertex with its cell:
  {"left": {"w1": "welder"}, "right": {"p1": "dock"},
   "edges": [["w1", "p1", 3]], "joins": [["welder", "dock"]]}"#)]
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
enum AlgorithmArg {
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

pub fn run(args: &Args) -> Result<ExitCode> {
    let outputs = args.output.prepare(&[SUMMARY, "json"], &[&args.file])?;
    let file = MatchingFile::read(&Text::open(&args.file)?)?;
    file.notices.iter().for_each(notice);
    let algorithm = match args.method {
        AlgorithmArg::Auto => Algorithm::Auto,
        AlgorithmArg::Forest => Algorithm::Forest,
        AlgorithmArg::DegreeTwo => Algorithm::DegreeTwo,
        AlgorithmArg::Guess => Algorithm::Guess,
        AlgorithmArg::BranchAndBound => Algorithm::BranchAndBound,
    };
    let search = |options: &_| solve(&file.instance, algorithm, options);
    let (answer, seconds) = args.search.run(Method::Auto, file.scale, search)?;

    let verdict = Verdict::new(answer.status, answer.method, seconds)
        .with_cost(file.scale, answer.cost, answer.lower_bound)
        .with_reason(answer.obstacle.map(|obstacle| file.describe(obstacle)).or(answer.reason));
    let mut report = Report::new(verdict);
    if answer.cost.is_some() {
        report = report.with_pairs(&file, &answer.edges);
    }
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        _ => report.write_summary(out),
    })?;
    Ok(exit_code(answer.status))
}
