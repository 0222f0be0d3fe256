//! What a set of vertices holds, and how many outings and loads that takes.

use std::ops::{Add, Sub};

use crate::model::{Cost, Fleet, Load, Request};

/// Sums over a set. An edge *touches* a set that has one of its ends, and *crosses* one that has
/// just one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// The services that touch the set, their demand, and the least that they cost.
    pub tasks: i64,
    pub demand: i64,
    pub work: i64,
    /// The services that cross it.
    pub crossing: i64,
    /// Twice the deadheading that [parity](super::parity) forces on the edges that touch it, or less.
    pub moats: i64,
}

impl Tally {
    pub const NONE: Self = Self { tasks: 0, demand: 0, work: 0, crossing: 0, moats: 0 };

    /// What two sets count too often between them, if this is the tally of an edge that joins them.
    pub fn overlap(self) -> Self {
        Self { crossing: 2 * self.crossing, moats: 2 * self.moats, ..self }
    }

    /// The least that the passes of the edges that touch the set cost.
    pub fn length(&self) -> i64 {
        self.work + (self.moats.max(0) + 1) / 2
    }

    fn plus(self, sign: i64, other: Self) -> Self {
        Self {
            tasks: self.tasks + sign * other.tasks,
            demand: self.demand + sign * other.demand,
            work: self.work + sign * other.work,
            crossing: self.crossing + sign * other.crossing,
            moats: self.moats + sign * other.moats,
        }
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.plus(1, other)
    }
}

impl Sub for Tally {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.plus(-1, other)
    }
}

/// The limits of one outing.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub capacity: Option<i64>,
    pub length: Option<i64>,
    pub has_refills: bool,
}

impl Limits {
    pub fn new(request: &Request, fleet: &Fleet) -> Self {
        Self {
            capacity: fleet.capacity.map(Load::units),
            length: request.max_length.map(Cost::units),
            has_refills: !fleet.refills.is_empty(),
        }
    }

    /// The fewest loads that serve what touches a set.
    pub fn loads(&self, tally: &Tally) -> i64 {
        self.capacity.map_or(0, |capacity| shares(tally.demand, capacity).min(tally.tasks))
    }

    /// The fewest outings that do, if each spends at least `approach` on getting there and back.
    pub fn outings(&self, tally: &Tally, approach: i64) -> i64 {
        let by_length = self.length.map_or(0, |length| shares(tally.length(), length - approach));
        let by_load = if self.has_refills { 0 } else { self.loads(tally) };
        by_length.max(by_load).max(1).min(tally.tasks)
    }
}

/// The approach to the union of two sets: the least spent before it, and the least spent after.
pub fn nearer(a: [i64; 2], b: [i64; 2]) -> [i64; 2] {
    [a[0].min(b[0]), a[1].min(b[1])]
}

/// How many shares of at most this `size` make up a `total`.
pub fn shares(total: i64, size: i64) -> i64 {
    (total as u64).div_ceil(size.max(1) as u64) as i64
}
