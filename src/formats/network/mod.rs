//! Networks: link tables, state machines and benchmark formats, told apart by content.

mod campos;
mod corberan;
mod draft;
mod extras;
mod links;
mod tsplib;

use std::io::{self, Write};

pub(super) use draft::Draft;
pub(super) use extras::Extras;

use super::Text;
use super::machine::{self, Machine};
use crate::model::{Network, Result};

/// What a file cannot say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Makes every one-way link two-way, at the same cost in both directions.
    pub undirected: bool,
    /// Pairs of a role, such as `cost`, and the title of the table's column that has this role.
    pub columns: Vec<(String, String)>,
}

/// A network as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetworkFile {
    /// The network. Its links are in the order of the file's rows.
    pub network: Network,
    /// The name of the format.
    pub format: &'static str,
    /// What the user should know about how the file was understood.
    pub notices: Vec<String>,
    /// The labels and the initial state, if the file is a state machine.
    pub machine: Option<Machine>,
    /// Pairs of a role, such as `cost`, and the position of the table's column that has it.
    pub columns: Vec<(&'static str, usize)>,
    pub(super) extras: Extras,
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
        let mut draft = Draft::new(options.undirected);
        let format = if let Some(format) = machine::read(text, &mut draft)? {
            Ok(format)
        } else if corberan::recognises(text) {
            corberan::read(text, &mut draft).map(|()| "Corberán")
        } else if tsplib::recognises(text) {
            tsplib::read(text, &mut draft).map(|()| "TSPLIB")
        } else if campos::recognises(text) {
            campos::read(text, &mut draft).map(|()| "Campos")
        } else {
            links::read(text, &options.columns, &mut draft).map(|()| "link table")
        };
        Ok(draft.finish(format?))
    }

    /// A network with further columns, whose `cells` come row by row, a row for each link.
    #[cfg(feature = "maps")]
    pub(crate) fn with_columns(
        network: Network,
        format: &'static str,
        titles: &[&str],
        cells: crate::model::Strings,
    ) -> Self {
        Self { format, extras: Extras::filled(titles, cells), ..network.into() }
    }

    /// Writes the network as a link table, with the other columns of the table that it came from.
    /// A table has no word for [`Service::ExactlyOnce`](crate::Service::ExactlyOnce), so such a link
    /// becomes a required one.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_table(&self, out: impl Write) -> io::Result<()> {
        links::write(self, out)
    }
}

impl From<Network> for NetworkFile {
    fn from(network: Network) -> Self {
        let (notices, machine, columns, extras) = Default::default();
        Self { network, format: "link table", notices, machine, columns, extras }
    }
}
