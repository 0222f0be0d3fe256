//! The native half of the Python package. Instances arrive as files or as text in a file's format,
//! and answers leave as the command's JSON, so Python and the command cannot disagree.

mod errors;
mod input;
mod problems;
mod routes;
mod worker;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `eulerize` command, and returns its exit code.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| eulerize::cli::run(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::errors::{Error, InputError, UnsupportedError};
    #[pymodule_export]
    use super::problems::{cover, extend, flowshop, matching};
    #[pymodule_export]
    use super::routes::{Solved, find_columns, solve};
    #[pymodule_export]
    use super::run_command;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
