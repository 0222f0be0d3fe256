//! The problems, and which constructions lead from one to another.

use std::fmt;

use clap::ValueEnum;

use crate::{Error, Result};

use Kind::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// A one-way network, as for `solve`
    Postman,
    /// A graph to extend, with --weights
    Extension,
    /// The same with --advice
    Advice,
    /// A conjoining matching, as for `match`
    Matching,
    /// A formula in the DIMACS format
    Sat,
    /// A graph in TSPLIB's HCP format, or a table `from,to`
    Hamilton,
    /// A set covering instance in the format of the OR-Library
    Setcover,
    /// A switch set cover, as for `cover`; several files are composed by OR
    Switches,
    /// A graph to extend, with --points
    Points,
    /// Only as TO: the kernel of an instance with advice; the same as `advice advice`
    Kernel,
    /// Only as TO: a matching after the reduction rules; the same as `matching matching`
    Rules,
    /// Only as TO: a matching whose cells are even and connected by joins
    Padded,
}

/// In this order the search prefers them. All are many-one but the last, which tries every advice.
const CONSTRUCTIONS: [(Kind, Kind); 14] = [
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
pub fn chain(from: Kind, to: Kind) -> Result<Vec<Kind>> {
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
        chains[1..].iter().filter_map(|c| c.last().map(Kind::to_string)).collect();
    Err(Error::Unsupported(format!(
        "no chain of constructions leads from {from} to {to}; {from} reduces to {}",
        reached.join(", ")
    )))
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().expect("every kind has a name").get_name())
    }
}
