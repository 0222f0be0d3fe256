//! Each minimal connecting advice in turn, solved as a conjoining bipartite matching.

use rustc_hash::FxHashSet;

use super::Island;
use crate::model::{Error, Monitor, Options, Result};
use crate::theory::advice::search::{Choice, Oracle, search};
use crate::theory::advice::{Advice, Routes};
use crate::theory::extension::relaxation::{Outcome, Plan, Relaxation};
use crate::theory::extension::{Answer, Closure, Instance, Trail, shortest_path_closure};
use crate::theory::matching::{Algorithm, cheapest_below};
use crate::theory::reductions::MatchingBuilder;

pub(super) const METHOD: &str = "matching";

/// How many solved advices are remembered.
const MEMORY: usize = 100_000;

/// Solves Eulerian Extension by reducing it to EECA, and that to Conjoining Bipartite Matching.
/// An instance on an [`Island`] gets the matching algorithm of its island.
///
/// # Errors
///
/// If the instance is undirected or simple, or has thousands of components.
pub fn solve_by_matching(instance: &Instance, options: &Options) -> Result<Answer> {
    match Island::of(instance) {
        Some(_) => solve_on_island(instance, options),
        None => solve(instance, &Advice::default(), None, options),
    }
}

/// Solves an instance on an island of tractability, in f(c) poly(n) time whatever b is. The
/// answer's method is `matching-forest` or `matching-degree-two`.
///
/// # Errors
///
/// If the instance lies on no [`Island`], or has thousands of components.
pub fn solve_on_island(instance: &Instance, options: &Options) -> Result<Answer> {
    let island = Island::of(instance).ok_or_else(|| {
        Error::Unsupported("the instance lies on neither island of tractability".into())
    })?;
    solve(instance, &Advice::default(), Some(island), options)
}

pub(super) fn solve(
    instance: &Instance,
    advice: &Advice,
    island: Option<Island>,
    options: &Options,
) -> Result<Answer> {
    let monitor = Monitor::new(options);
    instance.expect_directed_multigraph("the matching method")?;
    let closure = shortest_path_closure(instance)?;
    let (method, algorithm) = match island {
        Some(Island::Forest) => ("matching-forest", Algorithm::Forest),
        Some(Island::DegreeTwo) => ("matching-degree-two", Algorithm::DegreeTwo),
        None => (METHOD, Algorithm::Auto),
    };
    run(&closure, advice, algorithm, &monitor)?.into_answer(method, instance, &closure, &monitor)
}

pub(super) fn run(
    closure: &Closure,
    advice: &Advice,
    algorithm: Algorithm,
    monitor: &Monitor,
) -> Result<Outcome> {
    advice.fit(closure.components().count())?;
    Relaxation::run(closure, monitor, |relaxation| {
        let stop = || relaxation.should_stop();
        search(relaxation, advice, || Matcher {
            relaxation,
            algorithm,
            stop: &stop,
            builder: None,
            solved: FxHashSet::default(),
        })
    })
}

struct Matcher<'a> {
    relaxation: &'a Relaxation<'a>,
    algorithm: Algorithm,
    stop: &'a dyn Fn() -> bool,
    /// Made when it is first needed, since that takes b searches.
    builder: Option<MatchingBuilder<'a>>,
    /// A matching covers both directions of each hint, which the search offers one by one.
    solved: FxHashSet<Advice>,
}

impl Oracle for Matcher<'_> {
    fn solve(&mut self, choices: &[Choice], routes: &mut Routes) -> Result<()> {
        let advice = Advice::new(choices.iter().map(|choice| choice.hint.clone()).collect())?;
        if self.solved.len() > MEMORY {
            self.solved.clear();
        }
        if !self.solved.insert(advice.clone()) {
            return Ok(());
        }
        match self.match_below(&advice, self.relaxation.base + routes.slack()) {
            Err(Error::Unsupported(_)) => self.relaxation.give_up("a matching instance"),
            outcome => outcome?,
        }
        Ok(())
    }
}

impl Matcher<'_> {
    fn match_below(&mut self, advice: &Advice, limit: i64) -> Result<()> {
        let Relaxation { closure, monitor, .. } = *self.relaxation;
        let builder = match &mut self.builder {
            Some(builder) => builder,
            none => none.insert(MatchingBuilder::new(closure, self.stop)?),
        };
        let reduction = builder.build(advice)?;
        let fixed = closure.fixed + reduction.offset.units();
        let cheapest = cheapest_below(&reduction.instance, self.algorithm, limit - fixed, monitor)?;
        if let Some((cost, edges)) = cheapest {
            let mut realizations = reduction.lift(&edges)?;
            let others = realizations.split_off(advice.hints().len());
            let arcs = others.iter().flat_map(Trail::arcs).collect();
            self.relaxation.offer(fixed + cost, || Plan { realizations, arcs, flow: Vec::new() });
        }
        Ok(())
    }
}
