//! The lines of `--verbose`.

use std::time::Duration;

use crate::model::log::{CutCounts, Enforcing, Log, Presolving, Size, Statistics};
use crate::model::{Progress, Scale};

/// A row follows the last after this share of the time so far, within the limits of `PAUSE`.
const PAUSE_SHARE: f64 = 0.1;
const PAUSE: [Duration; 2] = [Duration::from_millis(50), Duration::from_secs(5)];

/// Remembers what has been shown.
#[derive(Default)]
pub struct Verbose {
    presolve: Option<Presolving>,
    turns: Option<Enforcing>,
    /// When the last row was shown, and the progress since.
    shown: Option<Duration>,
    latest: Option<Progress>,
}

impl Verbose {
    /// What is new.
    pub fn lines(&mut self, progress: &Progress, scale: Scale, log: &Log) -> Vec<String> {
        self.latest = Some(*progress);
        let statistics = log.statistics();
        let mut lines = self.sizes(&statistics);
        let pause = progress.elapsed.mul_f64(PAUSE_SHARE).clamp(PAUSE[0], PAUSE[1]);
        if self.shown.is_none_or(|shown| progress.elapsed >= shown + pause) {
            lines.extend(self.row(progress, scale, log.phase().name(), &statistics));
        }
        lines
    }

    /// The last row, and where the time went.
    pub fn last_lines(&mut self, elapsed: Duration, scale: Scale, log: &Log) -> Vec<String> {
        let statistics = log.statistics();
        let mut lines = self.sizes(&statistics);
        if let Some(latest) = self.latest {
            lines.extend(self.row(&Progress { elapsed, ..latest }, scale, "end", &statistics));
        }
        let Statistics { neighbourhoods, improvements, phases, .. } = statistics;
        if neighbourhoods > 0 {
            lines.push(format!(
                "neighbourhoods: {neighbourhoods} searched, {improvements} improved"
            ));
        }
        let phases =
            phases.iter().map(|(phase, seconds)| format!("{} {seconds:.3} s", phase.name()));
        lines.push(format!("phases: {}", phases.collect::<Vec<_>>().join(", ")));
        lines
    }

    fn sizes(&mut self, statistics: &Statistics) -> Vec<String> {
        let mut lines = Vec::new();
        if std::mem::replace(&mut self.turns, statistics.turns) != self.turns
            && let Some(Enforcing { relaxations, junctions, enforced }) = self.turns
        {
            lines.push(format!(
                "relaxation {relaxations}: the turn rules of {enforced} of {junctions} junctions"
            ));
        }
        if std::mem::replace(&mut self.presolve, statistics.presolve) != self.presolve
            && let Some(Presolving { before, after, terminals }) = self.presolve
        {
            lines.push(format!("before presolve: {}", size(before)));
            lines.push(format!("after presolve: {}, {terminals} terminals", size(after)));
        }
        lines
    }

    /// One row of the table, after its head if it is the first.
    fn row(
        &mut self,
        progress: &Progress,
        scale: Scale,
        phase: &str,
        statistics: &Statistics,
    ) -> Vec<String> {
        let bound = scale.decimal(progress.lower_bound);
        let cost = progress.cost.map(|cost| scale.decimal(cost));
        let gap = cost.map(|cost| 100.0 * (1.0 - bound.to_f64() / cost.to_f64()).max(0.0));
        let CutCounts { connectivity, odd, zero_half, sign } = statistics.cuts;
        let measures = [
            format!("{:.2}", progress.elapsed.as_secs_f64()),
            cost.map_or("-".into(), |cost| cost.to_string()),
            bound.to_string(),
            gap.map_or("-".into(), |gap| format!("{gap:.4}%")),
        ];
        let counts = [statistics.nodes, connectivity, odd, zero_half, sign].map(|n| n.to_string());
        let titles = [
            "seconds",
            "route",
            "bound",
            "gap",
            "nodes",
            "connectivity",
            "odd",
            "zero_half",
            "sign",
        ];
        let head =
            self.shown.replace(progress.elapsed).is_none().then(|| columns(&titles, "phase"));
        head.into_iter().chain([columns(&[&measures[..], &counts].concat(), phase)]).collect()
    }
}

fn size(Size { vertices, arcs, flips, components }: Size) -> String {
    format!("{vertices} vertices, {arcs} arcs, {flips} flips, {components} components")
}

fn columns(cells: &[impl AsRef<str>], last: &str) -> String {
    let padded = cells.iter().zip([7, 12, 12, 8, 6, 12, 7, 9, 5]);
    padded
        .map(|(cell, width)| format!("{:>width$} ", cell.as_ref()))
        .chain([format!(" {last}")])
        .collect()
}
