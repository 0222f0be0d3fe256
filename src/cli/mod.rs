//! The `eulerize` command, for the binary and the Python package. It is no part of the API.

// Each module uses only those above it.
mod columns;
mod exit;
mod file;
mod output;
mod progress;

mod network;
mod search;

mod commands;

use std::ffi::OsString;

use clap::{Parser, ValueEnum};

use crate::theory::matching::Algorithm;
use crate::{Error, Method, Result};
use commands::{AlgorithmArg, Command};
use exit::Exit;
use search::MethodArg;

/// Runs a command line, which starts with the name of the program, and returns the exit code.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let exit = Command::parse_from(arguments).run().unwrap_or_else(|error| {
        output::tell("error", error);
        Exit::BadInput
    });
    exit as u8
}

/// The method that `solve` and `extend` know by this name.
pub fn method(name: &str) -> Result<Method> {
    choice::<MethodArg>(name).map(Into::into)
}

/// The algorithm that `match` knows by this name.
pub fn algorithm(name: &str) -> Result<Algorithm> {
    choice::<AlgorithmArg>(name).map(Into::into)
}

fn choice<T: ValueEnum>(name: &str) -> Result<T> {
    T::from_str(name, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        Error::Invalid(format!("there is no method `{name}`; try {}", names.join(", ")))
    })
}
