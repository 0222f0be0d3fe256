//! `eulerize check`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use eulerize::formats::{Claim, Terms, Text, write_fact};
use eulerize::{Decimal, Result};
use serde::Serialize;

use crate::network::{NetworkArgs, RouteArgs};
use crate::output::{OutputArgs, SUMMARY, write_json};

const SHOWN_FAULTS: usize = 20;

/// Verify a route against its network
///
/// The route is held to the request that its answer records. If any of the route flags is given,
/// it is held to those instead.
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

pub fn run(args: &Args) -> Result<ExitCode> {
    let outputs = args.output.prepare(&[SUMMARY, "json"], &[&args.network.file, &args.answer])?;
    let text = Text::open(&args.answer)?;
    let claim = Claim::read(&text)?;
    let given = args.route.terms();
    let mut terms = if given == Terms::default() { claim.terms().clone() } else { given };
    terms.undirected |= args.network.undirected;
    let network = args.network.read_as(terms.undirected)?.network;
    let faults = claim.faults(&network, &terms.request(&network)?);
    let finding = Finding { valid: faults.is_empty(), cost: claim.cost(), request: &terms, faults };
    outputs.write(|format, out| match format {
        "json" => write_json(out, &finding),
        _ => write_summary(out, &finding),
    })?;
    Ok(ExitCode::from(u8::from(!finding.valid)))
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
    ];
    parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
}
