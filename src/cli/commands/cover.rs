//! `eulerize cover`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::output::{OutputArgs, SUMMARY, notice};
use crate::cli::search::SearchArgs;
use crate::formats::Text;
use crate::formats::problems::SwitchesFile;
use crate::theory::switches::solve;
use crate::{Method, Result};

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
    let outputs = args.output.prepare(&[SUMMARY, "json"], &[&args.file])?;
    let file = SwitchesFile::read(&Text::open(&args.file)?)?;
    file.notices.iter().for_each(notice);
    let search = |options: &_| solve(&file.instance, options);
    let (answer, seconds) = args.search.run(Method::Auto, file.scale, search)?;

    let report = file.report(&answer, seconds);
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        _ => report.write_summary(out),
    })?;
    Ok(answer.status.into())
}
