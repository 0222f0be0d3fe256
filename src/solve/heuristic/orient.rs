//! Directions for the two-way tasks of an instance that is not undirected.
//!
//! Once every vertex has even degree, the cheapest directions are a flow problem: turning a
//! traversal round, or adding two, moves two units of imbalance (Win, 1989). So the search first
//! ignores directions to fix the parities, and then lets a flow choose them.

use rustc_hash::FxHashMap;

use super::parity;
use super::run::HeuristicRun;
use crate::graph::Arc;
use crate::graph::t_join::{Dual, t_join, t_join_with_dual};
use crate::model::Monitor;
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::relax::cheapest_flow;
use crate::solve::tuning::CHARGE;
use crate::solve::work::{Deadline, metered_t_join, work};

/// A value this close below a whole number counts as that number.
const TOLERANCE: f64 = 1e-4;
/// The arcs between two looks at the deadline.
const BATCH: usize = 1 << 16;

/// An instance with each arc and its opposite merged into an edge.
pub struct Unoriented<'a> {
    directed: &'a Instance,
    /// Each edge costs what its two directions do together, or twice its only one.
    merged: Instance,
    /// The cheaper arc of each edge, and the other.
    arcs: Vec<(u32, Option<u32>)>,
}

impl<'a> Unoriented<'a> {
    /// The instance must have no parallel arcs. Returns `None` if the deadline passes.
    pub fn new(directed: &'a Instance, deadline: &Deadline) -> Option<Self> {
        let (mut arcs, mut edge_from) = (Vec::new(), FxHashMap::default());
        for (position, arc) in (0..).zip(&directed.arcs) {
            if (position as usize).is_multiple_of(BATCH) {
                let left = directed.arcs.len() - position as usize;
                deadline.admit(work(2 * CHARGE.index_arc, left.min(BATCH)))?;
            }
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
        Some(Self { directed, merged, arcs })
    }

    /// The moats of the cheapest way to fix the parities alone.
    pub fn moats(&self, monitor: &Monitor) -> Dual {
        let odd = parity::odd_after(&self.merged, &[]);
        let edges = &self.merged.arcs;
        let join = metered_t_join(monitor, edges.len(), |stop| {
            t_join_with_dual(odd.len(), edges, &odd, stop)
        });
        join.map(|(_, moats)| moats).unwrap_or_default()
    }

    /// How often to use each edge, by the undirected search.
    pub fn parity_first(&self, run: &mut HeuristicRun) -> Option<Vec<u32>> {
        let start = parity::around(&self.merged, &[], run)?;
        parity::improve(&self.merged, start, run)
    }

    /// The `travel` on the arcs of each edge together.
    pub fn sums(&self, travel: &[f64]) -> Vec<f64> {
        let on = |arc: u32| travel[arc as usize];
        self.arcs.iter().map(|&(cheaper, dearer)| on(cheaper) + dearer.map_or(0.0, on)).collect()
    }

    /// The share of the fractional `travel` that is matched by travel the other way.
    pub fn two_way_share(&self, travel: &[f64]) -> f64 {
        let part = |arc: u32| (travel[arc as usize] + TOLERANCE).fract();
        let both = self
            .arcs
            .iter()
            .filter_map(|&(cheaper, dearer)| Some(part(cheaper).min(part(dearer?))));
        2.0 * both.sum::<f64>() / (0..travel.len() as u32).map(part).sum::<f64>()
    }

    /// How often to use each edge: the whole part of its sum, at least once if it is needed for a
    /// forest of the earliest `connectors`, and a T-join that prefers edges with much left over.
    pub fn evened(&self, sums: &[f64], connectors: &[u32], run: &HeuristicRun) -> Option<Vec<u32>> {
        run.deadline.check()?;
        let mut times = parity::forest(&self.merged, connectors);
        let mut edges = self.merged.arcs.clone();
        for ((times, edge), sum) in times.iter_mut().zip(&mut edges).zip(sums) {
            *times = ((sum + TOLERANCE) as u32).max(*times);
            let left = (sum - f64::from(*times)).max(0.0);
            edge.cost = (edge.cost as f64 * (1.0 - left)) as i64;
        }
        let odd = parity::odd_after(&self.merged, &times);
        let join =
            metered_t_join(run.monitor, edges.len(), |stop| t_join(odd.len(), &edges, &odd, stop))?;
        join.edges.iter().for_each(|&edge| times[edge as usize] += 1);
        Some(times)
    }

    /// The cheapest balanced augmentation that uses each edge so many `times`, or more by an even
    /// number.
    pub fn orient(&self, times: &[u32], run: &HeuristicRun) -> Option<Augmentation> {
        run.deadline.check()?;
        let directed = self.directed;
        let mut supply = directed.supply.clone();
        let mut travel = vec![0; directed.arcs.len()];
        // One unit on a move stands for two of imbalance: a pair of trips, a flip, or a turn.
        let pairs = directed.arcs.iter().map(|&arc| Arc { cost: 2 * arc.cost, ..arc });
        let mut moves: Vec<_> = pairs.chain(directed.flips.iter().copied()).collect();
        let (first_flip, first_turn) = (directed.arcs.len(), moves.len());
        let mut turns: Vec<(usize, usize)> = Vec::new();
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
        let capacity = |position: usize| match position {
            _ if position < first_flip => u32::MAX,
            _ if position < first_turn => 1,
            _ => travel[turns[position - first_turn].0],
        };
        let flow = cheapest_flow(&moves, capacity, &supply, run.deadline)?;
        let mut flipped = vec![false; directed.flips.len()];
        for (position, units) in flow.carrying() {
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
        Some(Augmentation::new(directed, travel, flipped))
    }
}
