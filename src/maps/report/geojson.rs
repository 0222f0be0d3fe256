//! GeoJSON whose features are the passes in order. Each other layer is a collection apart.

use std::io::{self, Write};

use serde_json::{Map, json};

use super::MapReport;
use super::layers::{self, Feature, Layer};

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","#)?;
    if let Some(credit) = report.credit() {
        write!(out, r#""attribution":{},"#, json!(credit))?;
    }
    write_features(out, layers::passes(report))?;
    for layer in layers::of_fleet(report).chain([layers::left_out(report)]) {
        write!(out, r#","{}":{{"type":"FeatureCollection","#, layer.name)?;
        write_features(out, layer)?;
        write!(out, "}}")?;
    }
    writeln!(out, "}}")
}

fn write_features(out: &mut impl Write, layer: Layer) -> io::Result<()> {
    write!(out, r#""features":["#)?;
    for (place, Feature { values, points }) in layer.features.enumerate() {
        writeln!(out, "{}", if place > 0 { "," } else { "" })?;
        let properties: Map<_, _> =
            layer.columns.iter().map(|&(title, _)| title.into()).zip(values).collect();
        let geometry = match layer.has_points {
            true => json!({"type": "Point", "coordinates": points[0]}),
            false => json!({"type": "LineString", "coordinates": points}),
        };
        let feature = json!({"type": "Feature", "properties": properties, "geometry": geometry});
        serde_json::to_writer(&mut *out, &feature)?;
    }
    write!(out, "]")
}
