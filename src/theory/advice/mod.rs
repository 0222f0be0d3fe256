//! Hints and advice (section 2.2), which say how an extension connects the components, and the
//! algorithm that tries them all.

mod costs;
mod enumerate;
mod heed;
mod hint;
mod layers;
mod realize;
mod returns;
pub(crate) mod search;
pub(crate) mod solve;
mod structure;
mod tuning;

pub(crate) use costs::HintCosts;
pub use enumerate::for_each_minimal_connecting_advice;
pub use hint::{Advice, Hint};
pub(crate) use hint::{first_overlap, pieces};
pub(crate) use layers::LayeredSearch;
pub use realize::{CycleFree, determine_cycle, min_path, min_paths, remove_cycle_hints};
pub(crate) use realize::{lightest_cycle, lightest_paths};
pub use solve::{solve_ee, solve_ee0ca, solve_eea};
pub use structure::{Structure, check_heeded, structure};
pub(crate) use structure::{Walk, shortcut_walks};
