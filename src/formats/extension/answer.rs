//! An extension in the terms of its input.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::explain::{Explanation, write_rest};
use super::{ExtensionFile, dot};
use crate::formats::table::TableWriter;
use crate::formats::{Verdict, quote, write_fact};
use crate::model::{Conclusion, Decimal, LinkId, Result, Way};
use crate::theory::extension::{Answer, euler_tour, unreachable_pair_until};
use crate::theory::poll::Poller;

/// How many added arcs a summary shows.
const SHOWN: usize = 12;

/// Writes an answer in each of its formats. Every method fails only if writing does.
pub struct ExtensionReport<'a> {
    file: &'a ExtensionFile,
    answer: &'a Answer,
    verdict: Verdict,
    explanation: Option<Explanation<'a>>,
}

impl<'a> ExtensionReport<'a> {
    /// A report on an answer to `file` that took so many seconds.
    pub fn new(file: &'a ExtensionFile, answer: &'a Answer, seconds: f64) -> Self {
        let conclusion = file.conclusion(answer, &Poller::default());
        Self::with_verdict(file, answer, Verdict::of(conclusion, file.scale, seconds))
    }

    pub(crate) fn with_verdict(
        file: &'a ExtensionFile,
        answer: &'a Answer,
        verdict: Verdict,
    ) -> Self {
        Self { file, answer, verdict, explanation: None }
    }

    /// Adds the components, b, c, the hints that the extension heeds and the trail for each.
    ///
    /// # Errors
    ///
    /// If the answer is not one to this instance.
    pub fn explained(self) -> Result<Self> {
        Ok(Self { explanation: Some(Explanation::new(self.file, self.answer)?), ..self })
    }

    /// Writes a few lines for a person.
    pub fn write_summary(&self, mut out: impl Write) -> io::Result<()> {
        self.verdict.write_summary(&mut out)?;
        let added = &self.answer.added;
        let (noun, link) =
            if self.file.instance.is_directed() { ("arc", "→") } else { ("edge", "–") };
        if self.answer.cost.is_some() {
            let plural = if added.len() == 1 { "" } else { "s" };
            write_fact(&mut out, "added", format_args!("{} {noun}{plural}", added.len()))?;
        }
        for Added { from, to, cost } in added.iter().take(SHOWN).map(|arc| self.file.named(arc)) {
            write_fact(&mut out, "", format_args!("{from} {link} {to} ({cost})"))?;
        }
        write_rest(&mut out, added.len(), SHOWN)?;
        self.explanation.as_ref().map_or(Ok(()), |explanation| explanation.write_summary(out))
    }

    /// Writes one JSON object, in which `added` has an entry for each copy of an arc.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Rest<'a> {
            #[serde(serialize_with = "added_arcs")]
            added: &'a ExtensionReport<'a>,
            #[serde(flatten)]
            explanation: &'a Option<Explanation<'a>>,
        }
        fn added_arcs<S: Serializer>(report: &ExtensionReport, to: S) -> Result<S::Ok, S::Error> {
            to.collect_seq(report.answer.added.iter().map(|arc| report.file.named(arc)))
        }
        self.verdict.write_json(out, Rest { added: self, explanation: &self.explanation })
    }

    /// Writes the extended graph as a table: the given arcs with their other columns, then the
    /// added ones. Without an extension there is only the header.
    pub fn write_graph(&self, out: impl Write) -> io::Result<()> {
        let mut table = self.file.extras.start_table(out, &["from", "to", "added", "cost"])?;
        if self.answer.cost.is_none() {
            return table.finish();
        }
        let new = self.answer.added.iter().map(|arc| (arc.tail, arc.head));
        for (arc, (tail, head)) in self.file.instance.arcs().iter().copied().chain(new).enumerate()
        {
            table.text(self.file.name(tail))?.text(self.file.name(head))?;
            self.end_row(&mut table, arc)?;
        }
        if self.file.names.len() == 1 && self.file.instance.arcs().is_empty() {
            table.text(self.file.names.get(0))?;
            self.end_blank_row(&mut table, 3)?;
        }
        table.finish()
    }

    /// Writes the same table in the order and direction of an Euler tour, with steps from 1.
    pub fn write_tour(&self, out: impl Write) -> io::Result<()> {
        let titles = ["step", "from", "to", "added", "cost"];
        let mut table = self.file.extras.start_table(out, &titles)?;
        let tour =
            self.answer.cost.and_then(|_| euler_tour(&self.file.instance, &self.answer.added));
        let tour = tour.unwrap_or_default();
        let tails = tour.last().into_iter().chain(&tour);
        for (step, (&(_, tail), &(arc, head))) in tails.zip(&tour).enumerate() {
            table.number(step + 1)?.text(self.file.name(tail))?.text(self.file.name(head))?;
            self.end_row(&mut table, arc)?;
        }
        table.finish()
    }

    /// Writes a Graphviz drawing in which the added arcs are marked.
    pub fn write_dot(&self, out: impl Write) -> io::Result<()> {
        dot::write(self.file, &self.answer.added, out)
    }

    /// Writes `added`, `cost` and the other columns for an arc, counting the given ones first.
    fn end_row(&self, table: &mut TableWriter<impl Write>, arc: usize) -> io::Result<()> {
        match arc.checked_sub(self.file.instance.arcs().len()) {
            None => self.file.extras.end_row(table.text("0")?.text("0")?, LinkId::new(arc)),
            Some(place) => {
                table.text("1")?.number(self.file.scale.decimal(self.answer.added[place].cost))?;
                self.end_blank_row(table, 0)
            }
        }
    }

    fn end_blank_row(&self, table: &mut TableWriter<impl Write>, own: usize) -> io::Result<()> {
        (0..own + self.file.extra_count).try_for_each(|_| table.text("").map(drop))?;
        table.end_row()
    }
}

/// An added arc in the terms of its file.
#[derive(Serialize)]
pub(crate) struct Added<'a> {
    pub from: &'a str,
    pub to: &'a str,
    cost: Decimal,
}

impl ExtensionFile {
    pub(crate) fn named(&self, arc: &Way) -> Added<'_> {
        Added {
            from: self.name(arc.tail),
            to: self.name(arc.head),
            cost: self.scale.decimal(arc.cost),
        }
    }

    /// What an answer has established. If two vertices rule out any extension, and there is time to
    /// find them, the reason names them.
    pub(crate) fn conclusion(&self, answer: &Answer, poller: &Poller) -> Conclusion {
        let mut conclusion = answer.conclusion();
        if answer.lower_bound.units() == i64::MAX
            && let Ok(Some((from, to))) = unreachable_pair_until(&self.instance, poller)
        {
            let (from, to) = (quote(self.name(from)), quote(self.name(to)));
            conclusion.reason =
                Some(format!("no route of given and allowed arcs leads from {from} to {to}"));
        }
        conclusion
    }
}
