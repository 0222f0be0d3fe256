//! The master LP, over the columns and rows in use.
//!
//! Its variables are an artificial one, then the flips, then the columns. The artificial variable
//! satisfies every row alone at more than the cost of a known tour, so the LP is always feasible
//! and always has duals to price with. Its rows are the balances of the terminals, unless the
//! instance is undirected, and then the cuts and branches.
//!
//! Costs are reduced by the potentials of the flow relaxation, or by the prices of an earlier root.
//! That keeps them small, and makes its basis a good one to start from.

use std::sync::Arc as Shared;

use rustc_hash::FxHashSet;

use super::point::{LpPoint, TOLERANCE};
use super::row::Row;
use super::row_form::{Entries, bounds_crossings, shift};
use super::snapshot::{ActiveRow, Snapshot};
use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Groups};
use crate::lp::{Batch, Lp, Outcome, Place, Probe};
use crate::model::Monitor;
use crate::solve::tuning::{CHARGE, COLUMNS};
use crate::solve::work::{Meter, work};

pub struct Master<'a> {
    graph: &'a TerminalGraph<'a>,
    lp: Lp,
    potentials: Shared<[f64]>,
    /// What the LP's objective lacks of the cost of a tour.
    offset: f64,
    columns: Vec<Arc>,
    present: FxHashSet<Arc>,
    active_rows: Vec<ActiveRow>,
    meter: Meter<'a>,
}

impl<'a> Master<'a> {
    /// Restores a snapshot. No tour that costs `cutoff` or more is of interest.
    pub fn new(
        graph: &'a TerminalGraph<'a>,
        snapshot: &Snapshot,
        cutoff: i64,
        monitor: &'a Monitor,
    ) -> Self {
        let instance = graph.instance;
        let potentials = snapshot.potentials.clone();
        let supply = || instance.supply[..potentials.len()].iter().map(|&units| f64::from(units));
        let offset = instance.base_cost as f64
            + supply().zip(potentials.iter()).map(|(units, price)| units * price).sum::<f64>();
        let (mut lp, mut balances, mut variables) =
            (Lp::default(), Batch::default(), Batch::default());
        supply().for_each(|units| balances.push(units, units, []));
        lp.add_rows(&balances);

        let margin = if instance.flips.is_empty() {
            0.0
        } else {
            COLUMNS.artificial_flip_margin * cutoff as f64
        };
        let mut costs =
            vec![COLUMNS.artificial_markup * (cutoff as f64 - offset).max(0.0) + margin + 1.0];
        variables.push(0.0, f64::INFINITY, (0..).zip(supply()).filter(|&(_, units)| units != 0.0));
        for flip in &instance.flips {
            let drop = potentials[flip.tail as usize] - potentials[flip.head as usize];
            costs.push(flip.cost as f64 - 2.0 * drop);
            variables.push(0.0, 1.0, [(flip.tail, 2.0), (flip.head, -2.0)]);
        }
        lp.add_columns(&variables, &costs);

        let mut master = Self {
            graph,
            lp,
            potentials,
            offset,
            columns: Vec::new(),
            present: FxHashSet::default(),
            active_rows: Vec::new(),
            meter: Meter::new(monitor),
        };
        master.add_columns(snapshot.columns.iter().map(|&(column, _)| column));
        master.add_rows(snapshot.rows.iter().map(|(active, _)| active.clone()));
        let mut basis = vec![Place::AtLower];
        basis.extend(&snapshot.flips);
        basis.extend(snapshot.columns.iter().map(|&(_, place)| place));
        basis.extend(&snapshot.balances);
        basis.extend(snapshot.rows.iter().map(|&(_, place)| place));
        master.lp.set_basis(&basis);
        master
    }

    pub fn snapshot(&self) -> Snapshot {
        let basis = self.lp.basis();
        let (variables, rows) = basis.split_at(self.first_column() + self.columns.len());
        let (flips, columns) = variables[1..].split_at(self.graph.instance.flips.len());
        let (balances, rows) = rows.split_at(self.first_active_row());
        Snapshot {
            potentials: self.potentials.clone(),
            flips: flips.to_vec(),
            columns: self.columns.iter().copied().zip(columns.iter().copied()).collect(),
            balances: balances.to_vec(),
            rows: self.active_rows.iter().cloned().zip(rows.iter().copied()).collect(),
        }
    }

    pub fn columns(&self) -> &[Arc] {
        &self.columns
    }

    pub fn active_rows(&self) -> &[ActiveRow] {
        &self.active_rows
    }

    pub fn has_column(&self, column: &Arc) -> bool {
        self.present.contains(column)
    }

    /// The work of the simplex method so far.
    pub fn work(&self) -> u64 {
        self.lp.work()
    }

    /// Adds those of the columns that are new.
    pub fn add_columns(&mut self, columns: impl Iterator<Item = Arc>) {
        let new: Vec<_> = columns.filter(|&column| self.present.insert(column)).collect();
        if new.is_empty() {
            return;
        }
        let (mut costs, mut entries) = (Vec::new(), Vec::new());
        for (position, column) in (0..).zip(&new) {
            costs.push(column.cost as f64);
            if !self.graph.instance.undirected {
                let price = |terminal: u32| self.potentials[terminal as usize];
                costs[position as usize] -= price(column.tail) - price(column.head);
                entries.extend([(position, (column.tail, 1.0)), (position, (column.head, -1.0))]);
            }
        }
        let mut on_new = Entries::new(self.graph, &new);
        for (index, active) in (self.first_active_row() as u32..).zip(&self.active_rows) {
            on_new.of(&active.row, |position, entry| entries.push((position, (index, entry))));
        }
        let entries = Groups::new(new.len(), entries.iter().copied());
        let mut batch = Batch::default();
        for position in 0..new.len() as u32 {
            batch.push(0.0, f64::INFINITY, entries[position].iter().copied());
        }
        self.lp.add_columns(&batch, &costs);
        self.charge_coefficients(new.len(), &self.active_rows);
        self.columns.extend(new);
    }

    pub fn add_rows(&mut self, active_rows: impl IntoIterator<Item = ActiveRow>) {
        let before = self.active_rows.len();
        self.active_rows.extend(active_rows);
        let rows =
            self.active_rows[before..].iter().map(|active| (&*active.row, active.row.range()));
        let batch = self.batch_of(rows);
        self.lp.add_rows(&batch);
        self.charge_coefficients(self.active_rows.len() - before, &self.active_rows[before..]);
    }

    /// Drops the cuts that have been idle for a while. The rows must be those of the last solve.
    pub fn drop_idle_cuts(&mut self) {
        let (first, basis) = (self.first_active_row(), self.lp.basis());
        let places = &basis[basis.len() - self.active_rows.len()..];
        let solved = self.lp.solution().activities[first..].iter().zip(places);
        let goes = self.active_rows.iter_mut().zip(solved).map(|(active, (activity, &place))| {
            let slack = activity + shift(self.graph, &active.row) - active.row.bound as f64;
            active.is_idle(slack.abs() > TOLERANCE, place)
        });
        let goes: Vec<_> = goes.collect();
        self.lp.retain_rows(|index| index < first || !goes[index - first]);
        let mut goes = goes.into_iter();
        self.active_rows.retain(|_| goes.next() == Some(false));
    }

    /// Drops the columns whose reduced costs exceed `gap`, and all but the least, so many in
    /// `percent_of_rows`. The columns must be those of the last solve.
    pub fn purge_columns(&mut self, gap: f64, percent_of_rows: usize) {
        let count = (self.graph.terminal_count + self.active_rows.len()) * percent_of_rows / 100;
        let first = self.first_column();
        let reduced_costs = self.lp.solution().reduced_costs[first..].to_vec();
        let mut limit = gap;
        if count < reduced_costs.len() {
            limit =
                limit.min(*reduced_costs.clone().select_nth_unstable_by(count, f64::total_cmp).1);
        }
        let stays = |position: usize| reduced_costs[position] <= limit.max(TOLERANCE);
        self.lp.retain_columns(|index| index < first || stays(index - first));
        let mut positions = 0..;
        self.columns
            .retain(|column| positions.next().is_some_and(stays) || !self.present.remove(column));
    }

    /// Solves the LP, or gives up once its value is known to exceed `cutoff`.
    pub fn solve(&mut self, cutoff: f64) -> Outcome {
        let cutoff = cutoff - self.offset;
        self.metered(|lp, stop| lp.solve(cutoff, stop))
    }

    /// The value of the last solve, as the cost of a tour. It is not a safe bound.
    pub fn value(&self) -> f64 {
        self.lp.solution().objective + self.offset
    }

    pub fn point(&self) -> LpPoint {
        let (flips, all) = self.lp.solution().values[1..].split_at(self.first_column() - 1);
        let support = self.columns.iter().zip(all).filter(|&(_, &value)| value > TOLERANCE);
        let (columns, values) = support.unzip();
        let reduced_costs = &self.lp.solution().reduced_costs[self.first_column()..];
        let unused = (0..self.columns.len()).filter(|&position| all[position] <= TOLERANCE);
        let rank = |position: usize| {
            reduced_costs[position] + COLUMNS.unused_cost_share * self.columns[position].cost as f64
        };
        let mut unused: Vec<_> =
            unused.map(|position| (rank(position), self.columns[position])).collect();
        unused.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let unused = unused.into_iter().map(|(_, column)| column).collect();
        LpPoint { columns, values, flips: flips.to_vec(), unused }
    }

    /// The potentials under which the balances of the last solve would have no duals.
    pub fn potentials(&self) -> Vec<f64> {
        self.potentials
            .iter()
            .zip(&self.lp.solution().duals)
            .map(|(base, dual)| base + dual)
            .collect()
    }

    /// The duals of the last solve: of the terminals, and of the rows.
    pub fn duals(&self) -> (Vec<f64>, impl Iterator<Item = (&Shared<Row>, f64)> + Clone) {
        let (mut prices, duals) =
            (self.potentials(), &self.lp.solution().duals[self.first_active_row()..]);
        let rows = self.active_rows.iter().map(|active| &active.row).zip(duals.iter().copied());
        for (row, dual) in
            rows.clone().filter(|&(row, dual)| dual != 0.0 && bounds_crossings(self.graph, row))
        {
            row.terminals().for_each(|terminal| prices[terminal as usize] -= dual / 2.0);
        }
        (prices, rows)
    }

    /// Estimates the value of the LP with each row of each pair added. The rows of a pair differ
    /// only in their bounds.
    pub fn probe(&mut self, pairs: &[&[Row; 2]], pivots: usize, cutoff: f64) -> Vec<[f64; 2]> {
        let first = self.first_active_row() + self.active_rows.len();
        let free = (f64::NEG_INFINITY, f64::INFINITY);
        let batch = self.batch_of(pairs.iter().map(|pair| (&pair[0], free)));
        self.lp.add_rows(&batch);
        let probes = (first..).zip(pairs).flat_map(|(row, pair)| {
            let shift = shift(self.graph, &pair[0]);
            pair.iter().map(Row::range).map(move |(lower, upper)| Probe {
                row,
                lower: lower - shift,
                upper: upper - shift,
            })
        });
        let (probes, cutoff) = (probes.collect::<Vec<_>>(), cutoff - self.offset);
        let values = self.metered(|lp, stop| lp.probe(&probes, pivots, cutoff, stop));
        self.lp.retain_rows(|index| index < first);
        values.chunks(2).map(|pair| [pair[0] + self.offset, pair[1] + self.offset]).collect()
    }

    /// Runs the simplex method, and charges its work as it goes.
    fn metered<T>(&mut self, run: impl FnOnce(&mut Lp, &dyn Fn(u64) -> bool) -> T) -> T {
        let meter = &self.meter;
        let outcome = run(&mut self.lp, &|work| {
            meter.settle(work);
            meter.monitor.should_stop()
        });
        meter.settle(self.lp.work());
        outcome
    }

    /// Charges for so many `new` rows or columns, and for finding their coefficients in `rows`.
    fn charge_coefficients(&self, new: usize, rows: &[ActiveRow]) {
        let members = rows.iter().map(|active| active.row.members.len()).sum();
        self.meter.monitor.charge(work(CHARGE.lp_vector, new) + work(CHARGE.row_member, members));
    }

    fn first_column(&self) -> usize {
        1 + self.graph.instance.flips.len()
    }

    fn first_active_row(&self) -> usize {
        self.potentials.len()
    }

    fn batch_of<'r>(&self, rows: impl Iterator<Item = (&'r Row, (f64, f64))>) -> Batch {
        let mut on_columns = Entries::new(self.graph, &self.columns);
        let (mut batch, mut entries) = (Batch::default(), Vec::new());
        let first = self.first_column() as u32;
        for (row, (lower, upper)) in rows {
            let shift = shift(self.graph, row);
            entries.push((0, row.bound as f64 - shift));
            if !bounds_crossings(self.graph, row) {
                entries.extend(row.flips.iter().map(|&(flip, a)| (1 + flip, a as f64)));
            }
            on_columns.of(row, |position, entry| entries.push((first + position, entry)));
            batch.push(lower - shift, upper - shift, entries.drain(..));
        }
        batch
    }
}
