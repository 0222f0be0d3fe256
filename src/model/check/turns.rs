//! The turn rules, read straight from their definition, and where they let a route go.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Cost, Heading, LinkId, Network, UTurns, VertexId};

/// The last moves of a route, as far back as they can still matter.
pub type History = Vec<Heading>;

pub struct Rules<'a> {
    network: &'a Network,
    u_turns: UTurns,
    exits: Vec<Vec<Heading>>,
    bans: FxHashSet<&'a [Heading]>,
    /// How each ban begins.
    openings: FxHashSet<&'a [Heading]>,
}

impl<'a> Rules<'a> {
    pub fn new(network: &'a Network, u_turns: UTurns) -> Self {
        let mut exits = vec![Vec::new(); network.vertex_count()];
        for heading in network.headings() {
            exits[network.ends(heading)[0].index()].push(heading);
        }
        let openings = network.bans().flat_map(|ban| (2..ban.len()).map(|length| &ban[..length]));
        Self {
            network,
            u_turns,
            exits,
            bans: network.bans().collect(),
            openings: openings.collect(),
        }
    }

    /// The penalty of the next move, or why it is not allowed.
    pub fn price(&self, history: &[Heading], next: Heading) -> Result<Cost, &'static str> {
        if self.is_banned(history, next) {
            return Err("makes a banned turn");
        }
        let [here, there] = self.network.ends(next);
        let mut others = self.exits[here.index()].iter().filter(|&&other| other != next);
        let turns_back = here != there && history.last() == Some(&next.opposite());
        match self.u_turns {
            _ if !turns_back || others.all(|&other| self.is_banned(history, other)) => {
                Ok(Cost::ZERO)
            }
            UTurns::Allow => Ok(Cost::ZERO),
            UTurns::DeadEnds => Err("makes a U-turn where there is no dead end"),
            UTurns::Penalty(penalty) => Ok(penalty),
        }
    }

    pub fn after(&self, history: &[Heading], next: Heading) -> History {
        let moves = [history, &[next]].concat();
        let kept = (0..history.len()).find(|&first| self.openings.contains(&moves[first..]));
        moves[kept.unwrap_or(history.len())..].to_vec()
    }

    fn is_banned(&self, history: &[Heading], next: Heading) -> bool {
        let moves = [history, &[next]].concat();
        (0..history.len()).any(|first| self.bans.contains(&moves[first..]))
    }

    /// The links on legal round trips that cost at most `limit`. A trip begins at `base` after
    /// `history` and returns to that same history, or to `base` in any way if there is none.
    pub fn round_trips(&self, base: VertexId, history: History, limit: i64) -> FxHashSet<LinkId> {
        let place = |history: &History| history.last().map_or(base, |&h| self.network.ends(h)[1]);
        let mut numbers = FxHashMap::from_iter([(history.clone(), 0)]);
        let (mut states, mut moves) = (vec![history], Vec::new());
        let mut from = 0;
        while let Some(history) = states.get(from).cloned() {
            for &next in &self.exits[place(&history).index()] {
                let Ok(penalty) = self.price(&history, next) else { continue };
                let to = *numbers.entry(self.after(&history, next)).or_insert_with_key(|state| {
                    states.push(state.clone());
                    states.len() - 1
                });
                moves.push((from, to, (penalty + self.network.cost(next)).units(), next.link));
            }
            from += 1;
        }
        let is_home = |&s: &usize| s == 0 || (states[0].is_empty() && place(&states[s]) == base);
        let out = distances(states.len(), [0], moves.iter().map(|m| (m.0, m.1, m.2)));
        let homes = (0..states.len()).filter(is_home);
        let back = distances(states.len(), homes, moves.iter().map(|m| (m.1, m.0, m.2)));
        let trips = moves.iter().filter_map(|&(from, to, cost, link)| {
            (out[from]? + cost + back[to]? <= limit).then_some(link)
        });
        trips.collect()
    }
}

fn distances(
    count: usize,
    sources: impl IntoIterator<Item = usize>,
    moves: impl Iterator<Item = (usize, usize, i64)>,
) -> Vec<Option<i64>> {
    let mut next = vec![Vec::new(); count];
    moves.for_each(|(from, to, cost)| next[from].push((to, cost)));
    let mut known = vec![None; count];
    let mut waiting: BinaryHeap<_> = sources.into_iter().map(|state| Reverse((0, state))).collect();
    while let Some(Reverse((distance, state))) = waiting.pop() {
        let distance = *known[state].get_or_insert(distance);
        waiting.extend(next[state].drain(..).map(|(to, cost)| Reverse((distance + cost, to))));
    }
    known
}
