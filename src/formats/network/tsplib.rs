//! Asymmetric travelling salesman instances of TSPLIB, as a full matrix.
//!
//! City `i` becomes a link from `i` to `i'` that is passed exactly once, and the way from city `i`
//! to city `j` an optional link from `i'` to `j`.

use super::NetworkBuilder;
use crate::formats::words::{Words, value};
use crate::formats::{Text, quote};
use crate::model::{Decimal, Result, Service};

/// More lines than a header has.
const HEADER_LINES: usize = 40;
const MATRIX: &str = "EDGE_WEIGHT_SECTION";

pub fn recognises(text: &Text) -> bool {
    field(text, "DIMENSION").or(field(text, "NAME").and(field(text, "TYPE"))).is_some()
}

pub fn read(text: &Text, builder: &mut NetworkBuilder) -> Result<()> {
    if builder.undirected {
        return Err(text.error("a TSPLIB matrix cannot be made undirected"));
    }
    let accepted = [
        ("TYPE", &["ATSP", "TSP"][..]),
        ("EDGE_WEIGHT_TYPE", &["EXPLICIT"]),
        ("EDGE_WEIGHT_FORMAT", &["FULL_MATRIX"]),
    ];
    for (key, known) in accepted {
        let is_known = |found: &&str| known.iter().any(|known| found.eq_ignore_ascii_case(known));
        if let Some(found) = field(text, key).filter(|found| !is_known(found)) {
            let cause = format!("{key} is {}, and only {} is read", quote(found), known[0]);
            return Err(text.error_at(found, cause));
        }
    }
    let required =
        |key| field(text, key).ok_or_else(|| text.error_at_end(format!("`{key}` is missing")));
    let count: usize = Words::new(text, required("DIMENSION")?).parse("the number of cities")?;
    let mut words = Words::new(text, text.onwards(required(MATRIX)?));
    if count.saturating_mul(count) > words.rest().len() {
        return Err(
            text.error_at_end(format!("the file is cut off: {count} cities need more costs"))
        );
    }
    read_matrix(&mut words, count, builder)?;
    match words.next() {
        Some(word) if word.parse::<Decimal>().is_ok() => {
            Err(words.error(format!("there are more costs than {count} cities need")))
        }
        _ => Ok(()),
    }
}

fn read_matrix(words: &mut Words, count: usize, builder: &mut NetworkBuilder) -> Result<()> {
    let city =
        |number| [format!("{number}"), format!("{number}'")].map(|name| builder.vertex(&name));
    let cities: Vec<_> = (1..=count).map(city).collect();
    for &ends in &cities {
        builder.add_link(ends, Decimal::default(), None, Service::ExactlyOnce)?;
    }
    for &[from, exit] in &cities {
        for &[to, _] in &cities {
            let cost = words.parse("a cost")?;
            // The diagonal holds fillers. A lone city needs a free way back to itself.
            if from != to || count == 1 {
                let cost = if count == 1 { Decimal::default() } else { cost };
                let added = builder.add_link([exit, to], cost, None, Service::Optional);
                added.map_err(|cause| words.error(cause))?;
            }
        }
    }
    Ok(())
}

fn field<'a>(text: &'a Text, key: &str) -> Option<&'a str> {
    text.lines().take(HEADER_LINES).find_map(|line| value(line, key))
}
