//! Sets with an odd supply that a fractional solution crosses less than once.

use fastrand::Rng;

use crate::graph::{CutFinder, Groups, UnionFind, merge_parallel};
use crate::model::Monitor;
use crate::solve::branch_cut::point::LpPoint;
use crate::solve::branch_cut::row::Row;
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::{CHARGE, CUTS};
use crate::solve::work::{Meter, work};

/// An odd set is violated if it is crossed less than this.
const LIMIT: f64 = 1.0 - 2.0 * CUTS.min_violation;

/// Finds a violated cut if there is one, as Padberg and Rao do: the least odd cut is among those of
/// a Gomory–Hu tree. Edges of weight 1 are contracted first, and what is left mostly falls apart
/// into small connected components.
pub fn separate(graph: &TerminalGraph, point: &LpPoint, monitor: &Monitor) -> Vec<Row> {
    let support = Support::new(graph, point);
    support.cuts_within(graph, usize::MAX, 0..support.odd.len() as u32, monitor)
}

/// As [`separate`], in linear time: large components are divided into random patches, and only sets
/// within a patch are found.
pub fn separate_nearby(
    graph: &TerminalGraph,
    point: &LpPoint,
    rng: &mut Rng,
    monitor: &Monitor,
) -> Vec<Row> {
    let support = Support::new(graph, point);
    let mut seeds: Vec<_> = (0..support.odd.len() as u32).collect();
    rng.shuffle(&mut seeds);
    support.cuts_within(graph, CUTS.odd_patch_size, seeds.into_iter(), monitor)
}

/// A solution with its heavy edges contracted.
struct Support {
    terminals: Groups<u32>,
    odd: Vec<bool>,
    neighbours: Groups<(u32, f64)>,
}

impl Support {
    fn new(graph: &TerminalGraph, point: &LpPoint) -> Self {
        let edges = merge_parallel(point.edges());
        let mut sets = UnionFind::new(graph.terminal_count);
        edges.iter().filter(|edge| edge.2 >= LIMIT).for_each(|&(u, v, _)| _ = sets.union(u, v));
        let (node_of, count) = sets.labels(|_| true);
        let mut odd = vec![false; count];
        (0..).zip(&node_of).for_each(|(v, &node)| odd[node as usize] ^= graph.instance.is_odd(v));
        let edges = merge_parallel(
            edges.iter().map(|&(u, v, x)| (node_of[u as usize], node_of[v as usize], x)),
        );
        let ends = edges.iter().flat_map(|&(u, v, x)| [(u, (v, x)), (v, (u, x))]);
        let terminals = Groups::new(count, node_of.iter().copied().zip(0..));
        Self { terminals, odd, neighbours: Groups::new(count, ends) }
    }

    /// The cuts in patches of up to `size` nodes, grown from each of the `seeds` that is left.
    fn cuts_within(
        &self,
        graph: &TerminalGraph,
        size: usize,
        seeds: impl Iterator<Item = u32>,
        monitor: &Monitor,
    ) -> Vec<Row> {
        // The position of each node among all that have been put into patches.
        let (mut taken, mut position) = (Vec::new(), vec![usize::MAX; self.odd.len()]);
        let (mut found, meter, mut total) = (Vec::new(), Meter::new(monitor), 0);
        for seed in seeds {
            let (first, mut next) = (taken.len(), taken.len());
            let mut reached = &[(seed, 0.0)][..];
            loop {
                for &(node, _) in reached {
                    if position[node as usize] == usize::MAX && taken.len() - first < size {
                        position[node as usize] = taken.len();
                        taken.push(node);
                    }
                }
                let Some(&node) = taken.get(next) else { break };
                (reached, next) = (&self.neighbours[node], next + 1);
            }
            let place = |node: u32| position[node as usize].wrapping_sub(first);
            let patch = &taken[first..];
            total += work(CHARGE.min_cut, patch.len());
            if meter.should_stop_at(total) {
                break;
            }
            let Some(sets) = self.light_odd_sets(patch, place, monitor) else { break };
            found.extend(sets.iter().map(|set| {
                let inside: Vec<_> =
                    set.iter().flat_map(|&n| &self.terminals[n]).copied().collect();
                Row::parity(graph, graph.smaller_side(inside))
            }));
        }
        meter.settle(total);
        found
    }

    /// The violated sets in a `patch`. It holds the nodes whose `place` is within its length.
    fn light_odd_sets(
        &self,
        patch: &[u32],
        place: impl Fn(u32) -> usize,
        monitor: &Monitor,
    ) -> Option<Vec<Vec<u32>>> {
        let mut odd: Vec<_> = patch.iter().map(|&node| self.odd[node as usize]).collect();
        let (odd_count, outside) = (odd.iter().filter(|&&odd| odd).count(), patch.len());
        let edges = (0..).zip(patch).flat_map(|(u, &node)| {
            self.neighbours[node].iter().map(move |&(other, x)| (u, other, x))
        });
        let edges = edges.map(|(u, other, x)| (u, place(other).min(outside) as u32, x));
        let edges: Vec<_> = edges.filter(|&(u, v, _)| u < v).collect();
        let is_isolated = edges.iter().all(|edge| edge.1 as usize != outside);
        let mut sets = Vec::from_iter((is_isolated && odd_count & 1 == 1).then(|| patch.to_vec()));
        if odd_count > usize::from(is_isolated) {
            odd.extend((!is_isolated).then_some(odd_count & 1 == 1));
            let tree = CutFinder::new(odd.len(), &edges).cut_tree(|| monitor.should_stop())?;
            sets.extend(light_odd_sides(&tree, &odd).into_iter().map(|side| {
                if !side.contains(&(outside as u32)) {
                    return side.iter().map(|&place| patch[place as usize]).collect();
                }
                let rest = (0..).zip(patch).filter(|(place, _)| !side.contains(place));
                rest.map(|(_, &node)| node).collect()
            }));
        }
        Some(sets)
    }
}

/// For each light edge of the tree with an odd side, the smaller such side.
fn light_odd_sides(tree: &[(u32, f64)], odd: &[bool]) -> Vec<Vec<u32>> {
    let children = Groups::new(tree.len(), tree.iter().map(|edge| edge.0).zip(0..).skip(1));
    let (mut order, mut stack) = (Vec::new(), vec![0]);
    while let Some(node) = stack.pop() {
        order.push(node);
        stack.extend(&children[node]);
    }
    let total_is_odd = odd.iter().fold(false, |sum, odd| sum ^ odd);
    let mut below: Vec<_> = odd.iter().map(|&odd| (1, odd)).collect();
    let mut sides = Vec::new();
    for (place, &node) in order.iter().enumerate().skip(1).rev() {
        let ((parent, weight), (size, is_odd)) = (tree[node as usize], below[node as usize]);
        below[parent as usize].0 += size;
        below[parent as usize].1 ^= is_odd;
        let rest_is_odd = is_odd != total_is_odd;
        if weight < LIMIT && is_odd && (2 * size <= order.len() || !rest_is_odd) {
            sides.push(order[place..place + size].to_vec());
        } else if weight < LIMIT && rest_is_odd {
            sides.push([&order[..place], &order[place + size..]].concat());
        }
    }
    sides
}
