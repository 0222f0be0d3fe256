//! Tells the format of a network by its content, and hands it to its reader.

use std::sync::Arc;

use super::{LinkTable, NetworkBuilder, NetworkFile, campos, carp, corberan, machines, tsplib};
use crate::formats::Text;
use crate::formats::attributes::Role;
use crate::formats::graphml::{self, Graph};
use crate::formats::table::is_table;
use crate::model::{Error, Result};

/// What a file cannot say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Makes every one-way link two-way, at the same cost in both directions.
    pub undirected: bool,
    /// Pairs of a role, such as `cost`, and the title of the table's column that has this role.
    pub columns: Vec<(String, String)>,
    /// The amounts that the question depends on, so that a fault in their column is an error.
    pub(crate) needed: Vec<Role>,
}

impl NetworkFile {
    /// Reads a link table, an edge list, GraphML, a state machine in Graphviz DOT or one of
    /// GraphWalker's formats, a published instance of capacitated arc routing (CARP), or a file in
    /// the format of Campos, Corberán or TSPLIB.
    ///
    /// ```
    /// use eulerize::formats::{NetworkFile, ReadOptions, Text};
    ///
    /// let text = Text::read("streets.csv", "from;to;length\nA;B;0,5\nB;A;2".as_bytes())?;
    /// let file = NetworkFile::read(&text, &ReadOptions::default())?;
    /// assert_eq!(file.network.links().len(), 2);
    /// # Ok::<(), eulerize::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::File`](crate::Error::File), with the line and the cause, if the text is none of
    /// these or has a fault.
    pub fn read(text: &Text, options: &ReadOptions) -> Result<Self> {
        Self::read_all(&[text], options)
    }

    /// The same for one text, or for several that hold the models of one state machine.
    pub(crate) fn read_all(texts: &[&Text], options: &ReadOptions) -> Result<Self> {
        let (text, mut builder) = (texts[0], NetworkBuilder::new(options.undirected));
        builder.needed.clone_from(&options.needed);
        let format = if let Some(format) = machines::read(texts, &mut builder)? {
            Ok(format)
        } else if graphml::recognises(text) {
            let edges = Text::of_columns(text.name(), Arc::new(Graph::read(text)?.columns(text)?));
            builder.notices.extend(text.notice());
            LinkTable::open(&edges, &options.columns)?
                .read(&edges, &mut builder)
                .map(|()| "GraphML")
        } else if carp::recognises(text) {
            carp::read(text, &mut builder).map(|()| "CARP")
        } else if corberan::recognises(text) {
            corberan::read(text, &mut builder).map(|()| "Corberán")
        } else if tsplib::recognises(text) {
            tsplib::read(text, &mut builder).map(|()| "TSPLIB")
        } else if campos::recognises(text) {
            campos::read(text, &mut builder).map(|()| "Campos")
        } else {
            match LinkTable::open(text, &options.columns) {
                Err(Error::File { line: Some(_), .. }) if !is_table(text) => {
                    Err(text.error(unknown_format()))
                }
                table => table?.read(text, &mut builder).map(|()| "link table"),
            }
        };
        Ok(builder.finish(format?))
    }
}

/// What to say of a file that holds no network.
pub fn unknown_format() -> String {
    let tables = "link tables (CSV, .xlsx, .ods), edge lists, GraphML";
    let maps = "OpenStreetMap (PBF, XML, Overpass JSON), GeoJSON, GeoJSON sequences, Esri JSON, \
                shapefiles, GeoPackage, FlatGeobuf, KML, KMZ, GPX, tables with WKT";
    let others = "Graphviz DOT, GraphWalker (JSON, yEd), Campos, CARP, Corberán and TSPLIB";
    format!("the file is in an unknown format; the known ones are {tables}, {maps}, {others}")
}
