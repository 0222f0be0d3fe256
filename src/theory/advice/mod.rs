//! Hints and advice, which say how an extension connects the components.

mod hint;
mod layers;
mod realize;

pub use hint::{Advice, Hint};
pub use realize::{CycleFree, determine_cycle, min_path, min_paths, remove_cycle_hints};
