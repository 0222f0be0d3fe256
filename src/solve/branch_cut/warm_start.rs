//! Carries the root of one branch-and-cut into the next, whose instance has some vertices split.

use std::collections::VecDeque;
use std::sync::Arc as Shared;

use rustc_hash::FxHashMap;

use super::contraction::{Contraction, Skeleton};
use super::pricing_graph::PricingGraph;
use super::row::Row;
use super::snapshot::{ActiveRow, RootState, Snapshot};
use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Groups, NONE};
use crate::lp::Place;
use crate::model::Monitor;
use crate::solve::tuning::REFINEMENT;

/// What a vertex is known by from one instance to the next.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub own: u32,
    /// That of the vertex which it was part of before that was split.
    pub parent: u32,
}

/// A root, with enough of its instance to interpret it.
pub struct WarmStart {
    terminals: FxHashMap<u32, u32>,
    skeleton: Skeleton,
    root: RootState,
    pool: Vec<Shared<Row>>,
}

impl WarmStart {
    /// The instance must not be undirected, and nor must the next.
    pub fn new(
        graph: &TerminalGraph,
        names: &[Name],
        root: RootState,
        pool: Vec<Shared<Row>>,
    ) -> Self {
        Self {
            terminals: graph.terminals().map(|v| (names[v as usize].own, v)).collect(),
            skeleton: Skeleton::of(graph),
            root,
            pool,
        }
    }

    pub fn first_order_rounds(&self) -> Option<usize> {
        self.root.first_order_rounds
    }

    /// Adds the old rows and columns to the `first` LP of a new instance, and gives it the old
    /// basis if there is one that fits. Returns the prices, and the rows of the pool.
    pub fn carry(
        &self,
        graph: &TerminalGraph,
        pricing_graph: &PricingGraph,
        names: &[Name],
        first: &mut Snapshot,
        monitor: &Monitor,
    ) -> Option<(Vec<f64>, Vec<Shared<Row>>)> {
        let images = self.images(graph, names)?;
        let map = Contraction::new(&self.skeleton, graph, &images);
        let (old, mut carried) = (&self.root.snapshot, FxHashMap::default());
        let mut carry = |row: &Shared<Row>| {
            let new = carried.entry(Shared::as_ptr(row)).or_insert_with(|| map.row(graph, row));
            new.clone()
        };
        let rows = old.rows.iter().filter(|(active, _)| !active.is_branch);
        let rows = rows.filter_map(|(active, place)| {
            Some((ActiveRow::priced(carry(&active.row)?, active.multiplier), *place))
        });
        let mut rows: Vec<_> = rows.collect();
        let pool = self.pool.iter().filter_map(carry).collect();

        let mut same = vec![NONE; self.root.prices.len()];
        for terminal in graph.terminals() {
            let old = self.terminals.get(&names[terminal as usize].own);
            old.inspect(|&&old| same[old as usize] = terminal);
        }
        let wanted = old.columns.iter().map(|&(column, place)| {
            (
                Arc {
                    tail: same[column.tail as usize],
                    head: same[column.head as usize],
                    ..column
                },
                place,
            )
        });
        let wanted: Vec<_> =
            wanted.filter(|(column, _)| column.tail.max(column.head) != NONE).collect();
        let mut columns = pricing_graph.confirm(graph, &wanted, monitor);

        let prices: Vec<_> = images.iter().map(|&old| self.root.prices[old as usize]).collect();
        let is_alike = 100 * graph.terminal_count < REFINEMENT.max_growth_percent * same.len();
        if self.root.first_order_rounds.is_none() && is_alike {
            first.potentials = prices[..].into();
            first.columns.iter_mut().for_each(|(_, place)| *place = Place::AtLower);
            first.balances.fill(Place::Basic);
            for (&new, &place) in same.iter().zip(&old.balances).filter(|&(&new, _)| new != NONE) {
                first.balances[new as usize] = place;
            }
            first.flips.fill(Place::AtLower);
            for (&(new, is_opposite), &place) in map.flips.iter().zip(&old.flips) {
                first.flips.get_mut(new as usize).into_iter().for_each(|new| {
                    *new = match place {
                        Place::AtLower if is_opposite => Place::AtUpper,
                        Place::AtUpper if is_opposite => Place::AtLower,
                        place => place,
                    }
                });
            }
        } else {
            columns.iter_mut().for_each(|(_, place)| *place = Place::AtLower);
            rows.iter_mut().for_each(|(_, place)| *place = Place::Basic);
        }
        first.rows.append(&mut rows);
        first.add_columns(columns);
        Some((prices, pool))
    }

    /// The image of each terminal: itself, or what it was part of, or else that of the nearest
    /// vertex that has one, if possible in its own component.
    fn images(&self, graph: &TerminalGraph, names: &[Name]) -> Option<Vec<u32>> {
        let instance = graph.instance;
        let known =
            |name: &Name| self.terminals.get(&name.own).or(self.terminals.get(&name.parent));
        let mut images: Vec<_> =
            names.iter().map(|name| known(name).copied().unwrap_or(NONE)).collect();
        let mut parents = FxHashMap::default();
        let siblings = instance.vertices().map(|vertex| {
            let head = *parents.entry(names[vertex as usize].parent).or_insert(vertex);
            Arc { tail: vertex, head, cost: 0 }
        });
        let siblings: Vec<_> = siblings.collect();
        let family = Groups::new(names.len(), siblings.iter().map(|arc| (arc.head, arc.tail)));
        let ends = instance
            .arcs
            .iter()
            .chain(&instance.flips)
            .flat_map(|a| [(a.tail, a.head), (a.head, a.tail)]);
        let neighbours = Groups::new(names.len(), ends);
        for may_cross in [false, true] {
            let mut queue: VecDeque<_> =
                instance.vertices().filter(|&v| images[v as usize] != NONE).collect();
            while let Some(vertex) = queue.pop_front() {
                let component = instance.component[vertex as usize];
                let is_open = |&&other: &&u32| {
                    may_cross
                        || (component != NONE && instance.component[other as usize] == component)
                };
                let next = neighbours[vertex].iter().filter(is_open).chain([&vertex]);
                for &other in next.flat_map(|&other| &family[siblings[other as usize].head]) {
                    if images[other as usize] == NONE {
                        images[other as usize] = images[vertex as usize];
                        queue.push_back(other);
                    }
                }
            }
        }
        images.truncate(graph.terminal_count);
        (!images.contains(&NONE)).then_some(images)
    }
}
