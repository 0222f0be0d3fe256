//! What goes into a call, and what comes out.

use std::io;
use std::path::PathBuf;

use eulerize::formats::Text;
use eulerize::maps::Source;
use eulerize::{Error, Result};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// A file, or a name for messages and what such a file would hold.
#[derive(FromPyObject)]
pub enum Input {
    Content(String, PyBackedBytes),
    File(PathBuf),
}

impl Input {
    pub fn text(&self) -> Result<Text> {
        match self {
            Self::Content(name, content) => Text::read(name, &content[..]),
            Self::File(path) => Text::open(path),
        }
    }

    pub fn source(&self) -> Result<Source> {
        match self {
            Self::Content(name, content) => Source::from_bytes(name, &content[..]),
            Self::File(path) => Source::open(path),
        }
    }
}

/// The answer as JSON, and the notices.
pub type Reply = (String, Vec<String>);

/// Collects what `write` writes.
pub fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(invalid)?;
    String::from_utf8(bytes).map_err(invalid)
}

pub fn invalid(cause: impl ToString) -> Error {
    Error::Invalid(cause.to_string())
}
