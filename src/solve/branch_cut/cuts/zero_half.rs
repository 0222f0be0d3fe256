//! {0, ½}-cuts, by Gaussian elimination modulo 2.
//!
//! Add up some cuts and the balance of a handle. If the right-hand side is odd, halving and
//! rounding gives a new cut, which is violated when the slacks of the parts and the values of the
//! variables with odd coefficients add up to less than 1.
//!
//! Each part is first given the handle that makes its coefficients even on a heaviest spanning
//! forest of the solution. The other variables are then eliminated, heaviest first, with the
//! tightest and best part as the pivot, and every light sum met on the way is kept. This
//! follows Caprara, Fischetti and Letchford (2000) and Koster, Zymolka and Kutschka (2009).

use std::ops::Range;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::bit_matrix::{BitMatrix, add, ones};
use crate::graph::{Arc, Forest, Groups, NONE, UnionFind, keep_odd};
use crate::model::Monitor;
use crate::solve::branch_cut::point::{LpPoint, TOLERANCE};
use crate::solve::branch_cut::row::{Coefficients, Family, Row, within};
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::{CHARGE, WORK, ZERO_HALF};
use crate::solve::work::work;

/// A sum is wanted if it weighs less than this.
const LIMIT: f64 = 1.0 - 2.0 * ZERO_HALF.min_violation;

/// A cut that may go into a sum.
struct Part<'a> {
    row: &'a Row,
    slack: f64,
    /// About what the LP would pay to give it an odd slack.
    width: f64,
    /// Where its variables with odd coefficients are listed.
    odd: Range<usize>,
    /// Once each flip is measured from its nearer bound.
    has_odd_bound: bool,
}

/// The parities of some cuts on the variables that are not at a bound.
pub struct Mod2System<'a> {
    graph: &'a TerminalGraph<'a>,
    point: &'a LpPoint,
    /// The best to use first.
    parts: Vec<Part<'a>>,
    /// The paths of the solution, both ways round if they are edges.
    paths: Vec<Arc>,
    /// The value of each path, then the distance of each flip from its nearer bound.
    values: Vec<f64>,
    odd: Vec<u32>,
    /// The work so far.
    pub work: u64,
}

impl<'a> Mod2System<'a> {
    /// The `rows` come with their slacks.
    pub fn new(
        graph: &'a TerminalGraph<'a>,
        point: &'a LpPoint,
        rows: Vec<(&'a Row, f64)>,
    ) -> Self {
        let (mut paths, mut values) = (point.columns.clone(), point.values.clone());
        if graph.instance.undirected {
            paths.extend(point.columns.iter().map(|edge| edge.reversed()));
            values = values.repeat(2).into_iter().map(|value| value / 2.0).collect();
        }
        let mean =
            paths.iter().map(|path| path.cost as f64).sum::<f64>() / (1 + paths.len()) as f64;
        // Unused columns only complete the forest. They extend a handle over the terminals that the
        // LP would otherwise move to.
        let mut trees = UnionFind::new(graph.terminal_count);
        paths.iter().for_each(|path| _ = trees.union(path.tail, path.head));
        paths.extend(point.unused.iter().filter(|column| trees.union(column.tail, column.head)));
        values.resize(paths.len(), 0.0);
        values.extend(point.flips.iter().map(|&value| value.min(1.0 - value)));

        let (mut odd, mut coefficients) = (Vec::new(), Coefficients::on_paths(graph, &paths));
        let parts = rows.into_iter().map(|(row, slack)| {
            let (first, mut shortest) = (odd.len(), None);
            coefficients.of(row, |path, a| {
                odd.extend((a & 1 == 1).then_some(path));
                shortest = Some(paths[path as usize].cost.min(shortest.unwrap_or(i64::MAX)));
            });
            let mut bound = row.bound / graph.exits_per_visit();
            for &(flip, _) in row.flips.iter().filter(|&(_, a)| a & 1 == 1) {
                odd.push(paths.len() as u32 + flip);
                bound += i64::from(point.flips[flip as usize] > 0.5);
            }
            let width = shortest.unwrap_or(0) as f64 * row.least_odd_slack() as f64;
            let width = 1.0 + width + ZERO_HALF.least_width * mean;
            Part { row, slack, width, odd: first..odd.len(), has_odd_bound: bound & 1 == 1 }
        });
        let mut parts: Vec<_> = parts.collect();
        parts.sort_by(|a, b| {
            a.slack.total_cmp(&b.slack).then_with(|| burden([a]).total_cmp(&burden([b])))
        });
        let work = work(WORK.zero_half_part, parts.len());
        Self { graph, point, parts, paths, values, odd, work }
    }

    /// Cuts that are likely to be violated, from the best `count` sums. The variables are taken
    /// by their values plus a random part of `noise`.
    pub fn separate(
        &mut self,
        count: usize,
        noise: f64,
        rng: &mut Rng,
        monitor: &Monitor,
    ) -> Vec<Row> {
        let (graph, is_path) = (self.graph, |&variable: &usize| variable < self.paths.len());
        let order = (0..self.values.len()).filter(|i| is_path(i) || self.values[*i] > TOLERANCE);
        let mut order: Vec<_> = order.map(|i| (self.values[i] + noise * rng.f64(), i)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let order = order.into_iter().map(|(_, variable)| variable);
        let forest =
            Forest::new(graph.terminal_count, &self.paths, order.clone().filter(is_path), 0);
        let others: Vec<_> =
            order.filter(|&i| forest.below.get(i).is_none_or(|&top| top == NONE)).collect();
        if (graph.terminal_count + self.parts.len()) * others.len() > ZERO_HALF.max_table {
            return Vec::new();
        }
        let system = self.system(&others, &forest);
        let weights: Vec<_> = others.iter().map(|&variable| self.values[variable]).collect();
        let mut sums = self.eliminate(system, &weights);
        for (weight, chosen) in &mut sums {
            *weight = burden(self.parts_of(chosen)) / (1.0 - *weight);
        }
        sums.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Cuts that share most of their parts with better ones add little but pivots.
        let mut used = vec![false; self.parts.len()];
        let is_novel = |(_, chosen): &(f64, Vec<u32>)| {
            let fresh = chosen.iter().filter(|&&part| !used[part as usize]).count();
            let is_novel = ZERO_HALF.novel_one_part_in * fresh >= chosen.len();
            chosen.iter().for_each(|&part| used[part as usize] |= is_novel);
            is_novel
        };
        let sums = sums.into_iter().filter(is_novel).take(count).map(|(_, chosen)| chosen);
        let cuts = self.cuts(sums.take_while(|_| !monitor.should_stop()), &forest, monitor);
        let fits = within(ZERO_HALF.members_per_terminal * graph.terminal_count);
        cuts.take(ZERO_HALF.cuts_per_sum * count).take_while(fits).collect()
    }

    fn parts_of(&self, chosen: &[u32]) -> impl Iterator<Item = &Part<'a>> + Clone {
        chosen.iter().map(|&part| &self.parts[part as usize])
    }

    /// The cuts of the `sums`. The forest's handle lies across the widest place where the solution is
    /// broken, but a necklace is often broken in many, and gets a handle across each.
    fn cuts(
        &self,
        sums: impl Iterator<Item = Vec<u32>>,
        forest: &Forest,
        monitor: &Monitor,
    ) -> impl Iterator<Item = Row> {
        let (graph, unused, mut index) = (self.graph, &self.point.unused, None);
        sums.flat_map(move |chosen| {
            let rows: Vec<_> = self.parts_of(&chosen).map(|part| part.row).collect();
            let odd = self.parts_of(&chosen).flat_map(|part| &self.odd[part.odd.clone()]);
            let odd = odd.map(|&variable| variable as usize);
            let mut handles = vec![forest.side(odd.clone())];
            if rows.iter().any(|row| row.family == Family::Necklace) {
                let (around, coefficients) = index.get_or_insert_with(|| {
                    (
                        Groups::incidence(graph.terminal_count, unused),
                        Coefficients::on_paths(graph, unused),
                    )
                });
                let mut crossing: Vec<_> =
                    handles[0].iter().flat_map(|&v| &around[v]).copied().collect();
                for row in &rows {
                    coefficients
                        .of(row, |column, a| crossing.extend((a & 1 == 1).then_some(column)));
                }
                keep_odd(&mut crossing);
                let cycle = crossing
                    .first()
                    .into_iter()
                    .flat_map(|&next| forest.cycle(unused[next as usize]));
                let mut breaks: Vec<_> = cycle.filter(|&path| self.values[path] == 0.0).collect();
                breaks.sort_unstable();
                let widest = breaks.into_iter().rev().take(ZERO_HALF.extra_handles);
                handles.extend(widest.map(|path| forest.side(odd.clone().chain([path]))));
            }
            let size: usize = rows.iter().map(|row| row.members.len()).sum();
            handles.into_iter().filter_map(move |handle| {
                monitor.charge(work(CHARGE.zero_half_member, size + handle.len()));
                Row::half_sum(graph, &handle, &rows, |flip| self.point.flips[flip as usize] > 0.5)
            })
        })
    }

    /// A row for each part with its handle: the parity of each of the `variables`, and then of the bound.
    fn system(&mut self, variables: &[usize], forest: &Forest) -> BitMatrix {
        let (bound, place) =
            (variables.len(), |terminal: u32| forest.places[terminal as usize] as usize);
        // What a handle changes by holding the subtree at each place.
        let mut subtrees = BitMatrix::new(self.graph.terminal_count, bound + 1);
        let mut columns = vec![None; self.values.len()];
        for (column, &variable) in variables.iter().enumerate() {
            columns[variable] = Some(column);
            let ends = self.paths.get(variable).into_iter().flat_map(|path| [path.tail, path.head]);
            ends.for_each(|end| subtrees.toggle(place(end), column));
        }
        let odd = self.graph.terminals().filter(|&terminal| self.graph.instance.is_odd(terminal));
        odd.for_each(|terminal| subtrees.toggle(place(terminal), bound));
        forest.upwards().for_each(|(child, parent)| subtrees.add_row(child, parent, 0));
        let mut system = BitMatrix::new(self.parts.len(), bound + 1);
        for (part, Part { odd, has_odd_bound, .. }) in self.parts.iter().enumerate() {
            for variable in self.odd[odd.clone()].iter().map(|&variable| variable as usize) {
                match (columns[variable], forest.below.get(variable)) {
                    (Some(column), _) => system.toggle(part, column),
                    (None, Some(&top)) => add(system.row_mut(part), subtrees.row(top as usize)),
                    (None, None) => {}
                }
            }
            if *has_odd_bound {
                system.toggle(part, bound);
            }
        }
        let rows = self.graph.terminal_count + self.odd.len();
        self.work += work(WORK.zero_half_row + system.width as u64, rows);
        system
    }

    /// The sums of rows with an odd bound that weigh less than [`LIMIT`], as their weight and parts,
    /// given the `weights` of the variables.
    fn eliminate(&mut self, mut system: BitMatrix, weights: &[f64]) -> Vec<(f64, Vec<u32>)> {
        let bound = weights.len();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        // Keeps a light sum, and returns its first variable.
        let mut inspect = |system: &BitMatrix, row: usize, parts: &[u32]| {
            let mut variables =
                ones(system.row(row)).take_while(|&column| column < bound).peekable();
            let first = variables.peek().copied();
            if system.get(row, bound) && parts.len() <= ZERO_HALF.max_parts {
                let slacks = parts.iter().map(|&part| self.parts[part as usize].slack.max(0.0));
                let light = |sum: f64, weight: f64| Some(sum + weight).filter(|&sum| sum < LIMIT);
                let weight =
                    variables.map(|column| weights[column]).chain(slacks).try_fold(0.0, light);
                let is_new = |_: &f64| seen.insert(parts.to_vec());
                found.extend(weight.filter(is_new).map(|weight| (weight, parts.to_vec())));
            }
            first
        };
        let mut sums: Vec<_> = (0..self.parts.len() as u32).map(|part| vec![part]).collect();
        // The rows that begin with each variable.
        let mut waiting = vec![Vec::new(); bound];
        for (row, parts) in sums.iter().enumerate() {
            inspect(&system, row, parts).inspect(|&first| waiting[first].push(row));
        }
        for column in 0..bound {
            let mut rows = std::mem::take(&mut waiting[column]);
            rows.sort_unstable();
            let Some((&pivot, rows)) = rows.split_first() else { continue };
            let added = std::mem::take(&mut sums[pivot]);
            for &row in rows {
                system.add_row(pivot, row, column);
                sums[row].extend(&added);
                keep_odd(&mut sums[row]);
                if sums[row].len() <= 2 * ZERO_HALF.max_parts {
                    inspect(&system, row, &sums[row]).inspect(|&first| waiting[first].push(row));
                }
            }
            self.work += work(4 * WORK.zero_half_row + system.width as u64, rows.len());
        }
        found
    }
}

/// What speaks against a sum of these parts: small cuts keep the LP sparse, and wide ones are hard to dodge.
fn burden<'a, 'r: 'a>(parts: impl IntoIterator<Item = &'a Part<'r>>) -> f64 {
    let add = |(size, width): (usize, f64), part: &Part| {
        (size + part.row.members.len(), width.min(part.width))
    };
    let (size, width) = parts.into_iter().fold((0, f64::MAX), add);
    (size as f64).sqrt() / width
}
