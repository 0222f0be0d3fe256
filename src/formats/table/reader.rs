//! Goes through a table row by row, and checks the shape of each.

use std::cell::OnceCell;
use std::fmt::Display;
use std::sync::Arc;

use csv::StringRecord;

use super::asides::Candidate;
use super::cells::{clean, records};
use super::edge_list;
use super::header::{self, Header};
use crate::formats::columns::{Columns, Rows};
use crate::formats::titles::{FROM, TO, Titles};
use crate::formats::{Text, lenient, numbers, quote};
use crate::model::{Error, Result};

/// How many rows get a notice of their own.
const MAX_NOTICES: usize = 5;

/// Reads the rows of a table one at a time.
pub(crate) struct Table<'a> {
    pub(super) text: &'a Text,
    pub(super) header: Header<'a>,
    /// The table, if it is not read from the text as it goes.
    pub(super) columns: Option<Arc<Columns>>,
    /// The positions of the needed columns.
    keys: Vec<usize>,
    reader: csv::Reader<&'a [u8]>,
    pub(super) record: StringRecord,
    rows_read: usize,
    /// The text from the current row on.
    pub(super) rest: &'a str,
    /// The decimal mark that each column's numbers show, looked for only if one is in doubt.
    marks: Vec<OnceCell<Option<char>>>,
    /// The first rows that are worth a notice, with what to say of them, and how many there are.
    remarks: Vec<(&'a str, String)>,
    remark_count: usize,
}

/// Whether a text has the looks of a table or an edge list, whatever its titles and faults.
pub(crate) fn is_table(text: &Text) -> bool {
    let is_markup = lenient::past_comments(text.as_str()).starts_with(['<', '{', '[']);
    let has_rows = || Header::find(text, &[]).map_or(true, |header| header.heads_a_table());
    let has_edges = || !matches!(edge_list::read(text), Ok(None));
    text.is_sheet() || (!is_markup && (has_rows() || has_edges()))
}

impl<'a> Table<'a> {
    /// Finds the delimiter and the header, which is the first row that has the `needed` columns.
    /// If none are needed, it is the first row that is as wide as the row below it. A table of
    /// links may be an edge list, which has no header.
    pub fn open(text: &'a Text, needed: &[Titles]) -> Result<Self> {
        let in_memory = |columns: Arc<Columns>| {
            Self::new(text, Header::of_titles(columns.titles.clone()), Some(columns))
        };
        let mut table = match text.columns() {
            Some(columns) => in_memory(Arc::clone(columns)),
            None => Self::new(text, Header::find(text, needed)?, None),
        };
        // Graph collections name the two ends in a comment.
        let [from, to] = [FROM, TO].map(|end| table.header.position(end));
        let is_comment = table.header.line.starts_with('#') && table.titles().len() == 2;
        let is_in_order = from == Ok(Some(0)) && to == Ok(Some(1));
        if needed.starts_with(&[FROM, TO])
            && (from == Ok(None) || to == Ok(None) || (is_comment && is_in_order))
            && let Some(edges) = edge_list::read(text)?
        {
            table = in_memory(Arc::new(edges));
        }
        table.keys = needed.iter().map(|column| table.require(column)).collect::<Result<_>>()?;
        Ok(table)
    }

    fn new(text: &'a Text, header: Header<'a>, columns: Option<Arc<Columns>>) -> Self {
        Self {
            text,
            columns,
            keys: Vec::new(),
            reader: records(header.body, header.delimiter),
            record: StringRecord::new(),
            rows_read: 0,
            rest: header.line,
            marks: vec![OnceCell::new(); header.titles.len()],
            remarks: Vec::new(),
            remark_count: 0,
            header,
        }
    }

    /// The same table, before its first row.
    pub fn rewound(&self) -> Self {
        let table = Self::new(self.text, self.header.clone(), self.columns.clone());
        Self { keys: self.keys.clone(), ..table }
    }

    /// Whether some cell of a column, in any row, passes a test.
    pub fn any(&self, column: usize, test: &dyn Fn(&str) -> bool) -> bool {
        let mut table = self.rewound();
        while table.advance().unwrap_or(false) {
            if test(table.cell(column)) {
                return true;
            }
        }
        false
    }

    /// What the rows stand for.
    pub fn rows(&self) -> Rows {
        self.columns.as_ref().map_or(Rows::Links, |columns| columns.rows)
    }

    /// What the user should know of the rows so far: which were not read, and why.
    pub fn notices(&self) -> Vec<String> {
        let name = self.text.name();
        let notice = |(row, remark): &(&str, String)| {
            let line = self.text.line_of(row).unwrap_or_default();
            format!("{name}, line {line}: {} {remark}", quote(row.lines().next().unwrap_or(row)))
        };
        let mut notices: Vec<_> = self.remarks.iter().map(notice).collect();
        if let more @ 1.. = self.remark_count - self.remarks.len() {
            notices.push(format!("{name} has {more} more such lines"));
        }
        if self.columns.is_some() && self.text.columns().is_none() {
            notices.push(format!("{name} has no header, and is read as a list of edges"));
        }
        notices
    }

    /// A cell of the current row, trimmed; empty if the row ends before it.
    #[inline]
    pub(super) fn cell(&self, column: usize) -> &str {
        let cell = self.record.get(column).unwrap_or_default();
        if self.columns.is_some() { cell } else { clean(cell) }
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
        let row = self.rows_read.saturating_sub(1);
        match self.columns.as_ref().map(|columns| columns.lines.get(row)) {
            Some(Some(&line)) => self.text.error_on_line(line, cause),
            Some(None) => self.text.error(format!("row {row}: {cause}")),
            None => self.text.error_at(self.rest, cause),
        }
    }

    /// Moves to the next row that holds data, and tells whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool> {
        if let Some(columns) = &self.columns {
            self.rows_read += 1;
            return Ok(columns.read_row(self.rows_read - 1, &mut self.record));
        }
        let mut follows_gap = false;
        loop {
            let from_here = self.below();
            self.rest = from_here.trim_start_matches('\n');
            follows_gap |= self.rest.len() < from_here.len();
            let more = self.reader.read_record(&mut self.record);
            if !more.map_err(|cause| self.text.error_at(self.rest, cause))? {
                return Ok(false);
            }
            let candidate = self.candidate(follows_gap);
            if candidate.is_flawless_link() {
                self.rows_read += 1;
                return Ok(true);
            } else if self.record.iter().all(|cell| cell.trim().is_empty()) {
                follows_gap = true;
            } else if let Some(aside) = candidate.aside() {
                self.remark(format!("{aside}, and is not read"));
            } else {
                self.rows_read += 1;
                self.check_quotes()?;
                return self.fault_in_shape().map_or(Ok(true), |cause| Err(self.row_error(cause)));
            }
        }
    }

    /// The text below the current row.
    fn below(&self) -> &'a str {
        &self.header.body[self.reader.position().byte() as usize..]
    }

    fn candidate(&self, follows_gap: bool) -> Candidate<'_> {
        let Self { header, keys, record: cells, rest, .. } = self;
        let (below, is_first) = (self.below(), self.rows_read == 0);
        Candidate { header, keys, cells, rest, below, is_first, follows_gap }
    }

    fn remark(&mut self, remark: String) {
        self.remark_count += 1;
        self.remarks.extend((self.remark_count <= MAX_NOTICES).then_some((self.rest, remark)));
    }

    /// A quotation mark that is never closed runs on to the next one, and swallows the rows between.
    fn check_quotes(&mut self) -> Result<()> {
        if !self.record.as_slice().contains('\n') || self.text.edition.is_first() {
            return Ok(());
        }
        let row = &self.rest[..self.rest.len() - self.below().len()];
        let is_closed = |cell: &str| row.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        if !self.record.iter().filter(|cell| cell.contains('\n')).all(is_closed) {
            return Err(self.row_error("a quotation mark is never closed, or the file is cut off"));
        }
        let width = |line: &str| line.split(char::from(self.header.delimiter)).count();
        if row.lines().all(|line| width(line) >= self.header.titles.len()) {
            self.remark("has a quotation mark that makes one row of several lines".into());
        }
        Ok(())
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

    /// The decimal mark that the numbers of a column show, or else all other columns of numbers.
    pub(super) fn decimal_mark(&self, column: usize) -> Option<char> {
        let evident = |column: usize| {
            let mark = std::cell::Cell::new(None);
            self.any(column, &|cell| {
                mark.set(numbers::evident_mark(cell));
                mark.get().is_some()
            });
            mark.get()
        };
        let of_others = || {
            let is_text =
                |cell: &str| cell.contains(char::is_alphabetic) && numbers::read(cell).is_none();
            let ends = &self.keys[..self.keys.len().min(2)];
            let others = (0..self.marks.len()).filter(|c| *c != column && !ends.contains(c));
            let mut marks = others.filter(|&other| !self.any(other, &is_text)).filter_map(evident);
            marks.next().filter(|&first| marks.all(|mark| mark == first))
        };
        let is_alone = self.text.edition.is_first() || self.columns.is_some();
        *self.marks[column]
            .get_or_init(|| evident(column).or_else(|| (!is_alone).then(of_others)?))
    }
}

/// An open quotation swallows whatever follows it, so a further row would not be seen as one.
fn ends_inside_quotes(last_row: &str, delimiter: u8) -> bool {
    last_row.contains('"') && records(&format!("{last_row}\n."), delimiter).records().count() == 1
}
