//! The links that a round trip could serve, which a partial route must not leave out.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};

use super::turns::{History, Rules};
use crate::model::{LinkId, VertexId};

/// The legal round trips that begin at `base` after `history` and return to that same history, or to
/// `base` in any way if there is none.
pub struct RoundTrips<'a> {
    pub rules: &'a Rules<'a>,
    pub base: VertexId,
    pub history: History<'a>,
    /// What a trip may cost.
    pub limit: Option<i128>,
}

impl<'a> RoundTrips<'a> {
    /// Those of the `links` that lie on a trip. Only what can follow them is kept in memory, which is
    /// little if they were left out for good reason.
    pub fn passing(&self, links: &FxHashSet<LinkId>) -> FxHashSet<LinkId> {
        let mut reached = Histories::new(self.rules);
        let mut arrivals = Vec::new();
        let mut waiting = Waiting::at([self.history]);
        while let Some((distance, history)) = waiting.pop() {
            if !reached.insert(history) {
                continue;
            }
            for (link, next, cost) in self.moves(history).filter(|m| self.fits(distance + m.2)) {
                arrivals.extend(links.contains(&link).then_some((link, next, distance + cost)));
                if !reached.contains(next) {
                    waiting.push(distance + cost, next);
                }
            }
        }
        let back = self.ways_back(arrivals.iter().map(|arrival| arrival.1), &reached);
        arrivals.retain(|(_, next, out)| back.get(next).is_some_and(|back| self.fits(out + back)));
        arrivals.into_iter().map(|arrival| arrival.0).collect()
    }

    /// How far it is home from each of the `starts`, by way of what was `reached`.
    fn ways_back(
        &self,
        starts: impl Iterator<Item = History<'a>>,
        reached: &Histories,
    ) -> FxHashMap<History<'a>, i128> {
        let mut before: FxHashMap<_, _> = starts.map(|start| (start, Vec::new())).collect();
        let mut unexplored: Vec<_> = before.keys().copied().collect();
        while let Some(history) = unexplored.pop() {
            for (_, next, cost) in self.moves(history).filter(|m| reached.contains(m.1)) {
                let earlier = before.entry(next).or_insert_with(|| {
                    unexplored.push(next);
                    Vec::new()
                });
                earlier.push((history, cost));
            }
        }
        let is_home = |&history: &History| match self.history {
            [] => self.place(history) == self.base,
            home => history == home,
        };
        let mut waiting = Waiting::at(before.keys().copied().filter(is_home));
        let mut back = FxHashMap::default();
        while let Some((distance, history)) = waiting.pop() {
            back.entry(history).or_insert(distance);
            for (earlier, cost) in before.remove(history).unwrap_or_default() {
                waiting.push(distance + cost, earlier);
            }
        }
        back
    }

    /// The legal moves after a history: the link, the next history and, under a limit, the cost.
    fn moves(&self, history: History<'a>) -> impl Iterator<Item = (LinkId, History<'a>, i128)> {
        self.rules.exits(self.place(history)).iter().filter_map(move |&next| {
            let penalty = self.rules.price(history, next).ok()?;
            let cost =
                |_| i128::from(penalty.units()) + i128::from(self.rules.network.cost(next).units());
            Some((next.link, self.rules.after(history, next), self.limit.map_or(0, cost)))
        })
    }

    fn place(&self, history: History) -> VertexId {
        history.last().map_or(self.base, |&last| self.rules.network.ends(last)[1])
    }

    fn fits(&self, cost: i128) -> bool {
        self.limit.is_none_or(|limit| cost <= limit)
    }
}

/// A set of histories, most of which are a single move.
struct Histories<'a> {
    single: Vec<bool>,
    others: FxHashSet<History<'a>>,
}

impl<'a> Histories<'a> {
    fn new(rules: &Rules) -> Self {
        Self { single: vec![false; 2 * rules.network.links().len()], others: FxHashSet::default() }
    }

    fn insert(&mut self, history: History<'a>) -> bool {
        match history {
            [last] => !replace(&mut self.single[last.index()], true),
            _ => self.others.insert(history),
        }
    }

    fn contains(&self, history: History) -> bool {
        match history {
            [last] => self.single[last.index()],
            _ => self.others.contains(history),
        }
    }
}

/// The queue of Dijkstra's algorithm, written apart from the solvers' so that the two cannot share a
/// mistake.
struct Waiting<'a> {
    at_zero: VecDeque<History<'a>>,
    farther: BinaryHeap<Reverse<(i128, History<'a>)>>,
}

impl<'a> Waiting<'a> {
    fn at(sources: impl IntoIterator<Item = History<'a>>) -> Self {
        Self { at_zero: sources.into_iter().collect(), farther: BinaryHeap::new() }
    }

    fn push(&mut self, distance: i128, history: History<'a>) {
        match distance {
            0 => self.at_zero.push_back(history),
            _ => self.farther.push(Reverse((distance, history))),
        }
    }

    fn pop(&mut self) -> Option<(i128, History<'a>)> {
        self.at_zero.pop_front().map(|history| (0, history)).or_else(|| Some(self.farther.pop()?.0))
    }
}
