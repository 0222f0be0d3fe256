//! Writes CSV in which text stays text.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use crate::model::Decimal;

/// Writes a table cell by cell. Call [`finish`](Self::finish) at the end.
pub(crate) struct TableWriter<W: Write> {
    writer: csv::Writer<W>,
    cell: String,
}

impl<W: Write> TableWriter<W> {
    /// Starts a table with its header.
    pub fn new(out: W, titles: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<Self> {
        let mut table = Self { writer: csv::Writer::from_writer(out), cell: String::new() };
        for title in titles {
            table.text(title.as_ref())?;
        }
        table.end_row()?;
        Ok(table)
    }

    /// A cell of text. If a spreadsheet would run it as a formula it gets an apostrophe in front,
    /// which [`Table`](super::Table) takes off again.
    pub fn text(&mut self, text: &str) -> io::Result<&mut Self> {
        if needs_guard(text) {
            return self.number(format_args!("'{text}"));
        }
        self.writer.write_field(text).map_err(io_error)?;
        Ok(self)
    }

    /// A cell copied from another table, in which a negative number stays a number.
    pub fn copied(&mut self, cell: &str) -> io::Result<&mut Self> {
        if cell.starts_with('-') && Decimal::parse(cell).is_some() {
            return self.number(cell);
        }
        self.text(cell)
    }

    /// A cell that holds a number.
    pub fn number(&mut self, number: impl Display) -> io::Result<&mut Self> {
        self.cell.clear();
        write!(self.cell, "{number}").map_err(io::Error::other)?;
        self.writer.write_field(&self.cell).map_err(io_error)?;
        Ok(self)
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        self.writer.write_record(None::<&[u8]>).map_err(io_error)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Whether text starts like a formula, or like a formula that already has its apostrophe.
pub(super) fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Keeps the kind of an error, so that a closed pipe is still known as one.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => io::Error::other(error),
    }
}
