//! `eulerize flowshop`.

use std::path::PathBuf;

use crate::cli::exit::Exit;
use crate::cli::output::{OutputArgs, SUMMARY, notice};
use crate::cli::search::SearchArgs;
use crate::formats::Text;
use crate::formats::flowshop::{FlowShopFile, ScheduleReport, Selection};
use crate::theory::flowshop::schedule;
use crate::{Method, Result};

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
    let outputs = args.output.prepare(&[SUMMARY, "json", "csv", "svg"], &[&args.file])?;
    let mut selection = Selection::default();
    selection.machines.clone_from(&args.machines);
    selection.instance.clone_from(&args.instance);
    let file = FlowShopFile::read(&Text::open(&args.file)?, &selection)?;
    file.notices.iter().for_each(notice);
    let (answer, seconds) =
        args.search.run(Method::Auto, file.scale, |options| schedule(&file.shop, options))?;

    let report = ScheduleReport::new(&file, &answer, seconds);
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        "csv" => report.write_table(out),
        "svg" => report.write_gantt(out),
        _ => report.write_summary(out),
    })?;
    Ok(answer.status.into())
}
