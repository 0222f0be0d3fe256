//! Directions for the two-way tasks of an instance that is not undirected.
//!
//! Once every vertex has even degree, the cheapest directions are a flow problem: turning a
//! traversal round, or adding two, moves two units of imbalance (Win, 1989). So the search first
//! ignores directions to mend the parities, and then lets a flow choose them.

use rustc_hash::FxHashMap;

use super::{Effort, parity};
use crate::graph::t_join::{Dual, t_join, t_join_with_dual};
use crate::graph::{Arc, Flow};
use crate::solve::instance::{Instance, Plan};
use crate::solve::relax::routed;

/// An instance with each arc and its opposite merged into an edge.
pub struct Unoriented<'a> {
    directed: &'a Instance,
    /// Each edge costs what its two directions do together, or twice its only one.
    merged: Instance,
    /// The cheaper arc of each edge, and the other.
    arcs: Vec<(u32, Option<u32>)>,
}

impl<'a> Unoriented<'a> {
    /// The instance must have no parallel arcs.
    pub fn new(directed: &'a Instance) -> Self {
        let (mut arcs, mut edge_from) = (Vec::new(), FxHashMap::default());
        for (position, arc) in (0..).zip(&directed.arcs) {
            if let Some(edge) = edge_from.remove(&(arc.head, arc.tail)) {
                let (first, _): (u32, Option<u32>) = arcs[edge];
                let is_cheaper = arc.cost < directed.arc(first).cost;
                arcs[edge] =
                    if is_cheaper { (position, Some(first)) } else { (first, Some(position)) };
            } else {
                edge_from.insert((arc.tail, arc.head), arcs.len());
                arcs.push((position, None));
            }
        }
        let edges = arcs.iter().map(|&(cheaper, dearer)| {
            let arc = directed.arc(cheaper);
            Arc { cost: arc.cost + directed.arc(dearer.unwrap_or(cheaper)).cost, ..arc }
        });
        let merged = Instance {
            arcs: edges.collect(),
            flips: Vec::new(),
            supply: directed.supply.clone(),
            component: directed.component.clone(),
            undirected: true,
            ..*directed
        };
        Self { directed, merged, arcs }
    }

    /// The moats of the cheapest way to mend the parities alone.
    pub fn moats(&self, stop: &dyn Fn() -> bool) -> Dual {
        let odd = parity::odd_after(&self.merged, &[]);
        let join = t_join_with_dual(odd.len(), &self.merged.arcs, &odd, stop);
        join.map(|(_, moats)| moats).unwrap_or_default()
    }

    /// How often to use each edge, by the undirected search.
    pub fn parity_first(&self, effort: &mut Effort) -> Option<Vec<u32>> {
        let start = parity::around(&self.merged, &[], effort)?;
        parity::improve(&self.merged, start, effort)
    }

    /// The `travel` on the arcs of each edge together.
    pub fn sums(&self, travel: &[f64]) -> Vec<f64> {
        let on = |arc: u32| travel[arc as usize];
        self.arcs.iter().map(|&(cheaper, dearer)| on(cheaper) + dearer.map_or(0.0, on)).collect()
    }

    /// The share of the fractional `travel` that is matched by travel the other way.
    pub fn two_way_share(&self, travel: &[f64]) -> f64 {
        let part = |arc: u32| (travel[arc as usize] + 1e-4).fract();
        let both = self
            .arcs
            .iter()
            .filter_map(|&(cheaper, dearer)| Some(part(cheaper).min(part(dearer?))));
        2.0 * both.sum::<f64>() / (0..travel.len() as u32).map(part).sum::<f64>()
    }

    /// How often to use each edge: the whole part of its sum, at least once if it is needed for a
    /// forest of the earliest `connectors`, and a T-join that prefers edges with much left over.
    pub fn evened(&self, sums: &[f64], connectors: &[u32], effort: &Effort) -> Option<Vec<u32>> {
        let mut times = parity::forest(&self.merged, connectors);
        let mut edges = self.merged.arcs.clone();
        for ((times, edge), sum) in times.iter_mut().zip(&mut edges).zip(sums) {
            *times = ((sum + 1e-4) as u32).max(*times);
            let left = (sum - f64::from(*times)).max(0.0);
            edge.cost = (edge.cost as f64 * (1.0 - left)) as i64;
        }
        let odd = parity::odd_after(&self.merged, &times);
        let join = t_join(odd.len(), &edges, &odd, effort.stop)?;
        join.edges.iter().for_each(|&edge| times[edge as usize] += 1);
        Some(times)
    }

    /// The cheapest balanced plan that uses each edge so many `times`, or more by an even number.
    pub fn orient(&self, times: &[u32], effort: &Effort) -> Option<Plan> {
        let directed = self.directed;
        let mut supply = directed.supply.clone();
        let mut travel = vec![0; directed.arcs.len()];
        // One unit on a move stands for two of imbalance: a pair of trips, a flip, or a turn.
        let pairs = directed.arcs.iter().map(|&arc| Arc { cost: 2 * arc.cost, ..arc });
        let mut moves: Vec<_> = pairs.chain(directed.flips.iter().copied()).collect();
        let (first_flip, first_turn) = (directed.arcs.len(), moves.len());
        let mut turns = Vec::new();
        for (&(cheaper, dearer), &times) in self.arcs.iter().zip(times).filter(|&(_, &n)| n > 0) {
            let arc = directed.arc(cheaper);
            travel[cheaper as usize] = times;
            supply[arc.tail as usize] -= times as i32;
            supply[arc.head as usize] += times as i32;
            if let Some(dearer) = dearer {
                moves.push(Arc { cost: directed.arc(dearer).cost - arc.cost, ..arc.reversed() });
                turns.push((cheaper as usize, dearer as usize));
            }
        }
        supply.iter_mut().for_each(|units| *units /= 2);
        let flow = Flow::with_capacities(supply.len(), &moves, |position| match position {
            _ if position < first_flip => u32::MAX,
            _ if position < first_turn => 1,
            _ => travel[turns[position - first_turn].0],
        });
        let mut flipped = vec![false; directed.flips.len()];
        for (position, units) in routed(flow, &supply, || effort.gives_up())?.carrying() {
            match position as usize {
                arc if arc < first_flip => travel[arc] += 2 * units,
                flip if flip < first_turn => flipped[flip - first_flip] = true,
                turn => {
                    let (from, to) = turns[turn - first_turn];
                    travel[from] -= units;
                    travel[to] += units;
                }
            }
        }
        Some(Plan::new(directed, travel, flipped))
    }
}
