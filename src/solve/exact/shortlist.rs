//! Narrows the search to the columns that can still be in a better plan.
//!
//! A column whose reduced cost at the root exceeds the gap cannot. Once few enough are left they
//! are listed, and pricing becomes a scan of the list.

use std::sync::Arc as Shared;

use super::duals::{Bound, Duals};
use super::frame::Frame;
use super::pricing::Pricer;
use super::streets::Streets;

/// Listing is abandoned beyond this many columns, or this much work.
const MAX_COLUMNS: usize = 1_500_000;
const MAX_WORK: u64 = 1_000_000_000;

pub struct Shortlist {
    streets: Shared<Streets>,
    root: Option<(Duals, Bound)>,
    /// The gap, in the root's fixed point, at the last attempt to narrow.
    tried_at: i64,
}

impl Shortlist {
    pub fn new(streets: Streets) -> Self {
        Self { streets: Shared::new(streets), root: None, tried_at: 0 }
    }

    /// Takes duals that are valid for all plans, with the bound that they prove.
    pub fn set_root(&mut self, duals: Duals, bound: Bound) {
        self.root = Some((duals, bound));
    }

    /// Allows narrowing, once the root's duals are as good as they will get.
    pub fn open(&mut self) {
        self.tried_at = i64::MAX;
    }

    /// The graph to price on, narrowed first if the gap has shrunk by a quarter.
    pub fn streets(&mut self, frame: &Frame, cutoff: i64, stop: impl Fn() -> bool) -> Shared<Streets> {
        if let Some((duals, bound)) = &self.root
            && let Some(gap) = bound.useless_from(cutoff).filter(|&gap| gap < self.tried_at / 4 * 3)
        {
            self.tried_at = gap;
            let give_up = |count, work| count > MAX_COLUMNS || work > MAX_WORK || stop();
            if let Some(columns) = Pricer::new(frame, &self.streets, duals).list(gap, give_up) {
                let listed = columns.len();
                self.streets = Shared::new(Streets::of_columns(frame, columns));
                if crate::solve::knob("V", 0) > 0 { eprintln!("  listed {listed} -> {}", self.streets.exits.items().len()); }
            }
        }
        self.streets.clone()
    }
}
