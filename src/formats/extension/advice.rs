//! Advice as JSON. An explained answer has the same `hints`, so it can be read back as advice.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::formats::{Text, quote};
use crate::model::{Names, Result, VertexId};
use crate::theory::advice::{Advice, Hint, first_overlap};
use crate::theory::extension::Components;

#[derive(Deserialize, Serialize)]
#[serde(expecting = "an object with `hints`")]
struct Document<Entry> {
    hints: Vec<Entry>,
}

#[derive(Deserialize, Serialize)]
#[serde(expecting = "a hint with `kind` and `through`")]
pub struct Entry<Name> {
    pub kind: HintKind,
    /// A vertex of each component.
    pub through: Vec<Name>,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum HintKind {
    Path,
    Cycle,
}

impl<'a> Entry<&'a str> {
    /// Names each component by its first vertex.
    pub fn new(is_cycle: bool, order: &[usize], names: &'a Names, all: &Components) -> Self {
        let through = order.iter().map(|&component| names.get(all.members(component)[0].index()));
        Self {
            kind: if is_cycle { HintKind::Cycle } else { HintKind::Path },
            through: through.collect(),
        }
    }
}

pub fn read(text: &Text, names: &Names, components: &Components) -> Result<Advice> {
    let entries = text.json::<Document<Entry<&RawValue>>>()?.hints;
    let places = text.json::<Document<&RawValue>>()?.hints;
    let component = |raw: &&RawValue| {
        // A name that looks like a number may be written as one.
        let name = serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().to_owned());
        let vertex = names.find(&name).ok_or_else(|| {
            let cause = format!("no component has a vertex {}", quote(&name));
            text.error_at(raw.get(), cause)
        })?;
        Ok(components.of(VertexId::new(vertex)))
    };
    let mut hints = Vec::new();
    for (entry, place) in entries.iter().zip(&places) {
        let order = entry.through.iter().map(component).collect::<Result<Vec<_>>>()?;
        let hint = match entry.kind {
            HintKind::Path => Hint::path(order),
            HintKind::Cycle => Hint::cycle(order),
        };
        hints.push(hint.map_err(|cause| text.error_at(place.get(), cause))?);
    }
    if let Some((earlier, later)) = first_overlap(&hints) {
        let numbers = format!("hints {} and {}", earlier + 1, later + 1);
        let cause = format!("{numbers} step between the same two components");
        return Err(text.error_at(places[later].get(), cause));
    }
    Advice::new(hints)
}

pub fn write(
    advice: &Advice,
    names: &Names,
    components: &Components,
    mut out: impl Write,
) -> io::Result<()> {
    advice.fit(components.count()).map_err(io::Error::other)?;
    let entry = |hint: &Hint| Entry::new(hint.is_cycle(), hint.components(), names, components);
    let hints = advice.hints().iter().map(entry).collect();
    serde_json::to_writer(&mut out, &Document { hints })?;
    writeln!(out)
}
