//! A fleet's problem as its solvers see it, and what a plan is worth.
//!
//! An *outing* is a ring of *ways*, joined by shortest paths: its base, and then services and
//! refills. A *trip* is the part of it that is done on one load.

use std::ops::Range;

use super::distances::Distances;
use super::roads::Roads;
use crate::graph::{Arc, NONE};
use crate::model::{Bases, Cost, Fleet, Heading, Load, Network, Request};
use crate::route::tasks::{MAX_COST, TurnTask};

/// The numbers of its ways, of which the first is its base. It serves at least one task.
pub type Outing = Vec<u32>;

/// One way to serve a task, to refill, or to end an outing and begin it.
#[derive(Clone, Copy)]
pub struct Way {
    /// The target at which it begins, and the source at which it ends.
    pub tail: u32,
    pub head: u32,
    pub cost: i64,
    pub demand: i64,
    /// These are `NONE` for a base or refill: what it serves, and by which arc of the turn graph.
    pub task: u32,
    pub arc: u32,
    /// The way that serves the same task in the other direction, or `NONE`.
    pub opposite: u32,
}

impl Way {
    pub fn is_service(&self) -> bool {
        self.task != NONE
    }
}

/// The limits are [`MAX_COST`] or `usize::MAX` where there are none.
pub struct Instance<'a> {
    pub ways: Vec<Way>,
    /// The ways of each task, those of the refills, and those of the named bases.
    pub tasks: Vec<Range<u32>>,
    pub refills: Range<u32>,
    pub bases: Range<u32>,
    pub capacity: i64,
    pub max_length: i64,
    pub outing_cost: i64,
    pub vehicles: usize,
    pub balance: bool,
    pub final_refill: bool,
    pub distances: &'a Distances<'a>,
}

/// The worth of a plan. The least is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// By how much its loads and lengths are over their limits. It is valid if that is zero.
    pub excess: i64,
    /// The total, or for a balanced fleet the cost of the dearest outing.
    pub cost: i64,
    pub total: i64,
}

impl<'a> Instance<'a> {
    pub fn new(
        network: &Network,
        request: &Request,
        fleet: &Fleet,
        roads: &Roads,
        tasks: &[TurnTask],
        distances: &'a Distances<'a>,
    ) -> Self {
        let stop = |Arc { tail, head, cost }| {
            let (tail, head) = (distances.target(tail), distances.source(head));
            Way { tail, head, cost, demand: 0, task: NONE, arc: NONE, opposite: NONE }
        };
        let heading = |&arc: &u32| roads.graph.headings[arc as usize].expect("a way is a move");
        let mut ways = Vec::new();
        let mut add = |more: &mut dyn Iterator<Item = Way>, first: u32| {
            ways.extend(more);
            first..ways.len() as u32
        };
        let (mut ranges, mut first) = (Vec::with_capacity(tasks.len()), 0);
        for (task, due) in (0..).zip(tasks) {
            let find = |wanted: Heading| due.ways.iter().position(|arc| heading(arc) == wanted);
            let service = |arc: &u32| Way {
                cost: network.pass_cost(heading(arc), true).units(),
                demand: network.demand(due.link).units(),
                task,
                arc: *arc,
                opposite: find(heading(arc).opposite()).map_or(NONE, |way| first + way as u32),
                ..stop(roads.graph.arcs[*arc as usize])
            };
            ranges.push(add(&mut due.ways.iter().map(service), first));
            first += due.ways.len() as u32;
        }
        let refill = |&at: &u32| stop(Arc { tail: at, head: at, cost: fleet.refill_cost.units() });
        let refills = add(&mut roads.refills.iter().map(refill), first);
        let bases = add(&mut roads.bases.iter().copied().map(stop), refills.end);
        if fleet.bases == Bases::Anywhere {
            let tails = tasks.iter().flat_map(|task| &task.ways).map(|&arc| {
                let tail = roads.graph.arcs[arc as usize].tail;
                stop(Arc { tail, head: tail, cost: 0 })
            });
            ways.extend(tails);
        }
        Self {
            ways,
            tasks: ranges,
            refills,
            bases,
            capacity: fleet.capacity.map_or(MAX_COST, Load::units).min(MAX_COST),
            max_length: request.max_length.map_or(MAX_COST, Cost::units).min(MAX_COST),
            outing_cost: fleet.outing_cost.units(),
            vehicles: fleet.vehicles.unwrap_or(usize::MAX),
            balance: fleet.balance,
            final_refill: fleet.final_refill,
            distances,
        }
    }

    #[inline]
    pub fn way(&self, way: u32) -> &Way {
        &self.ways[way as usize]
    }

    /// Whether outings have a length limit that stays as it is: a balanced fleet moves its own.
    pub fn has_shifts(&self) -> bool {
        self.max_length < MAX_COST && !self.balance
    }

    pub fn demand(&self, task: u32) -> i64 {
        self.way(self.tasks[task as usize].start).demand
    }

    /// The bases of an outing that does this service first. A loop may as well begin with it.
    pub fn bases_before(&self, service: u32) -> Range<u32> {
        let own = self.bases.end + service;
        if self.bases.is_empty() { own..own + 1 } else { self.bases.clone() }
    }

    /// The travel from one way to the next, or [`MAX_COST`] if there is no path.
    #[inline]
    pub fn gap(&self, first: u32, second: u32) -> i64 {
        self.distances.get(self.way(first).head, self.way(second).tail)
    }

    /// The same, but it may be [`MAX_COST`] if it is at least `limit` or takes long to find.
    #[inline]
    pub fn gap_below(&self, first: u32, second: u32, limit: i64) -> i64 {
        self.distances.below(self.way(first).head, self.way(second).tail, limit)
    }

    /// The travel by way of a refill, with its cost, and which that is.
    pub fn by_refill(&self, first: u32, second: u32) -> (i64, Option<u32>) {
        let cost = |way| self.gap(first, way) + self.way(way).cost + self.gap(way, second);
        self.refills.clone().map(|way| (cost(way), Some(way))).fold((MAX_COST, None), Ord::min)
    }

    /// What it costs to end an outing after its last service, and the refill on the way if one is due.
    pub fn homeward(&self, last: u32, base: u32) -> (i64, Option<u32>) {
        if self.final_refill { self.by_refill(last, base) } else { (self.gap(last, base), None) }
    }

    /// The shortest outing that serves just one of these ways, and its length.
    pub fn lone_outing(&self, ways: Range<u32>) -> (i64, Outing) {
        let starts = ways.flat_map(|way| self.bases_before(way).map(move |base| (base, way)));
        let outings = starts.map(|(base, way)| {
            let (home, refill) = self.homeward(way, base);
            (self.gap(base, way) + self.way(way).cost + home, [Some(base), Some(way), refill])
        });
        outings.min().map_or((MAX_COST, Vec::new()), |(length, ways)| {
            (length.min(MAX_COST), ways.into_iter().flatten().collect())
        })
    }

    /// What the length limit counts, up to [`MAX_COST`].
    pub fn length(&self, outing: &[u32]) -> i64 {
        let legs = legs(outing).map(|[way, next]| self.way(way).cost + self.gap(way, next));
        legs.fold(0, |sum, leg| (sum + leg).min(MAX_COST))
    }

    /// The load of each trip that serves something.
    pub fn loads(&self, outing: &[u32]) -> impl Iterator<Item = i64> {
        let trips = outing.split(|&way| !self.way(way).is_service()).filter(|t| !t.is_empty());
        trips.map(|trip| trip.iter().map(|&way| self.way(way).demand).sum())
    }

    pub fn score(&self, plan: &[Outing]) -> Score {
        let (mut excess, mut dearest, mut total) = (0_i64, 0, 0);
        for outing in plan {
            let length = self.length(outing);
            let overloads = self.loads(outing).map(|load| load - self.capacity);
            let over = overloads.chain([length - self.max_length.min(MAX_COST - 1)]);
            excess = over.fold(excess, |sum, over| sum.saturating_add(over.max(0)));
            dearest = dearest.max(length + self.outing_cost);
            total = (total + length + self.outing_cost).min(MAX_COST);
        }
        Score { excess, cost: if self.balance { dearest } else { total }, total }
    }

    /// An outing that does the work of a `guest` after that of its `host`.
    pub fn join(&self, host: &[u32], guest: &[u32]) -> Outing {
        let mut both = [host, &guest[1..]].concat();
        self.choose_ways(&mut both);
        both
    }

    /// Gives each service and refill of an outing its best way, by a shortest path through the
    /// layers of their ways.
    pub fn choose_ways(&self, outing: &mut [u32]) {
        let choices = |way: u32| match self.way(way).task {
            NONE if self.refills.contains(&way) => self.refills.clone(),
            NONE => way..way + 1,
            task => self.tasks[task as usize].clone(),
        };
        // Each way of each layer, with the cost up to its head and its predecessor in this list.
        let (mut labels, mut layer) = (vec![(outing[0], 0, 0)], 0..1);
        for leg @ [last, next] in legs(outing) {
            let is_broken = self.gap(last, next) == MAX_COST;
            let gap = |from, to| match is_broken || [from, to] == leg {
                true => self.gap(from, to),
                false => self.gap_below(from, to, MAX_COST),
            };
            for way in choices(next) {
                let arrive = |from: usize| (labels[from].1 + gap(labels[from].0, way), from);
                let (cost, from) = layer.clone().map(arrive).min().expect("a layer has a way");
                labels.push((way, (cost + self.way(way).cost).min(MAX_COST), from));
            }
            layer = layer.end..labels.len();
        }
        let mut label = labels[layer.start];
        for way in outing.iter_mut().rev() {
            label = labels[label.2];
            *way = label.0;
        }
    }
}

/// Each way of an outing with the next, all the way round.
pub fn legs(outing: &[u32]) -> impl Iterator<Item = [u32; 2]> {
    outing.iter().zip(outing.iter().skip(1).chain(outing.first())).map(|(&way, &next)| [way, next])
}
