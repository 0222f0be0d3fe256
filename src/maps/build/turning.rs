//! Where a car can turn round, which turns amount to that, and what the others cost.

use std::collections::BTreeSet;

use super::bans::exits;
use super::links::Piece;
use crate::graph::{Groups, strong_components};
use crate::maps::geometry::angle;
use crate::maps::linework::{Linework, Street};
use crate::maps::{MapOptions, Side, tuning};
use crate::model::{Cost, Heading, Network};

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
    let is_hairpin = |&[last, next]: &[Heading; 2]| {
        let least = HAIRPIN[usize::from(street(last).name != street(next).name)];
        leftwards(linework, pieces, [last, next]).abs() >= least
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

/// Gives left and right turns their costs, where three or more `arms` meet. A U-turn has a rule of
/// its own, and it is no turn to pass a roundabout or to follow a street round its bend.
pub fn set_costs(
    network: &mut Network,
    (linework, pieces): (&Linework, &[Piece]),
    arms: &[u32],
    options: &MapOptions,
) {
    let (exits, scale) = (exits(network), network.scale());
    let near = scale.cost(options.turn_cost.unwrap_or_default());
    let far = options.cross_turn_cost.map_or(near, |cost| scale.cost(cost));
    let piece = |heading: Heading| &pieces[heading.link.index()];
    let street = |heading: Heading| -> &Street { &piece(heading).line(linework).street };
    let cost = |[last, next]: [Heading; 2]| {
        let (from, into) = (street(last), street(next));
        let node = piece(next).ends(linework)[usize::from(next.reversed)];
        let degrees = leftwards(linework, pieces, [last, next]);
        let goes_on = |&&other: &&Heading| other != last.opposite() && from.is(street(other));
        let is_bend = exits[network.ends(last)[1].0].iter().filter(goes_on).eq([&next]);
        let is_turn = arms[node as usize] > 2
            && degrees.abs() >= tuning::LEAST_TURN
            && !(is_bend || from.is_roundabout || into.is_roundabout)
            && !network.is_u_turn(last, next);
        let keeps_right = from.driving_side.or(options.driving_side) != Some(Side::Left);
        is_turn.then_some(if (degrees > 0.0) == keeps_right { far } else { near })
    };
    let turns = network
        .headings()
        .flat_map(|last| exits[network.ends(last)[1].0].iter().map(move |&next| [last, next]));
    let costs: Vec<_> = turns.filter_map(|turn| Some((turn, cost(turn)?))).collect();
    for (turn, cost) in costs.into_iter().filter(|&(_, cost)| cost != Cost::ZERO) {
        network.set_turn_cost(turn, cost);
    }
}

/// By how many degrees to the left the second of two moves leads on.
fn leftwards(linework: &Linework, pieces: &[Piece], [last, next]: [Heading; 2]) -> f64 {
    let bearing = |heading: Heading| {
        linework.bearing(pieces[heading.link.index()].nodes(linework, heading.reversed))
    };
    angle(-bearing(last.opposite()), bearing(next))
}
