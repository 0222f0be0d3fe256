//! Moves of whole stretches, which ruin and recreate cannot make.
//!
//! Routes on streets meet often, and where they do they can trade what follows at no cost. Most of
//! these moves are such ties. They shift load and length between outings, and show the other moves a
//! new order of the same passes.

use std::ops::Range;

use fastrand::Rng;

use super::landscape::{Climate, Landscape};
use super::lines::Lines;
use crate::graph::NONE;
use crate::route::fleet::tuning::EXCHANGE;
use crate::route::tasks::MAX_COST;

/// Some services in a row within one trip, or just a cut if there are none.
#[derive(Clone)]
struct Stretch {
    line: usize,
    span: Range<usize>,
}

pub struct Exchange<'a> {
    pub landscape: &'a Landscape<'a>,
    pub climate: Climate,
    pub lines: Lines<'a>,
    pub rng: Rng,
}

impl Exchange<'_> {
    /// Tries a move that begins with a cut beside this task and one beside a neighbour.
    pub fn step(&mut self, task: u32) {
        let near = self.landscape.near(task, self.rng.usize(1..=EXCHANGE.near));
        let other = self.rng.choice(near).and_then(|&other| self.lines.find(other));
        let Some(((a, i), (b, k))) = self.lines.find(task).zip(other) else { return };
        let [i, k] = [i, k].map(|position| position + usize::from(self.rng.bool()));
        let tolerance = self.climate.tolerance(&mut self.rng).min((MAX_COST / 4) as f64);
        self.lines.work += EXCHANGE.step_work;
        if a != b {
            self.cross([a, b], [i, k], tolerance);
        } else if i != k && self.lines.all[a].trip(i) == self.lines.all[a].trip(k) {
            let stretch = Stretch { line: a, span: i.min(k)..i.max(k) };
            if !self.reverse(&stretch, tolerance) {
                self.move_cycle(&stretch, tolerance);
            }
        }
    }

    /// Turns some trips round where that is free, so that they cross the others in new ways.
    pub fn reverse_trips(&mut self) {
        for line in 0..self.lines.all.len() {
            let cut = self.rng.usize(1..self.lines.all[line].ways.len());
            let span = self.lines.all[line].trip(cut);
            if !span.is_empty() && self.rng.bool() {
                self.reverse(&Stretch { line, span }, 0.0);
            }
        }
    }

    /// The 2-opt move. Tells whether it was made.
    fn reverse(&mut self, stretch: &Stretch, tolerance: f64) -> bool {
        let (instance, Stretch { line, span }) = (self.landscape.instance, stretch);
        let ways = &self.lines.all[*line].ways;
        let opposite = |position: usize| instance.way(ways[position]).opposite;
        let (first, last) = (opposite(span.end - 1), opposite(span.start));
        if first == NONE || last == NONE {
            return false;
        }
        let gaps = self.lines.gap(*line, span.start) + self.lines.gap(*line, span.end);
        let ends =
            self.gaps([ways[span.start - 1], first], [last, ways[span.end]], tolerance, gaps);
        if (ends - gaps) as f64 > tolerance {
            return false;
        }
        let turned = span.clone().rev().map(opposite).take_while(|&way| way != NONE);
        let turned: Vec<_> = turned.collect();
        self.lines.work += turned.len() as u64;
        if turned.len() < span.len() {
            return false;
        }
        let legs = turned.windows(2).map(|w| self.gap(w[0], w[1]) + instance.way(w[1]).cost);
        let inner = legs.fold(instance.way(first).cost, |sum, leg| (sum + leg).min(MAX_COST));
        let change = ends + inner - gaps - self.inner_length(stretch);
        let is_made = self.rise(*line, span.start, change, 0) <= tolerance;
        if is_made {
            self.replace(stretch, &turned);
        }
        is_made
    }

    /// Closes a stretch to a cycle, and splices that in wherever it meets a trip. Within its own trip
    /// this is the double bridge.
    fn move_cycle(&mut self, cycle: &Stretch, tolerance: f64) {
        let Stretch { line, span } = cycle;
        let own = &self.lines.all[*line];
        let trip = own.trip(span.start);
        let closing = self.gap(own.ways[span.end - 1], own.ways[span.start]);
        let (length, load) = (self.inner_length(cycle) + closing, own.load_of(span));
        let saving = self.length_with(cycle, None);
        let relief = self.rise(*line, span.start, saving, -load);
        if *span == trip || relief + length as f64 > tolerance {
            return;
        }
        let mut best = (tolerance, None);
        for first in window(&mut self.rng, span.clone()) {
            let last = if first == span.start { span.end - 1 } else { first - 1 };
            let (first_way, last_way) = (own.ways[first], own.ways[last]);
            let opened =
                length - if first == span.start { closing } else { self.lines.gap(*line, first) };
            for (host, cut) in self.cuts_near(first_way) {
                let ways = &self.lines.all[host].ways;
                let ends = self.gap(ways[cut - 1], first_way) + self.gap(last_way, ways[cut]);
                let change = opened + ends - self.lines.gap(host, cut);
                let rise = if host != *line {
                    relief + self.rise(host, cut, change, load)
                } else if own.trip(cut) == trip && !(span.start..=span.end).contains(&cut) {
                    self.rise(host, cut, saving + change, 0)
                } else {
                    continue;
                };
                if rise <= best.0 {
                    best = (rise, Some((first, Stretch { line: host, span: cut..cut })));
                }
            }
        }
        self.lines.work += EXCHANGE.window_work;
        let (rise, Some((first, place))) = best else { return };
        if place.line == *line || rise + self.strain([cycle, &place]) <= tolerance {
            let ways = &self.lines.all[*line].ways;
            let rotated = [&ways[first..span.end], &ways[span.start..first]].concat();
            let mut edits = [(cycle, &[][..]), (&place, &rotated[..])];
            edits.sort_by_key(|edit| std::cmp::Reverse(edit.0.span.start));
            edits.into_iter().for_each(|(stretch, ways)| self.replace(stretch, ways));
        }
    }

    /// Cross-exchange: two trips trade what they do from these cuts up to where they meet again, or
    /// up to their ends.
    fn cross(&mut self, [a, b]: [usize; 2], [i, k]: [usize; 2], tolerance: f64) {
        let (instance, [one, other]) =
            (self.landscape.instance, [a, b].map(|l| &self.lines.all[l]));
        let (trips, gaps) =
            ([one.trip(i), other.trip(k)], self.lines.gap(a, i) + self.lines.gap(b, k));
        let penalties = |line: usize, trip: &Range<usize>| {
            let line = &self.lines.all[line];
            self.climate.load.rise(0, line.load_of(trip))
                + self.climate.length.rise(0, line.length())
        };
        let hope = penalties(a, &trips[0]) + penalties(b, &trips[1]) + instance.outing_cost as f64;
        let legs = [[one.ways[i - 1], other.ways[k]], [other.ways[k - 1], one.ways[i]]];
        if (self.gaps(legs[0], legs[1], tolerance + hope, gaps) - gaps) as f64 > tolerance + hope {
            return;
        }
        let positions = match self.rng.bool() {
            true => window(&mut self.rng, trips[0].clone()),
            false => {
                i.saturating_sub(EXCHANGE.window / 2).max(trips[0].start)
                    ..trips[0].end.min(i + EXCHANGE.window / 2)
            }
        };
        let meetings = positions.flat_map(|position| {
            let cuts = self.cuts_near(one.ways[position]).filter(|cut| cut.0 == b);
            cuts.map(move |cut| (position, cut.1))
        });
        let ends = [(trips[0].start, trips[1].start), (trips[0].end, trips[1].end)];
        let mut best = (tolerance, None);
        for (j, l) in meetings.chain(ends) {
            let is_crossing = (j < i && l > k) || (j > i && l < k);
            if is_crossing || (j, l) == (i, k) || l < trips[1].start || l > trips[1].end {
                continue;
            }
            let pair = [(a, i, j), (b, k, l)]
                .map(|(line, x, y)| Stretch { line, span: x.min(y)..x.max(y) });
            let rise = self.rise_with(&pair[0], &pair[1]) + self.rise_with(&pair[1], &pair[0]);
            if rise <= best.0 {
                best = (rise, Some(pair));
            }
        }
        self.lines.work += EXCHANGE.window_work;
        let (rise, Some(pair)) = best else { return };
        if rise + self.strain([&pair[0], &pair[1]]) <= tolerance {
            let ways =
                pair.each_ref().map(|s| self.lines.all[s.line].ways[s.span.clone()].to_vec());
            self.replace(&pair[0], &ways[1]);
            self.replace(&pair[1], &ways[0]);
        }
    }

    /// A gap that takes long to find is taken to be impassable.
    fn gap(&self, first: u32, second: u32) -> i64 {
        self.landscape.instance.gap_below(first, second, MAX_COST)
    }

    /// Two new gaps together, as far as they are within a `tolerance` of the `old` ones.
    fn gaps(&self, [a, b]: [u32; 2], [c, d]: [u32; 2], tolerance: f64, old: i64) -> i64 {
        let (instance, room) =
            (self.landscape.instance, old + 1 + (tolerance as i64).min(MAX_COST));
        let first = instance.gap_below(a, b, room);
        first + instance.gap_below(c, d, room - first)
    }

    /// The cuts beside the tasks next to a service, each with its line.
    fn cuts_near(&self, service: u32) -> impl Iterator<Item = (usize, usize)> {
        let adjacent = self.landscape.adjacent(self.landscape.instance.way(service).task);
        let found = adjacent.iter().filter_map(|&other| self.lines.find(other));
        found.flat_map(|(line, position)| [(line, position), (line, position + 1)])
    }

    /// From the tail of the first service to the head of the last.
    fn inner_length(&self, Stretch { line, span }: &Stretch) -> i64 {
        self.lines.all[*line].length_of(span) - self.lines.gap(*line, span.start)
    }

    /// How much longer a line gets if a stretch gives way to a `guest`, or to nothing.
    fn length_with(&self, Stretch { line, span }: &Stretch, guest: Option<&Stretch>) -> i64 {
        let own = &self.lines.all[*line];
        let (before, after) = (own.ways[span.start - 1], own.ways[span.end]);
        let new = guest.map_or_else(
            || self.gap(before, after),
            |guest| {
                let ways = &self.lines.all[guest.line].ways[guest.span.clone()];
                let ends = self.gap(before, ways[0]) + self.gap(ways[ways.len() - 1], after);
                ends + self.inner_length(guest)
            },
        );
        new - own.length_of(span) - self.lines.gap(*line, span.end)
    }

    /// The same in energy. A trip may only be left empty if it is a whole outing.
    fn rise_with(&self, own: &Stretch, guest: &Stretch) -> f64 {
        let line = &self.lines.all[own.line];
        let length = self.length_with(own, Some(guest).filter(|guest| !guest.span.is_empty()));
        let load = self.lines.all[guest.line].load_of(&guest.span) - line.load_of(&own.span);
        let rise = self.rise(own.line, own.span.start, length, load);
        match guest.span.is_empty() && own.span == line.trip(own.span.start) {
            false => rise,
            true if own.span.len() + 2 < line.ways.len() => f64::INFINITY,
            true => rise - self.landscape.instance.outing_cost as f64,
        }
    }

    /// What it adds to the energy if a line gets longer, and its trip at a cut heavier.
    fn rise(&self, line: usize, cut: usize, length: i64, load: i64) -> f64 {
        let line = &self.lines.all[line];
        if line.length() + length >= MAX_COST / 2 {
            return f64::INFINITY;
        }
        length as f64
            + self.climate.length.rise(line.length(), length)
            + self.climate.load.rise(line.load_of(&line.trip(cut)), load)
    }

    /// What the bonds are worth that are lost if two stretches trade their lines.
    fn strain(&self, pair: [&Stretch; 2]) -> f64 {
        let mut broken = 0;
        for [own, other] in [pair, [pair[1], pair[0]]] {
            let stays_in = |stretch: &Stretch, (line, position)| {
                i64::from(line == stretch.line && !stretch.span.contains(&position))
            };
            for &way in &self.lines.all[own.line].ways[own.span.clone()] {
                let adjacent = self.landscape.adjacent(self.landscape.instance.way(way).task);
                let found = adjacent.iter().filter_map(|&task| self.lines.find(task));
                broken += found.map(|at| stays_in(own, at) - stays_in(other, at)).sum::<i64>();
            }
        }
        self.climate.strain(broken)
    }

    fn replace(&mut self, Stretch { line, span }: &Stretch, ways: &[u32]) {
        self.lines.all[*line].ways.splice(span.clone(), ways.iter().copied());
        self.lines.refresh(*line, span.start);
    }
}

/// Some of these positions, in a row.
fn window(rng: &mut Rng, all: Range<usize>) -> Range<usize> {
    let first = rng.usize(all.start..=all.end.saturating_sub(EXCHANGE.window).max(all.start));
    first..all.end.min(first + EXCHANGE.window)
}
