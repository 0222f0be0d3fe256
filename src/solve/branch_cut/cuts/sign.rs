//! Sign cuts: where turns that cost nothing can never make one tour.
//!
//! Take a junction of three streets that are served on both sides. Its three arrivals can be paired
//! with its three departures in just two ways that make no U-turn, and these differ by an even
//! permutation. So in a neighbourhood of only such junctions, the number of circuits is even for all
//! choices or for none. If it is even, a tour must pay for something there. No other cut sees that,
//! and branching would have to try every choice.
//!
//! In the solver's terms, a *port* is a terminal with a supply of ±1 and no flip. A *rotary* is a
//! cycle of free arcs from ports of supply 1 to ports of supply −1, with an odd number of each.

use rustc_hash::FxHashMap;

use crate::graph::{Arc, Forest, Groups, NONE, UnionFind};
use crate::solve::branch_cut::point::LpPoint;
use crate::solve::branch_cut::row::Row;
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::CUTS;

/// The rotaries of an instance, each as its ports in order round it, from one of supply 1.
pub struct Rotaries(Vec<Vec<u32>>);

/// The sets of terminals that hang on the ports of rotaries.
struct Strands {
    /// That of each terminal, or [`NONE`].
    of: Vec<u32>,
    members: Groups<u32>,
}

impl Rotaries {
    pub fn new(graph: &TerminalGraph) -> Self {
        let instance = graph.instance;
        let is_port = |vertex: u32, supply: i32| {
            graph.is_terminal(vertex)
                && instance.supply[vertex as usize] == supply
                && graph.flips_at[vertex].is_empty()
        };
        let is_free = |arc: &&Arc| arc.cost == 0 && is_port(arc.tail, 1) && is_port(arc.head, -1);
        let ends = instance
            .arcs
            .iter()
            .filter(is_free)
            .flat_map(|arc| [(arc.tail, arc.head), (arc.head, arc.tail)]);
        let neighbours = Groups::new(graph.terminal_count, ends);
        let mut is_seen = vec![false; graph.terminal_count];
        let cycles =
            graph.terminals().filter(|&terminal| is_port(terminal, 1)).filter_map(|first| {
                let (mut ports, mut here) = (Vec::new(), first);
                while !std::mem::replace(&mut is_seen[here as usize], true) {
                    let &[one, other] = &neighbours[here] else { return None };
                    let next = if ports.last() == Some(&one) { other } else { one };
                    ports.push(std::mem::replace(&mut here, next));
                }
                (here == first && ports.len() % 4 == 2).then_some(ports)
            });
        Self(cycles.collect())
    }

    /// Cuts that a solution is likely to violate.
    pub fn separate(&self, graph: &TerminalGraph, point: &LpPoint) -> Vec<Row> {
        if self.0.len() < 2 {
            return Vec::new();
        }
        let mut rotary_of = vec![NONE; graph.terminal_count];
        for (rotary, ports) in (0..).zip(&self.0) {
            ports.iter().for_each(|&port| rotary_of[port as usize] = rotary);
        }
        // What the solution joins other than by the free arcs of rotaries.
        let mut strands = UnionFind::new(graph.terminal_count);
        for members in (0..graph.instance.component_count as u32).map(|c| &graph.members[c]) {
            members.windows(2).for_each(|pair| _ = strands.union(pair[0], pair[1]));
        }
        for (column, &value) in point.columns.iter().zip(&point.values) {
            let [own, other] = [column.tail, column.head].map(|end| rotary_of[end as usize]);
            if value > 0.5 && (own != other || own == NONE || column.cost > 0) {
                strands.union(column.tail, column.head);
            }
        }
        let (strand_of, count) = strands.labels(|terminal| rotary_of[terminal as usize] != NONE);
        let members = strand_of.iter().copied().zip(0..).filter(|&(strand, _)| strand != NONE);
        let strands = &Strands { members: Groups::new(count, members), of: strand_of };
        let blocks = self.blocks(&rotary_of, strands);
        let blocks = (0..blocks.key_count() as u32).map(|block| &blocks[block]);
        let blocks = blocks.filter(|block| (2..=CUTS.max_rotaries).contains(&block.len()));
        blocks.filter_map(|block| self.cut(block, strands)).collect()
    }

    /// The sets of rotaries that hang together without a bridge, which is here a pair of strands,
    /// and without a strand that branches.
    fn blocks(&self, rotary_of: &[u32], strands: &Strands) -> Groups<u32> {
        let (count, ports) = (self.0.len(), self.0.iter().flatten());
        let mut ends: Vec<_> =
            ports.map(|&port| (strands.of[port as usize], rotary_of[port as usize])).collect();
        ends.sort_unstable();
        // A strand that branches is a node of its own, after the rotaries.
        let (mut edges, mut node_count) = (Vec::new(), count as u32);
        let edge = |tail, head| Arc { tail, head, cost: 0 };
        for strand in ends.chunk_by(|a, b| a.0 == b.0) {
            if let &[(_, a), (_, b)] = strand {
                edges.push(edge(a, b));
            } else {
                edges.extend(strand.iter().map(|&(_, rotary)| edge(rotary, node_count)));
                node_count += 1;
            }
        }
        let labels =
            Forest::new(node_count as usize, &edges, 0..edges.len(), 0).cycle_labels(&edges);
        let mut counts = FxHashMap::default();
        labels.iter().for_each(|&label| *counts.entry(label).or_insert(0) += 1);
        let mut sets = UnionFind::new(node_count as usize);
        for (edge, _) in edges.iter().zip(labels).filter(|(_, label)| counts[label] == 1) {
            sets.union(edge.tail, edge.head);
        }
        let (block_of, block_count) = sets.labels(|_| true);
        let mut branches = vec![false; block_count];
        block_of[count..].iter().for_each(|&block| branches[block as usize] = true);
        let rotaries = block_of.iter().copied().zip(0..count as u32);
        Groups::new(block_count, rotaries.filter(|&(block, _)| !branches[block as usize]))
    }

    /// The cut of some rotaries, if it holds. That does not depend on how they were chosen, or on how
    /// the `strands` join the terminals, as long as they keep each component together.
    ///
    /// The other rotaries join the strands to *sides*. Say that each side has one port of these
    /// rotaries to be entered by, and one to be left by.
    /// Travel that stays within the sides, but for the free arcs, then permutes the sides, and it
    /// does so with the same sign whichever arcs it takes. One circuit has the other sign.
    fn cut(&self, block: &[u32], strands: &Strands) -> Option<Row> {
        let (count, strand) = (strands.members.key_count(), |port: u32| strands.of[port as usize]);
        let mut sides = UnionFind::new(count);
        for (_, ports) in
            (0..).zip(&self.0).filter(|(rotary, _)| block.binary_search(rotary).is_err())
        {
            ports.windows(2).for_each(|pair| _ = sides.union(strand(pair[0]), strand(pair[1])));
        }
        let rotaries = || block.iter().map(|&rotary| &self.0[rotary as usize]);
        let turns = rotaries().flat_map(|ports| ports.chunks(2));
        let turns: Vec<_> =
            turns.map(|turn| [0, 1].map(|end| sides.find(strand(turn[end])))).collect();
        let [left, entered] = [0, 1].map(|end| {
            let mut ends: Vec<_> = turns.iter().map(|turn| turn[end]).collect();
            ends.sort_unstable();
            ends.dedup();
            ends
        });
        let mut circuits = UnionFind::new(count);
        let closed = turns.iter().filter(|&&[from, to]| !circuits.union(from, to)).count();
        if left != entered || left.len() < turns.len() || closed % 2 == 1 {
            return None;
        }
        let mut sizes = vec![0; count];
        (0..count as u32).for_each(|s| sizes[sides.find(s) as usize] += strands.members[s].len());
        let outside = left.iter().copied().max_by_key(|&side| sizes[side as usize])?;
        let ports: Vec<_> = rotaries().flatten().copied().collect();
        let side_of = (0..count as u32).map(|strand| (strand, sides.find(strand)));
        let inside =
            side_of.filter(|(_, side)| *side != outside && left.binary_search(side).is_ok());
        let inside = inside
            .flat_map(|(strand, side)| strands.members[strand].iter().map(move |&v| (v, side)));
        let inside = inside.filter(|(terminal, _)| !ports.contains(terminal));
        let free = rotaries().flat_map(|ports| {
            let before = |place: usize| ports[(place + ports.len() - 1) % ports.len()];
            (0..ports.len())
                .step_by(2)
                .flat_map(move |k| [[ports[k], ports[k + 1]], [ports[k], before(k)]])
        });
        // A port is a group of its own, whose number no side has.
        let alone = ports.iter().map(|&port| (port, !port));
        Some(Row::sign(inside.chain(alone).collect(), free))
    }
}
