//! The undirected, mixed and windy instances of Corberán, Plana and Sanchis.
//!
//! `KEY : value` lines count the vertices and links. Rows `( u, v) coste a b` follow, the required
//! links under `LISTA_ARISTAS_REQ` and the others under `LISTA_ARISTAS_NOREQ`. Coordinates and
//! remarks may come last.

use super::NetworkBuilder;
use crate::formats::words::{Words, value};
use crate::formats::{Text, quote};
use crate::model::{Decimal, Result, Service};

/// The cost that forbids a direction.
const FORBIDDEN: i64 = 99_999_999;
const LISTS: [(&str, Service); 2] =
    [("LISTA_ARISTAS_REQ", Service::Required), ("LISTA_ARISTAS_NOREQ", Service::Optional)];

pub fn recognises(text: &Text) -> bool {
    text.lines().take(5).any(|line| value(line, "NOMBRE").or(value(line, "VERTICES")).is_some())
}

pub fn read(text: &Text, builder: &mut NetworkBuilder) -> Result<()> {
    let vertex_count = count(text, &["VERTICES"])?;
    // Some files have lost the first letter of these keys.
    let required = count(text, &["ARISTAS_REQ", "RISTAS_REQ"])?;
    let optional = count(text, &["ARISTAS_NOREQ", "RISTAS_NOREQ"])?;
    let (mut list, mut found) = (None, [0; 2]);
    // The first line below the rows, which starts the closing remarks.
    let mut remark = None;
    for line in text.lines() {
        let heading = LISTS.iter().position(|(key, _)| value(line, key).is_some());
        if let Some(remark) = remark.filter(|_| heading.is_some() || is_row(line)) {
            return Err(text.error_at(remark, format!("expected a link, found {}", quote(remark))));
        }
        match (heading, list) {
            (Some(_), _) => list = heading,
            (None, Some(list)) if line.starts_with('(') && remark.is_none() => {
                read_row(text, line, vertex_count, LISTS[list].1, builder)?;
                found[list] += 1;
            }
            (None, Some(_)) => remark = remark.or(Some(line)),
            (None, None) => {}
        }
    }
    let ends = remark.is_none();
    builder.compare_count(text, "required links", [required, found[0]], list != Some(1))?;
    builder.compare_count(text, "optional links", [optional, found[1]], ends || list != Some(1))
}

fn is_row(line: &str) -> bool {
    line.starts_with('(') && line.to_lowercase().contains("coste")
}

fn read_row(
    text: &Text,
    line: &str,
    vertex_count: usize,
    service: Service,
    builder: &mut NetworkBuilder,
) -> Result<()> {
    let fault =
        || text.error_at(line, format!("expected `(u, v) coste a b`, found {}", quote(line)));
    let (ends, costs) = line[1..].split_once(')').ok_or_else(fault)?;
    let (mut ends, mut costs) = (Words::new(text, ends), Words::new(text, costs));
    let [u, v] = builder.numbered_ends(&mut ends, vertex_count)?;
    if !costs.next().is_some_and(|word| word.eq_ignore_ascii_case("coste")) {
        return Err(fault());
    }
    let mut cost = || -> Result<_> {
        Ok(Some(costs.parse::<Decimal>("a cost")?).filter(|&cost| cost != FORBIDDEN.into()))
    };
    let added = match (cost()?, cost()?) {
        (Some(forth), back) => builder.add_link([u, v], forth, back, service),
        (None, Some(back)) => builder.add_link([v, u], back, None, service),
        (None, None) => return Err(text.error_at(line, "both directions are forbidden")),
    };
    added.map_err(|cause| text.error_at(line, cause))?;
    ends.finish().and(costs.finish())
}

fn count(text: &Text, keys: &[&str]) -> Result<usize> {
    let found = text.lines().find_map(|line| keys.iter().find_map(|key| value(line, key)));
    let found = found.ok_or_else(|| text.error_at_end(format!("`{}` is missing", keys[0])))?;
    Words::new(text, found).parse("a count")
}
