//! Goes through a table row by row, and checks the shape of each.

use std::cell::OnceCell;
use std::fmt::Display;

use csv::StringRecord;

use super::cells::records;
use super::header::{self, Header, Titles};
use crate::formats::{Text, numbers};
use crate::model::{Error, Result};

/// Reads the rows of a table one at a time.
pub(crate) struct Table<'a> {
    pub(super) text: &'a Text,
    pub(super) header: Header<'a>,
    reader: csv::Reader<&'a [u8]>,
    pub(super) record: StringRecord,
    /// How many rows of a table in memory have been read.
    rows_read: usize,
    /// The text from the current row on.
    pub(super) rest: &'a str,
    /// The decimal mark that each column's numbers show, looked for only if one is in doubt.
    marks: Vec<OnceCell<Option<char>>>,
}

impl<'a> Table<'a> {
    /// Finds the delimiter and the header, which is the first row that has the `needed` columns.
    /// If none are needed, it is the first row that is as wide as the row below it.
    pub fn open(text: &'a Text, needed: &[Titles]) -> Result<Self> {
        let header = Header::find(text, needed)?;
        Ok(Self {
            text,
            reader: records(header.body, header.delimiter),
            record: StringRecord::new(),
            rows_read: 0,
            rest: header.line,
            marks: vec![OnceCell::new(); header.titles.len()],
            header,
        })
    }

    /// The cells of the header, trimmed.
    pub fn titles(&self) -> &[String] {
        &self.header.titles
    }

    /// For a table without a header: gives it `titles`, one for each cell of the line that was
    /// taken for the header, and makes that line the first row. Fails if a line above it was
    /// passed over as a title, since that may be a row.
    pub fn read_header_as_row(&mut self, titles: Vec<String>) -> Result<()> {
        let body = self.text.onwards(self.header.line);
        let above = &self.text.as_str()[..self.text.as_str().len() - body.len()];
        let mut skipped = above.lines().filter(|line| header::declared_delimiter(line).is_none());
        if skipped.any(|line| line.contains(char::is_alphanumeric)) {
            return Err(self.header_error(format!(
                "the row has {} cells, more than the line above; \
                 give every row the same number, under a header",
                titles.len()
            )));
        }
        (self.header.titles, self.header.body) = (titles, body);
        self.reader = records(body, self.header.delimiter);
        Ok(())
    }

    /// The position of a column, if the table has it. Fails if it is there twice.
    pub fn column(&self, column: Titles) -> Result<Option<usize>> {
        self.header.position(column).map_err(|cause| self.header_error(cause))
    }

    /// The position of a column that must be there.
    pub fn require(&self, column: Titles) -> Result<usize> {
        self.column(column)?.ok_or_else(|| self.header.lacks(self.text, column))
    }

    /// A fault on the line of the header.
    pub fn header_error(&self, cause: impl Display) -> Error {
        self.text.error_at(self.header.line, cause)
    }

    /// A fault of the current row. The rows of a table in memory count from 0.
    pub(super) fn row_error(&self, cause: impl Display) -> Error {
        match self.text.columns() {
            Some(_) => self.text.error(format!("row {}: {cause}", self.rows_read - 1)),
            None => self.text.error_at(self.rest, cause),
        }
    }

    /// Moves to the next row that is not a blank line, and tells whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool> {
        if let Some(columns) = self.text.columns() {
            self.rows_read += 1;
            return Ok(columns.read_row(self.rows_read - 1, &mut self.record));
        }
        loop {
            let start = self.reader.position().byte() as usize;
            self.rest = self.header.body[start..].trim_start_matches('\n');
            let more = self.reader.read_record(&mut self.record);
            if !more.map_err(|cause| self.text.error_at(self.rest, cause))? {
                return Ok(false);
            }
            if self.record.iter().any(|cell| !cell.trim().is_empty()) {
                return self.fault_in_shape().map_or(Ok(true), |cause| Err(self.row_error(cause)));
            }
        }
    }

    /// Blank cells at the end of a row may be left off, unless the file breaks off there. A sheet
    /// cannot be out of shape, and may have remarks beside its table.
    fn fault_in_shape(&self) -> Option<String> {
        let (found, wanted) = (self.record.len(), self.header.titles.len());
        let is_last = self.reader.position().byte() as usize == self.header.body.len();
        if self.text.is_sheet() {
            None
        } else if is_last && ends_inside_quotes(self.rest, self.header.delimiter) {
            Some("a quotation mark is never closed, or the file is cut off".into())
        } else if is_last && found < wanted && !self.rest.ends_with('\n') {
            Some(format!("the file is cut off: its last row has {found} of {wanted} cells"))
        } else if found > wanted && self.record.iter().skip(wanted).any(|c| !c.trim().is_empty()) {
            let delimiter = char::from(self.header.delimiter);
            Some(format!(
                "the row has {found} cells and the header {wanted}; \
                 a cell that holds {delimiter:?} needs quotation marks"
            ))
        } else {
            None
        }
    }

    pub(super) fn decimal_mark(&self, column: usize) -> Option<char> {
        *self.marks[column].get_or_init(|| {
            records(self.header.body, self.header.delimiter)
                .into_records()
                .find_map(|record| numbers::evident_mark(record.ok()?.get(column)?.trim()))
        })
    }
}

/// An open quotation swallows whatever follows it, so a further row would not be seen as one.
fn ends_inside_quotes(last_row: &str, delimiter: u8) -> bool {
    last_row.contains('"') && records(&format!("{last_row}\n."), delimiter).records().count() == 1
}
