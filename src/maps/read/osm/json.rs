//! The JSON of Overpass and of the API.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::elements::{Gatherer, Member, Revision, check_remark};
use crate::maps::geometry::Point;
use crate::maps::read::number::Number;
use crate::maps::read::source::Source;
use crate::maps::tags::Tags;
use crate::model::Result;

#[derive(Deserialize)]
struct Download {
    elements: Vec<Element>,
    remark: Option<String>,
}

/// An element, or a member of a relation.
#[derive(Deserialize)]
struct Element {
    #[serde(rename = "type")]
    kind: String,
    #[serde(alias = "ref")]
    id: Number<i64>,
    #[serde(default)]
    version: Number<u32>,
    visible: Option<bool>,
    lat: Option<Number<f64>>,
    lon: Option<Number<f64>>,
    #[serde(default)]
    nodes: Vec<Number<i64>>,
    /// What `out geom` adds to a way. A point beyond its box is null.
    #[serde(default)]
    geometry: Vec<Option<Place>>,
    #[serde(default)]
    members: Vec<Element>,
    #[serde(default)]
    role: String,
    #[serde(default)]
    tags: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Deserialize)]
struct Place {
    lat: Number<f64>,
    lon: Number<f64>,
}

pub fn scan(source: &Source, gatherer: &mut impl Gatherer) -> Result<()> {
    let Download { elements, remark } = source.as_text()?.json()?;
    check_remark(&remark.unwrap_or_default()).map_err(|cause| source.error(cause))?;
    for element in &elements {
        match element.kind.as_str() {
            "way" => element.hand_over_way(gatherer),
            "relation" => {
                let members = element.members.iter().filter(|member| member.kind != "relation");
                let members = members.map(|m| Member {
                    is_node: m.kind == "node",
                    id: m.id.0,
                    role: &m.role,
                });
                gatherer.relation(element.revision(), members, Tags(&element.tags()));
            }
            _ => {}
        }
    }
    // A way that is there only as a member has no tags, and must not pass for a later version.
    let members = elements.iter().flat_map(|element| &element.members);
    let mut ways: Vec<_> = elements.iter().filter(|e| e.kind == "way").map(|e| e.id.0).collect();
    ways.sort_unstable();
    let drawn = members.filter(|m| !m.geometry.is_empty() && ways.binary_search(&m.id.0).is_err());
    drawn.for_each(|member| member.hand_over_way(gatherer));
    // `out skel` repeats nodes without their tags, so those with tags come last.
    let (bare, tagged): (Vec<_>, Vec<_>) =
        elements.iter().filter(|e| e.kind == "node").partition(|node| node.tags.is_empty());
    for node in bare.into_iter().chain(tagged) {
        let point = node.lon.zip(node.lat).map(|(lon, lat)| Place { lat, lon }.point());
        if point.is_some() || node.visible == Some(false) {
            gatherer.node(node.id.0, point, Tags(&node.tags()));
        }
    }
    Ok(())
}

impl Element {
    fn revision(&self) -> Revision {
        Revision { id: self.id.0, version: self.version.0 }
    }

    fn tags(&self) -> Vec<(&str, &str)> {
        let tags = self.tags.iter().filter(|_| self.visible != Some(false));
        tags.map(|(key, value)| (key.as_str(), value.as_str())).collect()
    }

    fn hand_over_way(&self, gatherer: &mut impl Gatherer) {
        let ids: Vec<_> = match self.nodes.is_empty() {
            true => self.geometry.iter().map(|place| place.map_or(0, Place::id)).collect(),
            false => self.nodes.iter().map(|id| id.0).collect(),
        };
        gatherer.way(self.revision(), ids.iter().copied(), Tags(&self.tags()));
        for (id, place) in ids.into_iter().zip(&self.geometry) {
            place.inspect(|place| gatherer.node(id, Some(place.point()), Tags(&[])));
        }
    }
}

impl Place {
    fn point(self) -> Point {
        (self.lon.0, self.lat.0).into()
    }

    /// Stands in for the id of its node, where a download leaves those out.
    fn id(self) -> i64 {
        let [lat, lon] =
            [self.lat.0 + 90.0, self.lon.0 + 180.0].map(|degrees| (degrees * 1e7).round() as u32);
        !(i64::from(lat) << 32 | i64::from(lon))
    }
}
