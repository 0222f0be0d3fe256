//! The summary and the cue sheet.

use std::io::{self, Write};

use super::cues::{Cue, cues};
use super::facts::{MapReport, Purpose};
use crate::formats::{TableWriter, write_fact};
use crate::model::Cost;

const SHOWN_STREETS: usize = 8;

pub fn write_summary(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    write_facts(report, out, SHOWN_STREETS)
}

fn write_facts(report: &MapReport, out: &mut impl Write, shown_streets: usize) -> io::Result<()> {
    let MapReport { map, route, .. } = report;
    report.plain.verdict().write_summary(&mut *out)?;
    report.plain.write_provenance(&mut *out)?;
    let mut fact = |label, value: String| write_fact(&mut *out, label, value);
    if let (Some(first), Some(last)) = (route.tour.first(), route.tour.last()) {
        let [served, repeated, transit] = [Purpose::Service, Purpose::Repeat, Purpose::Transit]
            .map(|purpose| report.show(report.length_for(purpose)));
        let total = report.show(report.length(&route.tour));
        fact(
            "distance",
            format!("{total}: {served} served, {repeated} repeated, {transit} in transit"),
        )?;
        fact("u-turns", u_turns(report))?;
        let [start, end] = [first.heading(), last.heading().opposite()].map(|heading| {
            let place = map.linework.crs.show(map.points(heading)[0]);
            format!("{place} ({})", map.street(heading.link).title())
        });
        let ends = if route.is_closed() {
            format!("closed, from {start}")
        } else {
            format!("open, from {start} to {end}")
        };
        fact("route", ends)?;
    } else if route.cost.is_some() {
        fact("route", "empty: no street can be served".into())?;
    }
    if report.terms.max_length.is_some() && !route.tour.is_empty() {
        let lengths: Vec<_> = route.outings().map(|o| report.show(report.length(o))).collect();
        fact("outings", format!("{}: {}", lengths.len(), lengths.join(", ")))?;
    }
    let omissions = report.omissions();
    if !omissions.is_empty() {
        fact("left out", report.show(omissions.iter().map(|street| street.length).sum()))?;
    }
    for street in omissions.iter().take(shown_streets) {
        let cause =
            street.cause.as_ref().map_or(String::new(), |cause| format!(", because of {cause}"));
        fact(
            "",
            format!("{} ({}) {}{cause}", street.street, report.show(street.length), street.reason),
        )?;
    }
    if let more @ 1.. = omissions.len().saturating_sub(shown_streets) {
        fact("", format!("and {more} more, which the page and the cue sheet list"))?;
    }
    report.credit().map_or(Ok(()), |credit| fact("credit", credit.into()))
}

/// How many there are, and what they add to the cost.
pub fn u_turns(report: &MapReport) -> String {
    let (count, penalty) = (report.plain.u_turns(), report.route.penalty);
    let amount = report.map.network().scale().decimal(penalty);
    match report.map.is_in_metres() {
        _ if penalty == Cost::ZERO => count.to_string(),
        true => format!("{count}, with {} of penalties", report.show(amount.to_f64())),
        false => format!("{count}, with penalties of {amount}"),
    }
}

pub fn write_cues(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    write_facts(report, out, usize::MAX)?;
    for outing in cues(report).chunk_by(|a, b| a.outing == b.outing) {
        writeln!(out)?;
        if report.terms.max_length.is_some() {
            writeln!(out, "Outing {}", outing[0].outing + 1)?;
        }
        let mut so_far = 0.0;
        for cue in outing {
            let (at, length) = (report.show(so_far), report.show(cue.length));
            let street = cue.street.replace(char::is_control, " ");
            let mark = Some(mark(report, cue)).filter(|mark| !mark.is_empty());
            let mark = mark.map_or(String::new(), |mark| format!(" ({mark})"));
            writeln!(out, "{at:>10}  {:<12}  {street}, {length}{mark}", cue.turn)?;
            so_far += cue.length;
        }
        writeln!(out, "{:>10}  finish", report.show(so_far))?;
    }
    Ok(())
}

/// What part of a cue serves nothing, such as `repeat` or `40 m transit`.
pub fn mark(report: &MapReport, cue: &Cue) -> String {
    let parts = [("repeat", cue.repeat), ("transit", cue.transit)].into_iter();
    let parts = parts.filter(|part| part.1 > 0.0).map(|(word, length)| match length < cue.length {
        true => format!("{} {word}", report.show(length)),
        false => word.into(),
    });
    parts.collect::<Vec<_>>().join(", ")
}

pub fn write_cue_table(report: &MapReport, out: impl Write) -> io::Result<()> {
    let titles = ["outing", "cue", "turn", "street", "distance", "repeat", "transit", "total"];
    let mut credit = report.credit();
    let mut table =
        TableWriter::new(out, titles.into_iter().chain(credit.as_ref().map(|_| "credit")))?;
    for outing in cues(report).chunk_by(|a, b| a.outing == b.outing) {
        let mut total = 0.0;
        for (number, cue) in (1..).zip(outing) {
            total += cue.length;
            table.number(cue.outing + 1)?.number(number)?.number(cue.turn)?.text(&cue.street)?;
            for length in [cue.length, cue.repeat, cue.transit, total] {
                table.number(report.rounded(length))?;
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
