//! {0, ½}-cuts, by Gaussian elimination modulo 2.
//!
//! Add up some cuts and the balance of a handle. If the right-hand side is odd, halving and
//! rounding gives a new cut, which is violated when the slacks of the parts and the values of the
//! variables with odd coefficients add up to less than 1.
//!
//! Each part is first given the handle that makes its coefficients even on a heaviest spanning
//! forest of the solution. The other variables are then eliminated, heaviest first, with the
//! tightest and smallest part as the pivot, and every light sum met on the way is kept. This
//! follows Caprara, Fischetti and Letchford (2000) and Koster, Zymolka and Kutschka (2009).

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::bit_matrix::{BitMatrix, add, ones};
use crate::graph::{Arc, Groups, UnionFind};
use crate::model::Monitor;
use crate::solve::branch_cut::point::{LpPoint, TOLERANCE};
use crate::solve::branch_cut::row::{Coefficients, Row};
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::{CHARGE, ZERO_HALF};
use crate::solve::work::{Meter, work};

/// A sum is wanted if it weighs less than this.
const LIMIT: f64 = 1.0 - 2.0 * ZERO_HALF.min_violation;

/// The parities of some cuts on the variables that are not at a bound.
pub struct Mod2System<'a> {
    graph: &'a TerminalGraph<'a>,
    point: &'a LpPoint,
    /// The cuts with their slacks, the best to use first.
    parts: Vec<(&'a Row, f64)>,
    /// The paths of the solution, both ways round if they are edges.
    paths: Vec<Arc>,
    /// The value of each path, then the distance of each flip from its nearer bound.
    values: Vec<f64>,
    /// For each path and then each flip, the parts in which it has an odd coefficient.
    odd: BitMatrix,
    /// The parts whose bound is odd, once each flip is measured from its nearer bound.
    odd_bounds: Vec<u64>,
}

impl<'a> Mod2System<'a> {
    pub fn new(
        graph: &'a TerminalGraph<'a>,
        point: &'a LpPoint,
        mut parts: Vec<(&'a Row, f64)>,
    ) -> Self {
        parts.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.members.len().cmp(&b.0.members.len())));
        let (mut paths, mut values) = (point.columns.clone(), point.values.clone());
        if graph.instance.undirected {
            paths.extend(point.columns.iter().map(|edge| edge.reversed()));
            values = values.repeat(2).into_iter().map(|value| value / 2.0).collect();
        }
        // Unused columns only complete the forest. They extend a handle over the terminals that the
        // LP would otherwise move to.
        let mut trees = UnionFind::new(graph.terminal_count);
        paths.iter().for_each(|path| _ = trees.union(path.tail, path.head));
        paths.extend(point.unused.iter().filter(|column| trees.union(column.tail, column.head)));
        values.resize(paths.len(), 0.0);
        values.extend(point.flips.iter().map(|&value| value.min(1.0 - value)));
        let mut odd = BitMatrix::new(values.len(), parts.len());
        let mut odd_bounds = BitMatrix::new(1, parts.len());
        let mut coefficients = Coefficients::on_paths(graph, &paths);
        for (index, (row, _)) in parts.iter().enumerate() {
            coefficients.of(row, |path, a| odd.add(path as usize, index, a));
            odd_bounds.add(0, index, row.bound / graph.exits_per_visit());
            for &(flip, a) in &row.flips {
                odd.add(paths.len() + flip as usize, index, a);
                odd_bounds.add(0, index, a * i64::from(point.flips[flip as usize] > 0.5));
            }
        }
        Self { graph, point, parts, paths, values, odd, odd_bounds: odd_bounds.row(0).to_vec() }
    }

    /// Up to `count` cuts that are likely to be violated, the best first. The variables are taken
    /// by their values plus a random part of `noise`.
    pub fn separate(&self, count: usize, noise: f64, rng: &mut Rng, monitor: &Monitor) -> Vec<Row> {
        let graph = self.graph;
        let order = self
            .values
            .iter()
            .enumerate()
            .filter(|&(i, &value)| value > TOLERANCE || i < self.paths.len());
        let mut order: Vec<_> =
            order.map(|(index, value)| (value + noise * rng.f64(), index)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut trees = UnionFind::new(graph.terminal_count);
        let (forest, others): (Vec<_>, Vec<_>) =
            order.into_iter().map(|(_, index)| index).partition(|&index| {
                self.paths.get(index).is_some_and(|path| trees.union(path.tail, path.head))
            });
        let (handles, tree_of) = self.handles(&forest);

        let system = self.system(&others, &handles);
        let mut weights: Vec<_> = others.iter().map(|&index| self.values[index]).collect();
        weights.resize((others.len() + 1).next_multiple_of(64), 0.0);
        weights.extend(self.parts.iter().map(|&(_, slack)| slack.max(0.0)));
        let mut sums = eliminate(system, &weights, others.len());
        // Small cuts keep the LP sparse, and are harder to dodge.
        for (weight, chosen) in &mut sums {
            *weight = (self.size_of(chosen) as f64).sqrt() / (1.0 - *weight);
        }
        sums.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Cuts that share most of their parts with better ones add little but pivots.
        let mut used = vec![false; self.parts.len()];
        let is_novel = |(_, chosen): &(f64, Vec<usize>)| {
            let fresh = chosen.iter().filter(|&&part| !used[part]).count();
            let is_novel = ZERO_HALF.novel_one_part_in * fresh >= chosen.len();
            chosen.iter().for_each(|&part| used[part] |= is_novel);
            is_novel
        };
        let (meter, mut total) = (Meter::new(monitor), 0);
        let has_time = |(_, chosen): &(f64, Vec<usize>)| {
            total += work(CHARGE.zero_half_terminal, chosen.len() * graph.terminal_count);
            total += work(CHARGE.zero_half_member, self.size_of(chosen));
            !meter.should_stop_at(total)
        };
        let sums = sums.into_iter().filter(is_novel).take(count).take_while(has_time);
        let cuts = sums.filter_map(|(_, chosen)| {
            let in_handle = |v: u32| {
                chosen.iter().fold(false, |sum, &part| sum ^ handles.get(v as usize, part))
            };
            let handle = smallest_handle(graph, &tree_of, in_handle);
            let parts: Vec<_> = chosen.iter().map(|&part| self.parts[part].0).collect();
            Row::half_sum(graph, &handle, &parts, |flip| self.point.flips[flip as usize] > 0.5)
        });
        let cuts = cuts.collect();
        meter.settle(total);
        cuts
    }

    /// The members of the `chosen` parts together.
    fn size_of(&self, chosen: &[usize]) -> usize {
        chosen.iter().map(|&part| self.parts[part].0.members.len()).sum()
    }

    /// For each terminal, the parts whose handles hold it, and the root of its tree.
    fn handles(&self, forest: &[usize]) -> (BitMatrix, Vec<u32>) {
        let count = self.graph.terminal_count;
        let ends = forest.iter().flat_map(|&i| [(self.paths[i].tail, i), (self.paths[i].head, i)]);
        let around = Groups::new(count, ends);
        let mut handles = BitMatrix::new(count, self.parts.len());
        let mut tree_of = vec![u32::MAX; count];
        let (mut stack, mut parent_row) = (Vec::new(), Vec::new());
        for root in self.graph.terminals() {
            stack.extend((tree_of[root as usize] == u32::MAX).then_some(root));
            while let Some(parent) = stack.pop() {
                tree_of[parent as usize] = root;
                handles.row(parent as usize).clone_into(&mut parent_row);
                for &index in &around[parent] {
                    let child = self.paths[index].other(parent);
                    if tree_of[child as usize] == u32::MAX {
                        add(handles.row_mut(child as usize), &parent_row);
                        add(handles.row_mut(child as usize), self.odd.row(index));
                        stack.push(child);
                    }
                }
            }
        }
        (handles, tree_of)
    }

    /// A row for each part with its handle: the parity of each of the `variables`, then of the
    /// bound, then from the next word on a bit for the part itself.
    fn system(&self, variables: &[usize], handles: &BitMatrix) -> BitMatrix {
        let (bound, first_part) = (variables.len(), (variables.len() + 1).next_multiple_of(64));
        let mut system = BitMatrix::new(self.parts.len(), first_part + self.parts.len());
        let mut column = Vec::new();
        for (place, &index) in variables.iter().enumerate() {
            self.odd.row(index).clone_into(&mut column);
            for end in self.paths.get(index).into_iter().flat_map(|path| [path.tail, path.head]) {
                add(&mut column, handles.row(end as usize));
            }
            ones(&column).for_each(|part| system.add(part, place, 1));
        }
        column.clone_from(&self.odd_bounds);
        for terminal in self.graph.terminals().filter(|&v| self.graph.instance.is_odd(v)) {
            add(&mut column, handles.row(terminal as usize));
        }
        ones(&column).for_each(|part| system.add(part, bound, 1));
        (0..self.parts.len()).for_each(|part| system.add(part, first_part + part, 1));
        system
    }
}

/// The sums of rows with an odd `bound` that weigh less than [`LIMIT`], as their weight and parts.
fn eliminate(mut system: BitMatrix, weights: &[f64], bound: usize) -> Vec<(f64, Vec<usize>)> {
    let part_words = (bound + 1).div_ceil(64);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut inspect = |system: &BitMatrix, row: usize| {
        let words = system.row(row);
        let part_count: u32 = words[part_words..].iter().map(|word| word.count_ones()).sum();
        if !system.get(row, bound) || part_count as usize > ZERO_HALF.max_parts {
            return;
        }
        let light = |sum: f64, bit: usize| Some(sum + weights[bit]).filter(|&sum| sum < LIMIT);
        if let Some(weight) = ones(words).try_fold(0.0, light) {
            let parts: Vec<_> = ones(&words[part_words..]).collect();
            if seen.insert(parts.clone()) {
                found.push((weight, parts));
            }
        }
    };
    let mut rows: Vec<_> = (0..weights.len() - 64 * part_words).collect();
    rows.iter().for_each(|&row| inspect(&system, row));
    let mut pivot_row = Vec::new();
    for column in 0..bound {
        let Some(place) = rows.iter().position(|&row| system.get(row, column)) else { continue };
        system.row(rows.remove(place)).clone_into(&mut pivot_row);
        for &row in &rows[place..] {
            if system.get(row, column) {
                add(system.row_mut(row), &pivot_row);
                inspect(&system, row);
            }
        }
    }
    found
}

/// The handle, with the part in each tree of the forest exchanged for the rest if that is smaller.
fn smallest_handle(
    graph: &TerminalGraph,
    tree_of: &[u32],
    in_handle: impl Fn(u32) -> bool,
) -> Vec<u32> {
    let inside: Vec<_> = graph.terminals().map(in_handle).collect();
    let mut lead = vec![0; inside.len()];
    for (&tree, &inside) in tree_of.iter().zip(&inside) {
        lead[tree as usize] += if inside { 1 } else { -1 };
    }
    let stays = |v: &u32| inside[*v as usize] != (lead[tree_of[*v as usize] as usize] > 0);
    graph.terminals().filter(stays).collect()
}
