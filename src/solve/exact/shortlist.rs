//! Narrows the search to the columns that can still be in a better plan.
//!
//! A column whose reduced cost at the root exceeds the gap cannot. Once few enough are left they
//! are listed, and pricing becomes a scan of the list.

use std::sync::Arc as Shared;

use super::duals::{Bound, Duals};
use super::frame::Frame;
use super::pricing::Pricer;
use super::streets::Streets;

/// Listing is abandoned beyond this many columns.
const MAX_COLUMNS: usize = 1_500_000;

pub struct Shortlist {
    streets: Shared<Streets>,
    root: Option<(Duals, Bound)>,
    /// The gap when the list was made, in whole units.
    listed_at: i64,
    /// The work spent on pricing since then. Listing may take as much again.
    spent: u64,
    /// How much must be spent before the next attempt.
    patience: u64,
}

impl Shortlist {
    pub fn new(streets: Streets) -> Self {
        Self {
            streets: Shared::new(streets),
            root: None,
            listed_at: i64::MAX,
            spent: 0,
            patience: 1_000_000,
        }
    }

    /// Takes duals that are valid for all plans, with the bound that they prove.
    pub fn set_root(&mut self, duals: Duals, bound: Bound) {
        self.root = Some((duals, bound));
    }

    /// Accounts for a round of pricing.
    pub fn charge(&mut self, work: u64) {
        self.spent += work;
    }

    /// The graph to price on, narrowed first if the gap has shrunk by a third and that is likely
    /// to pay.
    pub fn streets(
        &mut self,
        frame: &Frame,
        cutoff: i64,
        stop: impl Fn() -> bool,
    ) -> Shared<Streets> {
        if let Some((duals, bound)) = &self.root
            && self.spent > self.patience
            && cutoff - bound.whole() < self.listed_at / 3 * 2
            && let Some(threshold) = bound.useless_from(cutoff)
        {
            // Gives up early if the work, projected to all terminals, is far too much.
            let give_up = |share: f64, count: usize, work: u64| {
                let share = (4.0 * share).min(1.0);
                count > MAX_COLUMNS || work as f64 > 2.0 * share * self.spent as f64 || stop()
            };
            match Pricer::new(frame, &self.streets, duals).list(threshold, give_up) {
                Some(columns) => {
                    self.streets = Shared::new(Streets::of_columns(
                        frame,
                        columns.into_iter().map(|(_, column)| column).collect(),
                    ));
                    (self.listed_at, self.spent, self.patience) =
                        (cutoff - bound.whole(), 0, 1_000_000);
                }
                None => self.patience = 2 * self.spent,
            }
        }
        self.streets.clone()
    }
}
