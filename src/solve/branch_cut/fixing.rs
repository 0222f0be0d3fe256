//! Reduced-cost fixing: narrows pricing to the columns that can still be in a better tour.
//!
//! A column whose reduced cost at the root exceeds the gap cannot. Once few enough are left they
//! are listed, and pricing becomes a scan of the list.

use std::sync::Arc as Shared;

use super::duals::{Duals, SafeBound};
use super::pricing::Pricer;
use super::pricing_graph::PricingGraph;
use super::terminal_graph::TerminalGraph;
use crate::graph::Arc;
use crate::model::Monitor;
use crate::solve::tuning::{CHARGE, FIXING};
use crate::solve::work::work;

pub struct ReducedCostFixing {
    pricing_graph: Shared<PricingGraph>,
    root: Option<(Duals, SafeBound)>,
    /// The gap when the list was made, in whole units.
    listed_gap: i64,
    /// The work on pricing since then, against which the work of listing is weighed.
    pricing_work: u64,
    /// The work on pricing at which listing is next tried.
    next_attempt: u64,
}

impl ReducedCostFixing {
    pub fn new(pricing_graph: PricingGraph) -> Self {
        Self {
            pricing_graph: Shared::new(pricing_graph),
            root: None,
            listed_gap: i64::MAX,
            pricing_work: 0,
            next_attempt: FIXING.min_pricing_work,
        }
    }

    /// Takes duals that are valid for all tours, with the bound that they prove.
    pub fn set_root(&mut self, duals: Duals, bound: SafeBound) {
        self.root = Some((duals, bound));
    }

    pub fn note_pricing(&mut self, work: u64) {
        self.pricing_work += work;
    }

    /// The graph to price on, narrowed first if the gap has shrunk and that is likely to pay.
    pub fn pricing_graph(
        &mut self,
        graph: &TerminalGraph,
        cutoff: i64,
        monitor: &Monitor,
    ) -> Shared<PricingGraph> {
        let (numerator, denominator) = FIXING.relist_fraction;
        if let Some((duals, bound)) = &self.root
            && self.pricing_work > self.next_attempt
            && cutoff - bound.whole() < self.listed_gap / denominator * numerator
            && let Some(threshold) = bound.fixing_threshold(cutoff)
        {
            // Gives up early if the work, projected to all terminals, is far too much.
            let give_up = |done: f64, count: usize, work: u64| {
                let share = FIXING.work_ratio * (FIXING.pace_tolerance * done).min(1.0);
                count > FIXING.max_columns || work as f64 > share * self.pricing_work as f64
            };
            let listed =
                Pricer::new(graph, &self.pricing_graph, duals, monitor).list(threshold, give_up);
            if let Some(listed) = listed {
                monitor.charge(work(CHARGE.lp_vector, listed.len()));
                let columns: Vec<Arc> = listed.into_iter().map(|(_, column)| column).collect();
                self.pricing_graph = Shared::new(PricingGraph::of_columns(graph, columns, monitor));
                self.listed_gap = cutoff - bound.whole();
                (self.pricing_work, self.next_attempt) = (0, FIXING.min_pricing_work);
            } else {
                self.next_attempt = FIXING.backoff * self.pricing_work;
            }
        }
        self.pricing_graph.clone()
    }
}
