//! Reading instances and writing answers.

pub mod extension;
pub mod flowshop;
pub mod problems;
