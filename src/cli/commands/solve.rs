//! `eulerize solve`.

use crate::cli::exit::Exit;
use crate::cli::network::{Input, NetworkArgs, RouteArgs};
use crate::cli::output::{OutputArgs, Outputs, SUMMARY};
use crate::cli::search::{MethodArg, SearchArgs, amount};
use crate::formats::machine::{SuiteReport, Testing};
use crate::formats::{NetworkFile, RouteReport, Terms, Text};
use crate::maps::{MapOptions, MapReport, Source};
use crate::{Decimal, Error, Network, Result, Route, plan};

/// Find the cheapest route over every required link
///
/// On a map, -o writes a track (.gpx), a page (.html), a cue sheet (.txt or .csv), the passes
/// (.geojson or steps.csv) and the whole answer (.json).
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize solve streets.csv --start Depot -o steps.csv\n  \
    eulerize solve town.osm.pbf --profile bike --start 43.7384,7.4246 -o route.gpx -o route.html")]
pub struct Args {
    #[command(flatten)]
    network: NetworkArgs,

    #[command(flatten)]
    route: RouteArgs,

    /// Allow several tests, each from the initial state, at this cost for each reset between them
    /// [default: none, or 0 where there is no way back]
    #[arg(long, value_name = "COST", value_parser = amount, help_heading = "State machines")]
    reset_cost: Option<Decimal>,

    #[command(flatten)]
    search: SearchArgs,

    /// The algorithm; all but the first two need a one-way network
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    method: MethodArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    match args.network.open()? {
        Input::Map(_) if args.reset_cost.is_some() => {
            Err(Error::Invalid("--reset-cost is for state machines, not maps".into()))
        }
        Input::Map(source) => solve_map(args, &source),
        Input::Other(text) => solve_file(args, text),
    }
}

fn solve_file(args: &Args, text: Text) -> Result<Exit> {
    let outputs = args.output.prepare(&[SUMMARY, "json", "csv"], &args.network.inputs())?;
    let file = args.network.read(&text, args.network.undirected)?;
    drop(text);
    let mut terms = args.route.terms();
    terms.undirected = args.network.undirected;
    match file.machine.is_some() || args.reset_cost.is_some() {
        true => solve_machine(args, &file, &terms, &outputs),
        false => solve_network(args, &file, &terms, &outputs),
    }
}

fn solve_network(
    args: &Args,
    file: &NetworkFile,
    terms: &Terms,
    outputs: &Outputs,
) -> Result<Exit> {
    let (route, seconds) = search(args, &file.network, terms, "--partial")?;
    let report = RouteReport::new(file, terms, &route, seconds);
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        "csv" => report.write_steps(out),
        _ => report.write_summary(out),
    })?;
    Ok(route.status.into())
}

fn solve_machine(
    args: &Args,
    file: &NetworkFile,
    terms: &Terms,
    outputs: &Outputs,
) -> Result<Exit> {
    let testing = Testing::new(file, terms, args.reset_cost)?;
    let (suite, seconds) =
        args.search.run(args.method.into(), testing.scale(), |options| testing.plan(options))?;
    let report = SuiteReport::new(&testing, &suite, seconds);
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        "csv" => report.write_steps(out),
        _ => report.write_summary(out),
    })?;
    Ok(suite.route.status.into())
}

fn solve_map(args: &Args, source: &Source) -> Result<Exit> {
    let outputs = args.output.prepare(&MapReport::FORMATS, &args.network.inputs())?;
    let map = args.network.read_map(source, args.route.places(MapOptions::default()))?;
    if outputs.has("gpx") {
        map.check_located()?;
    }
    let terms = args.route.terms_on(&map);
    let (route, seconds) = search(args, map.network(), &terms, "a route without --complete")?;
    let report = MapReport::new(&map, &terms, &route, seconds);
    outputs.write(|format, out| report.write(format, out))?;
    Ok(route.status.into())
}

/// The route and the seconds that it took. If some links are in the way, it names the `remedy`.
fn search(args: &Args, network: &Network, terms: &Terms, remedy: &str) -> Result<(Route, f64)> {
    let request = terms.request(network)?;
    let (mut route, seconds) = args
        .search
        .run(args.method.into(), network.scale(), |options| plan(network, &request, options))?;
    if !request.partial && !route.left_out.is_empty() {
        route.reason.get_or_insert_default().push_str(&format!("; {remedy} serves the rest"));
    }
    Ok((route, seconds))
}
