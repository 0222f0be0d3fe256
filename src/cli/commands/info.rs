//! `eulerize info`.

use std::io::{self, Write};

use serde::Serialize;

use crate::cli::exit::Exit;
use crate::cli::network::{Input, NetworkArgs};
use crate::cli::output::{OutputArgs, SUMMARY, write_json};
use crate::formats::write_fact;
use crate::maps::{MapOptions, NearMiss};
use crate::{Decimal, Result, survey};

const SHOWN_MISSES: usize = 10;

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
    #[serde(flatten)]
    map: Option<MapInfo>,
}

#[derive(Serialize)]
struct MapInfo {
    banned_turns: usize,
    near_misses: Vec<NearMiss>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let outputs = args.output.prepare(&[SUMMARY, "json"], &args.network.inputs())?;
    let (file, map) = match args.network.open()? {
        Input::Map(source) => {
            let map = args.network.read_map(&source, MapOptions::default())?;
            let (banned_turns, near_misses) = (map.network().bans().len(), map.near_misses());
            (map.file().clone(), Some(MapInfo { banned_turns, near_misses }))
        }
        Input::Other(text) => (args.network.read(&text, args.network.undirected)?, None),
    };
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
        map,
    };
    outputs.write(|format, out| match format {
        "json" => write_json(out, &info),
        _ => write_summary(out, &info),
    })?;
    Ok(Exit::Answer)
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
    facts.iter().try_for_each(|(label, value)| write_fact(&mut *out, label, value))?;
    let Some(MapInfo { banned_turns, near_misses }) = &info.map else { return Ok(()) };
    write_fact(&mut *out, "banned turns", banned_turns)?;
    let Some(widest) = near_misses.last() else { return Ok(()) };
    let (count, reach) = (near_misses.len(), widest.gap);
    let advice = format!("{count} loose ends stop just short of a line; --snap {reach} joins them");
    write_fact(&mut *out, "near misses", advice)?;
    let mut shown = near_misses.iter().take(SHOWN_MISSES);
    shown.try_for_each(|miss| {
        write_fact(&mut *out, "", format!("gap of {} at {}", miss.gap, miss.at))
    })
}
