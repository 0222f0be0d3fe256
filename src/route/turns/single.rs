//! One route under turn rules: from a first legal order of the jobs to a proof.

use fastrand::Rng;

use super::clock::Clock;
use super::field::{Field, Visit};
use super::models::Model;
use super::rebuild::{Effort, Rebuilder};
use super::splits::Splits;
use crate::model::{Error, LinkId, Network, Result, Status};
use crate::route::solve;

/// The shares of the time left that one relaxation, one order and one rebuild may take.
const PROOF_SHARE: f64 = 0.75;
const ORDER_SHARE: f64 = 0.1;
const REBUILD_SHARE: f64 = 0.5;
/// The problem with fixed directions gives no bound, so it need not be solved to the end.
const ORDER_GAP: f64 = 0.02;
const STEPS_A_JOB: usize = 50;
/// How many rounds of local changes in a row may fail.
const PATIENCE: usize = 10;

pub struct Search<'a, 'f> {
    field: &'a mut Field<'f>,
    clock: &'a Clock,
    /// Whether each arc lies on some route.
    is_usable: Vec<bool>,
    cost: i64,
    pub best: Vec<Visit>,
}

impl<'a, 'f> Search<'a, 'f> {
    /// Starts from an `order` of the jobs, which is sorted by rank if no route can follow it.
    pub fn new(
        field: &'a mut Field<'f>,
        clock: &'a Clock,
        is_usable: Vec<bool>,
        order: Vec<u32>,
    ) -> Self {
        let mut search = Self { field, clock, is_usable, cost: i64::MAX, best: Vec::new() };
        let first = search.follow(order);
        search.keep(first);
        search
    }

    /// Improves the route and the bound until they meet or the time is up. `passes` are those of a
    /// good route without turn rules.
    pub fn run(&mut self, network: &Network, passes: &[LinkId]) -> Result<()> {
        self.reorder(&self.best.clone())?;
        let mut splits = Splits::new(network, self.field.graph);
        splits.add_u_turns(passes);
        while let Some((passes, visits)) = self.prove(&splits.chosen)? {
            let legal = self.field.passes(network, &visits).1;
            if !(splits.add_u_turns(&passes)
                || splits.add_detours(&passes, &legal)
                || splits.widen())
            {
                break;
            }
        }
        self.improve()
    }

    /// Solves the problem with the rules of some junctions, for its bound and its order. Returns
    /// the passes of its optimum, if that was found, and a legal route like it.
    fn prove(&mut self, split: &[bool]) -> Result<Option<(Vec<LinkId>, Vec<Visit>)>> {
        let monitor = &self.clock.monitor;
        if monitor.should_stop() {
            return Ok(None);
        }
        let toll = (self.cost - monitor.bound()) / 2 + 1;
        let model = Model::relaxed(self.field, &self.is_usable, split, toll);
        let options = self.clock.stage(PROOF_SHARE, 0.0, Some(model.surcharge));
        // Tolls that do not fit cost the proof, not the route.
        let solution = match solve(&model.problem, &options) {
            Err(Error::Overflow) => return Ok(None),
            outcome => outcome?,
        };
        monitor.raise_bound(solution.lower_bound.units() - model.surcharge);
        if solution.cost.is_none_or(|cost| cost.units() - model.surcharge >= self.cost) {
            return Ok(None);
        }
        let route = self.follow(Model::order(self.field.jobs.len(), &solution.tour));
        self.keep(route.clone());
        let legal = self.reorder(&model.visits(&solution.tour))?.unwrap_or(route.1);
        let is_optimal = solution.status == Status::Optimal;
        Ok(is_optimal.then(|| (model.links(self.field, &solution.tour), legal)))
    }

    /// Looks for the best route that does the jobs in the directions of these `visits`.
    fn reorder(&mut self, visits: &[Visit]) -> Result<Option<Vec<Visit>>> {
        if self.clock.monitor.should_stop() {
            return Ok(None);
        }
        let model = Model::directed(self.field, &self.is_usable, visits);
        let solution = solve(&model.problem, &self.clock.stage(ORDER_SHARE, ORDER_GAP, None))?;
        Ok(solution.cost.map(|_| {
            let route = self.follow(Model::order(visits.len(), &solution.tour));
            self.keep(route.clone());
            route.1
        }))
    }

    /// Takes turns between local changes and the best order, while that gains.
    fn improve(&mut self) -> Result<()> {
        let monitor = &self.clock.monitor;
        let mut rng = Rng::with_seed(monitor.options().seed);
        let mut failures = 0;
        while !monitor.should_stop() && failures < PATIENCE {
            let (before, route) = (self.cost, self.rebuild(&self.best.clone(), rng.u64(..)));
            self.keep(route);
            self.reorder(&self.best.clone())?;
            failures = if self.cost < before { 0 } else { failures + 1 };
        }
        Ok(())
    }

    fn rebuild(&mut self, visits: &[Visit], seed: u64) -> (i64, Vec<Visit>) {
        // A cycle is held by its first visit.
        let jump = self.field.graph.jump;
        let (held, rest) = visits.split_at(usize::from(jump.is_none()));
        let base = jump.unwrap_or_else(|| self.field.arc(held[0]));
        let monitor = &self.clock.monitor;
        let rebuilder = Rebuilder::new(self.field, base, None, &[rest.to_vec()], seed);
        let effort = Effort { steps_a_job: STEPS_A_JOB, time: self.clock.share(REBUILD_SHARE) };
        let (cost, routes) = rebuilder.run(&effort, monitor);
        (cost, [held, &routes[0]].concat())
    }

    fn follow(&mut self, mut order: Vec<u32>) -> (i64, Vec<Visit>) {
        self.field.direct(&order).unwrap_or_else(|| {
            order.sort_by_key(|&job| self.field.jobs[job as usize].rank);
            self.field.direct(&order).expect("the jobs can be done in the order of their ranks")
        })
    }

    fn keep(&mut self, (cost, visits): (i64, Vec<Visit>)) {
        if cost < self.cost {
            (self.cost, self.best) = (cost, visits);
            self.clock.monitor.offer(cost);
        }
    }
}
