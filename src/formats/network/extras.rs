//! The columns of a link table that mean nothing to the solver, such as street names.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::formats::attributes::Record;
use crate::formats::table::{Row, TableWriter};
use crate::model::{LinkId, Strings};

/// Those columns' cells for every link, kept to be written out again.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// The position and title of each.
    columns: Vec<(usize, String)>,
    cells: Strings,
    /// The row of each link; empty if each has the row of its own number.
    pub(super) rows: Vec<u32>,
}

impl Extras {
    pub fn new(titles: &[String], is_used: impl Fn(usize) -> bool) -> Self {
        let columns = titles.iter().cloned().enumerate().filter(|(place, _)| !is_used(*place));
        Self { columns: columns.collect(), ..Self::default() }
    }

    /// Columns with their cells, which come row by row.
    pub fn filled(titles: &[&str], cells: Strings) -> Self {
        let columns = titles.iter().map(|&title| title.into()).enumerate().collect();
        Self { columns, cells, rows: Vec::new() }
    }

    /// Keeps the cells of the next link.
    pub fn push(&mut self, row: Row) {
        self.columns.iter().for_each(|&(place, _)| self.cells.push(row.text(place)));
    }

    /// The same without the columns that were at some positions.
    pub fn without(&self, places: &[usize]) -> Cow<'_, Self> {
        if places.is_empty() {
            return Cow::Borrowed(self);
        }
        let is_kept = |column: &(usize, String)| !places.contains(&column.0);
        let mut cells = Strings::default();
        let all = (0..self.cells.len()).zip(self.columns.iter().cycle());
        all.filter(|(_, column)| is_kept(column)).for_each(|(c, _)| cells.push(self.cells.get(c)));
        let columns = self.columns.iter().filter(|column| is_kept(column)).cloned().collect();
        Cow::Owned(Self { columns, cells, rows: self.rows.clone() })
    }

    /// Starts a table that has its `own` columns and then these, renamed where they would clash.
    pub fn start_table<W: Write>(&self, out: W, own: &[&str]) -> io::Result<TableWriter<W>> {
        let titles = self.columns.iter().map(|(_, title)| {
            let clashes = own.iter().any(|own| own.eq_ignore_ascii_case(title));
            if clashes { format!("input_{title}") } else { title.clone() }
        });
        TableWriter::new(out, own.iter().map(|&title| title.into()).chain(titles))
    }

    /// Ends a row of that table with the cells of a link.
    pub fn end_row(&self, table: &mut TableWriter<impl Write>, link: LinkId) -> io::Result<()> {
        let width = self.columns.len();
        let row = self.rows.get(link.index()).map_or(link.index(), |&row| row as usize);
        for column in 0..width {
            table.copied(self.cells.get(row * width + column))?;
        }
        table.end_row()
    }
}
