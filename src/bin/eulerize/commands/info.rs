//! `eulerize info`.

use std::io::{self, Write};
use std::process::ExitCode;

use eulerize::formats::write_fact;
use eulerize::{Decimal, Result, survey};
use serde::Serialize;

use crate::network::NetworkArgs;
use crate::output::{OutputArgs, SUMMARY, write_json};

/// Describe a network: its size, its components, and whether a closed route exists
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize info streets.csv")]
pub struct Args {
    #[command(flatten)]
    network: NetworkArgs,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Serialize)]
struct Info {
    format: &'static str,
    vertices: usize,
    links: usize,
    two_way_links: usize,
    required_links: usize,
    required_cost: Decimal,
    strong_components: usize,
    c: usize,
    b: usize,
    odd_vertices: usize,
    unservable_links: usize,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let outputs = args.output.prepare(&[SUMMARY, "json"], &[&args.network.file])?;
    let file = args.network.read()?;
    let survey = survey(&file.network)?;
    let info = Info {
        format: file.format,
        vertices: file.network.vertex_count(),
        links: file.network.links().len(),
        two_way_links: survey.two_way_links,
        required_links: survey.required_links,
        required_cost: file.network.scale().decimal(survey.required_cost),
        strong_components: survey.strong_components,
        c: survey.required_components,
        b: survey.imbalance,
        odd_vertices: survey.odd_vertices,
        unservable_links: survey.left_out,
    };
    outputs.write(|format, out| match format {
        "json" => write_json(out, &info),
        _ => write_summary(out, &info),
    })?;
    Ok(ExitCode::SUCCESS)
}

fn write_summary(out: &mut dyn Write, info: &Info) -> io::Result<()> {
    let Info { links, two_way_links, required_links, required_cost, b, c, .. } = info;
    let one_way = links - two_way_links;
    let closed_route = match info.unservable_links {
        0 => "exists".into(),
        count => format!("none; `solve --partial` leaves out {count} of the required links"),
    };
    let facts = [
        ("format", info.format.into()),
        ("vertices", format!("{} (odd: {})", info.vertices, info.odd_vertices)),
        ("links", format!("{links} (one-way: {one_way}, two-way: {two_way_links})")),
        ("required", format!("{required_links} (cost: {required_cost})")),
        ("components", format!("c = {c} (strong, of all links: {})", info.strong_components)),
        ("imbalance", format!("b = {b}")),
        ("closed route", closed_route),
    ];
    facts.iter().try_for_each(|(label, value)| write_fact(&mut *out, label, value))
}
