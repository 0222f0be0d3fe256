//! Where a car can turn round, and which turns amount to that.

use std::collections::BTreeSet;

use super::bans::exits;
use super::links::Piece;
use crate::graph::{Groups, strong_components};
use crate::maps::geometry::angle;
use crate::maps::linework::{Linework, Street};
use crate::model::{Heading, Network};

/// A turn between two one-way links is a hairpin from so many degrees on: within one street, and
/// from one street into another.
const HAIRPIN: [f64; 2] = [125.0, 155.0];

/// How many links end at each point.
pub fn arms(linework: &Linework, pieces: &[Piece]) -> Vec<u32> {
    let mut arms = vec![0; linework.points.len()];
    let ends = pieces.iter().flat_map(|piece| piece.ends(linework));
    ends.for_each(|node| arms[node as usize] += 1);
    arms
}

/// Bans on turning round where just two `arms` meet, and anywhere in a tunnel. A place from which
/// the road leads on for good, or only by a `banned` turn, is a dead end.
pub fn no_turning(
    linework: &Linework,
    pieces: &[Piece],
    network: &Network,
    arms: &[u32],
    banned: &BTreeSet<Vec<Heading>>,
) -> Vec<[Heading; 2]> {
    let exits = exits(network);
    let (part, _) = strong_components(&Groups::new(network.vertex_count(), network.moves()));
    let piece = |heading: Heading| &pieces[heading.link.index()];
    let is_in_tunnel = |&heading: &Heading| piece(heading).line(linework).street.is_tunnel;
    let is_banned = |turn: [Heading; 2]| banned.contains(&turn[..]);
    let has_no_room = |&[last, back]: &[Heading; 2]| {
        let (vertex, node) =
            (network.ends(last)[1], piece(back).ends(linework)[usize::from(back.reversed)]);
        let others = || exits[vertex.0].iter().filter(|&&next| next != back);
        let is_mid_block = arms[node as usize] == 2;
        let leads_back =
            |next: Heading| part[network.ends(next)[1].index()] == part[vertex.index()];
        (is_mid_block || (is_in_tunnel(&last) && others().all(is_in_tunnel)))
            && others().any(|&next| leads_back(next) && !is_banned([last, next]))
            && !is_banned([last, back])
    };
    let is_two_way = |last: &Heading| network.links()[last.link.index()].reverse_cost.is_some();
    network
        .headings()
        .filter(is_two_way)
        .map(|last| [last, last.opposite()])
        .filter(has_no_room)
        .collect()
}

/// The turns from a one-way link back along another.
pub fn hairpins(linework: &Linework, pieces: &[Piece], network: &Network) -> Vec<[Heading; 2]> {
    let exits = exits(network);
    let piece = |heading: Heading| &pieces[heading.link.index()];
    let street = |heading: Heading| -> &Street { &piece(heading).line(linework).street };
    let is_one_way = |&heading: &Heading| {
        network.links()[heading.link.index()].reverse_cost.is_none()
            && !street(heading).is_roundabout
    };
    let bearing =
        |heading: Heading| linework.bearing(piece(heading).nodes(linework, heading.reversed));
    let is_hairpin = |&[last, next]: &[Heading; 2]| {
        let least = HAIRPIN[usize::from(street(last).name != street(next).name)];
        angle(-bearing(last.opposite()), bearing(next)).abs() >= least
    };
    // Where nothing else meets, it is a bend.
    let turns = network.headings().filter(is_one_way).flat_map(|last| {
        let onward = &exits[network.ends(last)[1].0];
        onward
            .iter()
            .copied()
            .filter(is_one_way)
            .filter(|_| onward.len() > 1)
            .map(move |next| [last, next])
    });
    turns.filter(is_hairpin).collect()
}
