//! GeoJSON whose features are the passes in order. The links left out are a collection apart.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::MapReport;
use crate::model::Heading;

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    if let Some(credit) = report.credit() {
        write!(out, r#""attribution":{},"#, json!(credit))?;
    }
    let outings = (1..).zip(report.route.outings());
    let passes = outings.flat_map(|(outing, passes)| passes.iter().map(move |pass| (outing, pass)));
    let steps = passes.enumerate().map(|(order, (outing, pass))| {
        let kind = report.purpose(pass);
        let properties =
            json!({"order": order, "outing": outing, "service": pass.service, "kind": kind});
        feature(report, pass.heading(), properties)
    });
    write_features(out, steps)?;
    write!(out, r#","left_out":{{"type":"FeatureCollection","#)?;
    let left_out = report.route.left_out.iter().map(|&(link, obstacle)| {
        feature(report, Heading::new(link, false), json!({"reason": obstacle.to_string()}))
    });
    write_features(out, left_out)?;
    writeln!(out, "}}}}")
}

fn feature(report: &MapReport, heading: Heading, mut properties: Value) -> Value {
    let street = report.map.street(heading.link);
    properties["link"] = json!(heading.link.index());
    properties["way"] = json!(street.id);
    properties["name"] = json!(street.name);
    properties["length"] = json!(report.rounded(report.map.length(heading)));
    let geometry = json!({"type": "LineString", "coordinates": report.map.shape(heading)});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

fn write_features(out: &mut impl Write, features: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, r#""features":["#)?;
    for (place, feature) in features.enumerate() {
        writeln!(out, "{}", if place > 0 { "," } else { "" })?;
        serde_json::to_writer(&mut *out, &feature)?;
    }
    write!(out, "]")
}
