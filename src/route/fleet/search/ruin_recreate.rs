//! Ruin and recreate: strings of services near one task are taken out, and each is put back where it
//! costs least, in any trip and direction. The scheme follows Christiaens and Vanden Berghe's slack
//! induction by string removals.

use fastrand::Rng;

use super::landscape::Landscape;
use super::rings::Rings;
use crate::graph::NONE;
use crate::route::fleet::tuning::RUIN_AND_RECREATE as TUNING;
use crate::route::tasks::MAX_COST;

pub struct RuinRecreate<'a> {
    landscape: &'a Landscape<'a>,
    pub rings: Rings<'a>,
    rng: Rng,
    /// The most tasks in a string, and the most strings in a step.
    max_string: usize,
    max_strings: f64,
    /// The nodes after which a long way was travelled at first.
    long_gaps: Vec<u32>,
    removed: Vec<u32>,
    ruined_trips: Vec<u32>,
    /// The nodes after which every task of this step is tried, beside its own neighbours.
    openings: Vec<u32>,
    /// The number of the last insertion that has tried each task as a place.
    tried: Vec<u32>,
    insertions: u32,
    broken_bonds: i64,
    /// How many places have been tried, as a measure of work.
    pub work: u64,
}

/// Where a task can go, and what that adds to the energy.
#[derive(Clone, Copy)]
struct Insertion {
    rise: f64,
    /// `NONE` for an outing of its own.
    before: u32,
    refill: Option<u32>,
    way: u32,
}

impl<'a> RuinRecreate<'a> {
    /// Takes rings with these `tasks`.
    pub fn new(landscape: &'a Landscape<'a>, rings: Rings<'a>, tasks: &[u32], rng: Rng) -> Self {
        let max_string = tasks.len().div_ceil(rings.stops().len()).min(TUNING.max_string);
        let gap = |&task: &u32| rings.node(task).gap as f64;
        let mean = tasks.iter().map(gap).sum::<f64>()
            / tasks.iter().filter(|t| gap(t) > 0.0).count() as f64;
        let is_long = |task: &u32| gap(task) > TUNING.long_gap * mean;
        Self {
            landscape,
            rng,
            max_string,
            max_strings: 4.0 * TUNING.mean_removed / (1 + max_string) as f64 - 1.0,
            long_gaps: tasks.iter().copied().filter(is_long).collect(),
            rings,
            removed: Vec::new(),
            ruined_trips: Vec::new(),
            openings: Vec::new(),
            tried: vec![0; landscape.instance.tasks.len()],
            insertions: 0,
            broken_bonds: 0,
            work: 0,
        }
    }

    /// Tries a step around a task, with no more than so many outings. Tells whether it was taken.
    pub fn step(&mut self, centre: u32, vehicles: usize) -> bool {
        let tolerance = self.rings.climate.tolerance(&mut self.rng);
        self.ruin(centre);
        self.sample_openings();
        self.sort_removed();
        let is_taken = (0..self.removed.len())
            .all(|task| self.recreate(self.removed[task], tolerance, vehicles))
            && self.rings.rise() + self.rings.climate.strain(self.broken_bonds) <= tolerance;
        if is_taken {
            self.rings.commit()
        } else {
            self.rings.undo()
        }
        is_taken
    }

    fn ruin(&mut self, centre: u32) {
        self.removed.clear();
        self.ruined_trips.clear();
        self.openings.clear();
        self.broken_bonds = 0;
        let strings = (1.0 + self.rng.f64() * self.max_strings) as usize;
        for &task in std::iter::once(&centre).chain(&self.landscape.neighbours[centre]) {
            let trip = self.rings.node(task).trip;
            if trip != NONE
                && (!self.ruined_trips.contains(&trip) || self.rng.f64() < TUNING.same_trip)
            {
                self.ruined_trips.push(trip);
                self.remove_around(task);
            }
            if self.ruined_trips.len() >= strings {
                break;
            }
        }
        for &trip in &self.ruined_trips {
            self.rings.drop_if_empty(trip);
            let next = self.rings.has(trip).then(|| self.rings.node(trip).before);
            self.openings.extend(next.into_iter().chain([trip]));
        }
    }

    /// Removes a string with this task. Now and then some tasks in its middle are spared.
    fn remove_around(&mut self, task: u32) {
        let count = self.rng.usize(1..=self.max_string);
        let is_split = count > 1 && self.rng.f64() < TUNING.split_string;
        let spared = if is_split { self.rng.usize(1..=self.max_string) } else { 0 };
        let mut first = task;
        for _ in 0..self.rng.usize(..count + spared) {
            let before = self.rings.node(first).before;
            first = if self.rings.is_task(before) { before } else { first };
        }
        let leading = if is_split { self.rng.usize(1..count) } else { count };
        let mut next = self.remove_from(first, leading);
        for _ in 0..spared {
            next = if self.rings.is_task(next) { self.rings.node(next).after } else { next };
        }
        self.remove_from(next, count - leading);
    }

    /// Removes up to so many tasks in a row, and returns the node after them.
    fn remove_from(&mut self, first: u32, most: usize) -> u32 {
        let (mut next, earlier) = (first, self.removed.len());
        while self.rings.is_task(next) && self.removed.len() < earlier + most {
            self.removed.push(next);
            next = self.rings.node(next).after;
        }
        if next != first {
            let outing = self.rings.node(first).outing;
            self.openings.push(self.rings.node(first).before);
            // A bond within the string is counted from one end before, and from neither after.
            let bonds = |this: &Self| -> i64 {
                this.removed[earlier..].iter().map(|&task| this.bonds(task, outing)).sum()
            };
            let before = bonds(self);
            self.rings.remove(first, self.removed.len() - earlier);
            self.broken_bonds += (before + bonds(self)) / 2;
        }
        next
    }

    /// A trip from far away may pass by on one of its long gaps.
    fn sample_openings(&mut self) {
        for _ in 0..TUNING.sampled_gaps {
            let stop = self.rng.u32(self.rings.stops());
            let before = self.rings.has(stop).then(|| self.rings.node(stop).before);
            self.openings.extend(before.into_iter().chain([stop]));
            self.openings.extend(self.rng.choice(&self.long_gaps));
        }
        self.openings.retain(|&node| self.rings.has(node));
        self.openings.sort_unstable();
        self.openings.dedup();
    }

    fn sort_removed(&mut self) {
        let (instance, lone) = (self.landscape.instance, &self.landscape.lone);
        self.rng.shuffle(&mut self.removed);
        match self.rng.u8(..11) {
            0..4 => {}
            4..8 => self.removed.sort_unstable_by_key(|&task| -instance.demand(task)),
            8..10 => self.removed.sort_unstable_by_key(|&task| -lone[task as usize].0),
            _ => self.removed.sort_unstable_by_key(|&task| lone[task as usize].0),
        }
    }

    /// Puts a task where it costs least, unless that would pass the `tolerance` of the step.
    fn recreate(&mut self, task: u32, tolerance: f64, vehicles: usize) -> bool {
        let (instance, (length, lone)) =
            (self.landscape.instance, &self.landscape.lone[task as usize]);
        let room = (MAX_COST - self.rings.totals.cost) as f64 / 2.0;
        let rise = (tolerance - self.rings.rise()).min(room).next_up();
        let mut best = Insertion { rise, before: NONE, refill: None, way: NONE };
        let alone =
            (length + instance.outing_cost) as f64 + self.rings.climate.length.rise(0, *length);
        if self.rings.totals.outings < vehicles && alone < best.rise {
            best = Insertion { rise: alone, way: lone[1], ..best };
        }
        self.insertions += 1;
        for opening in 0..self.openings.len() {
            self.try_after(self.openings[opening], task, &mut best);
        }
        for &neighbour in self.landscape.near(task, TUNING.near) {
            if self.rings.has(neighbour) {
                self.try_after(neighbour, task, &mut best);
                self.try_after(self.rings.node(neighbour).before, task, &mut best);
            }
        }
        match best {
            Insertion { way: NONE, .. } => return false,
            Insertion { before: NONE, .. } => self.openings.push(self.rings.open(lone)),
            Insertion { before, refill, way, .. } => {
                let before = refill.map_or(before, |refill| self.rings.insert(before, refill));
                self.rings.insert(before, way);
                if !self.openings.contains(&before) && self.rings.node(before).gap > 0 {
                    self.openings.push(before);
                }
            }
        }
        if self.rings.node(task).gap > 0 {
            self.openings.push(task);
        }
        self.broken_bonds -= self.bonds(task, self.rings.node(task).outing);
        true
    }

    #[inline]
    fn try_after(&mut self, before: u32, task: u32, best: &mut Insertion) {
        let (instance, rings) = (self.landscape.instance, &self.rings);
        let node = rings.node(before);
        if let Some(tried) = self.tried.get_mut(before as usize) {
            if std::mem::replace(tried, self.insertions) == self.insertions {
                return;
            }
            if !instance.refills.is_empty() && !rings.is_task(node.after) {
                self.try_new_trip(before, task, best);
            }
        } else if instance.final_refill && rings.is_base(node.after) {
            return;
        }
        let ways = instance.tasks[task as usize].clone();
        let load = rings.amounts(node.trip).load;
        let overload = rings.climate.load.rise(load, instance.way(ways.start).demand);
        if overload >= best.rise {
            return;
        }
        self.work += 1;
        for number in ways {
            let (way, distances) = (instance.way(number), instance.distances);
            // The two new gaps must add up to less.
            let room = (best.rise - overload) as i64 + 1 + node.gap - way.cost;
            let first_room = room - distances.at_least(way.head, node.onward);
            let first = distances.below(node.head, way.tail, first_room);
            if first >= first_room {
                continue;
            }
            let second = distances.below(way.head, node.onward, room - first);
            let detour = first + way.cost + second - node.gap;
            let rise = overload + detour as f64;
            if rise < best.rise && self.rng.usize(..TUNING.blink) > 0 {
                let rise =
                    rise + rings.climate.length.rise(rings.amounts(node.outing).length, detour);
                if rise < best.rise {
                    *best = Insertion { rise, before, refill: None, way: number };
                }
            }
        }
    }

    /// Tries a refill and then the task, after the last task of a trip.
    fn try_new_trip(&self, last: u32, task: u32, best: &mut Insertion) {
        let (instance, node) = (self.landscape.instance, self.rings.node(last));
        for way in instance.tasks[task as usize].clone() {
            let (there, refill) = instance.by_refill(node.way, way);
            let onward = instance.distances.get(instance.way(way).head, node.onward);
            let detour = there + instance.way(way).cost + onward - node.gap;
            let length = self.rings.amounts(node.outing).length;
            let rise = detour as f64 + self.rings.climate.length.rise(length, detour);
            if rise < best.rise {
                *best = Insertion { rise, before: last, refill, way };
            }
        }
    }

    #[inline]
    fn bonds(&self, task: u32, outing: u32) -> i64 {
        let is_bound =
            |&&other: &&u32| self.rings.has(other) && self.rings.node(other).outing == outing;
        self.landscape.adjacent(task).iter().filter(is_bound).count() as i64
    }
}
