//! Why an extension looks as it does: the components, the parameters, and the hints that it heeds.

use std::io::{self, Write};

use serde::Serialize;

use super::ExtensionFile;
use super::advice::{Entry, HintKind};
use crate::formats::write_fact;
use crate::model::{Cost, Decimal, Error, Result, VertexId};
use crate::theory::advice::{Walk, shortcut_walks};
use crate::theory::extension::{Answer, Components, Instance, check};

/// How many components, hints, and vertices of each a summary shows.
const SHOWN: usize = 24;

#[derive(Serialize)]
pub struct Explanation<'a> {
    b: usize,
    c: usize,
    components: Vec<Vec<&'a str>>,
    hints: Vec<Realized<'a>>,
}

#[derive(Serialize)]
struct Realized<'a> {
    #[serde(flatten)]
    hint: Entry<&'a str>,
    /// Every vertex along the added arcs, not only the stops in the hint's components.
    trail: Vec<&'a str>,
    cost: Decimal,
}

impl<'a> Explanation<'a> {
    pub fn new(file: &'a ExtensionFile, answer: &Answer) -> Result<Self> {
        let instance = &file.instance;
        let components = Components::new(instance);
        let named = |members: &[VertexId]| members.iter().map(|&v| file.name(v)).collect();
        let mut hints = Vec::new();
        if answer.cost.is_some() && instance.is_directed() && !instance.is_simple() {
            for Walk { vertices, stops } in walks(instance, &components, answer)? {
                let order: Vec<_> = stops.iter().map(|&stop| components.of(stop)).collect();
                let weights = vertices.windows(2).filter_map(|arc| instance.weight(arc[0], arc[1]));
                hints.push(Realized {
                    hint: Entry::new(
                        stops.first() == stops.last(),
                        &order,
                        &file.names,
                        &components,
                    ),
                    trail: named(&vertices),
                    cost: file.scale.decimal(weights.sum::<Cost>()),
                });
            }
        }
        let (b, c) = (components.imbalance(), components.count());
        Ok(Self { b, c, components: (0..c).map(|c| named(components.members(c))).collect(), hints })
    }

    pub fn write_summary(&self, mut out: impl Write) -> io::Result<()> {
        write_fact(&mut out, "parameters", format_args!("b = {}, c = {}", self.b, self.c))?;
        for members in self.components.iter().take(SHOWN) {
            let list = abridged(members, ", ");
            write_fact(&mut out, "component", format_args!("[{}]: {list}", members[0]))?;
        }
        write_rest(&mut out, self.components.len(), SHOWN)?;
        for Realized { hint, trail, cost } in self.hints.iter().take(SHOWN) {
            let label =
                if matches!(hint.kind, HintKind::Cycle) { "cycle hint" } else { "path hint" };
            let (through, trail) = (abridged(&hint.through, "]-["), abridged(trail, " → "));
            write_fact(&mut out, label, format_args!("[{through}]: {trail} ({cost})"))?;
        }
        write_rest(out, self.hints.len(), SHOWN)
    }
}

/// The walk along the added arcs for each hint. An answer that was not built from hints gets those
/// of the structure theorem.
fn walks(instance: &Instance, components: &Components, answer: &Answer) -> Result<Vec<Walk>> {
    check(instance, &answer.added)?;
    if answer.realizations.is_empty() {
        return Ok(shortcut_walks(instance, components, &answer.added).walks);
    }
    let mut rest = &answer.added[..];
    let walks = answer.realizations.iter().map(|trail| {
        let arcs = trail.take_walk(&mut rest)?;
        let heads = arcs.iter().map(|arc| arc.head);
        let vertices = std::iter::once(arcs.first()?.tail).chain(heads).collect();
        Some(Walk { vertices, stops: trail.vertices.clone() })
    });
    let fault = || Error::Invalid("the added arcs do not begin with the answer's trails".into());
    walks.collect::<Option<_>>().ok_or_else(fault)
}

/// Says how many of `count` lines a summary leaves out.
pub fn write_rest(out: impl Write, count: usize, shown: usize) -> io::Result<()> {
    match count.saturating_sub(shown) {
        0 => Ok(()),
        rest => write_fact(out, "", format_args!("… and {rest} more; --format json has all")),
    }
}

fn abridged(names: &[&str], separator: &str) -> String {
    match names {
        [.., last] if names.len() > SHOWN => {
            [&names[..SHOWN - 2], &["…", last]].concat().join(separator)
        }
        _ => names.join(separator),
    }
}
