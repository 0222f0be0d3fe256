//! The cue sheet, as text to print and as a table.

use std::io::{self, Write};

use super::cues::{Cue, cues};
use super::facts::MapReport;
use super::summary;
use crate::formats::TableWriter;

/// A printer starts a new page at this.
const FORM_FEED: char = '\x0c';

/// Each outing has a page of its own, after one with the facts of the whole plan.
pub fn write_text(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    let is_whole = !report.plain.is_excerpt();
    if is_whole {
        summary::write_facts(report, out, usize::MAX)?;
    }
    for (outing, cues) in cues(report) {
        if report.terms.has_outings() {
            if is_whole {
                writeln!(out, "{FORM_FEED}")?;
            }
            summary::write_outing(report, &outing, out)?;
        }
        writeln!(out)?;
        write_cues(report, &cues, out)?;
    }
    Ok(())
}

fn write_cues(report: &MapReport, cues: &[Cue], out: &mut impl Write) -> io::Result<()> {
    let mut so_far = 0.0;
    for cue in cues {
        let (at, length) = (report.show(so_far), report.show(cue.length));
        let street = cue.street.replace(char::is_control, " ");
        let mark = Some(cue.mark(report)).filter(|mark| !mark.is_empty());
        let mark = mark.map_or(String::new(), |mark| format!(" ({mark})"));
        writeln!(out, "{at:>10}  {:<12}  {street}, {length}{mark}", cue.turn)?;
        so_far += cue.length;
        if let Some(refill) = cue.refill {
            let (at, load) = (report.show(so_far), report.describe(&refill));
            writeln!(out, "{at:>10}  {:<12}  {load}", format!("REFILL {}", refill.number))?;
        }
    }
    writeln!(out, "{:>10}  finish", report.show(so_far))
}

pub fn write_table(report: &MapReport, out: impl Write) -> io::Result<()> {
    let mut titles =
        vec!["outing", "cue", "turn", "street", "distance", "repeat", "transit", "total"];
    let (has_refills, mut credit) = (!report.terms.refills.is_empty(), report.credit());
    titles.extend(has_refills.then_some("refill"));
    titles.extend(credit.map(|_| "credit"));
    let mut table = TableWriter::new(out, titles)?;
    for (outing, cues) in cues(report) {
        let mut total = 0.0;
        for (number, cue) in (1..).zip(cues) {
            total += cue.length;
            table.number(outing.number)?.number(number)?.number(cue.turn)?.text(&cue.street)?;
            for length in [cue.length, cue.repeat, cue.transit, total] {
                table.number(report.rounded(length))?;
            }
            if has_refills {
                table.number(u8::from(cue.refill.is_some()))?;
            }
            // Only the first row has the credit.
            if let Some(credit) = &mut credit {
                table.text(std::mem::take(credit))?;
            }
            table.end_row()?;
        }
    }
    table.finish()
}
