//! Reading instances and writing answers.

pub(crate) mod columns;
mod decode;
pub mod extension;
pub mod flowshop;
mod json;
pub mod machine;
mod network;
mod numbers;
pub mod problems;
mod quote;
mod route;
mod table;
mod text;
pub(crate) mod twins;
pub(crate) mod values;
pub(crate) mod verdict;
mod words;
mod workbook;

pub(crate) use columns::Columns;
pub(crate) use decode::MAX_BYTES;
pub(crate) use network::role;
pub use network::{NetworkFile, ReadOptions};
pub(crate) use quote::quote;
pub use route::{Claim, RouteReport, Terms};
pub(crate) use table::TableWriter;
pub use text::Text;
pub(crate) use verdict::{Verdict, gap, write_fact};
