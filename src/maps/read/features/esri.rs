//! The JSON of ArcGIS servers and tools: a feature set, or one geometry.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::json::{self, LineCounter, Position};
use super::shape::Shape;
use super::store::Features;
use crate::formats::Text;
use crate::formats::text::json_cause;
use crate::maps::read::number::Number;
use crate::model::Result;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct FeatureSet<'a> {
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    spatial_reference: Option<System>,
    #[serde(default)]
    exceeded_transfer_limit: bool,
    transform: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Feature<'a> {
    #[serde(borrow)]
    attributes: Option<&'a RawValue>,
    geometry: Option<Geometry>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Geometry {
    paths: Vec<Vec<Position>>,
    rings: Vec<Vec<Position>>,
    #[serde(alias = "curveRings")]
    curve_paths: Option<IgnoredAny>,
    spatial_reference: Option<System>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct System {
    wkid: Option<Number<u32>>,
    latest_wkid: Option<Number<u32>>,
    wkt: Option<String>,
}

pub fn read(text: &Text, features: &mut Features) -> Result<&'static str> {
    let (whole, set) =
        text.json_by(|whole| Ok((whole, serde_json::from_str::<FeatureSet>(whole)?)))?;
    if set.transform.is_some() {
        return Err(
            text.error("the coordinates are quantised; ask without `quantizationParameters`")
        );
    }
    features.crs = set.spatial_reference.and_then(System::name);
    let mut lines = LineCounter::new(whole);
    let mut add = |place: &str, feature: serde_json::Result<Feature>| {
        let feature = feature.map_err(|error| text.error_at(place, json_cause(&error)))?;
        let geometry = feature.geometry.unwrap_or_default();
        if geometry.curve_paths.is_some() {
            return Err(text.error_at(place, "curves are not read; ask without `returnTrueCurves`"));
        }
        let mut shape = Shape { lines: json::lines(geometry.paths), ..Shape::default() };
        shape.add_rings(json::lines(geometry.rings));
        features.crs = features.crs.take().or_else(|| geometry.spatial_reference?.name());
        json::set_all(feature.attributes, features);
        features.push(lines.line_of(place), None, shape);
        Ok(())
    };
    match set.features {
        Some(all) => {
            all.iter().try_for_each(|raw| add(raw.get(), serde_json::from_str(raw.get())))?
        }
        None => {
            let bare = |geometry| Feature { attributes: None, geometry };
            add(whole, serde_json::from_str(whole).map(bare))?;
        }
    }
    if set.exceeded_transfer_limit {
        features.note_cut_off("`exceededTransferLimit`");
    }
    Ok("Esri JSON")
}

impl System {
    fn name(self) -> Option<String> {
        match self.latest_wkid.or(self.wkid).map(|code| code.0) {
            // Esri's own codes for Web Mercator.
            Some(102_100 | 102_113) => Some("EPSG:3857".into()),
            Some(code) => Some(format!("EPSG:{code}")),
            None => self.wkt,
        }
    }
}
