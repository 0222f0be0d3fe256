//! The links that a round trip could serve, which a partial route must not leave out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::turns::{History, Rules};
use crate::model::{Network, VertexId};

/// Whether each link lies on a round trip from `base`, if a route may turn as it likes.
pub fn on_round_trips(network: &Network, base: VertexId) -> Vec<bool> {
    let moves = network.moves().map(|(from, to)| (from as usize, to as usize, 0));
    let count = network.vertex_count();
    let out = distances(count, [base.index()], moves.clone());
    let back = distances(count, [base.index()], moves.map(|(from, to, _)| (to, from, 0)));
    let links = network.links().iter();
    links.map(|link| out[link.from.index()].and(back[link.to.index()]).is_some()).collect()
}

/// Whether each link lies on a legal round trip that costs at most `limit`. A trip begins at `base`
/// after `history` and returns to that same history, or to `base` in any way if there is none.
pub fn on_legal_round_trips<'a>(
    rules: &'a Rules,
    base: VertexId,
    history: History<'a>,
    limit: Option<i128>,
) -> Vec<bool> {
    let network = rules.network;
    let place = |history: History| history.last().map_or(base, |&last| network.ends(last)[1]);
    let mut numbers = FxHashMap::from_iter([(history, 0)]);
    let (mut states, mut moves) = (vec![history], Vec::new());
    let mut from = 0;
    while let Some(&history) = states.get(from) {
        for &next in rules.exits(place(history)) {
            let Ok(penalty) = rules.price(history, next) else { continue };
            let to = *numbers.entry(rules.after(history, next)).or_insert_with_key(|&state| {
                states.push(state);
                states.len() - 1
            });
            let cost = i128::from(penalty.units()) + i128::from(network.cost(next).units());
            moves.push((from, to, limit.map_or(0, |_| cost), next.link));
        }
        from += 1;
    }
    let is_home = |&s: &usize| s == 0 || (states[0].is_empty() && place(states[s]) == base);
    let out = distances(states.len(), [0], moves.iter().map(|m| (m.0, m.1, m.2)));
    let homes = (0..states.len()).filter(is_home);
    let back = distances(states.len(), homes, moves.iter().map(|m| (m.1, m.0, m.2)));
    let mut is_on_trip = vec![false; network.links().len()];
    for (from, to, cost, link) in moves {
        let trip = out[from].zip(back[to]).map(|(out, back)| out + cost + back);
        is_on_trip[link.index()] |= trip.is_some_and(|trip| limit.is_none_or(|most| trip <= most));
    }
    is_on_trip
}

/// Dijkstra's algorithm, written apart from the solvers' so that the two cannot share a mistake.
fn distances(
    count: usize,
    sources: impl IntoIterator<Item = usize>,
    moves: impl Iterator<Item = (usize, usize, i128)>,
) -> Vec<Option<i128>> {
    // The moves from one state are a linked list, which starts at `first`.
    let mut first = vec![None; count];
    let link =
        |(place, (from, to, cost)): (usize, (usize, _, _))| (to, cost, first[from].replace(place));
    let moves: Vec<_> = moves.enumerate().map(link).collect();
    let mut known = vec![None; count];
    let mut waiting: BinaryHeap<_> = sources.into_iter().map(|state| Reverse((0, state))).collect();
    while let Some(Reverse((distance, state))) = waiting.pop() {
        known[state].get_or_insert(distance);
        let mut next = first[state].take();
        while let Some((to, cost, rest)) = next.map(|place| moves[place]) {
            waiting.extend(known[to].is_none().then_some(Reverse((distance + cost, to))));
            next = rest;
        }
    }
    known
}
