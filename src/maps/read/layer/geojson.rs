//! GeoJSON lines, which join wherever they share a point.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::properties::Layer;
use crate::formats::Text;
use crate::maps::MapOptions;
use crate::maps::linework::{Line, Linework};
use crate::maps::read::filter::StreetFilter;
use crate::maps::read::geojson;
use crate::maps::tags::{Tags, borrowed};
use crate::model::Result;

pub fn read(text: &Text, filter: &StreetFilter, options: &MapOptions) -> Result<Linework> {
    let mut layer = Layer::new("GeoJSON", filter, options)?;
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
        layer.linework.is_openstreetmap |= tags.get("highway").or(tags.get("osm_id")).is_some();
        let id = feature.id.and_then(plain).unwrap_or_else(|| (count - 1).to_string());
        let drawn = layer.one_way(tags).map_err(fault)?;
        let Some(line) = layer.line(id, tags, drawn).map_err(fault)? else { return Ok(()) };
        let linework = &mut layer.linework;
        for points in feature.lines {
            // Adding zero makes -0 the same as 0.
            let nodes = points.into_iter().map(|point| {
                *nodes.entry(point.map(|number| (number + 0.0).to_bits())).or_insert_with(|| {
                    linework.points.push(point);
                    linework.points.len() as u32 - 1
                })
            });
            linework.lines.push(Line { nodes: nodes.collect(), feature: count, ..line.clone() });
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
    layer.linework.note(others, "features that are not lines, and are skipped");
    layer.linework.notices.extend(text.notice());
    layer.finish(crs.as_deref()).map_err(|cause| text.error(cause))
}

fn plain(value: Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text),
        other => Some(other.to_string()),
    }
}
