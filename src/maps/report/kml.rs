//! KML 2.2, with one line for each outing, since Google's maps take only so many placemarks.

use std::io::{self, Write};

use super::MapReport;
use super::markup::escape;
use crate::model::{Heading, LinkId};

/// The colours of the route and of what it leaves out, as opacity, blue, green and red.
const STYLES: [(&str, &str); 2] = [("route", "ffd06010"), ("left-out", "ff2020d0")];

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    report.map.check_located_for("KML").map_err(io::Error::other)?;
    let title = escape(report.title());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{title}</name>"#)?;
    if let Some(credit) = report.credit() {
        writeln!(out, "<description>{}</description>", escape(credit))?;
    }
    for (id, colour) in STYLES {
        writeln!(
            out,
            r#"<Style id="{id}"><LineStyle><color>{colour}</color><width>4</width></LineStyle></Style>"#
        )?;
    }
    writeln!(out, "<Folder><name>route</name>")?;
    for (number, outing) in (1..).zip(report.route.outings()) {
        let name = if report.terms.max_length.is_some() {
            format!("{title} {number}")
        } else {
            title.clone()
        };
        let mut points: Vec<_> =
            outing.iter().flat_map(|pass| report.map.shape(pass.heading())).collect();
        points.dedup();
        write_placemark(out, [&name, &report.show(report.length(outing)), "route"], &[points])?;
    }
    writeln!(out, "</Folder>")?;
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
