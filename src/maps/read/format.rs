//! What kind of map a file holds.

use crate::formats::lenient::past_comments;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapFormat {
    Pbf,
    OsmXml,
    OverpassJson,
    /// Also a sequence of GeoJSON texts.
    GeoJson,
    EsriJson,
    Shapefile,
    GeoPackage,
    FlatGeobuf,
    Kml,
    Gpx,
    Osmnx,
    /// A zip file that holds one of the others.
    Archive,
}

impl MapFormat {
    pub fn is_openstreetmap(self) -> bool {
        matches!(self, Self::Pbf | Self::OsmXml | Self::OverpassJson)
    }

    /// Goes by the first bytes of a file, and by its name where a damaged one shows nothing.
    pub fn of(name: &str, head: &[u8]) -> Option<Self> {
        match head {
            [] => None,
            _ if head.get(6..15) == Some(b"OSMHeader") => Some(Self::Pbf),
            [0, 0, 0x27, 0x0a, ..] => Some(Self::Shapefile),
            [b'f', b'g', b'b', 0..=9, ..] => Some(Self::FlatGeobuf),
            _ if head.starts_with(b"SQLite format 3\0") => Some(Self::GeoPackage),
            _ => Self::of_text(head).unwrap_or_else(|| Self::by_extension(name)),
        }
    }

    /// `Some(None)` for a text that is known to be something else.
    fn of_text(head: &[u8]) -> Option<Option<Self>> {
        // Without all else, this reads UTF-16 too.
        let is_kept = |byte: &&u8| byte.is_ascii_graphic() || b"\r\n".contains(byte);
        let text: String = head.iter().filter(is_kept).map(|&byte| char::from(byte)).collect();
        let text = text.replace('\r', "\n");
        let fenced = text.trim_start().strip_prefix("```").and_then(|rest| rest.split_once('\n'));
        let text = past_comments(fenced.map_or(&text, |(_, inside)| inside)).replace('\n', "");
        let has = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
        Some(Some(match text.chars().next()? {
            '<' if has(&["<graphml"]) => {
                let is_osmnx = has(&["\"crs\"", "'crs'", "\"osmid\"", "'osmid'"]);
                return Some(is_osmnx.then_some(Self::Osmnx));
            }
            '<' if has(&["<gpx"]) => Self::Gpx,
            '<' if has(&["<kml", "<Placemark"]) => Self::Kml,
            '<' if has(&["<osm"]) => Self::OsmXml,
            '{' if has(&["\"models\":["]) => return Some(None),
            '{' if has(&["\"FeatureCollection\"", "\"type\":\"Feature\""]) => Self::GeoJson,
            '{' if has(&["\"elements\":["])
                && has(&["\"version\":", "\"type\":\"way\"", "\"lat\":"]) =>
            {
                Self::OverpassJson
            }
            '{' if has(&["\"esriGeometry", "\"paths\":[", "\"rings\":["]) => Self::EsriJson,
            '{' if has(&["\"coordinates\":"]) && !has(&["\"Topology\""]) => Self::GeoJson,
            _ => return None,
        }))
    }

    pub fn by_extension(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        Some(match name.trim_end_matches(".gz").trim_end_matches(".bz2").rsplit_once('.')?.1 {
            "pbf" => Self::Pbf,
            "osm" => Self::OsmXml,
            "geojson" | "geojsonl" | "geojsons" => Self::GeoJson,
            "shp" => Self::Shapefile,
            "gpkg" => Self::GeoPackage,
            "fgb" => Self::FlatGeobuf,
            "kml" => Self::Kml,
            "gpx" => Self::Gpx,
            _ => return None,
        })
    }
}
