//! A schedule in the names and units of its file.

use std::io::{self, Write};

use serde::Serialize;

use super::FlowShopFile;
use crate::formats::table::TableWriter;
use crate::formats::{Verdict, write_fact};
use crate::model::Decimal;
use crate::theory::flowshop::Schedule;

/// A summary lists so many jobs, and names so many machines.
const LISTED_JOBS: usize = 20;
const LISTED_MACHINES: usize = 8;

/// Writes the [`Schedule`] of a [`FlowShopFile`]. Every method fails only if writing does.
#[derive(Clone, Debug)]
pub struct ScheduleReport<'a> {
    pub(super) file: &'a FlowShopFile,
    pub(super) schedule: &'a Schedule,
    pub(super) verdict: Verdict,
}

/// The times of one job.
#[derive(Serialize)]
pub(super) struct Run<'a> {
    pub job: usize,
    pub name: &'a str,
    pub start: Decimal,
    pub end: Decimal,
    /// When it starts on each machine.
    pub starts: Vec<Decimal>,
}

impl<'a> ScheduleReport<'a> {
    /// A report on a schedule of this file's shop, which took `seconds` to find.
    pub fn new(file: &'a FlowShopFile, schedule: &'a Schedule, seconds: f64) -> Self {
        Self { file, schedule, verdict: Verdict::of(schedule.conclusion(), file.scale, seconds) }
    }

    /// Writes one JSON object: the verdict, `order`, `machines` and `schedule`.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Answer<'a> {
            order: &'a [usize],
            machines: &'a [String],
            schedule: Vec<Run<'a>>,
        }
        let (order, machines) = (&self.schedule.order, &self.file.machines);
        self.verdict.write_json(out, Answer { order, machines, schedule: self.runs().collect() })
    }

    /// Writes CSV with a row for each job in order, and its start on each machine.
    pub fn write_table(&self, out: impl Write) -> io::Result<()> {
        let starts = self.file.machines.iter().map(|machine| format!("start on {machine}"));
        let titles = ["job", "name", "start", "end"].map(String::from).into_iter().chain(starts);
        let mut table = TableWriter::new(out, titles)?;
        for run in self.runs() {
            table.number(run.job)?.text(run.name)?.number(run.start)?.number(run.end)?;
            run.starts.iter().try_for_each(|start| table.number(start).map(drop))?;
            table.end_row()?;
        }
        table.finish()
    }

    /// Writes a summary for a person, with the first jobs and their times.
    pub fn write_summary(&self, mut out: impl Write) -> io::Result<()> {
        self.verdict.write_summary(&mut out)?;
        let machines = &self.file.machines;
        let mut named = machines[..machines.len().min(LISTED_MACHINES)].join(", ");
        named.extend((machines.len() > LISTED_MACHINES).then_some(", …"));
        write_fact(&mut out, "machines", format_args!("{} ({named})", machines.len()))?;
        write_fact(&mut out, "jobs", self.file.jobs.len())?;

        let runs: Vec<_> = self.runs().take(LISTED_JOBS).collect();
        let times = runs.iter().flat_map(|run| [run.start, run.end]);
        let Some(width) = times.map(|time| time.to_string().len().max(5)).max() else {
            return Ok(());
        };
        writeln!(out, "\n{:>width$}  {:>width$}  job", "start", "end")?;
        for Run { start, end, name, .. } in &runs {
            let name = name.replace(char::is_control, " ");
            writeln!(out, "{start:>width$}  {end:>width$}  {name}")?;
        }
        match self.schedule.order.len() - runs.len() {
            0 => Ok(()),
            more => writeln!(out, "and {more} more; -o FILE.csv lists them all"),
        }
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = Run<'a>> {
        let FlowShopFile { shop, scale, jobs, .. } = self.file;
        self.schedule.order.iter().zip(&self.schedule.starts).map(|(&job, &start)| Run {
            job,
            name: &jobs[job],
            start: scale.decimal(start),
            end: scale.decimal(start + shop.duration(job)),
            starts: shop.operations(job).map(|on| scale.decimal(start + on.start)).collect(),
        })
    }
}
