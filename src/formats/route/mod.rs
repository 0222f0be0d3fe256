//! A route as a summary, as JSON and as a table of steps, and read back from JSON.

mod claim;
mod json;
mod outing;
mod report;
mod summary;
mod terms;

pub use claim::Claim;
pub(crate) use outing::{Excerpt, Outing, load};
pub use report::RouteReport;
pub use terms::Terms;
