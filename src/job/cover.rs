//! Switch set cover.

use std::io::{self, Write};

use super::{Input, Report, SUMMARY, Search, Solved};
use crate::formats::problems::SwitchesFile;
use crate::model::{Cost, Error, Method, Result};
use crate::theory::switches::{Answer, solve};
use crate::theory::verify;

/// The formats of the answer.
pub const FORMATS: &[&str] = &[SUMMARY, "json"];

/// Reads an instance and solves it.
pub fn run(input: &Input, search: &Search) -> Result<Solved<SwitchesFile, Answer>> {
    plan(SwitchesFile::read(&input.text()?)?, search)
}

/// Solves an instance that has been read.
pub fn plan(file: SwitchesFile, search: &Search) -> Result<Solved<SwitchesFile, Answer>> {
    search.observer().notices(&file.notices);
    let (answer, seconds) = search.run(Method::Auto, file.scale, |options| {
        if !file.instance.has_costs() {
            refuse_cost_limits(options.budget, options.gap_percent)?;
        }
        let answer = solve(&file.instance, options)?;
        verify::cover(&file.instance, &answer, options.budget).map(|()| answer)
    })?;
    let verdict = file.verdict(&answer, seconds);
    Ok(Solved { file, answer, verdict })
}

/// For a question that only asks whether there is a solution.
pub(super) fn refuse_cost_limits(budget: Option<Cost>, gap_percent: f64) -> Result<()> {
    match budget.map(|_| "--budget").or((gap_percent > 0.0).then_some("--gap")) {
        Some(flag) => {
            Err(Error::Invalid(format!("{flag} does not apply: no costs are in question")))
        }
        None => Ok(()),
    }
}

impl Report for Solved<SwitchesFile, Answer> {
    fn formats(&self) -> &'static [&'static str] {
        FORMATS
    }

    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        self.file.report(&self.answer, self.verdict.seconds).write(format, out)
    }
}
