//! Switch set cover.

use std::io::{self, Write};

use super::{Input, Report, SUMMARY, Search, Solved};
use crate::formats::problems::SwitchesFile;
use crate::model::{Method, Result};
use crate::theory::switches::{Answer, solve};

/// The formats of the answer.
pub const FORMATS: &[&str] = &[SUMMARY, "json"];

/// Reads an instance and solves it.
pub fn run(input: &Input, search: &Search) -> Result<Solved<SwitchesFile, Answer>> {
    plan(SwitchesFile::read(&input.text()?)?, search)
}

/// Solves an instance that has been read.
pub fn plan(file: SwitchesFile, search: &Search) -> Result<Solved<SwitchesFile, Answer>> {
    search.observer().notices(&file.notices);
    let (answer, seconds) =
        search.run(Method::Auto, file.scale, |options| solve(&file.instance, options))?;
    let verdict = file.report(&answer, seconds).verdict.expect("a report on an answer has one");
    Ok(Solved { file, answer, verdict })
}

impl Report for Solved<SwitchesFile, Answer> {
    fn formats(&self) -> &'static [&'static str] {
        FORMATS
    }

    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        let report = self.file.report(&self.answer, self.verdict.seconds);
        match format {
            "json" => report.write_json(out),
            _ => report.write_summary(out),
        }
    }
}
