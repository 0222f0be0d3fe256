//! A route on a map, written for phones, GIS and people.

mod cues;
mod geojson;
mod gpx;
mod page;
mod text;

use std::io::{self, Write};

use serde::Serialize;

use super::{Map, MapOptions};
use crate::formats::{RouteReport, Terms, quote};
use crate::model::{Heading, LinkId, Obstacle, Pass, Route};

const CREDIT_LINK: &str = "https://www.openstreetmap.org/copyright";

/// A route with all that it takes to draw it.
#[derive(Clone, Copy, Debug)]
pub struct MapReport<'a> {
    map: &'a Map,
    terms: &'a Terms,
    route: &'a Route,
    plain: RouteReport<'a>,
}

/// What a pass is for.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Purpose {
    Service,
    /// A further pass over a street that is served.
    Repeat,
    /// A pass over a street that needs no service.
    Transit,
}

/// The links of one street that are left out for one reason.
#[derive(Serialize)]
struct Omission {
    street: String,
    reason: String,
    length: f64,
    links: Vec<usize>,
}

impl<'a> MapReport<'a> {
    pub(crate) const FORMATS: [&'static str; 8] =
        ["summary", "txt", "csv", "gpx", "html", "geojson", "json", "steps.csv"];

    /// The `route` that was found on `map` under `terms`, in so many `seconds`.
    pub fn new(map: &'a Map, terms: &'a Terms, route: &'a Route, seconds: f64) -> Self {
        Self { map, terms, route, plain: RouteReport::new(map.file(), terms, route, seconds) }
    }

    /// Writes the route in one of these formats:
    ///
    /// | `format` | Content |
    /// | --- | --- |
    /// | `summary` | a few lines for a person |
    /// | `txt`, `csv` | the cue sheet |
    /// | `gpx` | GPX 1.1, with one track of one segment for each outing |
    /// | `html` | a web page that shows and plays the route, and needs no network |
    /// | `geojson`, `steps.csv` | a feature or a row for each pass |
    /// | `json` | the answer of any route, with the map's options and the streets left out |
    ///
    /// # Errors
    ///
    /// If writing fails, if there is no such format, or for GPX where [`Map::check_located`] fails.
    pub fn write(&self, format: &str, mut out: impl Write) -> io::Result<()> {
        match format {
            "summary" => text::write_summary(self, &mut out),
            "txt" => text::write_cues(self, &mut out),
            "csv" => text::write_cue_table(self, out),
            "gpx" => gpx::write(self, &mut out),
            "html" => page::write(self, &mut out),
            "geojson" => geojson::write(self, &mut out),
            "steps.csv" => self.plain.write_steps(out),
            "json" => self.write_json(out),
            _ => {
                let (format, known) = (quote(format), Self::FORMATS.join(", "));
                Err(io::Error::other(format!("there is no format {format}; try {known}")))
            }
        }
    }

    fn write_json(&self, out: impl Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct More<'a> {
            map: &'a MapOptions,
            streets_left_out: Vec<Omission>,
            #[serde(skip_serializing_if = "Option::is_none")]
            attribution: Option<&'a str>,
        }
        let (streets_left_out, attribution) = (self.omissions(), self.credit());
        let more = More { map: &self.map.options, streets_left_out, attribution };
        self.plain.write_json_with(out, more)
    }

    /// The name of the map's file, without folders and extensions.
    fn title(&self) -> &str {
        let file = self.map.name.rsplit(['/', '\\']).next().unwrap_or_default();
        file.split('.').find(|part| !part.is_empty()).unwrap_or("route")
    }

    fn credit(&self) -> Option<&'static str> {
        self.map.sketch.credit()
    }

    fn purpose(&self, pass: &Pass) -> Purpose {
        match self.map.network().links()[pass.link.index()].is_required() {
            _ if pass.service => Purpose::Service,
            true => Purpose::Repeat,
            false => Purpose::Transit,
        }
    }

    fn length<'p>(&self, passes: impl IntoIterator<Item = &'p Pass>) -> f64 {
        passes.into_iter().fold(0.0, |total, pass| total + self.map.length(pass.heading()))
    }

    fn length_for(&self, purpose: Purpose) -> f64 {
        self.length(self.route.tour.iter().filter(|pass| self.purpose(pass) == purpose))
    }

    fn show(&self, length: f64) -> String {
        self.map.sketch.frame.show_length(length)
    }

    /// A length without the noise of summing floats.
    fn rounded(&self, length: f64) -> f64 {
        let precision = if self.map.sketch.frame.is_plain() { 1e9 } else { 100.0 };
        (length * precision).round() / precision
    }

    /// The streets that are left out, the longest first.
    fn omissions(&self) -> Vec<Omission> {
        let describe = |&(link, why): &(LinkId, Obstacle)| {
            (self.map.street(link).title(), why.to_string(), link)
        };
        let mut links: Vec<_> = self.route.left_out.iter().map(describe).collect();
        links.sort();
        let streets = links.chunk_by(|a, b| (&a.0, &a.1) == (&b.0, &b.1)).map(|links| Omission {
            street: links[0].0.clone(),
            reason: links[0].1.clone(),
            length: self
                .rounded(links.iter().map(|l| self.map.length(Heading::new(l.2, false))).sum()),
            links: links.iter().map(|link| link.2.index()).collect(),
        });
        let mut streets: Vec<_> = streets.collect();
        streets.sort_by(|a, b| b.length.total_cmp(&a.length));
        streets
    }
}

/// Text for XML or HTML, without the characters that XML has no way to write.
fn escape(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    quick_xml::escape::escape(text).into_owned()
}
