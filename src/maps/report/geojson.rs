//! GeoJSON whose features are the passes in order. The links left out are a collection apart.

use std::io::{self, Write};

use serde_json::json;

use super::MapReport;
use super::steps::{self, Feature};

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    if let Some(credit) = report.credit() {
        write!(out, r#""attribution":{},"#, json!(credit))?;
    }
    write_features(out, steps::passes(report))?;
    write!(out, r#","left_out":{{"type":"FeatureCollection","#)?;
    write_features(out, steps::left_out(report))?;
    writeln!(out, "}}}}")
}

fn write_features(out: &mut impl Write, features: impl Iterator<Item = Feature>) -> io::Result<()> {
    write!(out, r#""features":["#)?;
    for (place, Feature { properties, points }) in features.enumerate() {
        writeln!(out, "{}", if place > 0 { "," } else { "" })?;
        let geometry = json!({"type": "LineString", "coordinates": points});
        let feature = json!({"type": "Feature", "properties": properties, "geometry": geometry});
        serde_json::to_writer(&mut *out, &feature)?;
    }
    write!(out, "]")
}
