//! A table that is held in memory, column by column, as a data frame is.

use csv::StringRecord;

use crate::model::{Error, Result, Strings};

/// The cells of one column.
#[derive(Clone, Debug)]
pub enum Column {
    /// Whole numbers.
    Whole(Vec<i64>),
    /// Floats, each of which counts as its shortest decimal. NaN is a blank cell.
    Real(Vec<f64>),
    /// Text, which is taken to the letter.
    Text(Strings),
}

impl Column {
    /// A column of text.
    pub fn of_text<E>(cells: impl Iterator<Item = Result<impl AsRef<str>, E>>) -> Result<Self, E> {
        let mut strings = Strings::default();
        for cell in cells {
            strings.push(cell?.as_ref());
        }
        Ok(Self::Text(strings))
    }

    fn len(&self) -> usize {
        match self {
            Self::Whole(cells) => cells.len(),
            Self::Real(cells) => cells.len(),
            Self::Text(cells) => cells.len(),
        }
    }
}

/// Columns of one length, with their titles.
#[derive(Clone, Debug)]
pub struct Columns {
    pub(super) titles: Vec<String>,
    columns: Vec<Column>,
}

impl Columns {
    /// Fails if the columns differ in length.
    pub fn new(titled: Vec<(String, Column)>) -> Result<Self> {
        let (titles, columns): (Vec<_>, Vec<_>) = titled.into_iter().unzip();
        match columns.windows(2).all(|pair| pair[0].len() == pair[1].len()) {
            true => Ok(Self { titles, columns }),
            false => Err(Error::Invalid("the columns of the table differ in length".into())),
        }
    }

    /// Fills a record with the cells of a row, and tells whether there is such a row.
    pub(super) fn read_row(&self, row: usize, record: &mut StringRecord) -> bool {
        /// Up to here a float holds every whole number.
        const EXACT: f64 = (1_u64 << 53) as f64;
        if self.columns.first().is_none_or(|column| row >= column.len()) {
            return false;
        }
        record.clear();
        let (mut whole, mut real) = (itoa::Buffer::new(), zmij::Buffer::new());
        for column in &self.columns {
            record.push_field(match column {
                Column::Whole(cells) => whole.format(cells[row]),
                Column::Real(cells) => match cells[row] {
                    number if number.is_nan() => "",
                    number if number.abs() < EXACT && number as i64 as f64 == number => {
                        whole.format(number as i64)
                    }
                    number => real.format(number),
                },
                Column::Text(cells) => cells.get(row),
            });
        }
        true
    }
}
