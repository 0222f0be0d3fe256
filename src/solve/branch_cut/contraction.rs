//! Carries rows from one instance to a finer one.
//!
//! Each new terminal has an old one as its *image*. If that maps supplies onto supplies, flips onto
//! flips and components into components, then it maps tours onto tours, and an old row holds with
//! each terminal in the class of its image. Where it does not, old terminals are merged into a
//! *defect* until it does, and a row that tells them apart is left behind. So poor images lose cuts,
//! but never falsify one.

use std::sync::Arc as Shared;

use super::row::Row;
use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Groups, NONE, UnionFind};

/// All of an instance that decides which rows hold on its terminals.
pub struct Skeleton {
    supply: Vec<i32>,
    component: Vec<u32>,
    flips: Vec<Arc>,
}

impl Skeleton {
    pub fn of(graph: &TerminalGraph) -> Self {
        let (instance, count) = (graph.instance, graph.terminal_count);
        let (supply, component) =
            (instance.supply[..count].to_vec(), instance.component[..count].to_vec());
        Self { supply, component, flips: instance.flips.clone() }
    }
}

/// A map from the new terminals to the old, and where it maps tours onto tours.
pub struct Contraction {
    preimages: Groups<u32>,
    /// The new flip of each old one, or [`NONE`], and whether one is made when the other is not.
    pub flips: Vec<(u32, bool)>,
    /// The defect that each old terminal is part of, and its size, which is 0 if there is none.
    defects: Vec<(u32, usize)>,
}

impl Contraction {
    pub fn new(old: &Skeleton, graph: &TerminalGraph, images: &[u32]) -> Self {
        let (instance, count) = (graph.instance, old.supply.len());
        let (mut defects, mut missing) = (UnionFind::new(count), old.supply.clone());
        (0..).zip(images).for_each(|(v, &image)| missing[image as usize] -= instance.supply[v]);

        let mut flips = vec![(NONE, false); old.flips.len()];
        let flips_at = Groups::incidence(count, &old.flips);
        for (new, flip) in (0..).zip(&instance.flips) {
            let [tail, head] = [flip.tail, flip.head].map(|end| images[end as usize]);
            let is_free = |&&position: &&u32| {
                flips[position as usize].0 == NONE
                    && old.flips[position as usize].other(tail) == head
            };
            match flips_at[tail].iter().find(is_free) {
                Some(&position) if old.flips[position as usize].tail == tail => {
                    flips[position as usize] = (new, false);
                }
                Some(&position) => {
                    flips[position as usize] = (new, true);
                    missing[tail as usize] += 2;
                    missing[head as usize] -= 2;
                }
                None => _ = defects.union(tail, head),
            }
        }
        for (flip, _) in old.flips.iter().zip(&flips).filter(|(_, new)| new.0 == NONE) {
            defects.union(flip.tail, flip.head);
        }

        let mut is_visited = vec![false; count];
        for members in (0..instance.component_count as u32).map(|c| &graph.members[c]) {
            let images = || members.iter().map(|&terminal| images[terminal as usize]);
            let components = || images().map(|image| old.component[image as usize]);
            components().for_each(|component| is_visited[component as usize] = true);
            if components().min() != components().max() {
                images().reduce(|a, b| (defects.union(a, b), b).1);
            }
        }
        let is_onto = old.component.iter().all(|&component| is_visited[component as usize]);
        let mut sums = vec![0; count];
        (0..).zip(missing).for_each(|(v, missing)| sums[defects.find(v) as usize] += missing);
        let unbalanced = (0..).zip(sums).filter(|&(_, sum)| sum != 0 || !is_onto).map(|(v, _)| v);
        unbalanced.reduce(|a, b| (defects.union(a, b), b).1);
        let defects = (0..count as u32)
            .map(|v| (defects.find(v), defects.size(v) * usize::from(defects.size(v) > 1)));
        Self {
            preimages: Groups::new(count, images.iter().copied().zip(0..)),
            flips,
            defects: defects.collect(),
        }
    }

    /// The same row, or failing that the odd cut of the same set.
    pub fn row(&self, graph: &TerminalGraph, old: &Row) -> Option<Shared<Row>> {
        let preimages = |terminal: u32| self.preimages[terminal].iter().copied();
        let defects =
            old.members.iter().map(|&(terminal, class)| (self.defects[terminal as usize], class));
        let mut defects: Vec<_> = defects.filter(|&((_, size), _)| size > 0).collect();
        defects.sort_unstable();
        if defects.chunk_by(PartialEq::eq).all(|alike| alike.len() == alike[0].0.1) {
            return Some(Shared::new(old.pulled_back(preimages, |flip| self.flips[flip as usize])));
        }
        let set: Vec<_> = old.terminals().flat_map(preimages).collect();
        let is_odd = old.is_plain() && graph.supply_of(&set) & 1 == 1;
        is_odd.then(|| Shared::new(Row::parity(graph, set)))
    }
}
