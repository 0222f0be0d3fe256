//! Reading instances and writing answers.

mod decode;
pub mod extension;
pub mod flowshop;
mod json;
pub mod machine;
mod network;
pub mod problems;
mod route;
mod table;
mod text;
mod verdict;
mod words;
mod workbook;

pub(crate) use decode::MAX_BYTES;
pub use network::{NetworkFile, ReadOptions};
pub use route::{Claim, RouteReport, Terms};
pub(crate) use table::TableWriter;
pub use text::Text;
pub(crate) use text::quote;
pub(crate) use verdict::{Verdict, gap, write_fact};
