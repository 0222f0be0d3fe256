//! The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb, 1992).
//!
//! There is no first phase and no primal method. A variable whose reduced cost has the wrong sign
//! moves to its other bound, or *strays* some way towards it if there is none. That makes any basis
//! dual feasible, whatever has been added to the program since.

use fastrand::Rng;

use super::factor::{Factor, is_blank};
use super::iterate::{Basic, Iterate, bound_ahead, is_stray};
use super::model::{Model, Place, Variable};
use super::ratio::{self, Breakpoint};
use super::sparse::{Entry, dot, refill, scatter};
use super::tuning::{BLOCK, MAX_UPDATES, MIN_WEIGHT, NEGLIGIBLE};

/// A smaller entry of the pivot row is no pivot.
const MIN_PIVOT: f64 = 1e-7;
/// The pivot comes from two solves. If they differ by this share, the factors are worn out.
const DISAGREEMENT: f64 = 1e-6;
/// A row is chosen again if its weight turns out to be so many times what was thought.
const WEIGHT_ERROR: f64 = 4.0;
/// The rounding error of a reduced cost, as a share of the largest dual, and at least.
const DUAL_NOISE: (f64, f64) = (1e-14, 5e-10);
/// Reduced costs are moved from zero by about so many times their noise, which breaks the many ties.
const PERTURBATION: f64 = 1e4;
/// Factorising takes about as long for each entry as so many do in a solve.
const FACTORISING: usize = 25;

/// How an attempt to pivot ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Pivoted,
    Feasible,
    /// A row cannot be made feasible, unless by variables that stray further.
    Infeasible,
    /// The factors are too inaccurate.
    Unstable,
}

#[derive(Debug)]
pub struct Simplex {
    pub now: Iterate,
    pub factor: Factor,
    /// The duals of the rows, as of the last [`price`](Self::price).
    pub duals: Vec<f64>,
    noise: f64,
    /// What the updates of the factors have added to the solves.
    overhead: usize,
    rng: Rng,
    inverse_row: Vec<Entry>,
    /// The pivot row: dense and all zero between pivots, and its nonzeros on nonbasic variables.
    dense_row: Vec<f64>,
    pivot_row: Vec<Entry>,
    breakpoints: Vec<Breakpoint>,
    /// The entering column, and beside it the solution for the row of the inverse.
    column: Vec<(u32, [f64; 2])>,
    right: Vec<Entry>,
    /// The work so far, apart from that of the solves.
    work: usize,
}

impl Default for Simplex {
    fn default() -> Self {
        Self {
            now: Iterate::default(),
            factor: Factor::default(),
            duals: Vec::new(),
            noise: 0.0,
            overhead: 0,
            rng: Rng::with_seed(0),
            inverse_row: Vec::new(),
            dense_row: Vec::new(),
            pivot_row: Vec::new(),
            breakpoints: Vec::new(),
            column: Vec::new(),
            right: Vec::new(),
            work: 0,
        }
    }
}

impl Simplex {
    /// The work so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        (self.work + self.factor.entries_read + 12 * self.factor.nonzeros_found) as u64
    }

    /// Takes up the basis of a model. It must be priced and settled before any pivot.
    pub fn load(&mut self, model: &mut Model) {
        model.matrix.update();
        self.work += 6 * model.matrix.rows.entry_count() + 20 * model.variables.len();
        self.dense_row.resize(model.column_count.next_multiple_of(BLOCK), 0.0);
        self.now.values.clear();
        self.now.values.extend(model.variables.iter().map(|variable| {
            if variable.place == Place::AtUpper { variable.upper } else { variable.lower }
        }));
        self.factorise(model);
    }

    /// Writes the basis back to the model.
    pub fn record(&mut self, model: &mut Model) {
        for (variable, &direction) in model.variables.iter_mut().zip(&self.now.directions) {
            variable.place = if direction < 0 { Place::AtUpper } else { Place::AtLower };
        }
        for basic in self.now.basics.iter().filter(|basic| basic.variable != u32::MAX) {
            let variable = &mut model.variables[basic.variable as usize];
            (variable.place, variable.weight) = (Place::Basic, basic.weight as f32);
            self.now.values[basic.variable as usize] = basic.value;
        }
    }

    /// Factorises the model's basis. Tells whether it was one; if not, it has been repaired.
    pub fn factorise(&mut self, model: &mut Model) -> bool {
        let places = (0..).zip(&mut model.variables).filter(|(_, v)| v.place == Place::Basic);
        let basic: Vec<_> = places.map(|(index, _)| index).collect();
        self.factor.compute(&model.matrix, &basic);
        self.work += FACTORISING * self.factor.size() + 5 * model.variables.len();
        self.overhead = 0;
        let was_basic = |index: u32| model.variables[index as usize].place == Place::Basic;
        let is_sound = basic.len() == model.row_count() && self.factor.variables().all(was_basic);
        basic.iter().for_each(|&index| model.variables[index as usize].place = Place::AtLower);
        self.now.basics.clear();
        self.now.basics.extend(self.factor.variables().map(|index| {
            let variable = &mut model.variables[index as usize];
            variable.place = Place::Basic;
            let Variable { lower, upper, weight, .. } = *variable;
            Basic { variable: index, value: 0.0, lower, upper, weight: weight.into() }
        }));
        is_sound
    }

    pub fn is_factorising_due(&self) -> bool {
        self.factor.update_count() >= MAX_UPDATES
            || self.overhead > FACTORISING * self.factor.size()
    }

    /// Computes the duals and reduced costs afresh, without any perturbation. A `leniency` of more
    /// than 1 lets larger errors pass as noise.
    pub fn price(&mut self, model: &Model, leniency: f64) {
        refill(&mut self.duals, model.row_count(), 0.0);
        // The second pass refines the first, which gains several digits.
        for _ in 0..2 {
            let residuals = self.now.basics.iter().enumerate().filter_map(|(position, basic)| {
                let index = basic.variable as usize;
                let cost = model.variables.get(index)?.cost;
                Some(Entry::new(position, cost - model.with_column(index, |c| dot(c, &self.duals))))
            });
            self.factor.solve_transposed(residuals, &mut self.inverse_row);
            scatter(&self.inverse_row, 1.0, &mut self.duals);
        }
        let largest = self.duals.iter().fold(0.0, |largest, dual| dual.abs().max(largest));
        self.noise = leniency * DUAL_NOISE.1.max(DUAL_NOISE.0 * largest);
        let columns = model.variables[..model.column_count].iter().enumerate();
        self.now.reduced_costs.clear();
        self.now.reduced_costs.extend(
            columns.map(|(index, column)| {
                column.cost - dot(&model.matrix.columns[index], &self.duals)
            }),
        );
        self.now.reduced_costs.extend(&self.duals);
        self.work += model.matrix.rows.entry_count() + 8 * model.variables.len();
    }

    /// Puts each nonbasic variable where its reduced cost wants it, at most `reach` from a bound.
    /// Tells whether all were there. The model must have the present basis.
    pub fn settle(&mut self, model: &Model, reach: f64) -> bool {
        let Iterate { values, reduced_costs, directions, strays, .. } = &mut self.now;
        refill(directions, values.len(), 0);
        let mut was_settled = true;
        *strays = 0;
        for (index, variable) in model.variables.iter().enumerate() {
            let (&Variable { lower, upper, .. }, cost) = (variable, reduced_costs[index]);
            if variable.place == Place::Basic {
                reduced_costs[index] = 0.0;
                continue;
            }
            let is_up = match cost.abs() > self.noise {
                true => cost < 0.0,
                false => upper.is_finite() && (values[index] == upper || lower.is_infinite()),
            };
            let (bound, other, direction) =
                if is_up { (upper, lower, -1) } else { (lower, upper, 1) };
            let value = match (bound.is_finite(), other.is_finite()) {
                (true, _) => bound,
                (false, true) => other - f64::from(direction) * reach,
                (false, false) => -f64::from(direction) * reach,
            };
            *strays += usize::from(bound.is_infinite());
            was_settled &= std::mem::replace(&mut values[index], value) == value;
            directions[index] = if lower < upper { direction } else { 0 };
        }
        was_settled
    }

    /// Moves the reduced costs away from zero, by a `share` of the usual amount.
    pub fn perturb(&mut self, share: f64) {
        let size = self.noise * (share * PERTURBATION).max(2.0);
        for (cost, &direction) in self.now.reduced_costs.iter_mut().zip(&self.now.directions) {
            *cost += f64::from(direction) * size * (1.0 + self.rng.f64());
        }
    }

    /// Computes the basic values and the objective afresh. The model must have the present basis.
    pub fn evaluate(&mut self, model: &Model) {
        let Iterate { basics, merits, values, objective, .. } = &mut self.now;
        self.right.clear();
        *objective = 0.0;
        for (index, (variable, &value)) in model.variables.iter().zip(&*values).enumerate() {
            if value != 0.0 && variable.place != Place::Basic {
                *objective += variable.cost * value;
                extend_scaled(&mut self.right, model, index, -value);
            }
        }
        basics.iter_mut().for_each(|basic| basic.value = 0.0);
        self.factor.solve([&self.right, &[]], |position, [value, _]| {
            basics[position].value = value;
            *objective += model.variables[basics[position].variable as usize].cost * value;
        });
        merits.clear();
        merits.extend(basics.iter().map(Basic::merit));
        merits.resize((model.row_count() + MAX_UPDATES + 1).next_multiple_of(2 * BLOCK), 0.0);
        self.work += 4 * (model.variables.len() + self.right.len());
    }

    /// One iteration. The factors must have room for an update.
    pub fn step(&mut self, model: &Model) -> Step {
        let Some(position) = self.choose_row() else { return Step::Feasible };
        let excess = self.now.basics[position].excess();
        self.compute_pivot_row(model);
        let Some(entering) = self.choose_column(model, excess) else { return Step::Infeasible };
        let index = entering.variable as usize;
        let expected = entering.rate * excess.signum() * f64::from(self.now.directions[index]);
        if !self.breakpoints.is_empty() {
            self.flip(model);
        }
        let mut pivot = 0.0;
        self.column.clear();
        model.with_column(index, |entries| {
            self.factor.solve([entries, &self.inverse_row], |at, pair| {
                pivot = if at == position { pair[0] } else { pivot };
                self.column.push((at as u32, pair));
            });
        });
        let is_accurate = (pivot - expected).abs() <= DISAGREEMENT * pivot.abs();
        if !is_accurate {
            return Step::Unstable;
        }
        self.exchange(model, position, excess > 0.0, index, pivot);
        self.factor.update(position, pivot);
        self.overhead += self.factor.update_size();
        self.work += 300 + 6 * (self.column.len() + self.pivot_row.len());
        Step::Pivoted
    }

    /// The position that leaves, with its row of the inverse.
    fn choose_row(&mut self) -> Option<usize> {
        loop {
            let position = self.now.leaving()?;
            self.work += self.now.merits.len() / BLOCK;
            self.factor.inverse_row(position, &mut self.inverse_row);
            let weight: f64 = self.inverse_row.iter().map(|entry| entry.value * entry.value).sum();
            let basic = &mut self.now.basics[position];
            let thought = std::mem::replace(&mut basic.weight, weight.max(MIN_WEIGHT));
            self.now.merits[position] = basic.merit();
            if basic.weight <= WEIGHT_ERROR * thought {
                return Some(position);
            }
        }
    }

    fn compute_pivot_row(&mut self, model: &Model) {
        let (directions, columns) = (&self.now.directions, model.column_count);
        self.pivot_row.clear();
        for entry in &self.inverse_row {
            let row = &model.matrix.rows[entry.at()];
            scatter(row, entry.value, &mut self.dense_row);
            self.work += 8 + row.len();
            if directions[columns + entry.at()] != 0 {
                self.pivot_row.push(Entry::new(columns + entry.at(), -entry.value));
            }
        }
        self.work += columns / 4;
        for (block, values) in self.dense_row.chunks_exact_mut(BLOCK).enumerate() {
            if is_blank(values) {
                continue;
            }
            // Without a branch, which could not be predicted.
            let (mut found, mut count) = ([Entry::default(); BLOCK], 0);
            for (index, value) in (block * BLOCK..columns).zip(values) {
                found[count % BLOCK] = Entry::new(index, *value);
                count += usize::from(
                    (std::mem::take(value).abs() > NEGLIGIBLE) & (directions[index] != 0),
                );
            }
            let len = self.pivot_row.len();
            self.pivot_row.extend_from_slice(&found);
            self.pivot_row.truncate(len + count);
        }
    }

    /// The variable that enters. Those that flip on the way are left in `breakpoints`.
    fn choose_column(&mut self, model: &Model, excess: f64) -> Option<Breakpoint> {
        let Iterate { values, reduced_costs, directions, .. } = &self.now;
        self.breakpoints.clear();
        let (sign, mut wall) = (excess.signum(), f64::INFINITY);
        for entry in &self.pivot_row {
            let direction = directions[entry.at()];
            let rate = sign * f64::from(direction) * entry.value;
            let room = f64::from(direction) * reduced_costs[entry.at()];
            if (rate > MIN_PIVOT) & (room <= wall * rate) {
                let ahead = bound_ahead(&model.variables[entry.at()], direction);
                let (room, span) = (room.max(0.0), (ahead - values[entry.at()]).abs());
                if rate * span >= excess.abs() {
                    wall = wall.min((room + self.noise) / rate);
                }
                self.breakpoints.push(Breakpoint { variable: entry.index, rate, room, span });
            }
        }
        ratio::choose(&mut self.breakpoints, excess.abs(), self.noise)
    }

    /// Moves the variables of the `breakpoints` to their other bounds.
    fn flip(&mut self, model: &Model) {
        let now = &mut self.now;
        self.right.clear();
        for index in self.breakpoints.iter().map(|point| point.variable as usize) {
            let (variable, direction) = (&model.variables[index], now.directions[index]);
            let change = now.shift(index, variable, bound_ahead(variable, direction));
            now.directions[index] = -direction;
            extend_scaled(&mut self.right, model, index, -change);
        }
        self.factor.solve([&self.right, &[]], |position, [change, _]| {
            now.basics[position].value += change;
            now.merits[position] = now.basics[position].merit();
        });
    }

    /// Lets a variable enter, and the one at a position leave for its upper or lower bound.
    fn exchange(
        &mut self,
        model: &Model,
        position: usize,
        is_up: bool,
        entering: usize,
        pivot: f64,
    ) {
        let now = &mut self.now;
        let leaving = now.basics[position];
        let bound = if is_up { leaving.upper } else { leaving.lower };
        let primal_step = (leaving.value - bound) / pivot;
        let direction = f64::from(now.directions[entering]);
        let cost = direction * (direction * now.reduced_costs[entering]).max(0.0);
        now.objective += cost * primal_step;
        scatter(&self.pivot_row, -cost / pivot, &mut now.reduced_costs);
        let inverse = 1.0 / pivot;
        for &(at, [entry, product]) in &self.column {
            let (basic, ratio) = (&mut now.basics[at as usize], entry * inverse);
            basic.value -= primal_step * entry;
            basic.weight =
                (basic.weight + ratio * (ratio * leaving.weight - 2.0 * product)).max(MIN_WEIGHT);
            now.merits[at as usize] = basic.merit();
        }

        let index = leaving.variable as usize;
        (now.values[index], now.reduced_costs[index]) = (bound, -cost / pivot);
        now.directions[index] =
            i8::from(leaving.lower < leaving.upper) * if is_up { -1 } else { 1 };
        (now.basics[position], now.merits[position]) = (Basic::RETIRED, 0.0);

        let variable = &model.variables[entering];
        now.strays -= usize::from(is_stray(variable, now.values[entering]));
        (now.reduced_costs[entering], now.directions[entering]) = (0.0, 0);
        let basic = Basic {
            variable: entering as u32,
            value: now.values[entering] + primal_step,
            lower: variable.lower,
            upper: variable.upper,
            weight: (leaving.weight * inverse * inverse).max(MIN_WEIGHT),
        };
        now.merits[now.basics.len()] = basic.merit();
        now.basics.push(basic);
    }
}

/// Appends a multiple of a variable's column.
fn extend_scaled(entries: &mut Vec<Entry>, model: &Model, variable: usize, multiple: f64) {
    model.with_column(variable, |column| {
        entries
            .extend(column.iter().map(|entry| Entry { value: multiple * entry.value, ..*entry }));
    });
}
