//! A spanning forest in preorder, and the cuts that it tells.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use super::{Arc, Groups, NONE, UnionFind};

/// Vertices have *places*, such that each subtree is a range of them.
pub struct Forest {
    /// The vertex at each place, and the place of each vertex.
    pub vertices: Vec<u32>,
    pub places: Vec<u32>,
    /// For each edge, the place of its lower end, or [`NONE`] if it is not in the forest.
    pub below: Vec<u32>,
    /// For each place but a root's, that of its parent and the edge there.
    above: Vec<Option<(u32, usize)>>,
    /// For each place, that of its root, and where its subtree ends.
    roots: Vec<u32>,
    ends: Vec<u32>,
}

impl Forest {
    /// Takes the `edges` in some `order`, whatever their directions. The first tree has this `root`.
    pub fn new(
        vertex_count: usize,
        edges: &[Arc],
        order: impl Iterator<Item = usize>,
        root: u32,
    ) -> Self {
        let mut trees = UnionFind::new(vertex_count);
        let chosen: Vec<_> = order.filter(|&i| trees.union(edges[i].tail, edges[i].head)).collect();
        let ends = chosen.iter().flat_map(|&i| [(edges[i].tail, i), (edges[i].head, i)]);
        let around = Groups::new(vertex_count, ends);
        let (mut vertices, mut above, mut roots) = (Vec::new(), Vec::new(), Vec::new());
        let (mut places, mut below) = (vec![NONE; vertex_count], vec![NONE; edges.len()]);
        let mut stack = Vec::new();
        for first in (root..vertex_count as u32).chain(0..root) {
            let root = vertices.len() as u32;
            stack.extend((places[first as usize] == NONE).then_some((first, None)));
            while let Some((vertex, parent)) = stack.pop() {
                let (place, edge) = (vertices.len() as u32, parent.map(|(_, edge)| edge));
                places[vertex as usize] = place;
                edge.inspect(|&edge: &usize| below[edge] = place);
                vertices.push(vertex);
                above.push(parent);
                roots.push(root);
                let onward = around[vertex].iter().filter(|&&next| Some(next) != edge);
                stack.extend(onward.map(|&next| (edges[next].other(vertex), Some((place, next)))));
            }
        }
        let mut ends: Vec<_> = (1..=vertex_count as u32).collect();
        upwards(&above).for_each(|(child, parent)| ends[parent] = ends[parent].max(ends[child]));
        Self { vertices, places, below, above, roots, ends }
    }

    pub fn subtree(&self, top: u32) -> Range<u32> {
        top..self.ends[top as usize]
    }

    /// Each place with that of its parent, after all those below it.
    pub fn upwards(&self) -> impl Iterator<Item = (usize, usize)> {
        upwards(&self.above)
    }

    /// The edges of the forest between the ends of another.
    pub fn cycle(&self, edge: Arc) -> impl Iterator<Item = usize> {
        let [a, b] = [edge.tail, edge.head].map(|end| self.places[end as usize]);
        [(a, b), (b, a)].into_iter().flat_map(move |(from, to)| {
            let up = move |place: u32| {
                self.above[place as usize].filter(|_| !self.subtree(place).contains(&to))
            };
            std::iter::successors(up(from), move |&(parent, _)| up(parent)).map(|(_, edge)| edge)
        })
    }

    /// For each of the `edges` that it spans, a hash of the cycles through it. A bridge has 0. Two others
    /// have the same one if they are a cut, and otherwise hardly ever (Pritchard and Thurimella, 2011).
    pub fn cycle_labels(&self, edges: &[Arc]) -> Vec<u64> {
        let hash = |position: usize| FxBuildHasher.hash_one(position + 1);
        let mut sums = vec![0; self.places.len()];
        for (position, edge) in edges.iter().enumerate().filter(|&(i, _)| self.below[i] == NONE) {
            for end in [edge.tail, edge.head] {
                sums[self.places[end as usize] as usize] ^= hash(position);
            }
        }
        self.upwards().for_each(|(child, parent)| sums[parent] ^= sums[child]);
        let label = |(position, &top): (usize, &u32)| {
            sums.get(top as usize).copied().unwrap_or(hash(position))
        };
        self.below.iter().enumerate().map(label).collect()
    }

    /// In order, the vertices of the set that cuts just those edges of the forest that are given an
    /// odd number of times. In each tree it is the smaller side.
    pub fn side(&self, edges: impl Iterator<Item = usize>) -> Vec<u32> {
        let subtrees = edges.filter_map(|edge| self.below.get(edge)).filter(|&&top| top != NONE);
        let bounds = subtrees.flat_map(|&top| [top, self.ends[top as usize]]);
        let ranges = ranges_between(bounds.collect());
        let root = |range: &Range<u32>| self.roots[range.start as usize];
        let mut side = Vec::new();
        for ranges in ranges.chunk_by(|a, b| root(a) == root(b)) {
            let tree = self.subtree(root(&ranges[0]));
            let is_larger = 2 * ranges.iter().map(Range::len).sum::<usize>() > tree.len();
            let all = ranges.iter().chain(is_larger.then_some(&tree));
            let smaller = ranges_between(all.flat_map(|range| [range.start, range.end]).collect());
            side.extend(smaller.into_iter().flatten().map(|place| self.vertices[place as usize]));
        }
        side.sort_unstable();
        side
    }
}

fn upwards(above: &[Option<(u32, usize)>]) -> impl Iterator<Item = (usize, usize)> {
    above.iter().enumerate().rev().filter_map(|(child, above)| Some((child, (*above)?.0 as usize)))
}

/// The ranges of the places that have an odd number of `bounds` at or before them.
fn ranges_between(mut bounds: Vec<u32>) -> Vec<Range<u32>> {
    keep_odd(&mut bounds);
    bounds.chunks(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Leaves, in order, the numbers that occur an odd number of times.
pub fn keep_odd(numbers: &mut Vec<u32>) {
    numbers.sort_unstable();
    let mut kept = 0;
    for index in 0..numbers.len() {
        if kept > 0 && numbers[kept - 1] == numbers[index] {
            kept -= 1;
        } else {
            numbers[kept] = numbers[index];
            kept += 1;
        }
    }
    numbers.truncate(kept);
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn sample(seed: u64) -> (usize, Vec<Arc>, Forest) {
        let mut rng = Rng::with_seed(seed);
        let count = rng.u32(1..12);
        let edge = |_| Arc { tail: rng.u32(..count), head: rng.u32(..count), cost: 0 };
        let edges: Vec<_> = (0..count + 1).map(edge).collect();
        let forest = Forest::new(count as usize, &edges, 0..edges.len(), count / 2);
        (count as usize, edges, forest)
    }

    #[test]
    fn edges_have_the_same_label_just_if_they_are_a_cut() {
        for seed in 0..200 {
            let (count, edges, forest) = sample(seed);
            let rank = |without: &[usize]| {
                let mut trees = UnionFind::new(count);
                let rest = (0..edges.len()).filter(|i| !without.contains(i));
                rest.filter(|&i| trees.union(edges[i].tail, edges[i].head)).count()
            };
            let labels = forest.cycle_labels(&edges);
            for a in 0..edges.len() {
                assert_eq!(labels[a] == 0, rank(&[a]) < rank(&[]), "seed {seed}");
                for b in (0..a).filter(|&b| labels[a] != 0 && labels[b] != 0) {
                    assert_eq!(labels[a] == labels[b], rank(&[a, b]) < rank(&[]), "seed {seed}");
                }
            }
        }
    }

    #[test]
    fn a_side_cuts_the_chosen_edges_of_the_forest_and_no_other() {
        for seed in 0..200 {
            let (count, edges, forest) = sample(seed);
            let mut rng = Rng::with_seed(!seed);
            let chosen: Vec<_> = (0..5).map(|_| rng.usize(..edges.len())).collect();
            let side = forest.side(chosen.iter().copied());
            assert!(2 * side.len() <= count, "seed {seed}");
            for (i, edge) in edges.iter().enumerate().filter(|&(i, _)| forest.below[i] != NONE) {
                let is_cut = side.contains(&edge.tail) != side.contains(&edge.head);
                assert_eq!(
                    is_cut,
                    chosen.iter().filter(|&&j| j == i).count() % 2 == 1,
                    "seed {seed}"
                );
            }
        }
    }
}
