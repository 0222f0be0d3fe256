//! Runs the parts of the solver in turn.

use std::thread;

use fastrand::Rng;

use super::branch_cut::{BranchAndCut, Series};
use super::heuristic::{self, HeuristicRun, Lns};
use super::incumbent::Incumbent;
use super::instance::{Augmentation, Instance};
use super::panics;
use super::presolve::Presolved;
use super::refinement::{Reviewer, Sequel};
use super::relax::{Relaxation, relax};
use super::scheduler::Scheduler;
use super::work::Deadline;
use crate::model::Result;
use crate::model::log::Phase;

pub const BRANCH_AND_CUT: &str = "branch-and-cut";

/// The name of the method that an instance gets.
pub fn method(instance: &Instance) -> &'static str {
    match (is_polynomial(instance), instance.undirected) {
        (true, true) => "t-join",
        (true, false) => "min-cost-flow",
        (false, _) => BRANCH_AND_CUT,
    }
}

/// Whether the relaxation is the whole problem.
fn is_polynomial(instance: &Instance) -> bool {
    instance.component_count <= 1 && instance.flips.is_empty()
}

/// The best augmentation found within the limits of the deadline's monitor.
pub fn search(
    instance: &Instance,
    sequel: Option<Sequel>,
    deadline: &Deadline,
) -> Result<Option<Augmentation>> {
    let (monitor, review) = (deadline.monitor, sequel.as_ref().map(|sequel| sequel.review));
    let began = monitor.spent();
    if is_polynomial(instance) {
        let incumbent = Incumbent::new(instance, monitor);
        relax(&incumbent, deadline);
        monitor.enter(Phase::Modelling);
        review.inspect(|&review| Reviewer::new(&incumbent, review, began).review());
        return Ok(incumbent.into_best());
    }
    let Some(presolved) = &Presolved::new(instance, deadline) else { return Ok(None) };
    let incumbent = &Incumbent::new(&presolved.instance, monitor);
    let review =
        review.map(|review| move |best: Augmentation| review(presolved.postsolve(instance, &best)));
    let reviewer = review.as_ref().map(|review| Reviewer::new(incumbent, review, began));
    if let Some(relaxed) = &relax(incumbent, deadline) {
        let guide = sequel
            .as_ref()
            .and_then(|sequel| Some(presolved.outline(instance, sequel.guide.as_ref()?)));
        Search { presolved, incumbent, relaxed, guide, reviewer: reviewer.as_ref() }.run(sequel)?;
    }
    monitor.enter(Phase::Modelling);
    reviewer.filter(|_| monitor.has_time_for(0)).inspect(Reviewer::review);
    Ok(incumbent.best().map(|best| presolved.postsolve(instance, &best)))
}

/// A search whose relaxation has not settled it.
struct Search<'a> {
    presolved: &'a Presolved,
    incumbent: &'a Incumbent<'a>,
    relaxed: &'a Relaxation,
    /// The flips and some arcs of a known tour.
    guide: Option<(Vec<bool>, Vec<u32>)>,
    reviewer: Option<&'a Reviewer<'a>>,
}

impl Search<'_> {
    /// The first-order root needs no tour, so on a large instance the two start side by side.
    fn run(&self, sequel: Option<Sequel>) -> Result<()> {
        let monitor = self.incumbent.monitor;
        let mut rng = Rng::with_seed(monitor.options().seed);
        let seed = rng.u64(..);
        let construct = || panics::contain(monitor, || self.construct(Rng::with_seed(seed)));
        thread::scope(|scope| {
            let is_aside = monitor.threads() > 1 && BranchAndCut::is_large(self.incumbent.instance);
            let aside = is_aside
                .then(|| thread::Builder::new().spawn_scoped(scope, construct).ok())
                .flatten();
            if aside.is_none() {
                monitor.enter(Phase::FirstRoute);
                construct()?;
            }
            panics::contain(monitor, || self.improve_and_prove(sequel, &mut rng))??;
            aside.map_or(Ok(()), |aside| aside.join().expect("panics are contained"))
        })
    }

    /// Finds the first tour. Without a guide nothing is known yet, so it is reviewed at once.
    fn construct(&self, mut rng: Rng) {
        let (instance, deadline) =
            (self.incumbent.instance, &Deadline::for_first_tour(self.incumbent.monitor));
        let run = &mut HeuristicRun::new(&mut rng, deadline, 0);
        let guided = self.guide.as_ref().and_then(|(flipped, used)| {
            heuristic::with_flips(instance, flipped.clone(), used, run)
        });
        if let Some(first) = guided.or_else(|| heuristic::complete(instance, self.relaxed, run)) {
            self.incumbent.offer(first);
        }
        self.reviewer.filter(|_| self.guide.is_none()).inspect(|reviewer| reviewer.review());
    }

    fn improve_and_prove(&self, mut sequel: Option<Sequel>, rng: &mut Rng) -> Result<()> {
        let Self {
            presolved: Presolved { vertices, terminal_count, .. }, incumbent, relaxed, ..
        } = *self;
        let names =
            sequel.iter().flat_map(|sequel| vertices.iter().map(|&v| sequel.names[v as usize]));
        let names = &names.collect::<Vec<_>>();
        let series =
            sequel.as_mut().map(|sequel| Series { names, warm_start: sequel.memory.0.take() });
        let Some(branch_cut) = &BranchAndCut::new(incumbent, *terminal_count, relaxed, series)
        else {
            return Ok(());
        };
        let lns = Lns::new(incumbent, *terminal_count, rng.fork());
        Scheduler::new(branch_cut, lns, self.reviewer, incumbent.monitor).run(rng)?;
        if let Some(sequel) = sequel {
            sequel.memory.0 = branch_cut.warm_start();
        }
        Ok(())
    }
}
