//! Why an extension looks as it does: the components, the parameters, and the hints that it heeds.

use std::io::{self, Write};

use serde::Serialize;

use super::ExtensionFile;
use super::advice::{Entry, Kind};
use crate::formats::write_fact;
use crate::model::{Decimal, Result, VertexId};
use crate::theory::advice::structure;
use crate::theory::extension::{Answer, Components, Trail, shortest_path_closure};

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
    /// An answer that was not built from hints gets those of the structure theorem.
    pub fn new(file: &'a ExtensionFile, answer: &Answer) -> Result<Self> {
        let instance = &file.instance;
        let components = Components::new(instance);
        let named = |members: &[VertexId]| members.iter().map(|&v| file.name(v)).collect();
        let mut hints = Vec::new();
        if answer.cost.is_some() && instance.is_directed() && !instance.is_simple() {
            let trails = match &answer.realizations[..] {
                [] => structure(instance, &answer.added)?.realizations,
                trails => trails.to_vec(),
            };
            let closure = shortest_path_closure(instance)?;
            let realized = |trail: &Trail| {
                let route: Vec<_> = trail.vertices.iter().map(|&v| components.of(v)).collect();
                let heads = closure.expand(trail.arcs()).into_iter().map(|arc| arc.head);
                Realized {
                    hint: Entry::new(trail.is_cycle(), &route, &file.names, &components),
                    trail: [trail.vertices[0]]
                        .into_iter()
                        .chain(heads)
                        .map(|v| file.name(v))
                        .collect(),
                    cost: file.scale.decimal(trail.cost),
                }
            };
            hints = trails.iter().map(realized).collect();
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
            let label = if matches!(hint.kind, Kind::Cycle) { "cycle hint" } else { "path hint" };
            let (through, trail) = (abridged(&hint.through, "]-["), abridged(trail, " → "));
            write_fact(&mut out, label, format_args!("[{through}]: {trail} ({cost})"))?;
        }
        write_rest(out, self.hints.len(), SHOWN)
    }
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
