//! From a question to its route.

mod dispatch;

pub use dispatch::solve;
