//! One construction of a chain, whatever its types.

use super::kind::Kind;
use super::stage::{Solution, Stage};
use crate::theory::extension::Instance;
use crate::theory::matching::{ConjoiningMatching, Reduced, apply_rules};
use crate::theory::reductions::{self as build, Advised, Reduction, Target};
use crate::theory::switches::SwitchSetCover;
use crate::{Cost, Error, Problem, Result, Way};

pub trait Step {
    /// The new instance.
    fn stage(&self) -> Stage<'_>;
    fn offset(&self) -> Cost;
    fn budget(&self) -> Option<Cost>;
    fn obstacle(&self) -> Option<String>;
    fn lift(&self, solution: &Solution) -> Result<Solution>;
}

/// Applies the construction that leads from `stage` to the kind `to`. A set cover asks for at most
/// `most_sets` sets if that is given, and for the cheapest otherwise.
pub fn construct(stage: Stage, to: Kind, most_sets: Option<usize>) -> Result<Box<dyn Step>> {
    let numbers = Solution::Numbers;
    Ok(match (stage, to) {
        (Stage::Postman(problem), _) => step(build::postman_to_extension(problem)?, Solution::Tour),
        (Stage::Extension(ee), Kind::Postman) => {
            step(build::extension_to_postman(ee)?, Solution::Arcs)
        }
        (Stage::Extension(ee), _) => step(build::points_to_extension(ee)?, Solution::Arcs),
        (Stage::Advice(eea), Kind::Kernel) => step(build::kernel(eea)?, Solution::Heeding),
        (Stage::Advice(eea), Kind::Matching) => {
            step(build::advice_to_matching(eea)?, Solution::Heeding)
        }
        (Stage::Advice(eea), _) => step(build::advice_to_extension(eea)?, Solution::Heeding),
        (Stage::Matching(cbm), Kind::Rules) => Box::new(apply_rules(cbm)?),
        (Stage::Matching(cbm), Kind::Padded) => step(build::pad_cells(cbm)?, numbers),
        (Stage::Matching(cbm), _) => step(build::matching_to_advice(cbm)?, numbers),
        (Stage::Switches(ssc), _) => step(build::switches_to_points(ssc)?, numbers),
        (Stage::AnyOf(all), _) => {
            step(build::or_composition(all)?, |(one, positions)| Solution::OneOf(one, positions))
        }
        (Stage::Sat(formula), _) => step(build::sat_to_matching(formula)?, Solution::Values),
        (Stage::Hamilton(graph), _) => step(build::hamilton_to_extension(graph)?, numbers),
        (Stage::SetCover(cover), _) => match most_sets {
            Some(count) => step(build::set_cover_to_switches(cover, count)?, numbers),
            None => step(build::weighted_set_cover_to_switches(cover), numbers),
        },
    })
}

fn step<To: Staged, Back: 'static>(
    reduction: Reduction<To, Back>,
    wrap: fn(Back) -> Solution,
) -> Box<dyn Step> {
    Box::new((reduction, wrap))
}

impl<To: Staged, Back: 'static> Step for (Reduction<To, Back>, fn(Back) -> Solution) {
    fn stage(&self) -> Stage<'_> {
        self.0.instance.stage()
    }

    fn offset(&self) -> Cost {
        self.0.offset
    }

    fn budget(&self) -> Option<Cost> {
        self.0.budget
    }

    fn obstacle(&self) -> Option<String> {
        self.0.obstacle.clone()
    }

    fn lift(&self, solution: &Solution) -> Result<Solution> {
        self.0.lift(To::unwrap(solution).ok_or_else(mismatch)?).map(self.1)
    }
}

impl Step for Reduced {
    fn stage(&self) -> Stage<'_> {
        self.instance.stage()
    }

    fn offset(&self) -> Cost {
        self.weight
    }

    fn budget(&self) -> Option<Cost> {
        None
    }

    fn obstacle(&self) -> Option<String> {
        self.obstacle.map(|obstacle| obstacle.to_string())
    }

    fn lift(&self, solution: &Solution) -> Result<Solution> {
        self.lift(ConjoiningMatching::unwrap(solution).ok_or_else(mismatch)?).map(Solution::Numbers)
    }
}

fn mismatch() -> Error {
    Error::Invalid("the solution is one to another problem".into())
}

/// A problem that has a place in [`Stage`], and whose solutions have one in [`Solution`].
trait Staged: Target + 'static {
    fn stage(&self) -> Stage<'_>;
    fn unwrap(solution: &Solution) -> Option<&Self::Solution>;
}

macro_rules! staged {
    ($problem:ty, $stage:ident, $variant:ident, $solution:ty) => {
        impl Staged for $problem {
            fn stage(&self) -> Stage<'_> {
                Stage::$stage(self)
            }

            fn unwrap(solution: &Solution) -> Option<&$solution> {
                if let Solution::$variant(inner) = solution { Some(inner) } else { None }
            }
        }
    };
}

staged!(Problem, Postman, Tour, [crate::Step]);
staged!(Instance, Extension, Arcs, [Way]);
staged!(Advised, Advice, Heeding, build::Heeding);
staged!(ConjoiningMatching, Matching, Numbers, [usize]);
staged!(SwitchSetCover, Switches, Numbers, [usize]);
