//! The links that a round trip could serve, which a partial route must not leave out.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};

use super::turns::{History, Rules};
use crate::model::{Heading, LinkId, VertexId};

/// The legal trips that serve a single link, and end where they began.
pub struct Trips<'a> {
    pub rules: &'a Rules<'a>,
    /// What a trip may cost.
    pub limit: Option<i128>,
    /// If there are any, a trip must call at one after its service.
    pub last_stops: &'a [VertexId],
}

/// A legal move after some history. Without a limit it costs nothing.
struct Move<'a> {
    heading: Heading,
    next: History<'a>,
    travel: i128,
    service: i128,
}

type Distances<'a> = FxHashMap<History<'a>, i128>;

impl<'a> Trips<'a> {
    pub fn unlimited(rules: &'a Rules) -> Self {
        Self { rules, limit: None, last_stops: &[] }
    }

    /// The ways to serve one of the `links` on a trip that begins at `base` after `home` and returns
    /// to that same history, or to `base` in any way if there is none. Only what can follow the links
    /// is kept in memory, which is little if they were left out for good reason.
    pub fn round_trips(
        &self,
        base: VertexId,
        home: History<'a>,
        links: &FxHashSet<LinkId>,
    ) -> FxHashSet<Heading> {
        let mut services = Vec::new();
        let reached = self.explore(base, home, |distance, step| {
            let distance = distance + step.service;
            let is_wanted = links.contains(&step.heading.link) && self.fits(distance);
            services.extend(is_wanted.then_some((step.heading, step.next, distance)));
        });
        let before = self.arrivals(services.iter().map(|service| service.1), &reached);
        let is_home = |history: &History| {
            if home.is_empty() { self.place(history) == base } else { *history == home }
        };
        let back = self.by_last_stops(before.keys().copied().filter(is_home), |history| {
            before[history].iter().copied()
        });
        services.retain(|(_, next, out)| back.get(next).is_some_and(|back| self.fits(out + back)));
        services.into_iter().map(|service| service.0).collect()
    }

    /// The ways to serve one of the `links` on a loop that obeys the rules all the way round.
    ///
    /// Each takes a search of its own. A loop that cannot be reached from some move keeps clear of all
    /// that can, so a move in the `midst` of the network keeps those searches small.
    pub fn loops(&self, links: &FxHashSet<LinkId>, midst: Option<Heading>) -> FxHashSet<Heading> {
        let downstream = midst.map(|midst| self.rules.after(&[], midst)).map(|history| {
            Self::unlimited(self.rules).explore(self.place(history), history, |_, _| ())
        });
        let is_downstream = |history| downstream.as_ref().is_some_and(|all| all.contains(history));
        let has_loop = |home: History<'a>| {
            let out = self.by_last_stops([home], |history| {
                let moves = self.moves(self.place(history), history);
                let moves =
                    moves.filter(move |step| is_downstream(step.next) == is_downstream(home));
                moves.map(|step| (step.next, step.travel))
            });
            out.into_iter().any(|(history, distance)| {
                let mut moves = self.moves(self.place(history), history);
                moves.any(|step| step.next == home && self.fits(distance + step.service))
            })
        };
        let headings =
            self.rules.network.headings().filter(|heading| links.contains(&heading.link));
        headings.filter(|&heading| self.rules.histories_after(heading).any(has_loop)).collect()
    }

    /// All that can be reached from `base` after `start`. Each move from there is shown to `visit`,
    /// with the distance to its beginning.
    fn explore(
        &self,
        base: VertexId,
        start: History<'a>,
        mut visit: impl FnMut(i128, &Move<'a>),
    ) -> Histories<'a> {
        let mut reached = Histories::new(self.rules);
        let mut waiting = Waiting::at([(start, 0)]);
        while let Some((distance, history)) = waiting.pop() {
            if !reached.insert(history) {
                continue;
            }
            let place = if history.is_empty() { base } else { self.place(history) };
            for step in self.moves(place, history) {
                visit(distance, &step);
                if self.fits(distance + step.travel) && !reached.contains(step.next) {
                    waiting.push(distance + step.travel, step.next);
                }
            }
        }
        reached
    }

    /// All that can follow the `starts`, each with the histories that lead to it and their costs.
    fn arrivals(
        &self,
        starts: impl Iterator<Item = History<'a>>,
        reached: &Histories,
    ) -> FxHashMap<History<'a>, Vec<(History<'a>, i128)>> {
        // A service that costs less than travel can take a trip beyond what travel has `reached`.
        let is_near = |next| reached.contains(next) || self.rules.network.has_service_costs();
        let mut before: FxHashMap<_, _> = starts.map(|start| (start, Vec::new())).collect();
        let mut unexplored: Vec<_> = before.keys().copied().collect();
        while let Some(history) = unexplored.pop() {
            for step in self.moves(self.place(history), history).filter(|step| is_near(step.next)) {
                let earlier = before.entry(step.next).or_insert_with(|| {
                    unexplored.push(step.next);
                    Vec::new()
                });
                earlier.push((history, step.travel));
            }
        }
        before
    }

    /// The distances from the `sources`, by way of one of the last stops if there are any.
    fn by_last_stops<N: Iterator<Item = (History<'a>, i128)>>(
        &self,
        sources: impl IntoIterator<Item = History<'a>>,
        neighbours: impl Fn(History<'a>) -> N,
    ) -> Distances<'a> {
        let spread = |mut waiting: Waiting<'a>| {
            let mut distances = Distances::default();
            while let Some((distance, history)) = waiting.pop() {
                if self.fits(distance) && !distances.contains_key(history) {
                    distances.insert(history, distance);
                    neighbours(history)
                        .for_each(|(next, cost)| waiting.push(distance + cost, next));
                }
            }
            distances
        };
        let direct = spread(Waiting::at(sources.into_iter().map(|source| (source, 0))));
        if self.last_stops.is_empty() {
            return direct;
        }
        let is_at_stop =
            |&(history, _): &(History, _)| self.last_stops.contains(&self.place(history));
        spread(Waiting::at(direct.into_iter().filter(is_at_stop)))
    }

    fn moves(&self, place: VertexId, history: History<'a>) -> impl Iterator<Item = Move<'a>> {
        self.rules.exits(place).iter().filter_map(move |&heading| {
            let penalty = self.rules.price(history, heading).ok()?;
            let [travel, service] = [false, true].map(|is_service| {
                let cost = self.rules.network.pass_cost(heading, is_service).units();
                self.limit.map_or(0, |_| penalty + i128::from(cost))
            });
            Some(Move { heading, next: self.rules.after(history, heading), travel, service })
        })
    }

    /// Where a history of at least one move has led.
    fn place(&self, history: History) -> VertexId {
        self.rules.network.ends(history[history.len() - 1])[1]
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
    fn at(sources: impl IntoIterator<Item = (History<'a>, i128)>) -> Self {
        let mut waiting = Self { at_zero: VecDeque::new(), farther: BinaryHeap::new() };
        sources.into_iter().for_each(|(history, distance)| waiting.push(distance, history));
        waiting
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
