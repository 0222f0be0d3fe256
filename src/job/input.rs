//! Where an instance comes from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::formats::{Columns, Text};
use crate::maps::Source;
use crate::model::{Error, Result};

/// One input of a job. What is in memory has a name, for messages.
#[derive(Clone, Debug)]
pub enum Input {
    /// A file; `-` is standard input.
    File(PathBuf),
    /// What a file would hold.
    Bytes(String, Vec<u8>),
    /// A table.
    Columns(String, Arc<Columns>),
}

/// An input whose kind is known, but which has not been parsed.
pub(super) enum Opened {
    Map(Source),
    Text(Text),
}

impl Input {
    /// The files among some inputs, which no output may replace. Fails if two are standard input.
    pub fn paths<'a>(inputs: impl IntoIterator<Item = &'a Self>) -> Result<Vec<&'a Path>> {
        let path =
            |input: &'a Self| if let Self::File(path) = input { Some(&**path) } else { None };
        let paths: Vec<_> = inputs.into_iter().filter_map(path).collect();
        match paths.iter().filter(|&&path| path == Path::new("-")).count() {
            0 | 1 => Ok(paths),
            _ => Err(Error::Invalid("only one file can come from standard input".into())),
        }
    }

    pub(super) fn text(&self) -> Result<Text> {
        match self {
            Self::File(path) => Text::open(path),
            Self::Bytes(name, bytes) => Text::read(name, &bytes[..]),
            Self::Columns(name, columns) => Ok(Text::of_columns(name, Arc::clone(columns))),
        }
    }

    pub(super) fn open(&self) -> Result<Opened> {
        let source = match self {
            Self::File(path) => Source::open(path)?,
            Self::Bytes(name, bytes) => Source::from_bytes(name, &bytes[..])?,
            Self::Columns(..) => return self.text().map(Opened::Text),
        };
        let source = source.unpacked()?;
        if source.is_map() { Ok(Opened::Map(source)) } else { source.text().map(Opened::Text) }
    }
}

impl From<&PathBuf> for Input {
    fn from(path: &PathBuf) -> Self {
        Self::File(path.clone())
    }
}
