//! The cells of one row, as names, numbers and flags.

use std::fmt::Display;

use super::Table;
use super::cells::clean;
use crate::formats::values::{is_among, yes_or_no};
use crate::formats::{numbers, quote};
use crate::model::{Decimal, Error, Result, Tally};

/// What databases and statistics packages write for a missing number.
const MISSING: [&str; 7] = ["", "na", "n/a", "#n/a", "null", "none", "\\N"];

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

impl<'a> Row<'a> {
    /// Whether the row goes as far as this column.
    pub fn reaches(self, column: usize) -> bool {
        column < self.table.record.len()
    }

    /// Whether the file ends in this cell without a line end, as it would if it were cut off.
    pub fn breaks_off_in(self, column: usize) -> bool {
        let Table { text, record, rest, .. } = self.table;
        column + 1 == record.len() && !rest.contains('\n') && !text.is_sheet()
    }

    /// A cell, trimmed; empty if the row ends before it.
    pub fn text(self, column: usize) -> &'a str {
        let cell = self.table.record.get(column).unwrap_or_default();
        if self.table.text.columns().is_some() { cell } else { clean(cell) }
    }

    /// A cell that must not be blank.
    pub fn name(self, column: usize) -> Result<&'a str> {
        Some(self.text(column)).filter(|name| !name.is_empty()).ok_or_else(|| self.blank(column))
    }

    /// A number of either sign, or `None` for a blank cell.
    pub fn number(self, column: usize) -> Result<Option<Decimal>> {
        let cell = self.text(column);
        let number = if numbers::is_ambiguous(cell) {
            numbers::parse(cell, self.mark_in_doubt(column)?)
        } else if let Some(number) = Decimal::parse(cell) {
            Some(number)
        } else if is_among(cell, &MISSING) {
            return Ok(None);
        } else {
            numbers::parse(cell, numbers::evident_mark(cell).unwrap_or('.'))
        };
        number.map(Some).ok_or_else(|| self.cell_error(column, "is not a number"))
    }

    /// A cost, which must be there and not negative, and is counted into `tally`.
    pub fn cost(self, column: usize, tally: &mut Tally) -> Result<Decimal> {
        let cost = self.number(column)?.ok_or_else(|| self.blank(column))?;
        tally.add(cost).map_err(|cause| self.error(cause))
    }

    /// Yes or no, or `None` for a blank cell.
    pub fn flag(self, column: usize) -> Result<Option<bool>> {
        match self.text(column) {
            "" => Ok(None),
            cell => yes_or_no(cell)
                .map(Some)
                .ok_or_else(|| self.cell_error(column, "is neither yes nor no")),
        }
    }

    /// A fault on the line of this row.
    pub fn error(self, cause: impl Display) -> Error {
        self.table.row_error(cause)
    }

    /// A fault of one cell. `fault` completes "`12x` in column `cost` …".
    pub fn cell_error(self, column: usize, fault: &str) -> Error {
        let (cell, title) = (quote(self.text(column)), quote(&self.table.titles()[column]));
        self.error(format!("{cell} in column {title} {fault}"))
    }

    /// Says that a cell is blank which must not be.
    pub fn blank(self, column: usize) -> Error {
        self.error(format!(
            "the value in column {} is missing",
            quote(&self.table.titles()[column])
        ))
    }

    /// The decimal mark for a cell like `1,234`: that of the column's other numbers, or else the
    /// cell's own if it is the custom with this delimiter.
    fn mark_in_doubt(self, column: usize) -> Result<char> {
        let custom = if self.table.header.delimiter == b';' { ',' } else { '.' };
        let customary = self.text(column).contains(custom).then_some(custom);
        self.table.decimal_mark(column).or(customary).ok_or_else(|| {
            let fault = "may have decimals or a thousands separator; \
                         leave the separator out, or add a 0 to the decimals";
            self.cell_error(column, fault)
        })
    }
}
