//! One route under turn rules: from a first legal order of the jobs to a proof.

use super::clock::Clock;
use super::field::{Field, Visit};
use super::models::{Coupling, Model};
use super::rebuild::{Effort, Rebuilder};
use crate::model::{Error, Network, Result};
use crate::route::solve;

/// The problem with fixed directions gives no bound, so it need not be solved to the end.
const DIRECTED_GAP: f64 = 0.02;
const STEPS_A_JOB: usize = 20;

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

    /// Improves the route and the bound until they meet or the time is up.
    pub fn run(&mut self, network: &Network) -> Result<()> {
        self.improve(self.best.clone())?;
        // First with only the junctions that bans pass through, which is far smaller.
        let mut split = vec![false; network.vertex_count()];
        for ban in network.bans() {
            ban[1..].iter().for_each(|&turn| split[network.ends(turn)[0].index()] = true);
        }
        let graph = self.field.graph;
        let parts = graph.junctions[split.len()..].iter();
        let has_more =
            parts.filter_map(|&junction| split.get(junction as usize)).any(|split| !split);
        if has_more && split.contains(&true) {
            self.prove(&split, 0.4)?;
        }
        self.prove(&vec![true; split.len()], if has_more { 0.9 } else { 0.8 })?;
        Ok(())
    }

    /// Solves the problem with the rules of some junctions, for its bound and its order.
    fn prove(&mut self, split: &[bool], share: f64) -> Result<()> {
        let monitor = &self.clock.monitor;
        if monitor.should_stop() {
            return Ok(());
        }
        let attempt = |coupling| {
            let toll = (self.cost - monitor.bound()) / 2 + 1;
            let model = Model::relaxed(self.field, &self.is_usable, split, coupling, toll);
            let options = self.clock.stage(share, 0.0, Some(model.surcharge));
            solve(&model.problem, &options).map(|solution| (model, solution))
        };
        // The one place that depends on whether the solver takes tasks whose ways share no vertex.
        let outcome = match attempt(Coupling::Direct) {
            Err(Error::Unsupported(_)) => attempt(Coupling::Gated),
            outcome => outcome,
        };
        let (model, solution) = match outcome {
            Err(Error::Unsupported(_) | Error::Overflow) => return Ok(()),
            outcome => outcome?,
        };
        monitor.raise_bound(solution.lower_bound.units() - model.surcharge);
        if std::env::var_os("TURNS").is_some() {
            eprintln!(
                "prove {:?} {} left {:?}",
                solution.cost.map(|c| c.units() - model.surcharge),
                monitor.bound(),
                self.clock.share(1.0)
            );
        }
        if solution.cost.is_some() {
            let route = self.follow(model.order(self.field.jobs.len(), &solution.tour));
            self.keep(route.clone());
            self.improve(route.1)?;
        }
        Ok(())
    }

    /// Takes turns between the best order for the directions, and local changes to both.
    fn improve(&mut self, mut visits: Vec<Visit>) -> Result<()> {
        let mut cost = i64::MAX;
        while !self.clock.monitor.should_stop() {
            let model = Model::directed(self.field, &self.is_usable, &visits);
            let solution = solve(&model.problem, &self.clock.stage(0.1, DIRECTED_GAP, None))?;
            if solution.cost.is_some() {
                let route = self.follow(model.order(visits.len(), &solution.tour));
                if std::env::var_os("TURNS").is_some() {
                    eprintln!(
                        "best {} directed {:?} {:?} follow {} left {:?}",
                        self.cost,
                        solution.cost,
                        solution.lower_bound,
                        route.0,
                        self.clock.share(1.0)
                    );
                }
                visits.clone_from(&route.1);
                self.keep(route);
            }
            let route = self.rebuild(&visits);
            if std::env::var_os("TURNS").is_some() {
                eprintln!(
                    "rebuild {} bound {} left {:?}",
                    route.0,
                    self.clock.monitor.bound(),
                    self.clock.share(1.0)
                );
            }
            // It is worth going on while a round closes a tenth of the gap.
            let gain = std::mem::replace(&mut cost, route.0) - route.0;
            visits.clone_from(&route.1);
            self.keep(route);
            if gain <= (cost - self.clock.monitor.bound()) / 10 {
                break;
            }
        }
        Ok(())
    }

    fn rebuild(&mut self, visits: &[Visit]) -> (i64, Vec<Visit>) {
        // A cycle is held by its first visit.
        let jump = self.field.graph.jump;
        let (held, rest) = visits.split_at(usize::from(jump.is_none()));
        let base = jump.unwrap_or_else(|| self.field.arc(held[0]));
        let monitor = &self.clock.monitor;
        let rebuilder =
            Rebuilder::new(self.field, base, None, &[rest.to_vec()], monitor.options().seed);
        let effort = Effort { steps_a_job: STEPS_A_JOB, time: self.clock.share(0.1) };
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
