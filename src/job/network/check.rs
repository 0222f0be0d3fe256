//! Verifies a saved answer against its network.

use std::io::{self, Write};

use serde::Serialize;

use super::read::Loaded;
use super::{NetworkInput, Question};
use crate::check::Fault;
use crate::formats::machine::Testing;
use crate::formats::{Claim, Terms, Text, write_fact};
use crate::job::output::write_json;
use crate::job::{Input, Observer, Report, SUMMARY};
use crate::maps::MapOptions;
use crate::model::{Decimal, Result};

/// The formats of a finding.
pub const FORMATS: &[&str] = &[SUMMARY, "json"];
const SHOWN_FAULTS: usize = 20;

/// What the checker says of an answer.
#[derive(Serialize)]
pub struct Finding {
    /// Whether there is no fault.
    pub valid: bool,
    cost: Option<Decimal>,
    request: Terms,
    faults: Vec<String>,
    named_faults: Vec<Fault>,
}

/// Holds an answer to a `question`, or if that is empty to the request that it records. The
/// network is read as the answer records, but for the options that are given.
pub fn run(
    mut network: NetworkInput,
    answer: &Input,
    question: Question,
    observer: &dyn Observer,
) -> Result<Finding> {
    let text = answer.text()?;
    let claim = Claim::read(&text)?;
    let (recorded, is_asked) = (claim.terms(), question != Question::default());
    let on_map = recorded_options(&text, &claim)?;
    let stops =
        if is_asked { question.stops() } else { [on_map.start.clone(), on_map.end.clone()] };
    network.options = overlay(network.options, on_map);
    network.options.undirected |= recorded.undirected && !is_asked;
    network.options.both_sides = if is_asked { question.both_sides } else { recorded.both_sides };
    network.options.edition = recorded.edition;
    if network.bans.is_empty() {
        network.bans.clone_from(&recorded.bans);
    }
    let (bans, undirected) = (network.bans.clone(), network.options.undirected);
    let loaded = network.open()?.read(stops, observer)?;
    let terms = if is_asked { question.terms(&loaded, undirected)? } else { recorded.clone() };
    let terms = Terms { bans, undirected, edition: recorded.edition, ..terms };

    let with_resets = match (&loaded, claim.reset_cost) {
        (Loaded::File(file), Some(cost)) if file.machine.is_some() => {
            Some(Testing::new(file, recorded, Some(cost))?.network)
        }
        _ => None,
    };
    let network = with_resets.as_ref().unwrap_or(loaded.network());
    let named_faults = claim.named_faults(network, &terms.request(network)?);
    let faults: Vec<_> = named_faults.iter().map(Fault::to_string).collect();
    Ok(Finding {
        valid: faults.is_empty(),
        cost: claim.cost(),
        request: terms,
        faults,
        named_faults,
    })
}

fn recorded_options(text: &Text, claim: &Claim) -> Result<MapOptions> {
    let Some(json) = claim.map.map(|raw| raw.get()) else { return Ok(MapOptions::default()) };
    serde_json::from_str(json).map_err(|cause| text.error_at(json, format!("in `map`: {cause}")))
}

/// The `given` options, and the `recorded` ones where none is given.
fn overlay(given: MapOptions, recorded: MapOptions) -> MapOptions {
    fn list<T>(given: Vec<T>, recorded: Vec<T>) -> Vec<T> {
        if given.is_empty() { recorded } else { given }
    }
    MapOptions {
        profile: given.profile.or(recorded.profile),
        require: list(given.require, recorded.require),
        avoid: list(given.avoid, recorded.avoid),
        area: given.area.or(recorded.area),
        snap: given.snap.or(recorded.snap),
        crs: given.crs.or(recorded.crs),
        columns: list(given.columns, recorded.columns),
        undirected: given.undirected || recorded.undirected,
        ..given
    }
}

impl Report for Finding {
    fn formats(&self) -> &'static [&'static str] {
        FORMATS
    }

    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        if format == "json" {
            return write_json(out, self);
        }
        let Self { valid, cost, request, faults, .. } = self;
        write_fact(&mut *out, "route", if *valid { "valid" } else { "invalid" })?;
        write_fact(&mut *out, "checked as", describe(request))?;
        if let Some(cost) = cost.filter(|_| *valid) {
            write_fact(&mut *out, "cost", cost)?;
        }
        for fault in faults.iter().take(SHOWN_FAULTS) {
            write_fact(&mut *out, "fault", fault)?;
        }
        match faults.len().saturating_sub(SHOWN_FAULTS) {
            0 => Ok(()),
            more => write_fact(out, "", format_args!("and {more} more")),
        }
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
        (!terms.bans.is_empty()).then(|| format!("bans: {}", terms.bans.len())),
    ];
    parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
}
