//! `eulerize solve`.

use std::process::ExitCode;

use eulerize::formats::{RouteReport, Terms, Text};
use eulerize::maps::{MapOptions, MapReport, Source};
use eulerize::{Network, Result, Route, plan};

use crate::network::{Input, NetworkArgs, RouteArgs};
use crate::output::{OutputArgs, SUMMARY};
use crate::search::{MethodArg, SearchArgs, exit_code};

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

    #[command(flatten)]
    search: SearchArgs,

    /// The algorithm; all but the first two need a one-way network
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    method: MethodArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    match args.network.open()? {
        Input::Map(source) => solve_map(args, &source),
        Input::Other(text) => solve_network(args, text),
    }
}

fn solve_network(args: &Args, text: Text) -> Result<ExitCode> {
    let file = args.network.read(&text, args.network.undirected)?;
    drop(text);
    let mut terms = args.route.terms();
    terms.undirected = args.network.undirected;
    let outputs = args.output.prepare(&[SUMMARY, "json", "csv"], &args.network.inputs())?;
    let (route, seconds) = search(args, &file.network, &terms, "--partial")?;
    let report = RouteReport::new(&file, &terms, &route, seconds);
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        "csv" => report.write_steps(out),
        _ => report.write_summary(out),
    })?;
    Ok(exit_code(route.status))
}

fn solve_map(args: &Args, source: &Source) -> Result<ExitCode> {
    let formats = [SUMMARY, "txt", "csv", "gpx", "html", "geojson", "json", "steps.csv"];
    let outputs = args.output.prepare(&formats, &args.network.inputs())?;
    let map = args.network.read_map(source, args.route.places(MapOptions::default()))?;
    if outputs.has("gpx") {
        map.check_located()?;
    }
    let terms = args.route.terms_on(&map);
    let (route, seconds) = search(args, map.network(), &terms, "a route without --complete")?;
    let report = MapReport::new(&map, &terms, &route, seconds);
    outputs.write(|format, out| match format {
        "txt" => report.write_cues(out),
        "csv" => report.write_cue_table(out),
        "gpx" => report.write_gpx(out),
        "html" => report.write_html(out),
        "geojson" => report.write_geojson(out),
        "json" => report.write_json(out),
        "steps.csv" => report.write_steps(out),
        _ => report.write_summary(out),
    })?;
    Ok(exit_code(route.status))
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
