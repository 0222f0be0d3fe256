//! Layers of lines whose properties may give costs, directions and service.

pub mod geojson;
pub mod graphml;
mod properties;
