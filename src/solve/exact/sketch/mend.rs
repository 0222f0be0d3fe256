//! Makes approximate duals feasible on a program's columns, losing little of their value.
//!
//! A bound is charged dearly for any negative reduced cost, however small. So prices are lowered
//! until no column gains by them alone, each cut is scaled down by the worst overpayment of a column
//! that crosses it, and then each takes back what its columns can spare.

use std::collections::VecDeque;

use super::program::Program;
use crate::graph::Groups;
use crate::solve::exact::duals::Duals;

/// Prices for the terminals, and multipliers for the cuts of a program.
pub struct Rough {
    prices: Vec<f64>,
    multipliers: Vec<f64>,
}

impl Rough {
    pub fn of(program: &Program) -> Self {
        let multipliers = program.cuts.iter().map(|cut| f64::from(cut.multiplier)).collect();
        Self { prices: program.prices.clone(), multipliers }
    }

    /// The same duals for rows that bound exits: twice the exits of a set, less its balance, are
    /// its crossings.
    pub fn exact(&self, program: &Program, cutoff: i64) -> Duals {
        let (frame, mut prices) = (program.frame, self.prices.clone());
        let rows = program.cuts.iter().map(|cut| &cut.row).zip(self.multipliers.iter().copied());
        if frame.instance.undirected {
            return Duals::new(frame, &[], rows, cutoff);
        }
        for (row, multiplier) in rows.clone().filter(|&(_, multiplier)| multiplier > 0.0) {
            row.terminals().for_each(|terminal| prices[terminal as usize] -= multiplier);
        }
        Duals::new(frame, &prices, rows.map(|(row, multiplier)| (row, 2.0 * multiplier)), cutoff)
    }

    pub fn mend(&mut self, program: &Program, crossed: &Groups<u32>) {
        self.lower_prices(program);
        let room = program.links.iter().map(|link| {
            let price = |terminal: u32| self.prices[terminal as usize];
            let rooms = link.columns().map(|(c, _)| c.cost as f64 - price(c.tail) + price(c.head));
            rooms.fold(f64::MAX, f64::min).max(0.0)
        });
        let mut room: Vec<_> = room.collect();
        let crossings =
            (0..room.len() as u32).flat_map(|l| crossed[l].iter().map(move |&c| (c, l)));
        let links_of = Groups::new(self.multipliers.len(), crossings);

        let paid = |link: u32| crossed[link].iter().map(|&c| self.multipliers[c as usize]).sum();
        let shares = (0..).zip(&room).map(|(link, &room)| room / f64::max(paid(link), 1e-300));
        let shares: Vec<_> = shares.collect();
        for (cut, multiplier) in (0..).zip(&mut self.multipliers) {
            *multiplier *= links_of[cut].iter().map(|&l| shares[l as usize]).fold(1.0, f64::min);
            links_of[cut].iter().for_each(|&link| room[link as usize] -= *multiplier);
        }
        for ((index, cut), multiplier) in (0..).zip(&program.cuts).zip(&mut self.multipliers) {
            // Columns outside the program have only been priced against the multipliers as found.
            let lost = f64::from(cut.multiplier) - *multiplier;
            let rise = links_of[index].iter().map(|&l| room[l as usize]).fold(lost, f64::min);
            if rise > 0.0 {
                *multiplier += rise;
                links_of[index].iter().for_each(|&link| room[link as usize] -= rise);
            }
        }
    }

    fn lower_prices(&mut self, program: &Program) {
        let entries = program.columns().map(|(arc, _)| (arc.head, (arc.tail, arc.cost as f64)));
        let entries = Groups::new(self.prices.len(), entries);
        let mut pending: VecDeque<_> = program.frame.terminals().collect();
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
