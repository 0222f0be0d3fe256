//! GeoJSON lines, which join wherever they share a point.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::Layer;
use crate::formats::Text;
use crate::maps::sketch::{Choice, Line, Sketch};
use crate::maps::tags::{Tags, borrowed};
use crate::maps::{MapOptions, geojson};
use crate::model::Result;

pub fn read(text: &Text, choice: &Choice, options: &MapOptions) -> Result<Sketch> {
    let mut layer = Layer::new("GeoJSON", choice, options)?;
    let mut nodes = FxHashMap::default();
    let (mut count, mut others) = (0, 0);
    let crs = geojson::read(text, |mut feature| {
        let fault = |cause| text.error_at(feature.text, cause);
        count += 1;
        feature.lines.retain(|points| points.iter().any(|&point| point != points[0]));
        if feature.lines.is_empty() {
            others += 1;
            return Ok(());
        }
        let properties = feature.properties.into_iter();
        let tags: Vec<_> = properties.filter_map(|(key, v)| Some((key, plain(v)?))).collect();
        let tags = borrowed(&tags);
        let tags = Tags(&tags);
        layer.sketch.is_openstreetmap |= tags.get("highway").or(tags.get("osm_id")).is_some();
        let id = feature.id.and_then(plain).unwrap_or_else(|| (count - 1).to_string());
        let drawn = layer.one_way(tags).map_err(fault)?;
        let Some(line) = layer.line(id, tags, drawn).map_err(fault)? else { return Ok(()) };
        let sketch = &mut layer.sketch;
        for points in feature.lines {
            // Adding zero makes -0 the same as 0.
            let nodes = points.into_iter().map(|point| {
                *nodes.entry(point.map(|number| (number + 0.0).to_bits())).or_insert_with(|| {
                    sketch.points.push(point);
                    sketch.points.len() as u32 - 1
                })
            });
            sketch.lines.push(Line { nodes: nodes.collect(), feature: count, ..line.clone() });
        }
        Ok(())
    })?;
    if others == count {
        let advice = "export the streets as LineStrings, and give a polygon to --area";
        return Err(text.error(match count {
            0 => format!("the layer is empty; {advice}"),
            _ => format!("the layer has only points or polygons, and no lines; {advice}"),
        }));
    }
    layer.sketch.note(others, "features that are not lines, and are skipped");
    layer.sketch.notices.extend(text.notice());
    layer.finish(crs.as_deref()).map_err(|cause| text.error(cause))
}

fn plain(value: Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text),
        other => Some(other.to_string()),
    }
}
