//! Each minimal connecting advice in turn, solved as a conjoining bipartite matching.

use rustc_hash::FxHashSet;

use super::Island;
use super::tuning::TUNING;
use crate::model::{Error, Monitor, Options, Result};
use crate::theory::advice::search::{AdviceSolver, ChosenHint, search};
use crate::theory::advice::{Advice, HintCosts};
use crate::theory::extension::incumbent::{Augmentation, SearchResult, solve_on_closure};
use crate::theory::extension::relaxation::Relaxation;
use crate::theory::extension::{Answer, Closure, Instance, Trail};
use crate::theory::matching::{Algorithm, cheapest_below};
use crate::theory::poll::{Abort, Poller, Stoppable};
use crate::theory::reductions::MatchingBuilder;

pub(super) const METHOD: &str = "matching";

/// Solves Eulerian Extension by reducing it to EECA, and that to Conjoining Bipartite Matching.
/// An instance on an [`Island`] gets the matching algorithm of its island.
///
/// # Errors
///
/// If the instance is undirected or simple, or has thousands of components.
pub fn solve_by_matching(instance: &Instance, options: &Options) -> Result<Answer> {
    solve(instance, &Advice::default(), Island::of(instance), &Monitor::new(options))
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
    solve(instance, &Advice::default(), Some(island), &Monitor::new(options))
}

pub(super) fn solve(
    instance: &Instance,
    advice: &Advice,
    island: Option<Island>,
    monitor: &Monitor,
) -> Result<Answer> {
    let (method, algorithm) = match island {
        Some(Island::Forest) => ("matching-forest", Algorithm::Forest),
        Some(Island::DegreeTwo) => ("matching-degree-two", Algorithm::DegreeTwo),
        None => (METHOD, Algorithm::Auto),
    };
    solve_on_closure(method, instance, monitor, |closure| run(closure, advice, algorithm, monitor))
}

pub(super) fn run(
    closure: &Closure,
    advice: &Advice,
    algorithm: Algorithm,
    monitor: &Monitor,
) -> Result<SearchResult> {
    advice.fit_closure(closure)?;
    Relaxation::run(closure, monitor, |relaxation| {
        search(relaxation, advice, || MatchingSolver {
            relaxation,
            algorithm,
            builder: None,
            solved: FxHashSet::default(),
        })
    })
}

struct MatchingSolver<'a> {
    relaxation: &'a Relaxation<'a>,
    algorithm: Algorithm,
    /// Made when it is first needed, since that takes b searches.
    builder: Option<MatchingBuilder<'a>>,
    /// A matching covers both directions of each hint, which the search offers one by one.
    solved: FxHashSet<Advice>,
}

impl AdviceSolver for MatchingSolver<'_> {
    fn solve(&mut self, chosen: &[ChosenHint], costs: &mut HintCosts) -> Stoppable<()> {
        let advice = Advice::new(chosen.iter().map(|one| one.hint.clone()).collect())?;
        if self.solved.len() > TUNING.remembered_advices {
            self.solved.clear();
        }
        if !self.solved.insert(advice.clone()) {
            return Ok(());
        }
        match self.match_below(&advice, self.relaxation.base + costs.slack()) {
            Err(Abort::Failed(Error::Unsupported(_))) => {
                Err(self.relaxation.give_up("a matching instance").into())
            }
            outcome => outcome,
        }
    }
}

impl MatchingSolver<'_> {
    fn match_below(&mut self, advice: &Advice, limit: i64) -> Stoppable<()> {
        let Relaxation { closure, monitor, .. } = *self.relaxation;
        let builder = match &mut self.builder {
            Some(builder) => builder,
            none => none.insert(MatchingBuilder::new(closure, Poller::new(monitor))?),
        };
        let reduction = builder.build(advice)?;
        let fixed = closure.fixed + reduction.offset.units();
        let cheapest = cheapest_below(&reduction.instance, self.algorithm, limit - fixed, monitor)?;
        if let Some((cost, edges)) = cheapest {
            let mut realizations = reduction.lift(&edges)?;
            let others = realizations.split_off(advice.hints().len());
            let arcs = others.iter().flat_map(Trail::arcs).collect();
            let augmentation = Augmentation { realizations, arcs, flow: Vec::new() };
            self.relaxation.offer(fixed + cost, |_| Ok(augmentation))?;
        }
        Ok(())
    }
}
