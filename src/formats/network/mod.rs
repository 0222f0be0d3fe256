//! Networks: link tables, state machines and benchmark formats, told apart by content.

mod builder;
mod campos;
mod carp;
mod corberan;
mod extras;
mod file;
mod links;
mod machine;
mod machines;
mod read;
mod tsplib;
mod write;

use builder::NetworkBuilder;
pub(super) use extras::Extras;
pub use file::{NetworkFile, Origin};
pub(crate) use links::LinkTable;
pub use machine::Machine;
pub use read::ReadOptions;
pub(crate) use read::unknown_format;
