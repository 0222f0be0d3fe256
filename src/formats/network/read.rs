//! Tells the format of a network by its content, and hands it to its reader.

use super::{NetworkBuilder, NetworkFile, campos, corberan, links, machines, tsplib};
use crate::formats::Text;
use crate::model::Result;

/// What a file cannot say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Makes every one-way link two-way, at the same cost in both directions.
    pub undirected: bool,
    /// Pairs of a role, such as `cost`, and the title of the table's column that has this role.
    pub columns: Vec<(String, String)>,
}

impl NetworkFile {
    /// Reads a link table, a state machine in Graphviz DOT or GraphWalker JSON, or a file in the
    /// format of Campos, Corberán or TSPLIB.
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
        let mut builder = NetworkBuilder::new(options.undirected);
        let format = if let Some(format) = machines::read(text, &mut builder)? {
            Ok(format)
        } else if corberan::recognises(text) {
            corberan::read(text, &mut builder).map(|()| "Corberán")
        } else if tsplib::recognises(text) {
            tsplib::read(text, &mut builder).map(|()| "TSPLIB")
        } else if campos::recognises(text) {
            campos::read(text, &mut builder).map(|()| "Campos")
        } else {
            links::read(text, &options.columns, &mut builder).map(|()| "link table")
        };
        Ok(builder.finish(format?))
    }
}
