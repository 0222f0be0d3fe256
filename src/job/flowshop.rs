//! The order of the jobs in a no-wait flow shop.

use std::io::{self, Write};

use super::{Input, Report, SUMMARY, Search, Solved};
use crate::formats::Verdict;
use crate::formats::flowshop::{FlowShopFile, ScheduleReport, Selection};
use crate::model::{Method, Result};
use crate::theory::flowshop::{Schedule, schedule};
use crate::theory::verify;

/// The formats of the answer.
pub const FORMATS: &[&str] = &[SUMMARY, "json", "csv", "svg"];

/// Reads a flow shop and orders its jobs.
pub fn run(
    input: &Input,
    selection: &Selection,
    search: &Search,
) -> Result<Solved<FlowShopFile, Schedule>> {
    let file = FlowShopFile::read(&input.text()?, selection)?;
    search.observer().notices(&file.notices);
    let (answer, seconds) = search.run(Method::Auto, file.scale, |options| {
        let answer = schedule(&file.shop, options)?;
        verify::schedule(&file.shop, &answer, options.budget).map(|()| answer)
    })?;
    let verdict = search.complete(Verdict::of(answer.conclusion(), file.scale, seconds));
    Ok(Solved { file, answer, verdict })
}

impl Report for Solved<FlowShopFile, Schedule> {
    fn formats(&self) -> &'static [&'static str] {
        FORMATS
    }

    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        let report = ScheduleReport::new(&self.file, &self.answer, self.verdict.seconds);
        match format {
            "json" => report.write_json(out),
            "csv" => report.write_table(out),
            "svg" => report.write_gantt(out),
            _ => report.write_summary(out),
        }
    }
}
