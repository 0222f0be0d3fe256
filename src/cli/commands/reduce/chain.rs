//! Constructions one after the other, and an answer carried back along them.

use super::kind::Kind;
use super::stage::{Solution, Stage};
use super::step::{Step, construct};
use crate::{Cost, Error, Method, Options, Result, Status};

pub struct Chain<'a> {
    source: (Kind, Stage<'a>),
    steps: Vec<(Kind, Box<dyn Step>)>,
    /// The kind in which the chain goes on, with one instance for each advice.
    pub for_each_advice: Option<Kind>,
    /// The source's costs exceed those of the last instance by this much.
    pub offset: Cost,
    /// The most that a solution of the last instance may cost.
    pub budget: Option<Cost>,
    /// Whether any solution within the budget settles the question.
    is_decision: bool,
    /// Whether the costs of the last instance are those of the source, but for the offset.
    keeps_costs: bool,
}

/// What is established about the source.
pub struct Conclusion {
    pub status: Status,
    pub method: &'static str,
    pub lower_bound: Cost,
    pub solution: Option<(Cost, Solution)>,
    pub reason: Option<String>,
}

impl<'a> Chain<'a> {
    /// Builds the instances of `kinds[1..]`. A `budget` is in the costs of the source.
    pub fn build(
        source: Stage<'a>,
        kinds: &[Kind],
        budget: Option<Cost>,
        most_sets: Option<usize>,
    ) -> Result<Self> {
        let keeps_costs = source.has_costs() && most_sets.is_none();
        let mut chain = Self {
            source: (kinds[0], source),
            steps: Vec::new(),
            for_each_advice: None,
            offset: Cost::ZERO,
            budget: budget.filter(|_| keeps_costs),
            is_decision: budget.is_some() || !keeps_costs,
            keeps_costs,
        };
        if let Stage::AnyOf(_) = source {
            chain.push(Kind::Switches, most_sets)?;
        }
        for (place, pair) in kinds.windows(2).enumerate() {
            match kinds[place..] {
                [Kind::Extension, Kind::Advice]
                | [Kind::Extension, Kind::Advice, Kind::Matching] => {
                    chain.for_each_advice = kinds.last().copied();
                    break;
                }
                [Kind::Extension, Kind::Advice, ..] => {
                    let last = kinds[kinds.len() - 1];
                    return Err(Error::Unsupported(format!(
                        "`{last}` is for one advice; start from `advice`, and give it with --advice"
                    )));
                }
                _ => chain.push(pair[1], most_sets)?,
            }
        }
        Ok(chain)
    }

    fn push(&mut self, kind: Kind, most_sets: Option<usize>) -> Result<()> {
        let step = construct(self.last(), kind, most_sets)?;
        let left = |budget: Cost| Cost::new(budget.units().saturating_sub(step.offset().units()));
        self.budget = self.budget.map(left).into_iter().chain(step.budget()).min();
        self.offset += step.offset();
        self.steps.push((kind, step));
        Ok(())
    }

    /// Each instance with its kind, from the source on.
    pub fn stages(&self) -> impl Iterator<Item = (Kind, Stage<'_>)> {
        let built = self.steps.iter().map(|(kind, step)| (*kind, step.stage()));
        std::iter::once(self.source).chain(built)
    }

    pub fn last(&self) -> Stage<'_> {
        self.steps.last().map_or(self.source.1, |(_, step)| step.stage())
    }

    /// Why the source has no solution, if a construction has found out.
    pub fn obstacle(&self) -> Option<String> {
        self.steps.iter().find_map(|(_, step)| step.obstacle())
    }

    /// Solves the last instance, lifts its solution, and checks that against the source.
    pub fn solve(&self, options: &Options) -> Result<Conclusion> {
        let outcome = self.last().solve(&self.options_for_last(options))?;
        let exceeds = |cost: Cost| self.budget.is_some_and(|budget| cost > budget);
        let mut solution = None;
        if outcome.cost.is_some_and(|cost| !exceeds(cost)) {
            let mut steps = self.steps.iter().rev();
            let lifted = steps.try_fold(outcome.solution, |found, (_, step)| step.lift(&found))?;
            solution = Some((self.source.1.check(&lifted)?, lifted));
        }
        let is_refuted = outcome.status == Status::Infeasible || exceeds(outcome.lower_bound);
        let by_budget = options.budget.is_some() && self.keeps_costs;
        let lower_bound = match outcome.lower_bound.units() {
            i64::MAX => outcome.lower_bound,
            _ if is_refuted && !by_budget => Cost::new(i64::MAX),
            _ if self.keeps_costs => (outcome.lower_bound + self.offset).max(Cost::ZERO),
            _ => Cost::ZERO,
        };
        let (status, reason) = match &solution {
            Some((cost, _)) if self.keeps_costs && *cost == lower_bound => (Status::Optimal, None),
            Some(_) => (Status::Feasible, None),
            None if !is_refuted => {
                (Status::Unknown, Some("the search stopped before it had an answer"))
            }
            None if by_budget => {
                (Status::Infeasible, Some("there is no solution within the budget"))
            }
            None => (Status::Infeasible, Some("there is no solution")),
        };
        let reason = self.obstacle().or(reason.map(String::from));
        Ok(Conclusion { status, method: outcome.method, lower_bound, solution, reason })
    }

    fn options_for_last(&self, options: &Options) -> Options {
        let mut options = options.clone();
        options.budget = self.budget.filter(|_| self.is_decision);
        // A gap in costs that count something extra would be a larger one in the source's.
        if self.offset < Cost::ZERO {
            options.gap_percent = 0.0;
        }
        match self.for_each_advice {
            Some(Kind::Matching) => options.method = Method::Matching,
            Some(_) => options.method = Method::Advice,
            None => {}
        }
        options
    }
}
