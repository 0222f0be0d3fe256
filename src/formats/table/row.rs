//! The cells of one row, as names, numbers and flags.

use std::fmt::Display;

use super::Table;
use crate::formats::attributes::Record;
use crate::formats::attributes::values::is_blank;
use crate::formats::{numbers, quote};
use crate::model::{Decimal, Error, Result, Tally};

/// The current row of a [`Table`]. Columns are given by position.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    table: &'a Table<'a>,
}

impl Table<'_> {
    /// The next row that is not blank.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        Ok(self.advance()?.then_some(Row { table: self }))
    }
}

impl<'a> Record<'a> for Row<'a> {
    #[inline]
    fn text(self, column: usize) -> &'a str {
        self.table.cell(column)
    }

    #[inline]
    fn number(self, column: usize) -> Result<Option<Decimal>> {
        let cell = self.text(column);
        let number = if numbers::is_ambiguous(cell) {
            numbers::parse(cell, self.mark_in_doubt(column)?)
        } else if let Some(number) = numbers::read(cell) {
            Some(number)
        } else if is_blank(cell) {
            return Ok(None);
        } else {
            None
        };
        number.map(Some).ok_or_else(|| self.cell_error(column, "is not a number"))
    }

    fn error(self, cause: impl Display) -> Error {
        self.table.row_error(cause)
    }

    fn describe(self, column: usize) -> String {
        format!("column {}", quote(&self.table.titles()[column]))
    }

    fn reaches(self, column: usize) -> bool {
        column < self.table.record.len()
    }

    fn breaks_off_in(self, column: usize) -> bool {
        let Table { columns, text, record, rest, .. } = self.table;
        column + 1 == record.len() && !rest.contains('\n') && !text.is_sheet() && columns.is_none()
    }
}

impl<'a> Row<'a> {
    /// A cell that must not be blank.
    #[inline]
    pub fn name(self, column: usize) -> Result<&'a str> {
        Some(self.text(column)).filter(|name| !name.is_empty()).ok_or_else(|| self.blank(column))
    }

    /// A cost, which must be there and not negative, and is counted into `tally`.
    pub fn cost(self, column: usize, tally: &mut Tally) -> Result<Decimal> {
        let cost = self.number(column)?.ok_or_else(|| self.blank(column))?;
        tally.add(cost).map_err(|cause| self.error(cause))
    }

    /// The line of the file on which it starts, counted on from that of an `earlier` row, or from
    /// the top.
    pub fn line(self, earlier: &mut (usize, usize)) -> Option<usize> {
        let Table { text, rest, columns, .. } = self.table;
        let place = columns.is_none().then(|| text.as_str().len() - rest.len())?;
        *earlier = (place, earlier.1 + text.as_str()[earlier.0..place].matches('\n').count());
        Some(earlier.1 + 1)
    }

    /// The decimal mark for a cell like `1,234`: that of the table's other numbers, or else the
    /// cell's own if it is the custom with this delimiter.
    fn mark_in_doubt(self, column: usize) -> Result<char> {
        let custom = if self.table.header.delimiter == b';' { ',' } else { '.' };
        if self.table.columns.is_some() && self.text(column).contains('.') {
            return Ok('.');
        }
        let customary = self.text(column).contains(custom).then_some(custom);
        self.table.decimal_mark(column).or(customary).ok_or_else(|| {
            let fault = "may have decimals or a thousands separator; \
                         leave the separator out, or add a 0 to the decimals";
            self.cell_error(column, fault)
        })
    }
}
