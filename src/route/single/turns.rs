//! One route under turn rules: from a first legal order of the tasks to a proof.
//!
//! A relaxation that enforces the rules of only some junctions gives the bound. Its directions are
//! then fixed, which leaves a one-way problem on the whole turn graph and gives a legal route.
//! Where the two differ, more junctions are enforced.

use fastrand::Rng;

use super::enforced::Enforced;
use super::subproblem::Subproblem;
use crate::model::{Error, LinkId, Monitor, Network, Problem, Relation, Result, Solution, Status};
use crate::route::dispatch::dispatch;
use crate::route::ruin_recreate::RuinRecreate;
use crate::route::tasks::{DirectedTask, TaskGraph};
use crate::route::tuning::{RUIN_AND_RECREATE, STAGES};
use crate::solve::{FreeEnds, Order};

/// The best route found, unless there was no time for one. It starts from an `order` of the tasks,
/// and the `passes` of a good route without turn rules. `is_usable` tells whether each arc lies on
/// some route.
pub fn plan(
    network: &Network,
    task_graph: &mut TaskGraph,
    is_usable: Vec<bool>,
    (order, passes): (Vec<u32>, &[LinkId]),
    monitor: &Monitor,
) -> Result<Option<Vec<DirectedTask>>> {
    let mut search =
        TurnSearch { task_graph, monitor, is_usable, cost: i64::MAX, best: Vec::new() };
    let Some(first) = search.follow(order)? else { return Ok(None) };
    search.keep(first);
    search.run(network, passes)?;
    Ok(Some(search.best))
}

struct TurnSearch<'a, 'f> {
    task_graph: &'a mut TaskGraph<'f>,
    monitor: &'a Monitor,
    /// Whether each arc lies on some route.
    is_usable: Vec<bool>,
    cost: i64,
    best: Vec<DirectedTask>,
}

impl TurnSearch<'_, '_> {
    /// Improves the route and the bound until they meet or the time is up.
    fn run(&mut self, network: &Network, passes: &[LinkId]) -> Result<()> {
        self.reorder(&self.best.clone())?;
        if self.monitor.should_stop() {
            return Ok(());
        }
        let mut enforced = Enforced::new(network, self.task_graph.graph);
        enforced.add_u_turns(passes);
        while let Some((passes, sequence)) = self.prove(&enforced.junctions)? {
            let legal = self.task_graph.passes(network, &sequence).1;
            if !(enforced.add_u_turns(&passes)
                || enforced.add_detours(&passes, &legal)
                || enforced.widen())
            {
                break;
            }
        }
        self.improve()
    }

    /// Solves the problem with the rules of some junctions, for its bound and its order. Returns
    /// the passes of its optimum, if that was found, and a legal route like it.
    fn prove(&mut self, enforced: &[bool]) -> Result<Option<(Vec<LinkId>, Vec<DirectedTask>)>> {
        let monitor = self.monitor;
        if monitor.should_stop() {
            return Ok(None);
        }
        let toll = (self.cost - monitor.bound()) / 2 + 1;
        let subproblem = Subproblem::relaxed(self.task_graph, &self.is_usable, enforced, toll);
        let relation = Relation::Relaxation { offset: -subproblem.surcharge };
        let stage = monitor.subsearch(relation, Some(STAGES.relaxation_share), 0.0);
        // Tolls that do not fit cost the proof, not the route.
        let solution = match solve(&subproblem.problem, &stage) {
            Err(Error::Overflow) => return Ok(None),
            outcome => outcome?,
        };
        if solution.cost.is_none_or(|cost| cost.units() - subproblem.surcharge >= self.cost) {
            return Ok(None);
        }
        let order = Subproblem::order(self.task_graph.tasks.len(), &solution.tour);
        let Some(route) = self.follow(order)? else { return Ok(None) };
        self.keep(route.clone());
        let legal = self.reorder(&subproblem.sequence(&solution.tour))?.unwrap_or(route.1);
        let goes_on = solution.status == Status::Optimal && !monitor.should_stop();
        Ok(goes_on.then(|| (subproblem.links(self.task_graph, &solution.tour), legal)))
    }

    /// Looks for the best route that does the tasks in the directions of this `sequence`.
    fn reorder(&mut self, sequence: &[DirectedTask]) -> Result<Option<Vec<DirectedTask>>> {
        if self.monitor.should_stop() {
            return Ok(None);
        }
        let subproblem = Subproblem::directed(self.task_graph, &self.is_usable, sequence);
        let (share, gap) = (Some(STAGES.reorder_share), STAGES.reorder_gap);
        let solution =
            solve(&subproblem.problem, &self.monitor.subsearch(Relation::Heuristic, share, gap))?;
        if solution.cost.is_none() {
            return Ok(None);
        }
        let route = self.follow(Subproblem::order(sequence.len(), &solution.tour))?;
        Ok(route.inspect(|route| self.keep(route.clone())).map(|route| route.1))
    }

    /// Alternates ruin and recreate with the best order for its directions, while that gains.
    fn improve(&mut self) -> Result<()> {
        let monitor = self.monitor;
        let mut rng = Rng::with_seed(monitor.options().seed);
        let mut failures = 0;
        while !monitor.should_stop() && failures < STAGES.patience {
            let (before, route) = (self.cost, self.anneal(&self.best.clone(), rng.u64(..)));
            self.keep(route);
            self.reorder(&self.best.clone())?;
            failures = if self.cost < before { 0 } else { failures + 1 };
        }
        Ok(())
    }

    fn anneal(&mut self, sequence: &[DirectedTask], seed: u64) -> (i64, Vec<DirectedTask>) {
        // A cycle has no jump, so its first task stays in place as the base.
        let jump = self.task_graph.graph.jump;
        let (held, rest) = sequence.split_at(usize::from(jump.is_none()));
        let base = jump.unwrap_or_else(|| self.task_graph.arc(held[0]));
        let search = RuinRecreate::new(self.task_graph, base, None, &[rest.to_vec()], seed);
        let (cost, routes) = search.run(&RUIN_AND_RECREATE.single, self.monitor);
        (cost, [held, &routes[0]].concat())
    }

    /// Decodes an order. If no route can follow it, it is sorted by rank, after which only the
    /// time can run out, or the cost be too large.
    fn follow(&mut self, mut order: Vec<u32>) -> Result<Option<(i64, Vec<DirectedTask>)>> {
        let route = self.task_graph.decode(&order).or_else(|| {
            order.sort_by_key(|&task| self.task_graph.tasks[task as usize].rank);
            self.task_graph.decode(&order)
        });
        if route.is_none() && self.monitor.has_time_for(0) {
            Err(Error::Overflow)
        } else {
            Ok(route)
        }
    }

    fn keep(&mut self, (cost, sequence): (i64, Vec<DirectedTask>)) {
        if cost < self.cost {
            (self.cost, self.best) = (cost, sequence);
            self.monitor.offer(cost);
        }
    }
}

fn solve(problem: &Problem, monitor: &Monitor) -> Result<Solution> {
    dispatch(problem, FreeEnds::NONE, monitor, Order::Walk)
}
