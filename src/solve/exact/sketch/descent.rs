//! The primal-dual hybrid gradient method, with Pock and Chambolle's step sizes and with reflected
//! Halpern steps, as in Lu and Yang (2024). A step is one pass over the matrix.

use super::program::Program;
use crate::graph::Groups;

/// A primal variable. It is pulled back towards its anchor, its value at the last restart.
#[derive(Clone, Copy)]
struct Primal {
    value: f32,
    anchor: f32,
    cost: f32,
}

/// The dual variable of a row.
#[derive(Clone, Copy, Default)]
struct Dual {
    value: f32,
    /// The left-hand side of the row at the reflected primal values.
    activity: f32,
    anchor: f32,
    need: f32,
    entries: f32,
}

/// Takes a variable to its next value, from its plain `step`.
#[derive(Clone, Copy)]
struct Blend {
    of_step: f32,
    of_value: f32,
    of_anchor: f32,
}

impl Blend {
    /// The last step before a restart is plain, which leaves every variable within its bounds.
    fn new(index: usize, is_last: bool) -> Self {
        let of_anchor = 1.0 / (index + 2) as f32;
        match is_last {
            true => Self { of_step: 1.0, of_value: 0.0, of_anchor: 0.0 },
            false => Self { of_step: 2.0 - 2.0 * of_anchor, of_value: of_anchor - 1.0, of_anchor },
        }
    }

    fn of(self, step: f32, value: f32, anchor: f32) -> f32 {
        self.of_step * step + self.of_value * value + self.of_anchor * anchor
    }
}

impl Primal {
    /// Takes a step of this `size`, given what the rows pay, and returns the reflected value.
    #[inline]
    fn step(&mut self, paid: f32, size: f32, most: f32, blend: Blend) -> f32 {
        let step = (self.value + size * (paid - self.cost)).max(0.0).min(most);
        let reflected = 2.0 * step - self.value;
        self.value = blend.of(step, self.value, self.anchor);
        reflected
    }
}

impl Dual {
    #[inline]
    fn step(&mut self, weight: f32, least: f32, blend: Blend) {
        let step = (self.value + weight / self.entries * (self.need - self.activity)).max(least);
        (self.value, self.activity) = (blend.of(step, self.value, self.anchor), 0.0);
    }
}

/// The iterates. Costs are reduced by the program's prices, so that single precision will do.
pub struct Descent<'p> {
    crossed: &'p Groups<u32>,
    links: Vec<([u32; 2], [Primal; 2])>,
    flips: Vec<([u32; 2], Primal)>,
    balances: Vec<Dual>,
    cuts: Vec<Dual>,
    is_directed: bool,
}

impl<'p> Descent<'p> {
    pub fn new(program: &Program, crossed: &'p Groups<u32>) -> Self {
        let instance = program.frame.instance;
        let primal = |[tail, head]: [u32; 2], cost: f64, value: f32| {
            let cost = cost - program.prices[tail as usize] + program.prices[head as usize];
            Primal { value, anchor: value, cost: cost as f32 }
        };
        let dual = |value, need| Dual { value, anchor: value, need, ..Dual::default() };
        let supplies = instance.supply[..program.prices.len()].iter();
        let mut balances: Vec<_> = supplies.map(|&units| dual(0.0, units as f32)).collect();
        let mut cuts: Vec<_> = program.cuts.iter().map(|c| dual(c.multiplier, c.need)).collect();
        let mut links = Vec::with_capacity(program.links.len());
        for (position, link) in (0..).zip(&program.links) {
            let count = link.costs.iter().flatten().count() as f32;
            link.ends.iter().for_each(|&end| balances[end as usize].entries += count);
            crossed[position].iter().for_each(|&cut| cuts[cut as usize].entries += count);
            let way = |way: usize| {
                let cost = link.costs[way].map_or(f64::INFINITY, |cost| cost as f64);
                primal([link.ends[way], link.ends[1 - way]], cost, link.values[way])
            };
            links.push((link.ends, [way(0), way(1)]));
        }
        let flips = instance.flips.iter().zip(&program.half_flips).map(|(flip, &halves)| {
            let ends = [flip.tail, flip.head];
            ends.iter().for_each(|&end| balances[end as usize].entries += 1.0);
            (ends, primal(ends, flip.cost as f64 / 2.0, halves))
        });
        let flips = flips.collect();
        balances.iter_mut().chain(&mut cuts).for_each(|row| row.entries = row.entries.max(1.0));
        Self { crossed, links, flips, balances, cuts, is_directed: !instance.undirected }
    }

    /// The effort of one step, in about nanoseconds.
    pub fn step_work(&self) -> u64 {
        (2 * self.crossed.items().len() + 6 * self.links.len() + 3 * self.flips.len()) as u64
    }

    /// Restarts, and takes so many `steps`. The dual variables move `weight` times as fast as the
    /// primal ones.
    pub fn run(&mut self, steps: usize, weight: f32, stop: &dyn Fn() -> bool) {
        let links = self.links.iter_mut().flat_map(|(_, ways)| ways);
        links.chain(self.flips.iter_mut().map(|(_, flip)| flip)).for_each(|x| x.anchor = x.value);
        self.balances.iter_mut().chain(&mut self.cuts).for_each(|y| y.anchor = y.value);
        for index in (0..steps).take_while(|_| !stop()) {
            let blend = Blend::new(index, index + 1 == steps);
            self.step_primal(1.0 / weight, blend);
            self.cuts.iter_mut().for_each(|cut| cut.step(weight, 0.0, blend));
            if self.is_directed {
                self.balances.iter_mut().for_each(|row| row.step(weight, f32::MIN, blend));
            }
        }
    }

    fn step_primal(&mut self, speed: f32, blend: Blend) {
        let (balances, cuts) = (&mut self.balances[..], &mut self.cuts[..]);
        for (position, ([u, v], [along, back])) in (0..).zip(&mut self.links) {
            let (u, v, crossed) = (*u as usize, *v as usize, &self.crossed[position]);
            let paid: f32 = crossed.iter().map(|&cut| cuts[cut as usize].value).sum();
            let drop = balances[u].value - balances[v].value;
            let size = speed / (2 + crossed.len()) as f32;
            let along = along.step(paid + drop, size, f32::MAX, blend);
            let back = back.step(paid - drop, size, f32::MAX, blend);
            if along != 0.0 || back != 0.0 {
                balances[u].activity += along - back;
                balances[v].activity -= along - back;
                crossed.iter().for_each(|&cut| cuts[cut as usize].activity += along + back);
            }
        }
        for ([tail, head], flip) in &mut self.flips {
            let (tail, head) = (*tail as usize, *head as usize);
            let drop = balances[tail].value - balances[head].value;
            let halves = flip.step(drop, speed / 2.0, 2.0, blend);
            balances[tail].activity += halves;
            balances[head].activity -= halves;
        }
    }

    /// Writes the iterates back.
    pub fn finish(self, program: &mut Program) {
        program.cuts.iter_mut().zip(&self.cuts).for_each(|(cut, dual)| {
            (cut.multiplier, cut.slack) = (dual.value, -cut.need);
        });
        for ((position, link), (_, ways)) in (0..).zip(&mut program.links).zip(&self.links) {
            link.values = ways.map(|way| way.value);
            for &cut in &self.crossed[position] {
                program.cuts[cut as usize].slack += link.values[0] + link.values[1];
            }
        }
        program.half_flips = self.flips.iter().map(|(_, flip)| flip.value).collect();
        program.prices.iter_mut().zip(&self.balances).for_each(|(price, balance)| {
            *price += f64::from(balance.value);
        });
    }
}
