//! GPX 1.1, with a track for each outing and a waypoint for each refill. A track is one unbroken
//! segment, since navigators skip from one segment to the next.

use std::io::{self, Write};

use super::MapReport;
use super::cues::{Cue, cues};
use super::markup::{CREDIT_LINK, escape};
use crate::formats::route::Outing;

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    report.map.check_located().map_err(io::Error::other)?;
    pieces(report).iter().try_for_each(|(_, text)| out.write_all(text.as_bytes()))
}

/// The file of a map with longitudes and latitudes, in pieces. Each has the number of the outing that
/// it is for, unless it is for all.
pub fn pieces(report: &MapReport) -> Vec<(Option<usize>, String)> {
    let waypoints = report.refills().into_iter().map(|refill| {
        let (name, load) = (refill.name(), report.describe(&refill));
        let content = format!("<name>{name}</name><desc>{load}</desc><type>refill</type>");
        (Some(refill.outing), point("wpt", refill.point, Some(content)))
    });
    let tracks = cues(report).into_iter();
    let tracks = tracks.map(|(outing, cues)| (Some(outing.number), track(report, &outing, cues)));
    let [head, foot] = [head(report), "</gpx>\n".into()].map(|text| [(None, text)]);
    head.into_iter().chain(waypoints).chain(tracks).chain(foot).collect()
}

fn head(report: &MapReport) -> String {
    let title = escape(report.title());
    let copyright = report.credit().map_or(String::new(), |_| {
        let author = "OpenStreetMap contributors";
        format!(r#"<copyright author="{author}"><license>{CREDIT_LINK}</license></copyright>"#)
    });
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="eulerize">
<metadata><name>{title}</name>{copyright}</metadata>
"#
    )
}

fn track(report: &MapReport, outing: &Outing, cues: Vec<Cue>) -> String {
    let (name, figures) = (escape(&report.name(outing)), report.figures(outing).join(", "));
    let mut text = format!("<trk><name>{name}</name><desc>{figures}</desc><trkseg>\n");
    let (mut cues, mut end) = (cues.into_iter().peekable(), None);
    for (step, pass) in outing.steps() {
        let cue = cues.next_if(|cue| cue.step == step);
        let mut note = cue.map(|cue| format!("<desc>{}</desc>", escape(&note(report, &cue))));
        let mut shape = report.map.shape(pass.heading());
        end = shape.pop();
        text.extend(shape.into_iter().map(|place| point("trkpt", place, note.take())));
    }
    text.extend(end.map(|place| point("trkpt", place, None)));
    text + "</trkseg></trk>\n"
}

fn note(report: &MapReport, cue: &Cue) -> String {
    match cue.mark(report) {
        mark if mark.is_empty() || !report.is_service_work() => {
            format!("{}: {}", cue.turn, cue.street)
        }
        mark => format!("{}: {} ({mark})", cue.turn, cue.street),
    }
}

fn point(tag: &str, [lon, lat]: [f64; 2], content: Option<String>) -> String {
    // The schema has -180, but not 180.
    let lon = if lon == 180.0 { -lon } else { lon };
    let rest = content.map_or("/>".into(), |content| format!(">{content}</{tag}>"));
    format!("<{tag} lat=\"{lat}\" lon=\"{lon}\"{rest}\n")
}
