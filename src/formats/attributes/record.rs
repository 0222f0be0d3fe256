//! A row of a table or a feature of a layer.

use std::fmt::Display;

use crate::formats::quote;
use crate::model::{Decimal, Error, Result};

/// Tells whether some record has a value under a title, given by its position, that passes a test.
/// It is asked only where one value can be read in two ways, as it may go through the whole file.
pub type Survey<'a> = Box<dyn Fn(usize, &dyn Fn(&str) -> bool) -> bool + 'a>;

/// Values under titles, which are given by position.
pub trait Record<'a>: Copy {
    /// A value, trimmed; empty if there is none.
    fn text(self, column: usize) -> &'a str;

    /// A number of either sign, or `None` for a blank.
    fn number(self, column: usize) -> Result<Option<Decimal>>;

    /// A fault at the place of this record.
    fn error(self, cause: impl Display) -> Error;

    /// A title as messages have it: "column `cost`".
    fn describe(self, column: usize) -> String;

    /// Whether the record goes as far as this title.
    fn reaches(self, _column: usize) -> bool {
        true
    }

    /// Whether the file ends in this value without a line end, as it would if it were cut off.
    fn breaks_off_in(self, _column: usize) -> bool {
        false
    }

    /// A fault of one value. `fault` completes "`12x` in column `cost` …".
    fn cell_error(self, column: usize, fault: &str) -> Error {
        self.error(format!("{} in {} {fault}", quote(self.text(column)), self.describe(column)))
    }

    /// Says that a value is blank which must not be.
    fn blank(self, column: usize) -> Error {
        match self.text(column) {
            "" => self.error(format!("the value in {} is missing", self.describe(column))),
            _ => self.cell_error(column, "is not a number: the value is missing"),
        }
    }
}
