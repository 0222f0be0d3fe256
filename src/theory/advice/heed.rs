//! SolveEE∅CA: the cheapest extension that heeds a connecting advice.
//!
//! For one path hint after another, it tries each pair of an unused + and an unused − vertex, adds
//! their MinPath, and goes on. What remains at the bottom is a connected instance, which is a
//! flow. That flow is not solved afresh but repaired after each path, so its weight and potentials
//! bound every branch on the way down.

use std::rc::Rc;

use super::layers::directions;
use super::returns::End;
use super::routes::Routes;
use super::search::{Choice, Oracle};
use super::{Hint, min_path};
use crate::graph::{Arc, Flow};
use crate::model::{Result, VertexId};
use crate::theory::extension::Trail;
use crate::theory::extension::relaxation::{Plan, Relaxation, force, reduced_cost};

pub struct Heeder<'a> {
    relaxation: &'a Relaxation<'a>,
    flow: Flow,
    /// The balances that no path has used yet.
    balances: Vec<i64>,
    slots: Vec<Slot>,
}

/// A hint, and how the current branch realises it.
struct Slot {
    hint: Hint,
    candidates: Vec<Rc<[Arc]>>,
    filling: Option<Filling>,
    /// What is known of a path's start and end.
    ends: Option<[End; 2]>,
    /// The least reduced cost that its realisation has under the original potentials.
    least: i64,
}

enum Filling {
    Cycle(Trail),
    Path(Arc),
}

impl Oracle for Heeder<'_> {
    fn solve(&mut self, choices: &[Choice], routes: &mut Routes) -> Result<()> {
        self.slots.clear();
        for choice @ Choice { hint, direction, cycle, .. } in choices {
            let wanted = |route: &Vec<usize>| direction.as_ref().is_none_or(|d| d == route);
            let ways = directions(hint.components()).filter(|_| cycle.is_none()).filter(wanted);
            let candidates: Vec<_> = ways.map(|route| routes.candidates(&route)).collect();
            let paths = candidates.iter().flat_map(|list| list.iter());
            let costs = paths.map(|&path| reduced_cost(&self.relaxation.flow, path));
            let least = costs.chain(cycle.as_ref().map(|cycle| cycle.cost.units())).min();
            let Some(least) = least else { return Ok(()) };
            let filling = cycle.clone().map(Filling::Cycle);
            self.slots.push(Slot {
                hint: hint.clone(),
                candidates,
                filling,
                ends: choice.ends(),
                least,
            });
        }
        let cycles = choices.iter().flat_map(|choice| &choice.cycle);
        let spent = cycles.map(|cycle| cycle.cost.units()).sum();
        self.branch(spent, routes);
        Ok(())
    }
}

impl<'a> Heeder<'a> {
    pub fn new(relaxation: &'a Relaxation<'a>) -> Self {
        let balances = relaxation.closure.components().balances().to_vec();
        Self { relaxation, flow: relaxation.flow.clone(), balances, slots: Vec::new() }
    }

    /// Realises the remaining hints, given that the others weigh `spent`.
    fn branch(&mut self, spent: i64, routes: &mut Routes) {
        let cost = spent + self.relaxation.weight(&self.flow);
        let excess = cost - self.relaxation.base;
        let Some(least) = self.least_costs() else { return };
        let bound = least.iter().fold(excess, |sum, &(cost, _)| sum.saturating_add(cost));
        if bound >= routes.slack() {
            return;
        }
        // The dearest hint first, since it narrows the choice for the others most.
        let Some(&(own, slot)) = least.iter().max() else {
            return self.relaxation.offer(cost, || self.plan());
        };
        let others = bound - own;
        let room = routes.slack() - others;
        let mut paths: Vec<_> = self.usable(slot).filter(|&(cost, _)| cost < room).collect();
        paths.sort_by_key(|&(cost, _)| cost);
        let Slot { ends, least, .. } = self.slots[slot];
        for (reduced, path) in paths {
            if reduced >= routes.slack() - others || self.relaxation.should_stop() {
                break;
            }
            self.slots[slot].ends = Some([path.tail, path.head].map(End::Vertex));
            self.slots[slot].least = reduced_cost(&self.relaxation.flow, path);
            if self.can_come_back(routes) {
                self.realise(slot, path, spent, routes);
            }
        }
        (self.slots[slot].ends, self.slots[slot].least) = (ends, least);
    }

    fn realise(&mut self, slot: usize, path: Arc, spent: i64, routes: &mut Routes) {
        let excess = spent + self.relaxation.weight(&self.flow) - self.relaxation.base;
        let checkpoint = self.flow.checkpoint();
        if force(&mut self.flow, path, routes.slack() - excess) {
            self.use_ends(path, 1);
            self.slots[slot].filling = Some(Filling::Path(path));
            self.branch(spent + path.cost, routes);
            self.slots[slot].filling = None;
            self.use_ends(path, -1);
        }
        self.flow.rollback(checkpoint);
    }

    /// A test that is far quicker than repairing the flow, and looks ahead as well.
    fn can_come_back(&self, routes: &mut Routes) -> bool {
        let paths: Vec<_> = self.slots.iter().filter_map(|slot| slot.ends).collect();
        let costs = self.slots.iter().map(|slot| slot.least);
        costs.fold(routes.way_back(&paths), i64::saturating_add) < routes.slack()
    }

    /// The least reduced cost of each hint that is still to realise, unless one cannot be.
    fn least_costs(&self) -> Option<Vec<(i64, usize)>> {
        let open = (0..self.slots.len()).filter(|&slot| self.slots[slot].filling.is_none());
        open.map(|slot| Some((self.usable(slot).map(|(cost, _)| cost).min()?, slot))).collect()
    }

    /// The candidates whose ends are unused, with their present reduced costs.
    fn usable(&self, slot: usize) -> impl Iterator<Item = (i64, Arc)> {
        let candidates = self.slots[slot].candidates.iter().flat_map(|list| list.iter());
        let is_free = |path: &&Arc| {
            self.balances[path.tail as usize] > 0 && self.balances[path.head as usize] < 0
        };
        candidates.filter(is_free).map(|&path| (reduced_cost(&self.flow, path), path))
    }

    fn use_ends(&mut self, path: Arc, units: i64) {
        self.balances[path.tail as usize] -= units;
        self.balances[path.head as usize] += units;
    }

    fn plan(&self) -> Plan {
        let trails = self.slots.iter().filter_map(|slot| match slot.filling.as_ref()? {
            Filling::Cycle(cycle) => Some(cycle.clone()),
            Filling::Path(path) => {
                let (from, to) = (VertexId(path.tail), VertexId(path.head));
                min_path(self.relaxation.closure, &slot.hint, from, to).ok().flatten()
            }
        });
        let flow = self.flow.carrying().collect();
        Plan { realizations: trails.collect(), flow, ..Plan::default() }
    }
}
