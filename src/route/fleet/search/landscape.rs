//! What the moves of the search share: what is near what, and what is taken for better.

use fastrand::Rng;

use crate::graph::Groups;
use crate::route::fleet::instance::{Instance, Outing};
use crate::route::fleet::tuning::ANNEALING;

/// Keeps the sum of all weights in range.
const MAX_SURCHARGE: f64 = (1_i64 << 40) as f64;

/// What stays the same throughout.
pub struct Landscape<'a> {
    pub instance: &'a Instance<'a>,
    pub neighbours: Groups<u32>,
    /// The shortest outing that serves each task alone, and its length.
    pub lone: Vec<(i64, Outing)>,
}

impl Landscape<'_> {
    /// So many of a task's neighbours, the nearest first.
    #[inline]
    pub fn near(&self, task: u32, count: usize) -> &[u32] {
        let all = &self.neighbours[task];
        &all[..count.min(all.len())]
    }

    /// The neighbours with which a task has a *bond* if the same outing serves them. The more bonds a
    /// plan has, the more compact are its outings.
    #[inline]
    pub fn adjacent(&self, task: u32) -> &[u32] {
        self.near(task, ANNEALING.adjacent)
    }
}

/// The search minimises an *energy*: the cost, and penalties for what is over a limit.
#[derive(Clone, Copy)]
pub struct Climate {
    pub temperature: f64,
    pub load: SoftLimit,
    pub length: SoftLimit,
    /// What a bond is worth, in temperatures. So it only breaks ties once the search is cold.
    pub bond: f64,
}

impl Climate {
    /// By how much the next move may raise the energy.
    pub fn tolerance(&self, rng: &mut Rng) -> f64 {
        -self.temperature * (1.0 - rng.f64()).ln()
    }

    /// The energy of so many broken bonds.
    pub fn strain(&self, broken: i64) -> f64 {
        self.bond * self.temperature * broken as f64
    }
}

/// A limit that may be passed at a price.
#[derive(Clone, Copy)]
pub struct SoftLimit {
    pub most: i64,
    /// For each unit over it.
    pub price: f64,
    /// By how much each unit over it makes all of them weigh more. So an excess spreads through full
    /// outings, until it finds those with room.
    pub convexity: f64,
}

impl SoftLimit {
    #[inline]
    pub fn excess(&self, amount: i64) -> i64 {
        (amount - self.most).max(0)
    }

    /// What the price is paid for.
    #[inline]
    pub fn weight(&self, amount: i64) -> i64 {
        match self.excess(amount) {
            0 => 0,
            excess => excess + (self.convexity * (excess as f64).powi(2)).min(MAX_SURCHARGE) as i64,
        }
    }

    /// By how much the penalty rises if an `amount` does.
    #[inline]
    pub fn rise(&self, amount: i64, change: i64) -> f64 {
        self.price * (self.weight(amount + change) - self.weight(amount)) as f64
    }
}
