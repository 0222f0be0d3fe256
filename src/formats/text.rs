//! The text of one input, and errors that point into it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use serde::Deserialize;
use serde_json::error::Category;

use super::decode::{decode, read_bytes};
use super::quote::{listed, quote};
use super::workbook::{self, Sheet, ZIP_MAGIC};
use super::{Columns, Edition, lenient};
use crate::model::{Error, Result};

/// An input, unpacked and decoded, with the name that messages call it by. Every format is read
/// from one, so all accept gzip, UTF-8, UTF-16, Windows-1252, byte-order marks and any line end.
/// Of an `.xlsx` or `.ods` workbook it holds one sheet, as CSV.
#[derive(Clone, Debug)]
pub struct Text {
    name: String,
    content: String,
    is_sheet: bool,
    /// The table, if it never was text. The content is then empty.
    columns: Option<Arc<Columns>>,
    notice: Option<String>,
    /// The content as strict JSON, once it has been found to be another kind.
    mended: OnceLock<String>,
    pub(crate) edition: Edition,
}

impl Text {
    /// Reads a file, or standard input if the path is `-`. `book.xlsx#Roads` picks a sheet of a
    /// workbook; otherwise it is the first that is visible and not empty.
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
        let (path, sheet) = Self::locate(path);
        match File::open(path) {
            Ok(source) => Self::read_sheet(&path.display().to_string(), source, sheet),
            Err(error) => {
                Err(Error::File { file, line: None, cause: format!("cannot be read: {error}") })
            }
        }
    }

    /// The file that a path refers to, and the sheet that it names after a `#`.
    pub(crate) fn locate(path: &Path) -> (&Path, Option<&str>) {
        let text = path.to_str().filter(|_| !path.exists()).unwrap_or_default();
        let mut splits = text.match_indices('#').map(|(at, _)| (&text[..at], &text[at + 1..]));
        let split = splits.find(|(file, _)| Path::new(file).is_file());
        split.map_or((path, None), |(file, sheet)| (Path::new(file), Some(sheet)))
    }

    /// Reads any source of bytes, such as `"from,to\nA,B".as_bytes()`, under a name.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn read(name: &str, source: impl Read) -> Result<Self> {
        Self::read_sheet(name, source, None)
    }

    pub(crate) fn read_sheet(name: &str, source: impl Read, sheet: Option<&str>) -> Result<Self> {
        let fault = |cause| Error::File { file: name.into(), line: None, cause };
        let bytes = read_bytes(source).map_err(fault)?;
        if bytes.starts_with(ZIP_MAGIC) {
            return Ok(Self::of_sheet(name, workbook::read(&bytes, sheet).map_err(fault)?));
        }
        let (content, is_guess) = decode(bytes).map_err(fault)?;
        if let Some(sheet) = sheet {
            return Err(fault(format!("this is no workbook, so it has no sheet {}", quote(sheet))));
        }
        let notice = is_guess.then(|| format!("{name} is not UTF-8, and is read as Windows-1252"));
        Ok(Self { notice, ..Self::new(name.into(), content) })
    }

    fn new(name: String, content: String) -> Self {
        let (columns, notice, mended, edition) = Default::default();
        Self { name, content, is_sheet: false, columns, notice, mended, edition }
    }

    fn of_sheet(file: &str, Sheet { name, csv, others }: Sheet) -> Self {
        let notice = (!others.is_empty()).then(|| {
            let (name, others) = (quote(&name), listed(&others));
            format!("the sheet {name} is read, not {others}; {file}#SHEET picks another")
        });
        Self { is_sheet: true, notice, ..Self::new(format!("{file}#{name}"), csv) }
    }

    /// A table that is held in memory, for the readers of tables.
    pub(crate) fn of_columns(name: &str, columns: Arc<Columns>) -> Self {
        Self { is_sheet: true, columns: Some(columns), ..Self::new(name.into(), String::new()) }
    }

    pub(crate) fn columns(&self) -> Option<&Arc<Columns>> {
        self.columns.as_ref()
    }

    /// The same with more to tell the user.
    #[cfg(feature = "maps")]
    pub(crate) fn noting(self, notice: Option<String>) -> Self {
        let both =
            self.notice.into_iter().chain(notice).reduce(|first, second| first + "; " + &second);
        Self { notice: both, ..self }
    }

    /// What messages call the input.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text. Its lines end with `\n`.
    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// What to tell the user if the encoding or the sheet had to be guessed.
    pub fn notice(&self) -> Option<String> {
        self.notice.clone()
    }

    /// Whether this is known to be a table, as a sheet of a workbook is.
    pub(crate) fn is_sheet(&self) -> bool {
        self.is_sheet
    }

    /// The lines that are not blank, trimmed.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &str> + Clone {
        self.content.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    /// All from where `part`, a slice of this text, starts.
    pub(crate) fn onwards(&self, part: &str) -> &str {
        &self.content[offset(&self.content, part)..]
    }

    /// Parses the whole text as JSON, which may have comments and trailing commas.
    pub(crate) fn json<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        self.json_by(serde_json::from_str)
    }

    /// The same with a parser of one's own, which may be called twice.
    pub(crate) fn json_by<'a, T>(
        &'a self,
        parse: impl Fn(&'a str) -> serde_json::Result<T>,
    ) -> Result<T> {
        let outcome = match parse(&self.content) {
            Err(error) if error.is_syntax() => {
                parse(self.mended.get_or_init(|| lenient::strict(&self.content)))
            }
            outcome => outcome,
        };
        outcome.map_err(|error| self.error_on_line(error.line().max(1), json_cause(&error)))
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
        Error::File { file: self.name.clone(), line: self.line_of(part), cause: cause.to_string() }
    }

    /// The line where `part` starts, if it is a slice of this text.
    pub(crate) fn line_of(&self, part: &str) -> Option<usize> {
        let mut wholes = std::iter::once(&self.content).chain(self.mended.get());
        let before = wholes.find_map(|whole| whole.get(..offset(whole, part)))?;
        Some(before.matches('\n').count() + 1)
    }

    /// A fault on the last line that is not blank, as when the file is cut off.
    pub(crate) fn error_at_end(&self, cause: impl Display) -> Error {
        self.error_at(&self.content[self.content.trim_end().len()..], cause)
    }
}

/// Where `part` starts in `whole`; beyond its end, if it is no slice of it.
pub(crate) fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr().wrapping_sub(whole.as_ptr().addr())
}

/// What is wrong with some JSON, without the place.
pub(crate) fn json_cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    match error.classify() {
        Category::Eof => "the JSON is cut off".into(),
        Category::Syntax => format!("this is not valid JSON: {cause}"),
        Category::Data | Category::Io => cause.into(),
    }
}
