//! `eulerize reduce`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::cli::columns::ColumnArgs;
use crate::cli::exit::Exit;
use crate::cli::output::OutputArgs;
use crate::cli::search::{SearchArgs, method_names};
use crate::job::reduce::{self, Goal, Inputs};
use crate::job::{METHODS, SUMMARY};
use crate::model::Result;

/// Turn an instance of one problem into an instance of another, and solve it through that
#[derive(clap::Args)]
#[command(after_help = "Without -o and --solve it only shows the sizes along the chain.\n\n\
    Examples:\n  eulerize reduce sat matching formula.cnf --solve\n  \
    eulerize reduce advice kernel graph.csv --advice hints.json -o kernel")]
pub struct Args {
    /// The problem that FILE is an instance of
    #[arg(value_parser = problem_names())]
    from: String,

    /// The problem to reduce it to, over as many others as it takes
    #[arg(value_parser = problem_names(), hide_possible_values = true)]
    to: String,

    /// An instance of FROM; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// For extension, advice and points: a table `from,to,cost` of the allowed arcs
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    weights: Option<PathBuf>,

    /// For the same: a table with `vertex` and a column for each dimension
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    points: Option<PathBuf>,

    /// For advice: the hints, as for `extend`
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    advice: Option<PathBuf>,

    /// For hamilton: read the rows of a table as edges
    #[arg(long, help_heading = "Input")]
    undirected: bool,

    /// For setcover: ask for at most this many sets, whatever they cost
    #[arg(long, value_name = "K", help_heading = "Input")]
    sets: Option<usize>,

    #[command(flatten)]
    titles: ColumnArgs,

    /// Solve the new instance, and give the answer in the terms of FROM
    #[arg(long)]
    solve: bool,

    #[command(flatten)]
    search: SearchArgs,

    /// The algorithm, if TO is postman, extension or points
    #[arg(long, value_parser = method_names(&METHODS), default_value = "auto")]
    #[arg(help_heading = "Search")]
    method: String,

    /// What to print: summary or json
    #[arg(long, default_value = SUMMARY, help_heading = "Output")]
    format: String,

    /// Write the new instance into this folder; may be repeated
    #[arg(short, long = "output", value_name = "FOLDER", help_heading = "Output")]
    outputs: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let search = args.search.start();
    let printed = OutputArgs { format: Some(args.format.clone()), outputs: Vec::new() };
    let printed = printed.prepare(reduce::FORMATS, &[])?;
    let inputs = Inputs {
        files: args.files.iter().map(Into::into).collect(),
        weights: args.weights.as_ref().map(Into::into),
        points: args.points.as_ref().map(Into::into),
        advice: args.advice.as_ref().map(Into::into),
        undirected: args.undirected,
        sets: args.sets,
        columns: args.titles.columns.clone(),
    };
    let Args { from, to, method, outputs, .. } = args;
    let goal = Goal { from, to, solve: args.solve, method, folders: outputs };
    let reduced = reduce::run(&inputs, &goal, &search)?;
    printed.write(&reduced)?;
    Ok(reduced.status().map_or(Exit::Answer, Exit::from))
}

fn problem_names() -> PossibleValuesParser {
    reduce::problems().map(|(name, help)| PossibleValue::new(name).help(help)).into()
}
