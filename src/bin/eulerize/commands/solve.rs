//! `eulerize solve`.

use std::process::ExitCode;

use eulerize::formats::RouteReport;
use eulerize::{Result, plan};

use crate::network::{NetworkArgs, RouteArgs};
use crate::output::{OutputArgs, SUMMARY};
use crate::search::{MethodArg, SearchArgs, exit_code};

/// Find the cheapest route over every required link
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize solve streets.csv --start Depot -o steps.csv")]
pub struct Args {
    #[command(flatten)]
    network: NetworkArgs,

    #[command(flatten)]
    route: RouteArgs,

    #[command(flatten)]
    search: SearchArgs,

    /// The algorithm; all but the first two need a one-way network
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    method: MethodArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let outputs = args.output.prepare(&[SUMMARY, "json", "csv"], &[&args.network.file])?;
    let file = args.network.read()?;
    let (network, mut terms) = (&file.network, args.route.terms());
    terms.undirected = args.network.undirected;
    let request = terms.request(network)?;
    let (mut route, seconds) = args
        .search
        .run(args.method.into(), network.scale(), |options| plan(network, &request, options))?;
    if !request.partial && !route.left_out.is_empty() {
        route.reason.get_or_insert_default().push_str("; --partial serves the rest");
    }

    let report = RouteReport::new(&file, &terms, &route, seconds);
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        "csv" => report.write_steps(out),
        _ => report.write_summary(out),
    })?;
    Ok(exit_code(route.status))
}
