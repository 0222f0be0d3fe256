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

/// What the rows of a table stand for, which decides what a blank means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rows {
    /// Links, as in a file.
    #[default]
    Links,
    /// The edges of a directed graph, which are one-way unless they say otherwise.
    Arcs,
    /// The edges of an undirected graph, which are two-way unless they say otherwise.
    Edges,
}

/// Columns of one length, with their titles.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub(super) titles: Vec<String>,
    columns: Vec<Column>,
    /// What the rows stand for.
    pub rows: Rows,
    /// The coordinate system of a column of shapes.
    pub crs: Option<String>,
    /// The line of each row, if they come from a file.
    pub(super) lines: Vec<usize>,
}

impl Columns {
    /// Fails if the columns differ in length.
    pub fn new(titled: Vec<(String, Column)>) -> Result<Self> {
        let (titles, columns): (Vec<_>, Vec<_>) = titled.into_iter().unzip();
        match columns.windows(2).all(|pair| pair[0].len() == pair[1].len()) {
            true => Ok(Self { titles, columns, ..Self::default() }),
            false => Err(Error::Invalid("the columns of the table differ in length".into())),
        }
    }

    /// The edges of a graph in a file, without any as yet.
    pub(super) fn of_graph(rows: Rows) -> Self {
        let columns = vec![Column::Text(Strings::default()); 2];
        Self { titles: vec!["from".into(), "to".into()], columns, rows, ..Self::default() }
    }

    /// Adds an edge that stands on a `line`. An attribute that others have and it lacks is blank.
    pub(super) fn push_edge<'a>(
        &mut self,
        line: usize,
        [from, to]: [&'a str; 2],
        attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), String> {
        /// Every edge has a cell for each.
        const MAX_ATTRIBUTES: usize = 200;
        let mut cells = vec![""; self.titles.len()];
        for (title, cell) in [("from", from), ("to", to)].into_iter().chain(attributes) {
            match self.titles.iter().position(|known| known == title) {
                Some(place) if cells[place].is_empty() => cells[place] = cell,
                Some(_) => {}
                None if cells.len() > MAX_ATTRIBUTES => {
                    return Err(format!(
                        "edges have over the limit of {MAX_ATTRIBUTES} attributes"
                    ));
                }
                None => {
                    let mut blanks = Strings::default();
                    self.lines.iter().for_each(|_| blanks.push(""));
                    self.titles.push(title.into());
                    self.columns.push(Column::Text(blanks));
                    cells.push(cell);
                }
            }
        }
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            if let Column::Text(column) = column {
                column.push(cell);
            }
        }
        self.lines.push(line);
        Ok(())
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
