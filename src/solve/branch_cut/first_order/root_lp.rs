//! The root LP with plain cuts only, in the form that suits a first-order method.
//!
//! A cut here bounds the travel across a set in both directions together. By the balances that is
//! the same as bounding its exits, but it involves no flips, and a path and its reverse are in the
//! same cuts, so the two are kept as a pair.

use std::sync::Arc as Shared;

use rustc_hash::FxHashMap;

use crate::graph::{Arc, Groups};
use crate::solve::branch_cut::point::LpPoint;
use crate::solve::branch_cut::row::Row;
use crate::solve::branch_cut::snapshot::Snapshot;
use crate::solve::branch_cut::terminal_graph::TerminalGraph;

/// The cheapest known columns between two terminals: from the lower to the higher, and back.
#[derive(Clone, Copy, Debug)]
pub struct ColumnPair {
    pub ends: [u32; 2],
    pub costs: [Option<i64>; 2],
    pub values: [f32; 2],
}

impl ColumnPair {
    /// Its columns with their values.
    pub fn columns(self) -> impl Iterator<Item = (Arc, f32)> + Clone {
        (0..2).filter_map(move |direction| {
            let (tail, head) = (self.ends[direction], self.ends[1 - direction]);
            Some((Arc { tail, head, cost: self.costs[direction]? }, self.values[direction]))
        })
    }
}

#[derive(Clone, Debug)]
pub struct Cut {
    pub row: Shared<Row>,
    /// How often its set has to be crossed.
    pub need: f32,
    pub multiplier: f32,
    pub slack: f32,
    fingerprint: u64,
}

impl Cut {
    pub fn is_odd(&self) -> bool {
        self.need == 1.0
    }
}

/// The LP with an approximate solution, primal and dual.
pub struct RootLp<'a> {
    pub graph: &'a TerminalGraph<'a>,
    pub pairs: Vec<ColumnPair>,
    pub cuts: Vec<Cut>,
    /// How many halves of each flip are made.
    pub half_flips: Vec<f32>,
    pub prices: Vec<f64>,
    pair_between: FxHashMap<[u32; 2], usize>,
    /// The position of the cut with each fingerprint.
    positions: FxHashMap<u64, usize>,
}

impl<'a> RootLp<'a> {
    pub fn new(graph: &'a TerminalGraph<'a>, first: &Snapshot, prices: &[f64]) -> Self {
        let mut prices = prices.to_vec();
        prices.resize(graph.terminal_count, 0.0);
        let mut lp = Self {
            graph,
            pairs: Vec::new(),
            cuts: Vec::new(),
            half_flips: vec![1.0; graph.instance.flips.len()],
            prices,
            pair_between: FxHashMap::default(),
            positions: FxHashMap::default(),
        };
        lp.add_columns(first.columns.iter().map(|&(column, _)| column));
        first
            .rows
            .iter()
            .for_each(|(active, _)| lp.add_cut(active.row.clone()).multiplier += active.multiplier);
        lp
    }

    pub fn columns(&self) -> impl Iterator<Item = (Arc, f32)> + Clone {
        self.pairs.iter().flat_map(|pair| pair.columns())
    }

    /// Whether there is a column with these ends that costs no more.
    pub fn has_column(&self, column: &Arc) -> bool {
        let (ends, direction) = place(column);
        let cost = self.pair_between.get(&ends).and_then(|&pair| self.pairs[pair].costs[direction]);
        cost.is_some_and(|cost| cost <= column.cost)
    }

    pub fn add_columns(&mut self, columns: impl IntoIterator<Item = Arc>) {
        for column in columns {
            let (ends, direction) = place(&column);
            let pair = *self.pair_between.entry(ends).or_insert_with(|| {
                self.pairs.push(ColumnPair { ends, costs: [None; 2], values: [0.0; 2] });
                self.pairs.len() - 1
            });
            let cost = &mut self.pairs[pair].costs[direction];
            *cost = Some(cost.map_or(column.cost, |cost| cost.min(column.cost)));
        }
    }

    /// The cut of a plain row, which is added if it is new.
    pub fn add_cut(&mut self, row: Shared<Row>) -> &mut Cut {
        let (instance, fingerprint) = (self.graph.instance, row.fingerprint());
        let position = *self.positions.entry(fingerprint).or_insert_with(|| {
            let supply: i64 = row.terminals().map(|v| i64::from(instance.supply[v as usize])).sum();
            let need = if instance.undirected { row.bound } else { 2 * row.bound - supply } as f32;
            self.cuts.push(Cut { row, need, multiplier: 0.0, slack: 0.0, fingerprint });
            self.cuts.len() - 1
        });
        &mut self.cuts[position]
    }

    /// Drops the cuts that have no multiplier and more slack than this.
    pub fn drop_idle_cuts(&mut self, slack: f32) {
        self.cuts.retain(|cut| cut.multiplier > 0.0 || cut.slack <= slack);
        self.positions = self.cuts.iter().map(|cut| cut.fingerprint).zip(0..).collect();
    }

    /// The cuts that each pair of columns crosses.
    pub fn crossed(&self) -> Groups<u32> {
        let ends =
            (0..).zip(&self.pairs).flat_map(|(position, &ColumnPair { ends: [u, v], .. })| {
                [(u, (position, v)), (v, (position, u))]
            });
        let around = Groups::new(self.graph.terminal_count, ends);
        let (mut last_cut, mut crossings) = (vec![u32::MAX; around.key_count()], Vec::new());
        for (index, cut) in (0..).zip(&self.cuts) {
            cut.row.terminals().for_each(|terminal| last_cut[terminal as usize] = index);
            let incident = cut.row.terminals().flat_map(|terminal| &around[terminal]);
            let leaving = incident.filter(|&&(_, other)| last_cut[other as usize] != index);
            crossings.extend(leaving.map(|&(pair, _)| (pair, index)));
        }
        Groups::new(self.pairs.len(), crossings.iter().copied())
    }

    /// The solution without the values below `least`, and with the others times `scale`.
    pub fn point(&self, least: f32, scale: f32) -> LpPoint {
        let used = self.columns().filter(|&(_, value)| value > least);
        let (columns, values) = used.map(|(arc, value)| (arc, f64::from(scale * value))).unzip();
        let flips = self.half_flips.iter().map(|&halves| f64::from(halves) / 2.0).collect();
        LpPoint { columns, values, flips, unused: Vec::new() }
    }
}

/// The ends of a column's pair, and which of the two it is.
fn place(column: &Arc) -> ([u32; 2], usize) {
    let Arc { tail, head, .. } = *column;
    ([tail.min(head), tail.max(head)], usize::from(tail > head))
}
