//! The features of a layer, held so that what a title or a value means can depend on all of them.

use std::fmt::Display;
use std::ops::Range;

use super::shape::Shape;
use crate::formats::attributes::Record;
use crate::formats::attributes::values::{is_among, is_blank};
use crate::formats::{Edition, literal, numbers, quote};
use crate::maps::geometry::Point;
use crate::model::{Decimal, Error, Names, Result, Strings};

/// The properties in which GDAL and osm2pgsql keep the tags that have no property of their own.
const PACKED: [&str; 3] = ["other_tags", "all_tags", "tags"];

#[derive(Default)]
pub struct Features {
    file: String,
    pub edition: Edition,
    pub format: &'static str,
    /// The coordinate system that the file names.
    pub crs: Option<String>,
    pub notices: Vec<String>,
    /// For a graph, the name and the place of each node.
    pub nodes: Vec<(String, Point)>,
    /// Whether the features are the edges of a directed graph.
    pub are_arcs: bool,
    /// Each title as it was first spelt. Letter case makes no other one.
    titles: Vec<String>,
    lower_case: Names,
    /// Each spelling, and the position of its title.
    spellings: (Names, Vec<u32>),
    /// The values of all features in a row, and the title of each.
    values: (Strings, Vec<u32>),
    entries: Vec<Entry>,
}

struct Entry {
    line: Option<usize>,
    id: Option<String>,
    values: Range<usize>,
    shape: Shape,
}

/// One feature of a layer.
#[derive(Clone, Copy)]
pub struct Feature<'a> {
    features: &'a Features,
    /// Its position, from 0.
    pub number: usize,
}

impl Features {
    pub(super) fn new(file: &str, edition: Edition) -> Self {
        Self { file: file.into(), edition, ..Self::default() }
    }

    /// Gives a property to the feature that is added next. `None` is null.
    pub(super) fn set(&mut self, title: &str, value: Option<&str>) {
        let packed = value.filter(|_| is_among(title, &PACKED) && !self.edition.is_first());
        match packed.and_then(literal::dictionary) {
            Some(tags) => tags.iter().for_each(|(key, value)| self.keep(key, Some(value))),
            None => self.keep(title, value),
        }
    }

    fn keep(&mut self, title: &str, value: Option<&str>) {
        let spelling = self.spellings.0.intern(title);
        if spelling == self.spellings.1.len() {
            let column = self.lower_case.intern(&title.to_lowercase());
            self.titles.extend((column == self.titles.len()).then(|| title.into()));
            self.spellings.1.push(column as u32);
        }
        if let Some(value) = value {
            self.values.0.push(value.trim());
            self.values.1.push(self.spellings.1[spelling]);
        }
    }

    /// Adds a feature with the properties that were [`set`](Self::set) since the last.
    pub(super) fn push(&mut self, line: Option<usize>, id: Option<String>, mut shape: Shape) {
        shape.lines.retain(|points| shape.ends.is_some() || points.iter().any(|&p| p != points[0]));
        let first = self.entries.last().map_or(0, |entry| entry.values.end);
        self.entries.push(Entry { line, id, values: first..self.values.1.len(), shape });
    }

    /// Says that a server sent only the first so many features.
    pub(super) fn note_cut_off(&mut self, mark: &str) {
        self.notices.push(format!(
            "the server has cut off this layer after {} features ({mark}), so streets are missing; \
             download it in pages, or as a file",
            self.entries.len()
        ));
    }

    pub fn titles(&self) -> &[String] {
        &self.titles
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Feature<'_>> + Clone {
        (0..self.entries.len()).map(|number| Feature { features: self, number })
    }

    /// A fault of the layer as a whole.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::File { file: self.file.clone(), line: None, cause: cause.to_string() }
    }

    /// A fault on the line of a feature, or with its number in a file without lines.
    pub fn error_at(&self, feature: Feature, cause: impl Display) -> Error {
        match feature.entry().line {
            None => self.error(format!("feature {}: {cause}", feature.number)),
            line => Error::File { file: self.file.clone(), line, cause: cause.to_string() },
        }
    }

    /// A fault of the feature that would be added next.
    pub(super) fn error_in_next(&self, cause: impl Display) -> Error {
        self.error(format!("feature {}: {cause}", self.entries.len()))
    }
}

impl<'a> Feature<'a> {
    fn entry(self) -> &'a Entry {
        &self.features.entries[self.number]
    }

    pub fn edition(self) -> Edition {
        self.features.edition
    }

    pub fn shape(self) -> &'a Shape {
        &self.entry().shape
    }

    /// Its own id, or else its position.
    pub fn id(self) -> String {
        self.entry().id.clone().unwrap_or_else(|| self.number.to_string())
    }

    fn values(self) -> impl Iterator<Item = (usize, &'a str)> {
        let (values, columns) = &self.features.values;
        self.entry().values.clone().map(|place| (columns[place] as usize, values.get(place)))
    }

    /// Its properties as OpenStreetMap would have them: in lower case, and without blanks.
    pub fn tags(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let Features { edition, titles, lower_case, .. } = self.features;
        self.values().filter_map(move |(column, value)| match edition {
            Edition::First => Some((titles[column].as_str(), value)),
            // `none` is a value of some tags.
            _ => (!is_blank(value) || value == "none").then(|| (lower_case.get(column), value)),
        })
    }
}

impl<'a> Record<'a> for Feature<'a> {
    fn text(self, column: usize) -> &'a str {
        let value = self.values().find(|&(own, value)| own == column && !value.is_empty());
        value.map_or("", |(_, value)| value)
    }

    fn number(self, column: usize) -> Result<Option<Decimal>> {
        match self.text(column) {
            value if is_blank(value) => Ok(None),
            value if numbers::is_ambiguous(value) && value.contains(',') => {
                Err(self.cell_error(column, "may have decimals or a thousands separator"))
            }
            value => numbers::read(value)
                .map(Some)
                .ok_or_else(|| self.cell_error(column, "is no number")),
        }
    }

    fn error(self, cause: impl Display) -> Error {
        self.features.error_at(self, cause)
    }

    fn describe(self, column: usize) -> String {
        format!("property {}", quote(&self.features.titles[column]))
    }
}
