//! `eulerize cover`.

use std::path::PathBuf;
use std::process::ExitCode;

use eulerize::formats::problems::{Report, SwitchesFile};
use eulerize::formats::{Text, Verdict};
use eulerize::theory::switches::solve;
use eulerize::{Method, Result, Status};

use crate::output::{OutputArgs, SUMMARY, notice};
use crate::search::{SearchArgs, exit_code};

/// Choose one position of each switch, so that every colour is lit
#[derive(clap::Args)]
#[command(after_help = r#"The file lists the positions of each switch:
  {"colours": ["a", "b"], "switches": [[["a"], ["a", "b"]]]}
With a cost for each position, as in "costs": [[1, 2]], the cheapest cover is sought."#)]
pub struct Args {
    /// The instance, as JSON; `-` is standard input
    file: PathBuf,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let outputs = args.output.prepare(&[SUMMARY, "json"], &[&args.file])?;
    let file = SwitchesFile::read(&Text::open(&args.file)?)?;
    file.notices.iter().for_each(notice);
    let search = |options: &_| solve(&file.instance, options);
    let (answer, seconds) = args.search.run(Method::Auto, file.scale, search)?;

    let mut verdict = Verdict::new(answer.status, answer.method, seconds)
        .with_reason(file.obstacle().or(answer.reason));
    if file.instance.has_costs() {
        verdict = verdict.with_cost(file.scale, answer.cost, answer.lower_bound);
    } else if answer.status == Status::Optimal {
        verdict.status = Status::Feasible;
    }
    let mut report = Report::new(verdict);
    if answer.cost.is_some() {
        report = report.with_positions(&answer.positions);
    }
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        _ => report.write_summary(out),
    })?;
    Ok(exit_code(answer.status))
}
