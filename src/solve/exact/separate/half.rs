//! {0, ½}-cuts, by Gaussian elimination modulo 2.
//!
//! Add up the bounds of some sets and the balance of a handle. If the right-hand side is odd,
//! halving and rounding gives a cut, which is violated when the slacks of the sets and the values
//! of the variables with odd coefficients add up to less than 1.
//!
//! Each set is first given the handle that makes its coefficients even on a heaviest spanning
//! forest of the solution. The other variables are then eliminated, heaviest first, with the
//! tightest set as the pivot, and every light sum met on the way is kept. This follows Caprara,
//! Fischetti and Letchford (2000) and Koster, Zymolka and Kutschka (2009).

use rustc_hash::FxHashSet;

use super::MIN_VIOLATION;
use crate::graph::{Groups, UnionFind};
use crate::solve::exact::frame::Frame;
use crate::solve::exact::master::{Point, TOLERANCE};
use crate::solve::exact::row::Row;

const LIMIT: f64 = 1.0 - 8.0 * MIN_VIOLATION;

/// A set whose exits are at or near their lower bound.
#[derive(Clone, Debug)]
pub struct TightSet {
    pub terminals: Vec<u32>,
    /// The least exits in one direction.
    pub least: i64,
    pub slack: f64,
}

/// A table of bits.
struct Bits {
    words: Vec<u64>,
    width: usize,
}

impl Bits {
    fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64);
        Self { words: vec![0; rows * width], width }
    }

    fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    fn get(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + column / 64] >> (column % 64) & 1 == 1
    }

    fn toggle(&mut self, row: usize, column: usize) {
        self.words[row * self.width + column / 64] ^= 1 << (column % 64);
    }
}

fn add(sum: &mut [u64], words: impl IntoIterator<Item = u64>) {
    sum.iter_mut().zip(words).for_each(|(sum, word)| *sum ^= word);
}

/// The positions of the set bits.
fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(index, word)| {
        let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        rest.take_while(|&word| word != 0).map(move |word| 64 * index + word.trailing_zeros() as usize)
    })
}

/// Something with a positive value, whose coefficient is better even.
#[derive(Clone, Copy)]
struct Variable {
    tail: usize,
    head: usize,
    value: f64,
    is_flip: bool,
}

/// Up to `count` violated cuts, the most violated first.
pub fn separate(frame: &Frame, point: &Point, mut sets: Vec<TightSet>, count: usize) -> Vec<Row> {
    sets.sort_by(|a, b| (a.slack.total_cmp(&b.slack)).then(a.terminals.len().cmp(&b.terminals.len())));
    let mut inside = Bits::new(frame.terminal_count, sets.len());
    for (index, set) in sets.iter().enumerate() {
        set.terminals.iter().for_each(|&terminal| inside.toggle(terminal as usize, index));
    }
    let (forest, others) = variables(frame, point);
    let (handles, tree_of) = handles(frame, &inside, &forest);

    // A row of the system has the parity of each variable, then of the bound, then its sets.
    let (bound, first_set) = (others.len(), (others.len() + 1).next_multiple_of(64));
    let mut system = Bits::new(sets.len(), first_set + sets.len());
    for (column, variable) in others.iter().enumerate() {
        let (tail, head) = (variable.tail, variable.head);
        let parities = (0..inside.width).map(|word| {
            let (from, to) = (inside.row(tail)[word], inside.row(head)[word]);
            let crossed = handles.row(tail)[word] ^ handles.row(head)[word];
            if variable.is_flip { from ^ to } else { from & !to ^ crossed }
        });
        ones(parities).for_each(|set| system.toggle(set, column));
    }
    let mut odd_bounds = vec![0; inside.width];
    for terminal in frame.terminals().filter(|&terminal| frame.instance.is_odd(terminal)) {
        add(&mut odd_bounds, handles.row(terminal as usize).iter().copied());
    }
    let made = |flip: u32| point.flips[flip as usize] > 0.5;
    for (_, flip) in (0..).zip(&frame.instance.flips).filter(|&(position, _)| made(position)) {
        add(&mut odd_bounds, inside.row(flip.tail as usize).iter().copied());
        add(&mut odd_bounds, inside.row(flip.head as usize).iter().copied());
    }
    ones(odd_bounds).for_each(|set| system.toggle(set, bound));
    for (index, set) in sets.iter().enumerate() {
        system.toggle(index, first_set + index);
        if set.least & 1 == 1 {
            system.toggle(index, bound);
        }
    }

    let mut weights: Vec<_> = others.iter().map(|variable| variable.value).collect();
    weights.resize(first_set, 0.0);
    weights.extend(sets.iter().map(|set| set.slack.max(0.0)));
    let mut sums = eliminate(system, &weights, bound);
    sums.sort_by(|a, b| a.0.total_cmp(&b.0));
    sums.truncate(count);
    let cuts = sums.into_iter().map(|(_, chosen)| {
        let in_handle = |v: u32| chosen.iter().fold(false, |sum, &set| sum ^ handles.get(v as usize, set));
        let handle = smallest_handle(frame, &tree_of, in_handle);
        let chosen = chosen.iter().map(|&set| (&sets[set].terminals[..], sets[set].least));
        Row::half_sum(frame, &handle, chosen, made)
    });
    cuts.collect()
}

/// A heaviest spanning forest of the columns, and the other variables, heaviest first.
fn variables(frame: &Frame, point: &Point) -> (Vec<Variable>, Vec<Variable>) {
    let variable = |tail: u32, head: u32, value, is_flip| Variable {
        tail: tail as usize,
        head: head as usize,
        value,
        is_flip,
    };
    let mut all = Vec::new();
    for (tail, head, value) in point.edges() {
        if frame.instance.undirected {
            all.extend([variable(tail, head, value / 2.0, false), variable(head, tail, value / 2.0, false)]);
        } else {
            all.push(variable(tail, head, value, false));
        }
    }
    for (flip, &value) in frame.instance.flips.iter().zip(&point.flips) {
        let value = value.min(1.0 - value);
        all.extend((value > TOLERANCE).then(|| variable(flip.tail, flip.head, value, true)));
    }
    all.sort_by(|a, b| b.value.total_cmp(&a.value));
    let mut trees = UnionFind::new(frame.terminal_count);
    all.into_iter().partition(|v| !v.is_flip && trees.union(v.tail as u32, v.head as u32))
}

/// For each terminal, the sets whose handles hold it, and the root of its tree.
fn handles(frame: &Frame, inside: &Bits, forest: &[Variable]) -> (Bits, Vec<u32>) {
    let ends = forest.iter().flat_map(|arc| [(arc.tail as u32, arc), (arc.head as u32, arc)]);
    let around = Groups::new(frame.terminal_count, ends);
    let mut handles = Bits::new(frame.terminal_count, 64 * inside.width);
    let mut tree_of = vec![u32::MAX; frame.terminal_count];
    let (mut stack, mut parent_row) = (Vec::new(), Vec::new());
    for root in frame.terminals() {
        stack.extend((tree_of[root as usize] == u32::MAX).then_some(root as usize));
        while let Some(parent) = stack.pop() {
            tree_of[parent] = root;
            handles.row(parent).clone_into(&mut parent_row);
            for arc in &around[parent as u32] {
                let child = arc.tail ^ arc.head ^ parent;
                if tree_of[child] == u32::MAX {
                    let leaves = inside.row(arc.tail).iter().zip(inside.row(arc.head));
                    add(handles.row_mut(child), leaves.map(|(from, to)| from & !to));
                    add(handles.row_mut(child), parent_row.iter().copied());
                    stack.push(child);
                }
            }
        }
    }
    (handles, tree_of)
}

/// The sums of rows with an odd `bound` that weigh less than [`LIMIT`], as their weight and sets.
fn eliminate(mut system: Bits, weights: &[f64], bound: usize) -> Vec<(f64, Vec<usize>)> {
    let set_words = (bound + 1).div_ceil(64);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut inspect = |system: &Bits, row: usize| {
        let words = system.row(row);
        let set_count: u32 = words[set_words..].iter().map(|word| word.count_ones()).sum();
        if !system.get(row, bound) || set_count as usize > Row::MAX_SETS {
            return;
        }
        let light = |sum: f64, bit: usize| Some(sum + weights[bit]).filter(|&sum| sum < LIMIT);
        if let Some(weight) = ones(words.iter().copied()).try_fold(0.0, light) {
            let sets: Vec<_> = ones(words[set_words..].iter().copied()).collect();
            if seen.insert(sets.clone()) {
                found.push((weight + 0.01 * sets.len() as f64, sets));
            }
        }
    };
    let mut rows: Vec<_> = (0..weights.len() - 64 * set_words).collect();
    rows.iter().for_each(|&row| inspect(&system, row));
    let mut pivot_row = Vec::new();
    for column in 0..bound {
        let Some(place) = rows.iter().position(|&row| system.get(row, column)) else { continue };
        system.row(rows.remove(place)).clone_into(&mut pivot_row);
        for &row in &rows[place..] {
            if system.get(row, column) {
                add(system.row_mut(row), pivot_row.iter().copied());
                inspect(&system, row);
            }
        }
    }
    found
}

/// The handle, with the part in each tree of the forest exchanged for the rest if that is smaller.
fn smallest_handle(frame: &Frame, tree_of: &[u32], in_handle: impl Fn(u32) -> bool) -> Vec<u32> {
    let inside: Vec<_> = frame.terminals().map(in_handle).collect();
    let mut lead = vec![0; inside.len()];
    for (&tree, &inside) in tree_of.iter().zip(&inside) {
        lead[tree as usize] += if inside { 1 } else { -1 };
    }
    let stays = |v: &u32| inside[*v as usize] != (lead[tree_of[*v as usize] as usize] > 0);
    frame.terminals().filter(stays).collect()
}
