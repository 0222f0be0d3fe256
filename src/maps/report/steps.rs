//! What the layers that are written hold: a feature for each pass, and for each link left out.

use serde_json::{Map, Value, json};

use super::MapReport;
use crate::model::Heading;

/// A line with its properties.
pub struct Feature {
    pub properties: Map<String, Value>,
    pub points: Vec<[f64; 2]>,
}

pub fn passes(report: &MapReport) -> impl Iterator<Item = Feature> {
    let outings = (1..).zip(report.route.outings());
    let passes = outings.flat_map(|(outing, passes)| passes.iter().map(move |pass| (outing, pass)));
    passes.enumerate().map(|(order, (outing, pass))| {
        let own =
            [("order", json!(order)), ("outing", json!(outing)), ("service", json!(pass.service))];
        feature(
            report,
            pass.heading(),
            own.into_iter().chain([("kind", json!(report.purpose(pass)))]),
        )
    })
}

pub fn left_out(report: &MapReport) -> impl Iterator<Item = Feature> {
    report.route.left_out.iter().map(|&(link, obstacle)| {
        feature(report, Heading::new(link, false), [("reason", json!(obstacle.to_string()))])
    })
}

fn feature(
    report: &MapReport,
    heading: Heading,
    own: impl IntoIterator<Item = (&'static str, Value)>,
) -> Feature {
    let street = report.map.street(heading.link);
    let shared = [
        ("link", json!(heading.link.index())),
        ("way", json!(*street.id)),
        ("name", json!(*street.name)),
        ("length", json!(report.rounded(report.map.length(heading)))),
    ];
    let properties =
        own.into_iter().chain(shared).map(|(key, value)| (key.into(), value)).collect();
    Feature { properties, points: report.map.shape(heading) }
}
