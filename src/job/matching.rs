//! Conjoining bipartite matching.

use std::io::{self, Write};

use super::{Input, Methods, Report, SUMMARY, Search, Solved};
use crate::formats::problems::MatchingFile;
use crate::model::{Method, Result};
use crate::theory::matching::{Algorithm, Answer, solve};
use crate::theory::verify;

/// The formats of the answer.
pub const FORMATS: &[&str] = &[SUMMARY, "json"];

/// The values of `--method`.
pub const METHODS: Methods<Algorithm> = Methods(&[
    entry(Algorithm::Auto, "The reduction rules, then whichever algorithm suits what is left"),
    entry(Algorithm::Forest, "The degree-one rule alone; for forests"),
    entry(
        Algorithm::DegreeTwo,
        "A table over the sets of joins; for graphs with degrees up to two on one side",
    ),
    entry(Algorithm::Guess, "Guess an edge for each join, and match the rest most cheaply"),
    entry(Algorithm::BranchAndBound, "Branch-and-bound on the linear relaxation"),
]);

const fn entry(algorithm: Algorithm, help: &str) -> (Algorithm, &str, &str) {
    (algorithm, algorithm.name(), help)
}

/// Reads an instance and solves it.
pub fn run(input: &Input, method: &str, search: &Search) -> Result<Solved<MatchingFile, Answer>> {
    plan(MatchingFile::read(&input.text()?)?, method, search)
}

/// Solves an instance that has been read.
pub fn plan(
    file: MatchingFile,
    method: &str,
    search: &Search,
) -> Result<Solved<MatchingFile, Answer>> {
    let algorithm = METHODS.named(method)?;
    search.observer().notices(&file.notices);
    let (answer, seconds) = search.run(Method::Auto, file.scale, |options| {
        let answer = solve(&file.instance, algorithm, options)?;
        verify::matching(&file.instance, &answer, options.budget).map(|()| answer)
    })?;
    let verdict = file.verdict(&answer, seconds);
    Ok(Solved { file, answer, verdict })
}

impl Report for Solved<MatchingFile, Answer> {
    fn formats(&self) -> &'static [&'static str] {
        FORMATS
    }

    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        self.file.report(&self.answer, self.verdict.seconds).write(format, out)
    }
}
