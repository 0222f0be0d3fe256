//! The text of one input, and errors that point into it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::Deserialize;

use super::decode::{decode, read_bytes};
use crate::model::{Error, Result};

/// An input, unpacked and decoded, with the name that messages call it by. Every format is read
/// from one, so all accept gzip, UTF-8, UTF-16, Windows-1252, byte-order marks and any line end.
#[derive(Clone, Debug)]
pub struct Text {
    name: String,
    content: String,
    is_encoding_guessed: bool,
}

impl Text {
    /// Reads a file, or standard input if the path is `-`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not text, or unpacks to more than 512 MiB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::read("standard input", io::stdin().lock());
        }
        let file = path.display().to_string();
        match File::open(path) {
            Ok(source) => Self::read(&file, source),
            Err(error) => {
                Err(Error::File { file, line: None, cause: format!("cannot be read: {error}") })
            }
        }
    }

    /// Reads any source of bytes, such as `"from,to\nA,B".as_bytes()`, under a name.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn read(name: &str, source: impl Read) -> Result<Self> {
        match read_bytes(source).and_then(decode) {
            Ok((content, is_encoding_guessed)) => {
                Ok(Self { name: name.into(), content, is_encoding_guessed })
            }
            Err(cause) => Err(Error::File { file: name.into(), line: None, cause }),
        }
    }

    /// What messages call the input.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text. Its lines end with `\n`.
    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// What to tell the user if the encoding had to be guessed, which can garble names.
    pub fn notice(&self) -> Option<String> {
        let notice = || format!("{} is not UTF-8, and is read as Windows-1252", self.name);
        self.is_encoding_guessed.then(notice)
    }

    /// The lines that are not blank, trimmed.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &str> + Clone {
        self.content.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    /// All from where `part`, a slice of this text, starts.
    pub(crate) fn onwards(&self, part: &str) -> &str {
        &self.content[self.offset(part)..]
    }

    /// Parses the whole text as JSON.
    pub(crate) fn json<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        serde_json::from_str(&self.content).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            let cause = if error.is_eof() { "the JSON is cut off" } else { cause };
            self.error_on_line(error.line().max(1), cause)
        })
    }

    /// A fault of the file as a whole.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        Error::File { file: self.name.clone(), line: None, cause: cause.to_string() }
    }

    /// A fault on a line, counted from 1.
    pub(crate) fn error_on_line(&self, line: usize, cause: impl Display) -> Error {
        Error::File { file: self.name.clone(), line: Some(line), cause: cause.to_string() }
    }

    /// A fault on the line where `part`, a slice of this text, starts.
    pub(crate) fn error_at(&self, part: &str, cause: impl Display) -> Error {
        match self.content.get(..self.offset(part)) {
            Some(before) => self.error_on_line(before.matches('\n').count() + 1, cause),
            None => self.error(cause),
        }
    }

    /// A fault on the last line that is not blank, as when the file is cut off.
    pub(crate) fn error_at_end(&self, cause: impl Display) -> Error {
        self.error_at(&self.content[self.content.trim_end().len()..], cause)
    }

    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr().wrapping_sub(self.content.as_ptr().addr())
    }
}

/// A piece of the input as a message shows it: in backquotes, short, and without control codes.
pub(crate) fn quote(part: &str) -> String {
    const SHOWN: usize = 60;
    let start: String = part.chars().take(SHOWN).collect();
    let rest = if start.len() < part.len() { "…" } else { "" };
    format!("`{}{rest}`", start.replace(char::is_control, " "))
}
