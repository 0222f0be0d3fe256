//! Dual repair: makes approximate duals feasible on the LP's columns, losing little of their value.
//!
//! A safe bound is charged heavily for any negative reduced cost, however small. So prices are
//! lowered until no column gains by them alone, each cut is scaled down by the worst overpayment of
//! a column that crosses it, and then each takes back what its columns can spare.

use std::collections::VecDeque;

use super::root_lp::RootLp;
use crate::graph::Groups;
use crate::solve::branch_cut::duals::Duals;

/// Keeps a division by what the cuts pay from being one by zero.
const TINY: f64 = 1e-300;

/// Prices for the terminals, and multipliers for the cuts of a root LP.
pub struct ApproximateDuals {
    prices: Vec<f64>,
    multipliers: Vec<f64>,
}

impl ApproximateDuals {
    pub fn of(lp: &RootLp) -> Self {
        let multipliers = lp.cuts.iter().map(|cut| f64::from(cut.multiplier)).collect();
        Self { prices: lp.prices.clone(), multipliers }
    }

    /// The same duals for rows that bound exits: twice the exits of a set, less its balance, are
    /// its crossings.
    pub fn exact(&self, lp: &RootLp, cutoff: i64) -> Duals {
        let (graph, mut prices) = (lp.graph, self.prices.clone());
        let rows = lp.cuts.iter().map(|cut| &cut.row).zip(self.multipliers.iter().copied());
        if graph.instance.undirected {
            return Duals::new(graph, &[], rows, cutoff);
        }
        for (row, multiplier) in rows.clone().filter(|&(_, multiplier)| multiplier > 0.0) {
            row.terminals().for_each(|terminal| prices[terminal as usize] -= multiplier);
        }
        Duals::new(graph, &prices, rows.map(|(row, multiplier)| (row, 2.0 * multiplier)), cutoff)
    }

    /// Makes the duals feasible, given the cuts that each pair of columns crosses. Returns what each pair
    /// has to spare.
    pub fn repair(&mut self, lp: &RootLp, crossed: &Groups<u32>) -> Vec<f64> {
        self.lower_prices(lp);
        let room = lp.pairs.iter().map(|pair| {
            let price = |terminal: u32| self.prices[terminal as usize];
            let rooms = pair.columns().map(|(c, _)| c.cost as f64 - price(c.tail) + price(c.head));
            rooms.fold(f64::MAX, f64::min).max(0.0)
        });
        let mut room: Vec<_> = room.collect();
        let crossings =
            (0..room.len() as u32).flat_map(|l| crossed[l].iter().map(move |&c| (c, l)));
        let pairs_of = Groups::new(self.multipliers.len(), crossings);

        let paid = |pair: u32| crossed[pair].iter().map(|&c| self.multipliers[c as usize]).sum();
        let shares = (0..).zip(&room).map(|(pair, &room)| room / f64::max(paid(pair), TINY));
        let shares: Vec<_> = shares.collect();
        for (cut, multiplier) in (0..).zip(&mut self.multipliers) {
            *multiplier *= pairs_of[cut].iter().map(|&l| shares[l as usize]).fold(1.0, f64::min);
            pairs_of[cut].iter().for_each(|&pair| room[pair as usize] -= *multiplier);
        }
        for ((index, cut), multiplier) in (0..).zip(&lp.cuts).zip(&mut self.multipliers) {
            // Columns outside the LP have only been priced against the multipliers as found.
            let lost = f64::from(cut.multiplier) - *multiplier;
            let rise = pairs_of[index].iter().map(|&l| room[l as usize]).fold(lost, f64::min);
            if rise > 0.0 {
                *multiplier += rise;
                pairs_of[index].iter().for_each(|&pair| room[pair as usize] -= rise);
            }
        }
        room
    }

    /// Bellman–Ford: lowers the prices until no column costs less than its drop in price.
    fn lower_prices(&mut self, lp: &RootLp) {
        let entries = lp.columns().map(|(arc, _)| (arc.head, (arc.tail, arc.cost as f64)));
        let entries = Groups::new(self.prices.len(), entries);
        let mut pending: VecDeque<_> = lp.graph.terminals().collect();
        let mut is_pending = vec![true; pending.len()];
        while let Some(head) = pending.pop_front() {
            is_pending[head as usize] = false;
            for &(tail, cost) in &entries[head] {
                let most = self.prices[head as usize] + cost;
                if self.prices[tail as usize] > most {
                    self.prices[tail as usize] = most;
                    if !std::mem::replace(&mut is_pending[tail as usize], true) {
                        pending.push_back(tail);
                    }
                }
            }
        }
    }
}
