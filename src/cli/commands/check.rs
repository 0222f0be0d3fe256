//! `eulerize check`.

use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;

use crate::cli::exit::Exit;
use crate::cli::network::{Input, NetworkArgs, RouteArgs};
use crate::cli::output::{OutputArgs, SUMMARY, write_json};
use crate::formats::{Claim, Terms, Text, write_fact};
use crate::maps::Map;
use crate::{Decimal, Network, Result};

const SHOWN_FAULTS: usize = 20;

/// Verify a route against its network
///
/// The route is held to the request that its answer records. If any of the route flags is given,
/// it is held to those instead. A map is read as the answer records, but for the map flags given.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulerize check streets.csv route.json")]
pub struct Args {
    #[command(flatten)]
    network: NetworkArgs,

    /// The JSON answer of `solve`
    answer: PathBuf,

    #[command(flatten)]
    route: RouteArgs,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Serialize)]
struct Finding<'a> {
    valid: bool,
    cost: Option<Decimal>,
    request: &'a Terms,
    faults: Vec<String>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let inputs = [args.network.inputs(), vec![&args.answer]].concat();
    let outputs = args.output.prepare(&[SUMMARY, "json"], &inputs)?;
    let text = Text::open(&args.answer)?;
    let claim = Claim::read(&text)?;
    let (network, terms) = read(args, &text, claim.terms())?;
    let faults = claim.faults(&network, &terms.request(&network)?);
    let finding = Finding { valid: faults.is_empty(), cost: claim.cost(), request: &terms, faults };
    outputs.write(|format, out| match format {
        "json" => write_json(out, &finding),
        _ => write_summary(out, &finding),
    })?;
    Ok(if finding.valid { Exit::Answer } else { Exit::NoAnswer })
}

/// The network as the answer had it, and the terms that hold: the flags', or else those `recorded`.
fn read(args: &Args, answer: &Text, recorded: &Terms) -> Result<(Network, Terms)> {
    let has_flags = args.route != RouteArgs::default();
    match args.network.open()? {
        Input::Map(source) => {
            let options = Map::recorded_options(answer)?;
            let options = if has_flags { args.route.places(options) } else { options };
            let map = args.network.read_map(&source, options)?;
            let terms = if has_flags { args.route.terms_on(&map) } else { recorded.clone() };
            Ok((map.network().clone(), terms))
        }
        Input::Other(text) => {
            let mut terms = if has_flags { args.route.terms() } else { recorded.clone() };
            terms.undirected |= args.network.undirected;
            Ok((args.network.read(&text, terms.undirected)?.into_network_for(answer)?, terms))
        }
    }
}

fn write_summary(out: &mut dyn Write, finding: &Finding) -> io::Result<()> {
    let Finding { valid, cost, request, faults } = finding;
    write_fact(&mut *out, "route", if *valid { "valid" } else { "invalid" })?;
    write_fact(&mut *out, "checked as", describe(request))?;
    if let Some(cost) = cost.filter(|_| *valid) {
        write_fact(&mut *out, "cost", cost)?;
    }
    faults.iter().take(SHOWN_FAULTS).try_for_each(|fault| write_fact(&mut *out, "fault", fault))?;
    match faults.len().saturating_sub(SHOWN_FAULTS) {
        0 => Ok(()),
        more => write_fact(out, "", format_args!("and {more} more")),
    }
}

fn describe(terms: &Terms) -> String {
    let is_open = terms.open || terms.end.is_some();
    let parts = [
        Some(if is_open { "open" } else { "closed" }.into()),
        terms.start.as_ref().map(|start| format!("from {start}")),
        terms.end.as_ref().map(|end| format!("to {end}")),
        terms.partial.then(|| "partial".into()),
        terms.both_sides.then(|| "both sides".into()),
        terms.undirected.then(|| "undirected".into()),
        terms.u_turns.as_ref().map(|rule| format!("U-turns: {rule}")),
        terms.max_length.map(|limit| format!("outings of at most {limit}")),
    ];
    parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
}
