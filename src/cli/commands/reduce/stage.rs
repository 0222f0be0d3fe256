//! An instance of any of the problems, and a solution to it.

use crate::theory::extension::{Components, Instance, Weights};
use crate::theory::matching::{self, Algorithm, ConjoiningMatching};
use crate::theory::methods::{extend, extend_with_advice};
use crate::theory::reductions::{Advised, Formula, Graph, Heeding, SetCover, Target};
use crate::theory::switches::{self, SwitchSetCover};
use crate::{Cost, Error, Options, Problem, Result, Status, Step, Way};

#[derive(Clone, Copy)]
pub enum Stage<'a> {
    Postman(&'a Problem),
    Extension(&'a Instance),
    Advice(&'a Advised),
    Matching(&'a ConjoiningMatching),
    Switches(&'a SwitchSetCover),
    AnyOf(&'a [SwitchSetCover]),
    Sat(&'a Formula),
    Hamilton(&'a Graph),
    SetCover(&'a SetCover),
}

pub enum Solution {
    Tour(Vec<Step>),
    Arcs(Vec<Way>),
    Heeding(Heeding),
    /// Edges, positions, vertices or sets.
    Numbers(Vec<usize>),
    Values(Vec<bool>),
    /// One of several instances, and the positions of its switches.
    OneOf(usize, Vec<usize>),
}

/// What a solver has found out.
pub struct Outcome {
    pub status: Status,
    pub method: &'static str,
    pub cost: Option<Cost>,
    pub lower_bound: Cost,
    pub solution: Solution,
}

/// The solvers' answers are of different types, with these fields in common.
macro_rules! outcome {
    ($answer:ident, $solution:expr) => {
        Outcome {
            status: $answer.status,
            method: $answer.method,
            cost: $answer.cost,
            lower_bound: $answer.lower_bound,
            solution: $solution,
        }
    };
}

impl Stage<'_> {
    pub fn solve(self, options: &Options) -> Result<Outcome> {
        Ok(match self {
            Self::Postman(problem) => {
                let answer = crate::solve(problem, options)?;
                outcome!(answer, Solution::Tour(answer.tour))
            }
            Self::Extension(instance) => {
                let answer = extend(instance, options)?;
                outcome!(answer, Solution::Arcs(answer.added))
            }
            Self::Advice(advised) => {
                let answer = extend_with_advice(&advised.instance, &advised.advice, options)?;
                outcome!(answer, Solution::Heeding(answer.into()))
            }
            Self::Matching(instance) => {
                let answer = matching::solve(instance, Algorithm::Auto, options)?;
                outcome!(answer, Solution::Numbers(answer.edges))
            }
            Self::Switches(instance) => {
                let answer = switches::solve(instance, options)?;
                outcome!(answer, Solution::Numbers(answer.positions))
            }
            _ => unreachable!("no construction leads to this problem"),
        })
    }

    /// Checks a solution against the definition of the problem, and returns its cost.
    pub fn check(self, solution: &Solution) -> Result<Cost> {
        let cost = match (self, solution) {
            (Self::Postman(problem), Solution::Tour(tour)) => Some(problem.cost_of(tour)?),
            (Self::Extension(instance), Solution::Arcs(added)) => Some(instance.cost_of(added)?),
            (Self::Advice(advised), Solution::Heeding(heeding)) => Some(advised.check(heeding)?),
            (Self::Matching(instance), Solution::Numbers(edges)) => Some(instance.check(edges)?),
            (Self::Switches(instance), Solution::Numbers(choice)) => Some(instance.check(choice)?),
            (Self::AnyOf(all), Solution::OneOf(one, choice)) => Some(all[*one].check(choice)?),
            (Self::SetCover(cover), Solution::Numbers(sets)) => cover.cost_of(sets),
            (Self::Sat(formula), Solution::Values(values)) => {
                formula.is_satisfied_by(values).then_some(Cost::ZERO)
            }
            (Self::Hamilton(graph), Solution::Numbers(cycle)) => {
                graph.is_hamiltonian_cycle(cycle).then_some(Cost::ZERO)
            }
            _ => None,
        };
        cost.ok_or_else(|| Error::Invalid("what was carried back is no solution".into()))
    }

    /// Whether solutions differ in cost, or the question is only if there is one.
    pub fn has_costs(self) -> bool {
        match self {
            Self::Sat(_) | Self::Hamilton(_) => false,
            Self::Switches(instance) => instance.has_costs(),
            Self::AnyOf(instances) => instances.iter().any(SwitchSetCover::has_costs),
            _ => true,
        }
    }

    pub fn sizes(self) -> Vec<(&'static str, usize)> {
        match self {
            Self::Postman(problem) => vec![
                ("vertices", problem.vertex_count()),
                ("arcs", problem.arcs().len()),
                ("required", problem.tasks().len()),
            ],
            Self::Extension(instance) => extension_sizes(instance),
            Self::Advice(Advised { instance, advice, .. }) => {
                [extension_sizes(instance), vec![("hints", advice.hints().len())]].concat()
            }
            Self::Matching(instance) => vec![
                ("vertices", instance.vertex_count()),
                ("edges", instance.edges().len()),
                ("cells", instance.cell_count()),
                ("joins", instance.joins().len()),
            ],
            Self::Switches(instance) => vec![
                ("colours", instance.colour_count()),
                ("switches", instance.switches().len()),
                ("positions", instance.switches().iter().map(Vec::len).sum()),
            ],
            Self::AnyOf(instances) => vec![("instances", instances.len())],
            Self::Sat(formula) => {
                vec![("variables", formula.variable_count()), ("clauses", formula.clauses().len())]
            }
            Self::Hamilton(g) => vec![("vertices", g.vertex_count()), ("arcs", g.arcs().len())],
            Self::SetCover(c) => vec![("elements", c.element_count()), ("sets", c.sets().len())],
        }
    }
}

fn extension_sizes(instance: &Instance) -> Vec<(&'static str, usize)> {
    let components = Components::new(instance);
    let mut sizes = vec![("vertices", instance.vertex_count()), ("arcs", instance.arcs().len())];
    if let Weights::Listed(allowed) = instance.weights() {
        sizes.push(("allowed", allowed.len()));
    }
    sizes.extend([("b", components.imbalance()), ("c", components.count())]);
    sizes
}
