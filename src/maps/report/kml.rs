//! KML 2.2, with one line for each outing, since Google's maps take only so many placemarks.

use std::io::{self, Write};

use super::MapReport;
use super::markup::escape;
use super::outings::COLOURS;
use crate::model::{Heading, LinkId};

const LEFT_OUT_COLOUR: u32 = 0xd02020;

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    report.map.check_located_for("KML").map_err(io::Error::other)?;
    let title = escape(report.title());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{title}</name>"#)?;
    if let Some(credit) = report.credit() {
        writeln!(out, "<description>{}</description>", escape(credit))?;
    }
    let outings = report.plain.outings();
    let shade = |number: usize| (number - 1) % COLOURS.len();
    for outing in outings.iter().take(COLOURS.len()) {
        let shade = shade(outing.number);
        write_style(out, &format!("route-{shade}"), COLOURS[shade])?;
    }
    write_style(out, "left-out", LEFT_OUT_COLOUR)?;
    writeln!(out, "<Folder><name>route</name>")?;
    for outing in &outings {
        let (name, figures) = (escape(&report.name(outing)), report.figures(outing).join(", "));
        let style = format!("route-{}", shade(outing.number));
        write_placemark(out, [&name, &figures, &style], &[report.line(outing.passes)])?;
    }
    writeln!(out, "</Folder>")?;
    write_refills(report, out)?;
    let omissions = report.omissions();
    if !omissions.is_empty() {
        writeln!(out, "<Folder><name>left out</name>")?;
        for street in omissions.iter() {
            let shape = |&link: &usize| report.map.shape(Heading::new(LinkId::new(link), false));
            let lines: Vec<_> = street.links.iter().map(shape).collect();
            write_placemark(out, [&escape(&street.street), &street.reason, "left-out"], &lines)?;
        }
        writeln!(out, "</Folder>")?;
    }
    writeln!(out, "</Document></kml>")
}

fn write_style(out: &mut impl Write, id: &str, colour: u32) -> io::Result<()> {
    let [_, red, green, blue] = colour.to_be_bytes();
    let style = format!("<color>ff{blue:02x}{green:02x}{red:02x}</color><width>4</width>");
    writeln!(out, r#"<Style id="{id}"><LineStyle>{style}</LineStyle></Style>"#)
}

fn write_refills(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    let refills = report.refills();
    if refills.is_empty() {
        return Ok(());
    }
    writeln!(out, "<Folder><name>refills</name>")?;
    for refill in refills {
        let (name, load, [lon, lat]) = (refill.name(), report.describe(&refill), refill.point);
        write!(out, "<Placemark><name>{name}</name><description>{load}</description>")?;
        writeln!(out, "<Point><coordinates>{lon},{lat}</coordinates></Point></Placemark>")?;
    }
    writeln!(out, "</Folder>")
}

/// Viewers show a description as HTML, so it must hold nothing from the input.
fn write_placemark(
    out: &mut impl Write,
    [name, description, style]: [&str; 3],
    lines: &[Vec<[f64; 2]>],
) -> io::Result<()> {
    write!(out, "<Placemark><name>{name}</name><description>{description}</description>")?;
    let (open, close) =
        if lines.len() > 1 { ("<MultiGeometry>", "</MultiGeometry>") } else { ("", "") };
    write!(out, "<styleUrl>#{style}</styleUrl>{open}")?;
    for points in lines {
        writeln!(out, "<LineString><tessellate>1</tessellate><coordinates>")?;
        points.iter().try_for_each(|[lon, lat]| writeln!(out, "{lon},{lat}"))?;
        write!(out, "</coordinates></LineString>")?;
    }
    writeln!(out, "{close}</Placemark>")
}
