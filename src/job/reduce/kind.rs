//! The problems, and which constructions lead from one to another.

use std::fmt;

use crate::formats::quote;
use crate::model::{Error, Result};

use ProblemKind::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Postman,
    Extension,
    Advice,
    Matching,
    Sat,
    Hamilton,
    Setcover,
    Switches,
    Points,
    Kernel,
    Rules,
    Padded,
}

const KINDS: [(ProblemKind, &str, &str); 12] = [
    (Postman, "postman", "A one-way network, as for `solve`"),
    (Extension, "extension", "A graph to extend, with --weights"),
    (Advice, "advice", "The same with --advice"),
    (Matching, "matching", "A conjoining matching, as for `match`"),
    (Sat, "sat", "A formula in the DIMACS format"),
    (Hamilton, "hamilton", "A graph in TSPLIB's HCP format, or a table `from,to`"),
    (Setcover, "setcover", "A set covering instance in the format of the OR-Library"),
    (Switches, "switches", "A switch set cover, as for `cover`; several files are composed by OR"),
    (Points, "points", "A graph to extend, with --points"),
    (
        Kernel,
        "kernel",
        "Only as TO: the kernel of an instance with advice; the same as `advice advice`",
    ),
    (
        Rules,
        "rules",
        "Only as TO: a matching after the reduction rules; the same as `matching matching`",
    ),
    (Padded, "padded", "Only as TO: a matching whose cells are even and connected by joins"),
];

/// The name of each problem, with a line of help.
pub fn problems() -> impl Iterator<Item = (&'static str, &'static str)> {
    KINDS.into_iter().map(|(_, name, help)| (name, help))
}

impl ProblemKind {
    pub fn named(name: &str) -> Result<Self> {
        let found = KINDS.into_iter().find(|entry| entry.1.eq_ignore_ascii_case(name));
        found.map(|entry| entry.0).ok_or_else(|| {
            let names = KINDS.map(|entry| entry.1).join(", ");
            Error::Invalid(format!("there is no problem {}; try {names}", quote(name)))
        })
    }
}

/// In this order the search prefers them. All are many-one but the last, which tries every advice.
const CONSTRUCTIONS: [(ProblemKind, ProblemKind); 14] = [
    (Postman, Extension),
    (Extension, Postman),
    (Hamilton, Extension),
    (Advice, Extension),
    (Advice, Matching),
    (Advice, Kernel),
    (Matching, Advice),
    (Matching, Rules),
    (Matching, Padded),
    (Sat, Matching),
    (Setcover, Switches),
    (Switches, Points),
    (Points, Extension),
    (Extension, Advice),
];

/// The kinds along the shortest chain of constructions, both ends included.
pub fn chain(from: ProblemKind, to: ProblemKind) -> Result<Vec<ProblemKind>> {
    let to = match (from, to) {
        (Kernel | Rules | Padded, _) => {
            return Err(Error::Invalid(format!("`{from}` can only be the second kind, TO")));
        }
        (Advice, Advice) => Kernel,
        (Matching, Matching) => Rules,
        _ => to,
    };
    let mut chains = vec![vec![from]];
    let mut next = 0;
    while let Some(chain) = chains.get(next).cloned() {
        let last = chain[chain.len() - 1];
        if last == to && (next > 0 || from == Switches) {
            return Ok(chain);
        }
        for (_, head) in CONSTRUCTIONS.into_iter().filter(|&(tail, _)| tail == last) {
            if chains[1..].iter().all(|known| known.last() != Some(&head)) {
                chains.push([&chain[..], &[head]].concat());
            }
        }
        next += 1;
    }
    let reached: Vec<_> =
        chains[1..].iter().filter_map(|c| c.last().map(ProblemKind::to_string)).collect();
    Err(Error::Unsupported(format!(
        "no chain of constructions leads from {from} to {to}; {from} reduces to {}",
        reached.join(", ")
    )))
}

impl fmt::Display for ProblemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(KINDS.iter().find(|entry| entry.0 == *self).expect("every kind has a name").1)
    }
}
