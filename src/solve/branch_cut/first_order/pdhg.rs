//! The primal-dual hybrid gradient method (PDHG), with Pock and Chambolle's step sizes and with
//! reflected Halpern steps, as in Lu and Yang (2024). An iteration is one pass over the matrix.

use super::root_lp::RootLp;
use crate::graph::Groups;
use crate::lp::Halpern;
use crate::model::Monitor;
use crate::solve::tuning::{CHARGE, WORK};
use crate::solve::work::work;

/// A primal variable. It is pulled back towards its anchor, its value at the last restart.
#[derive(Clone, Copy)]
struct PrimalVariable {
    value: f32,
    anchor: f32,
    cost: f32,
}

/// The dual variable of a row.
#[derive(Clone, Copy, Default)]
struct DualVariable {
    value: f32,
    /// The left-hand side of the row at the reflected primal values.
    activity: f32,
    anchor: f32,
    /// The right-hand side.
    need: f32,
    /// The number of nonzeros, which sets the step size.
    entries: f32,
}

impl PrimalVariable {
    /// Takes a step of this `size`, given what the rows pay, and returns the reflected value.
    #[inline]
    fn step(&mut self, paid: f32, size: f32, most: f32, halpern: Halpern) -> f32 {
        let step = (self.value + size * (paid - self.cost)).max(0.0).min(most);
        let reflected = 2.0 * step - self.value;
        self.value = halpern.of(step, self.value, self.anchor);
        reflected
    }
}

impl DualVariable {
    #[inline]
    fn step(&mut self, weight: f32, least: f32, halpern: Halpern) {
        let step = (self.value + weight / self.entries * (self.need - self.activity)).max(least);
        (self.value, self.activity) = (halpern.of(step, self.value, self.anchor), 0.0);
    }
}

/// The iterates. Costs are reduced by the LP's prices, so that single precision will do.
pub struct Pdhg<'p> {
    crossed: &'p Groups<u32>,
    pairs: Vec<([u32; 2], [PrimalVariable; 2])>,
    flips: Vec<([u32; 2], PrimalVariable)>,
    balances: Vec<DualVariable>,
    cuts: Vec<DualVariable>,
    is_directed: bool,
}

impl<'p> Pdhg<'p> {
    pub fn new(lp: &RootLp, crossed: &'p Groups<u32>) -> Self {
        let instance = lp.graph.instance;
        let primal = |[tail, head]: [u32; 2], cost: f64, value: f32| {
            let cost = cost - lp.prices[tail as usize] + lp.prices[head as usize];
            PrimalVariable { value, anchor: value, cost: cost as f32 }
        };
        let dual =
            |value, need| DualVariable { value, anchor: value, need, ..DualVariable::default() };
        let supplies = instance.supply[..lp.prices.len()].iter();
        let mut balances: Vec<_> = supplies.map(|&units| dual(0.0, units as f32)).collect();
        let mut cuts: Vec<_> = lp.cuts.iter().map(|c| dual(c.multiplier, c.need)).collect();
        let mut pairs = Vec::with_capacity(lp.pairs.len());
        for (position, pair) in (0..).zip(&lp.pairs) {
            let count = pair.costs.iter().flatten().count() as f32;
            pair.ends.iter().for_each(|&end| balances[end as usize].entries += count);
            crossed[position].iter().for_each(|&cut| cuts[cut as usize].entries += count);
            let directed = |direction: usize| {
                let cost = pair.costs[direction].map_or(f64::INFINITY, |cost| cost as f64);
                primal(
                    [pair.ends[direction], pair.ends[1 - direction]],
                    cost,
                    pair.values[direction],
                )
            };
            pairs.push((pair.ends, [directed(0), directed(1)]));
        }
        let flips = instance.flips.iter().zip(&lp.half_flips).map(|(flip, &halves)| {
            let ends = [flip.tail, flip.head];
            ends.iter().for_each(|&end| balances[end as usize].entries += 1.0);
            (ends, primal(ends, flip.cost as f64 / 2.0, halves))
        });
        let flips = flips.collect();
        balances.iter_mut().chain(&mut cuts).for_each(|row| row.entries = row.entries.max(1.0));
        Self { crossed, pairs, flips, balances, cuts, is_directed: !instance.undirected }
    }

    /// The work of one iteration.
    pub fn iteration_work(&self) -> u64 {
        let counts = [self.crossed.items().len(), self.pairs.len(), self.flips.len()];
        WORK.pdhg.into_iter().zip(counts).map(|(rate, count)| work(rate, count)).sum()
    }

    /// Restarts, and takes so many `iterations`. The dual variables move `weight` times as fast as
    /// the primal ones.
    pub fn run(&mut self, iterations: usize, weight: f32, monitor: &Monitor) {
        let pairs = self.pairs.iter_mut().flat_map(|(_, columns)| columns);
        pairs.chain(self.flips.iter_mut().map(|(_, flip)| flip)).for_each(|x| x.anchor = x.value);
        self.balances.iter_mut().chain(&mut self.cuts).for_each(|y| y.anchor = y.value);
        for index in (0..iterations).take_while(|_| !monitor.should_stop()) {
            monitor.charge(self.iteration_work() * CHARGE.pdhg_percent / 100);
            let halpern = Halpern::new(index, index + 1 == iterations);
            self.step_primal(1.0 / weight, halpern);
            self.cuts.iter_mut().for_each(|cut| cut.step(weight, 0.0, halpern));
            if self.is_directed {
                self.balances.iter_mut().for_each(|row| row.step(weight, f32::MIN, halpern));
            }
        }
    }

    fn step_primal(&mut self, speed: f32, halpern: Halpern) {
        let (balances, cuts) = (&mut self.balances[..], &mut self.cuts[..]);
        for (position, ([u, v], [along, back])) in (0..).zip(&mut self.pairs) {
            let (u, v, crossed) = (*u as usize, *v as usize, &self.crossed[position]);
            let paid: f32 = crossed.iter().map(|&cut| cuts[cut as usize].value).sum();
            let drop = balances[u].value - balances[v].value;
            let size = speed / (2 + crossed.len()) as f32;
            let along = along.step(paid + drop, size, f32::MAX, halpern);
            let back = back.step(paid - drop, size, f32::MAX, halpern);
            if along != 0.0 || back != 0.0 {
                balances[u].activity += along - back;
                balances[v].activity -= along - back;
                crossed.iter().for_each(|&cut| cuts[cut as usize].activity += along + back);
            }
        }
        for ([tail, head], flip) in &mut self.flips {
            let (tail, head) = (*tail as usize, *head as usize);
            let drop = balances[tail].value - balances[head].value;
            let halves = flip.step(drop, speed / 2.0, 2.0, halpern);
            balances[tail].activity += halves;
            balances[head].activity -= halves;
        }
    }

    /// Writes the iterates back.
    pub fn finish(self, lp: &mut RootLp) {
        lp.cuts.iter_mut().zip(&self.cuts).for_each(|(cut, dual)| {
            (cut.multiplier, cut.slack) = (dual.value, -cut.need);
        });
        for ((position, pair), (_, columns)) in (0..).zip(&mut lp.pairs).zip(&self.pairs) {
            pair.values = columns.map(|column| column.value);
            for &cut in &self.crossed[position] {
                lp.cuts[cut as usize].slack += pair.values[0] + pair.values[1];
            }
        }
        lp.half_flips = self.flips.iter().map(|(_, flip)| flip.value).collect();
        lp.prices.iter_mut().zip(&self.balances).for_each(|(price, balance)| {
            *price += f64::from(balance.value);
        });
    }
}
