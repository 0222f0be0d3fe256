//! GPX 1.1. A track is one unbroken segment, since navigators skip from one segment to the next.

use std::io::{self, Write};

use super::MapReport;
use super::cues::cues;
use super::markup::{CREDIT_LINK, escape};

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    report.map.check_located().map_err(io::Error::other)?;
    let title = escape(report.title());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="eulerize">"#
    )?;
    write!(out, "<metadata><name>{title}</name>")?;
    if report.credit().is_some() {
        write!(out, r#"<copyright author="OpenStreetMap contributors">"#)?;
        write!(out, "<license>{CREDIT_LINK}</license></copyright>")?;
    }
    writeln!(out, "</metadata>")?;

    let (mut cues, mut step) = (cues(report).into_iter().peekable(), 0);
    for (number, outing) in (1..).zip(report.route.outings()) {
        match report.terms.max_length {
            Some(_) => writeln!(out, "<trk><name>{title} {number}</name><trkseg>")?,
            None => writeln!(out, "<trk><name>{title}</name><trkseg>")?,
        }
        let mut end = None;
        for pass in outing {
            let cue = cues.next_if(|cue| cue.step == step);
            let mut note = cue.map(|cue| format!("{}: {}", cue.turn, cue.street));
            let mut shape = report.map.shape(pass.heading());
            end = shape.pop();
            shape.into_iter().try_for_each(|point| write_point(out, point, note.take()))?;
            step += 1;
        }
        end.map_or(Ok(()), |point| write_point(out, point, None))?;
        writeln!(out, "</trkseg></trk>")?;
    }
    writeln!(out, "</gpx>")
}

fn write_point(out: &mut impl Write, [lon, lat]: [f64; 2], note: Option<String>) -> io::Result<()> {
    // The schema has -180, but not 180.
    let lon = if lon == 180.0 { -lon } else { lon };
    write!(out, r#"<trkpt lat="{lat}" lon="{lon}""#)?;
    match note {
        Some(note) => writeln!(out, "><desc>{}</desc></trkpt>", escape(&note)),
        None => writeln!(out, "/>"),
    }
}
