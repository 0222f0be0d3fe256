//! One route under turn rules.
//!
//! The search runs on a relaxation that enforces the rules of only some junctions, which gives the
//! bound. Its tours are made legal as they are found. The junctions where that costs something are
//! then enforced too, and the search goes on with the cuts, columns and duals that it has.

use std::sync::Mutex;

use fastrand::Rng;

use super::circuits::{Legal, Turns};
use super::enforced::Enforced;
use super::relaxed::Relaxed;
use super::stretches::{Stretch, stretches};
use crate::model::log::Enforcing;
use crate::model::{Error, Monitor, Network, Relation, Result, Step};
use crate::route::tasks::{TaskGraph, TurnGraph, TurnTask};
use crate::route::tuning::STAGES;
use crate::solve::{Memory, Refinement, refine};

const SHORTEST_PATH: &str = "shortest-path";

/// The best route found as a walk on the turn graph, unless there was no time for one, and the name
/// of the method. `is_usable` tells whether each arc lies on some route.
pub fn plan(
    network: &Network,
    both_sides: bool,
    graph: &TurnGraph,
    tasks: &[TurnTask],
    is_usable: &[bool],
    monitor: &Monitor,
) -> Result<(Option<Vec<u32>>, &'static str)> {
    // A lone ring would be a tour without ever being entered, and decoding one task is exact.
    if matches!(tasks, [only] if only.ways.len() > 2) && graph.jump.is_none() {
        let walk = decode(graph, tasks, &[], monitor)?;
        walk.as_ref().inspect(|walk| monitor.raise_bound(graph.passes(network, walk).0));
        return Ok((walk, SHORTEST_PATH));
    }
    let findings = Findings { rng: Rng::with_seed(monitor.options().seed), ..Findings::default() };
    let stretches = &stretches(graph, tasks);
    let mut search = TurnSearch {
        graph,
        stretches,
        is_usable,
        turns: Turns::new(network, both_sides, graph),
        enforced: Enforced::new(network, graph, stretches),
        findings: Mutex::new(findings),
        monitor,
    };
    let method = search.run()?;
    let Findings { best, order, .. } = search.findings.into_inner().expect("panics end the search");
    let walk = match best {
        Some(best) => Some(best.arcs),
        None => decode(graph, tasks, &order, monitor)?,
    };
    Ok((walk, method))
}

/// What the tours of the relaxations have led to.
#[derive(Default)]
struct Findings {
    best: Option<Legal>,
    /// The junctions that are to be enforced next.
    blamed: Vec<u32>,
    has_slipped: bool,
    /// The moves of the last tour that could not be made legal.
    order: Vec<u32>,
    rng: Rng,
}

struct TurnSearch<'a> {
    graph: &'a TurnGraph,
    stretches: &'a [Stretch],
    is_usable: &'a [bool],
    turns: Turns<'a>,
    enforced: Enforced<'a>,
    findings: Mutex<Findings>,
    monitor: &'a Monitor,
}

impl TurnSearch<'_> {
    /// Tightens the relaxation until the route and the bound meet or the time is up.
    fn run(&mut self) -> Result<&'static str> {
        let costs = self.graph.original_moves().map(|(arc, _)| self.graph.arcs[arc as usize].cost);
        let (sum, count) = costs.fold((0, 0), |(sum, count), cost| (sum + cost, count + 1));
        let mut toll = (1 + sum / count).saturating_mul(STAGES.first_toll);
        let mut memory = Memory::default();
        loop {
            let method = match self.search(&self.enforced.junctions, toll, &mut memory) {
                // Tolls that do not fit cost the proof, not the route.
                Err(Error::Overflow) => {
                    let none = vec![false; self.enforced.junctions.len()];
                    return self.search(&none, 0, &mut Memory::default());
                }
                outcome => outcome?,
            };
            let findings = self.findings.get_mut().expect("panics end the search");
            let has_slipped = std::mem::take(&mut findings.has_slipped);
            toll = toll.saturating_mul(if has_slipped { STAGES.toll_growth } else { 1 });
            let is_tighter =
                self.enforced.add_blamed(std::mem::take(&mut findings.blamed)) || has_slipped;
            if self.monitor.should_stop() || !(is_tighter || self.enforced.widen()) {
                return Ok(method);
            }
        }
    }

    /// Searches one relaxation, for as long as that is better than tightening it.
    fn search(&self, enforced: &[bool], toll: i64, memory: &mut Memory) -> Result<&'static str> {
        self.monitor.record(|statistics| {
            let count = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count();
            let relaxations = 1 + statistics.turns.map_or(0, |turns| turns.relaxations);
            let (junctions, enforced) = (count(&self.graph.is_expanded), count(enforced));
            statistics.turns = Some(Enforcing { relaxations, junctions, enforced });
        });
        let relaxed = Relaxed::new(self.graph, self.stretches, self.is_usable, enforced, toll);
        relaxed.problem.validate()?;
        let relation = Relation::Relaxation { offset: -relaxed.surcharge };
        let stage = self.monitor.subsearch(relation, None, 0.0);
        let guide = self.findings().best.as_ref().map(|best| {
            stage.lower_cutoff(best.cost.saturating_add(relaxed.surcharge));
            relaxed.steps(&best.arcs)
        });
        let review = |tour: &[Step]| self.review(&relaxed, tour, &stage);
        let parents = &self.graph.junctions;
        refine(&relaxed.problem, Refinement { parents, guide, review: &review, memory }, &stage)
    }

    /// Makes a tour legal. Tells whether a tighter relaxation would rule it out.
    fn review(&self, relaxed: &Relaxed, tour: &[Step], stage: &Monitor) -> bool {
        let (findings, moves) = (&mut *self.findings(), relaxed.moves(tour));
        let mut blamed = Vec::new();
        let legal = self.turns.legalise(&moves, &mut findings.rng, &mut blamed);
        self.monitor.charge(STAGES.legalising_work * moves.len() as u64);
        let cost: i64 = tour.iter().map(|&step| relaxed.problem.way(step).cost.units()).sum();
        let is_free = legal.as_ref().is_some_and(|legal| legal.cost <= cost - relaxed.surcharge);
        blamed.retain(|&junction| !is_free && self.enforced.lacks(junction));
        match legal {
            Some(legal) if self.monitor.offer(legal.cost) => {
                stage.lower_cutoff(legal.cost.saturating_add(relaxed.surcharge));
                findings.best = Some(legal);
            }
            Some(_) => {}
            None => findings.order = moves,
        }
        let has_slipped = !is_free && relaxed.slips(tour);
        let is_ruled_out = has_slipped || !blamed.is_empty();
        findings.has_slipped = has_slipped;
        findings.blamed = blamed;
        is_ruled_out
    }

    fn findings(&self) -> std::sync::MutexGuard<'_, Findings> {
        self.findings.lock().expect("panics end the search")
    }
}

/// Where a route cannot come back to all that it has passed, no tour may have had the detours that
/// it needs. This does the tasks by rank, and otherwise as some `moves` do, which always works.
fn decode(
    graph: &TurnGraph,
    tasks: &[TurnTask],
    moves: &[u32],
    monitor: &Monitor,
) -> Result<Option<Vec<u32>>> {
    if !monitor.has_time_for(0) {
        return Ok(None);
    }
    let mut places = vec![usize::MAX; graph.arcs.len()];
    for (place, &arc) in moves.iter().enumerate().rev() {
        places.get_mut(arc as usize).into_iter().for_each(|first| *first = place);
    }
    let mut order: Vec<_> = (0..tasks.len() as u32).collect();
    order.sort_by_key(|&task| {
        let task = &tasks[task as usize];
        (task.rank, task.ways.iter().map(|&way| places[way as usize]).min())
    });
    let task_graph = TaskGraph::new(graph, tasks, monitor);
    match task_graph.decode(&order) {
        Some((_, sequence)) => Ok(Some(task_graph.walk(&sequence))),
        None if monitor.has_time_for(0) => Err(Error::Overflow),
        None => Ok(None),
    }
}
