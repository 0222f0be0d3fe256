//! Chooses the cuts to add: which families to try, in what order, and how many to keep.

use std::collections::VecDeque;
use std::sync::Arc as Shared;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::frame::Frame;
use super::master::{Line, Point};
use super::row::{Coefficients, Row};
use super::separate::half::Parities;
use super::separate::{MIN_VIOLATION, clusters, connectivity, odd};

/// How many cuts that have left the LP are remembered.
const POOL_SIZE: usize = 2000;
/// The elimination is skipped if its table would have more bits than this.
const MAX_TABLE: usize = 1 << 28;

pub struct Cutter<'a> {
    frame: &'a Frame<'a>,
    pool: VecDeque<Shared<Row>>,
    work: u64,
}

impl<'a> Cutter<'a> {
    pub fn new(frame: &'a Frame<'a>) -> Self {
        Self { frame, pool: VecDeque::new(), work: 0 }
    }

    /// The effort so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Keeps cuts that have left the LP, in case they are violated again.
    pub fn remember(&mut self, rows: Vec<Shared<Row>>) {
        self.pool.extend(rows.into_iter().filter(|row| !row.is_plain()));
        self.pool.drain(..self.pool.len().saturating_sub(POOL_SIZE));
    }

    /// Violated connectivity and odd cuts. A whole solution without any is a plan.
    pub fn basic(&mut self, point: &Point, rng: &mut Rng, stop: impl Fn() -> bool) -> Vec<Shared<Row>> {
        let frame = self.frame;
        self.work += 300 * point.columns.len() as u64;
        let mut rows = connectivity::separate(frame, point, rng);
        if frame.instance.undirected || !frame.instance.flips.is_empty() {
            rows.extend(odd::separate(frame, point, stop));
        }
        self.violated(point, rows)
    }

    /// Violated {0, ½}-cuts: remembered ones, or else new ones.
    pub fn strong(&mut self, point: &Point, lines: &[Line], rng: &mut Rng) -> Vec<Shared<Row>> {
        let frame = self.frame;
        let count = crate::solve::knob("HC", 30) as usize + frame.terminal_count / 20;
        let mut coefficients = Coefficients::new(frame, &point.columns);
        let (mut known, mut place) = (Vec::new(), self.pool.len());
        while place > 0 && known.len() < count {
            place -= 1;
            let row = &self.pool[place];
            self.work += 10 * row.members.len() as u64;
            if point.activity(row, &mut coefficients) < row.bound as f64 - 0.1 {
                known.extend(self.pool.swap_remove_back(place));
            }
        }
        if known.len() >= count / 4 {
            return known;
        }
        let max_slack = crate::solve::knob("SL", 50) as f64 / 100.0;
        let sets = self.small_sets(point, max_slack);
        let step = frame.exit_step();
        let cuts = lines.iter().filter(|line| !line.is_branch).map(|line| &*line.row);
        let cuts = cuts.filter(|row| if step == 1 { row.is_plain() || crate::solve::knob("R2", 1) > 0 } else { row.is_plain() && row.bound == 2 });
        let mut seen = FxHashSet::default();
        let parts = sets.iter().chain(cuts).filter(|row| seen.insert(row.fingerprint())).map(|row| {
            let slack = (point.activity(row, &mut coefficients) - row.bound as f64) / step as f64;
            (row, (slack * 1e4).round() / 1e4)
        });
        let parts: Vec<_> = parts.filter(|&(row, slack)| slack < max_slack && (row.is_plain() || row.members.len() < crate::solve::knob("PM", 100000) as usize)).collect();
        let table = parts.len() * (parts.len() + point.columns.len() + frame.terminal_count);
        if table > MAX_TABLE {
            return known;
        }
        self.work += 1000 * parts.len() as u64;
        let parities = Parities::new(frame, point, parts);
        let mut found = Vec::new();
        for attempt in 0..crate::solve::knob("TR", 3) {
            self.work += table as u64 / 2;
            found.extend(parities.separate(count - found.len(), 1e-3 + 0.2 * attempt as f64, rng));
            if 2 * found.len() > count {
                break;
            }
        }
        known.extend(self.violated(point, found));
        known
    }

    /// Cuts on clusters and on single terminals that may have little slack.
    fn small_sets(&self, point: &Point, max_slack: f64) -> Vec<Row> {
        let frame = self.frame;
        let clusters = clusters::clusters(frame, point, 2.0 + 2.0 * max_slack);
        let clusters = clusters.iter().filter(|cluster| cluster.crossings < 2.0 + 2.0 * max_slack);
        let mut rows: Vec<_> =
            clusters.map(|set| Row::connectivity(frame, frame.smaller_side(&set.components))).collect();
        if !frame.instance.flips.is_empty() {
            let sets = clusters::quiet_sets(frame, point, 2.0 * max_slack);
            rows.extend(sets.into_iter().map(|set| Row::parity(frame, set)));
        }
        rows
    }

    fn violated(&self, point: &Point, rows: Vec<Row>) -> Vec<Shared<Row>> {
        let mut coefficients = Coefficients::new(self.frame, &point.columns);
        let mut seen = FxHashSet::default();
        let violated = rows.into_iter().filter(|row| {
            point.activity(row, &mut coefficients) < row.bound as f64 - MIN_VIOLATION / 2.0
                && seen.insert(row.fingerprint())
        });
        violated.map(Shared::new).collect()
    }
}
