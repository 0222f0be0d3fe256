//! Sets with an odd supply that a fractional solution crosses less than once.

use super::MIN_VIOLATION;
use crate::graph::{CutFinder, Groups, UnionFind, merge_parallel};
use crate::solve::exact::frame::Frame;
use crate::solve::exact::point::Point;
use crate::solve::exact::row::Row;

const LIMIT: f64 = 1.0 - 2.0 * MIN_VIOLATION;

/// Finds a violated cut if there is one, as Padberg and Rao do: the least odd cut is among those of
/// a Gomory–Hu tree. Edges of weight 1 are contracted first, and what is left mostly falls apart
/// into small islands.
pub fn separate(frame: &Frame, point: &Point, stop: impl Fn() -> bool) -> Vec<Row> {
    let edges = merge_parallel(point.edges());
    let mut sets = UnionFind::new(frame.terminal_count);
    edges.iter().filter(|edge| edge.2 >= LIMIT).for_each(|&(u, v, _)| _ = sets.union(u, v));
    let (node_of, node_count) = sets.labels(|_| true);
    let nodes = Groups::new(node_count, node_of.iter().copied().zip(0..));
    let is_odd =
        |node: u32| nodes[node].iter().filter(|&&v| frame.instance.is_odd(v)).count() & 1 == 1;
    let edges = merge_parallel(
        edges.iter().map(|&(u, v, x)| (node_of[u as usize], node_of[v as usize], x)),
    );

    let mut sets = UnionFind::new(node_count);
    edges.iter().for_each(|&(u, v, _)| _ = sets.union(u, v));
    let (island_of, island_count) = sets.labels(|_| true);
    let islands = Groups::new(island_count, island_of.iter().copied().zip(0..));
    let edges =
        Groups::new(island_count, edges.iter().map(|&edge| (island_of[edge.0 as usize], edge)));

    let mut found = Vec::new();
    let mut add = |set: &mut dyn Iterator<Item = u32>| {
        let inside: Vec<_> = set.flat_map(|node| &nodes[node]).copied().collect();
        let is_small = 2 * inside.len() <= frame.terminal_count;
        found.push(Row::parity(frame, if is_small { inside } else { frame.complement(&inside) }));
    };
    for island in 0..island_count as u32 {
        let members = &islands[island];
        let odd: Vec<_> = members.iter().map(|&node| is_odd(node)).collect();
        let odd_count = odd.iter().filter(|&&odd| odd).count();
        if odd_count & 1 == 1 {
            add(&mut members.iter().copied());
        }
        if odd_count < 2 {
            continue;
        }
        let place = |node: u32| members.partition_point(|&member| member < node) as u32;
        let local: Vec<_> =
            edges[island].iter().map(|&(u, v, x)| (place(u), place(v), x)).collect();
        let Some(tree) = CutFinder::new(members.len(), &local).cut_tree(&stop) else { break };
        for side in light_odd_sides(&tree, &odd) {
            add(&mut side.into_iter().map(|place| members[place as usize]));
        }
    }
    found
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
