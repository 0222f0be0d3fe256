//! SolveEE∅CA: the cheapest extension that heeds a connecting advice.
//!
//! For one path hint after another, it tries each pair of an unused + and an unused − vertex, adds
//! their MinPath, and goes on. What remains at the bottom is a connected instance, which is a
//! flow. That flow is not solved afresh but repaired after each path, so its weight and potentials
//! bound every branch on the way down.

use std::rc::Rc;

use super::Hint;
use super::costs::HintCosts;
use super::layers::{LayeredSearch, directions};
use super::returns::Endpoint;
use super::search::{AdviceSolver, ChosenHint};
use crate::graph::{Arc, Flow};
use crate::model::VertexId;
use crate::theory::extension::Trail;
use crate::theory::extension::incumbent::Augmentation;
use crate::theory::extension::relaxation::{Relaxation, force, reduced_cost};
use crate::theory::poll::{Poller, Stoppable, Stopped};

/// Branch-and-bound over the ends of the path hints.
pub struct PathBranching<'a> {
    relaxation: &'a Relaxation<'a>,
    flow: Flow,
    /// The balances that no path has used yet.
    balances: Vec<i64>,
    states: Vec<HintState>,
}

/// A hint, and how the current branch realises it.
struct HintState {
    hint: Hint,
    candidates: Vec<Rc<[Arc]>>,
    realization: Option<Realization>,
    /// What is known of a path's start and end.
    ends: Option<[Endpoint; 2]>,
    /// The least reduced cost that its realisation has under the original potentials.
    least: i64,
}

enum Realization {
    Cycle(Trail),
    Path(Arc),
}

impl AdviceSolver for PathBranching<'_> {
    fn solve(&mut self, chosen: &[ChosenHint], costs: &mut HintCosts) -> Stoppable<()> {
        self.states.clear();
        for one @ ChosenHint { hint, direction, cycle, .. } in chosen {
            let wanted = |order: &Vec<usize>| direction.as_ref().is_none_or(|d| d == order);
            let orders = directions(hint.components()).filter(|_| cycle.is_none()).filter(wanted);
            let candidates = orders.map(|order| costs.candidates(&order));
            let candidates = candidates.collect::<Result<Vec<_>, _>>()?;
            let paths = candidates.iter().flat_map(|list| list.iter());
            let reduced = paths.map(|&path| reduced_cost(&self.relaxation.flow, path));
            let least = reduced.chain(cycle.as_ref().map(|cycle| cycle.cost.units())).min();
            let Some(least) = least else { return Ok(()) };
            let realization = cycle.clone().map(Realization::Cycle);
            self.states.push(HintState {
                hint: hint.clone(),
                candidates,
                realization,
                ends: one.ends(),
                least,
            });
        }
        let cycles = chosen.iter().flat_map(|one| &one.cycle);
        let spent = cycles.map(|cycle| cycle.cost.units()).sum();
        Ok(self.branch(spent, costs)?)
    }
}

impl<'a> PathBranching<'a> {
    pub fn new(relaxation: &'a Relaxation<'a>) -> Self {
        let balances = relaxation.closure.components().balances().to_vec();
        Self { relaxation, flow: relaxation.flow.clone(), balances, states: Vec::new() }
    }

    /// Realises the remaining hints, given that the others weigh `spent`.
    fn branch(&mut self, spent: i64, costs: &mut HintCosts) -> Result<(), Stopped> {
        let cost = spent + self.relaxation.weight(&self.flow);
        let excess = cost - self.relaxation.base;
        let Some(least) = self.least_costs() else { return Ok(()) };
        let bound = least.iter().fold(excess, |sum, &(cost, _)| sum.saturating_add(cost));
        if bound >= costs.slack() {
            return Ok(());
        }
        // The dearest hint first, since it narrows the choice for the others most.
        let Some(&(own, place)) = least.iter().max() else {
            return self.relaxation.offer(cost, |poller| self.augmentation(poller));
        };
        let others = bound - own;
        let room = costs.slack() - others;
        let mut paths: Vec<_> = self.usable(place).filter(|&(cost, _)| cost < room).collect();
        paths.sort_by_key(|&(cost, _)| cost);
        let HintState { ends, least, .. } = self.states[place];
        for (reduced, path) in paths {
            if reduced >= costs.slack() - others {
                break;
            }
            self.relaxation.poll()?;
            self.states[place].ends = Some([path.tail, path.head].map(Endpoint::Vertex));
            self.states[place].least = reduced_cost(&self.relaxation.flow, path);
            if self.is_within_return_bound(costs)? {
                self.realise(place, path, spent, costs)?;
            }
        }
        (self.states[place].ends, self.states[place].least) = (ends, least);
        Ok(())
    }

    /// Forces a path for one hint into the flow, and searches on below that.
    fn realise(
        &mut self,
        place: usize,
        path: Arc,
        spent: i64,
        costs: &mut HintCosts,
    ) -> Result<(), Stopped> {
        let excess = spent + self.relaxation.weight(&self.flow) - self.relaxation.base;
        let checkpoint = self.flow.checkpoint();
        if force(&mut self.flow, path, costs.slack() - excess) {
            self.use_ends(path, 1);
            self.states[place].realization = Some(Realization::Path(path));
            self.branch(spent + path.cost, costs)?;
            self.states[place].realization = None;
            self.use_ends(path, -1);
        }
        self.flow.rollback(checkpoint);
        Ok(())
    }

    /// Whether the hints and the returns from their ends leave any slack. This is far quicker than
    /// repairing the flow, and it counts the hints that are still open too.
    fn is_within_return_bound(&self, costs: &mut HintCosts) -> Result<bool, Stopped> {
        let paths: Vec<_> = self.states.iter().filter_map(|state| state.ends).collect();
        let least = self.states.iter().map(|state| state.least);
        Ok(least.fold(costs.return_bound(&paths)?, i64::saturating_add) < costs.slack())
    }

    /// The least reduced cost of each hint that is still to realise, unless one cannot be.
    fn least_costs(&self) -> Option<Vec<(i64, usize)>> {
        let open = (0..self.states.len()).filter(|&place| self.states[place].realization.is_none());
        open.map(|place| Some((self.usable(place).map(|(cost, _)| cost).min()?, place))).collect()
    }

    /// The candidates whose ends are unused, with their present reduced costs.
    fn usable(&self, place: usize) -> impl Iterator<Item = (i64, Arc)> {
        let candidates = self.states[place].candidates.iter().flat_map(|list| list.iter());
        let is_free = |path: &&Arc| {
            self.balances[path.tail as usize] > 0 && self.balances[path.head as usize] < 0
        };
        candidates.filter(is_free).map(|&path| (reduced_cost(&self.flow, path), path))
    }

    fn use_ends(&mut self, path: Arc, units: i64) {
        self.balances[path.tail as usize] -= units;
        self.balances[path.head as usize] += units;
    }

    /// The present branch, in which every hint is realised.
    fn augmentation(&self, poller: &Poller) -> Result<Augmentation, Stopped> {
        let mut search = LayeredSearch::on(self.relaxation.closure, poller);
        let mut realizations = Vec::new();
        for HintState { hint, realization, .. } in &self.states {
            realizations.extend(match realization {
                Some(Realization::Cycle(cycle)) => Some(cycle.clone()),
                Some(Realization::Path(path)) => trail_of(*path, hint, &mut search)?,
                None => None,
            });
        }
        let flow = self.flow.carrying().collect();
        Ok(Augmentation { realizations, flow, ..Default::default() })
    }
}

/// The stops of the MinPath that has these ends, and weighs no more.
fn trail_of(path: Arc, hint: &Hint, search: &mut LayeredSearch) -> Result<Option<Trail>, Stopped> {
    let (from, to) = (VertexId(path.tail), VertexId(path.head));
    let mut trails = Vec::new();
    for order in directions(hint.components()) {
        if order[0] == search.components.of(from) {
            trails.extend(search.path(from, &order[1..], to, path.cost + 1)?);
        }
    }
    Ok(trails.into_iter().min_by_key(|trail| trail.cost))
}
