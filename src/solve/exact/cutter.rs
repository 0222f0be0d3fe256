//! Chooses the cuts to add: which families to try, in what order, and how many to keep.

use std::sync::Arc as Shared;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::frame::Frame;
use super::master::Line;
use super::point::Point;
use super::pool::Pool;
use super::row::{Coefficients, Row};
use super::separate::half::Parities;
use super::separate::{MIN_VIOLATION, clusters, connectivity, odd};

/// A round's odd cuts have at most about so many members for each terminal.
const ODD_MEMBERS: usize = 3;
/// A cut with more slack than this is of no use in a half-sum.
const MAX_SLACK: f64 = 0.9;
/// The elimination is skipped if its table would have more bits than this.
const MAX_TABLE: usize = 1 << 27;
/// How much the values of the variables are blurred in each attempt at the elimination.
const BLURS: [f64; 3] = [0.001, 0.2, 0.4];

pub struct Cutter<'a> {
    frame: &'a Frame<'a>,
    pool: &'a Pool,
    work: u64,
}

impl<'a> Cutter<'a> {
    pub fn new(frame: &'a Frame<'a>, pool: &'a Pool) -> Self {
        Self { frame, pool, work: 0 }
    }

    /// The effort so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Violated connectivity and odd cuts, without which a whole solution is a plan. Once these
    /// are few, also {0, ½}-cuts: remembered ones, or else new ones from the `lines` of the LP.
    pub fn separate(
        &mut self,
        point: &Point,
        lines: &[Line],
        rng: &mut Rng,
        stop: &dyn Fn() -> bool,
    ) -> Vec<Shared<Row>> {
        let frame = self.frame;
        self.work += 300 * point.columns.len() as u64;
        let mut coefficients = Coefficients::new(frame, &point.columns);
        let rows = connectivity::separate(frame, point, rng, stop);
        let mut cuts = violated(rows, point, &mut coefficients);
        let odd = self.odd_cuts(point, &mut coefficients, rng, stop);
        // Odd cuts tail off long before they become few, so they count for less.
        let plenty = cuts.len() + odd.len() / 8 > self.few();
        cuts.extend(odd);
        if plenty || stop() {
            return cuts;
        }
        let count = 30 + frame.terminal_count / 20;
        let recalled = self.recall(point, count, &mut coefficients);
        if recalled.len() < count / 4 {
            let rows = self.half_sums(point, lines, count, rng, stop);
            cuts.extend(violated(rows, point, &mut coefficients));
        }
        cuts.extend(recalled);
        cuts
    }

    fn few(&self) -> usize {
        5 + self.frame.terminal_count / 100
    }

    /// Violated odd cuts, if there are any: the most violated for their size. Large ones come in
    /// crowds that are nearly alike, and make every pivot slow.
    fn odd_cuts(
        &self,
        point: &Point,
        coefficients: &mut Coefficients,
        rng: &mut Rng,
        stop: &dyn Fn() -> bool,
    ) -> Vec<Shared<Row>> {
        let frame = self.frame;
        if !frame.instance.undirected && frame.instance.flips.is_empty() {
            return Vec::new();
        }
        let mut rows = odd::separate_nearby(frame, point, rng, stop);
        if rows.len() <= self.few() {
            rows = odd::separate(frame, point, stop);
        }
        let cuts = violated(rows, point, coefficients).into_iter();
        let mut room = ODD_MEMBERS * frame.terminal_count;
        let fits = |row: &Shared<Row>| {
            let fits = room > 0;
            room = room.saturating_sub(row.members.len());
            fits
        };
        by_merit(cuts.map(|row| (point.slack(&row, coefficients), row))).take_while(fits).collect()
    }

    /// Up to `count` clearly violated cuts from the pool, the most violated for their size.
    fn recall(
        &mut self,
        point: &Point,
        count: usize,
        coefficients: &mut Coefficients,
    ) -> Vec<Shared<Row>> {
        let mut recalled = Vec::new();
        for row in self.pool.rows() {
            self.work += 10 * row.members.len() as u64;
            let slack = point.slack(&row, coefficients);
            if slack < -0.1 {
                recalled.push((slack, row));
            }
        }
        by_merit(recalled.into_iter()).take(count).collect()
    }

    fn half_sums(
        &mut self,
        point: &Point,
        lines: &[Line],
        count: usize,
        rng: &mut Rng,
        stop: &dyn Fn() -> bool,
    ) -> Vec<Row> {
        let (frame, step) = (self.frame, self.frame.exit_step());
        let sets = self.likely_parts(point);
        let is_usable =
            |row: &&Row| !frame.instance.undirected || (row.is_plain() && row.bound == step);
        let cuts =
            lines.iter().filter(|line| !line.is_branch).map(|line| &*line.row).filter(is_usable);
        let (mut seen, mut coefficients) =
            (FxHashSet::default(), Coefficients::new(frame, &point.columns));
        let parts = sets.iter().chain(cuts).filter(|row| seen.insert(row.fingerprint()));
        // Rounded, so that the LP's noise does not rank the parts.
        let parts = parts.map(|row| {
            (row, (point.slack(row, &mut coefficients) / step as f64 * 1e4).round() / 1e4)
        });
        let parts: Vec<_> = parts.filter(|&(_, slack)| slack < MAX_SLACK).collect();
        let table = parts.len() * (parts.len() + point.columns.len() + frame.terminal_count);
        if table > MAX_TABLE {
            return Vec::new();
        }
        self.work += 1000 * parts.len() as u64;
        let (parities, mut found) = (Parities::new(frame, point, parts), Vec::new());
        for blur in BLURS {
            if 2 * found.len() > count || stop() {
                break;
            }
            self.work += table as u64 / 2;
            found.extend(parities.separate(count - found.len(), blur, rng));
        }
        found
    }

    /// Cuts outside the LP that may have little slack.
    fn likely_parts(&self, point: &Point) -> Vec<Row> {
        let (frame, limit) = (self.frame, 2.0 + 2.0 * MAX_SLACK);
        let clusters = clusters::clusters(frame, point, limit).into_iter();
        let sets = clusters
            .filter(|set| set.crossings < limit)
            .map(|set| frame.smaller_side(&set.components));
        let mut rows: Vec<_> = sets.map(|set| Row::connectivity(frame, set)).collect();
        if !frame.instance.flips.is_empty() {
            let sets = clusters::quiet_sets(frame, point, 2.0 * MAX_SLACK);
            rows.extend(sets.into_iter().map(|set| Row::parity(frame, set)));
        }
        rows
    }
}

/// Cuts, given with their slacks, from the most violated for its size on.
fn by_merit(cuts: impl Iterator<Item = (f64, Shared<Row>)>) -> impl Iterator<Item = Shared<Row>> {
    let rated = cuts.map(|(slack, row)| (slack / (row.members.len() as f64).sqrt(), row));
    let mut rated: Vec<_> = rated.collect();
    rated.sort_by(|a, b| a.0.total_cmp(&b.0));
    rated.into_iter().map(|(_, row)| row)
}

fn violated(rows: Vec<Row>, point: &Point, coefficients: &mut Coefficients) -> Vec<Shared<Row>> {
    let mut seen = FxHashSet::default();
    let is_wanted = |row: &Row| {
        point.slack(row, coefficients) < -MIN_VIOLATION / 2.0 && seen.insert(row.fingerprint())
    };
    rows.into_iter().filter(is_wanted).map(Shared::new).collect()
}
