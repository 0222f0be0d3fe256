//! The rows of a table that are no data: repeated headers, units, sums, comments and footers.

use csv::StringRecord;

use super::cells::{clean, records};
use super::header::Header;
use crate::formats::attributes::values::{is_among, is_number};
use crate::formats::numbers;
use crate::formats::text::offset;
use crate::formats::titles::{essence, essence_without_unit, words};

/// A footer has at most so many lines.
const MAX_FOOTER: usize = 50;
#[rustfmt::skip]
const TOTALS: [&str; 14] = [
    "total", "totals", "grandtotal", "subtotal", "sum", "sums", "summe", "gesamt", "gesamtsumme",
    "somme", "totale", "totaal", "average", "mittelwert",
];
#[rustfmt::skip]
const UNITS: [&str; 21] = [
    "m", "km", "mi", "ft", "s", "sec", "min", "h", "metres", "meters", "miles", "feet", "seconds",
    "minutes", "hours", "unit", "units", "id", "text", "yesno", "eur",
];

/// Whether a title or a label says that its column or row holds sums, as `Total (min):` does.
pub fn is_total(label: &str) -> bool {
    TOTALS.contains(&essence_without_unit(label).as_str())
}

/// Whether a number is the sum of two or more others, to the digits that a spreadsheet shows.
pub fn is_sum_of(sum: f64, parts: impl Iterator<Item = f64>) -> bool {
    let (count, total) = parts.fold((0, 0.0), |(count, total), part| (count + 1, total + part));
    count > 1 && (total - sum).abs() <= 1e-9 * sum.abs()
}

/// A row in its table.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub header: &'a Header<'a>,
    /// The columns that the reader needs. With two or more, the first two are the ends of a link.
    pub keys: &'a [usize],
    pub cells: &'a StringRecord,
    /// The text from this row on, and from the next.
    pub rest: &'a str,
    pub below: &'a str,
    pub is_first: bool,
    pub follows_gap: bool,
}

impl Candidate<'_> {
    /// What the row is, if it is no data.
    pub fn aside(self) -> Option<&'static str> {
        if self.is_plain_link() {
            None
        } else if self.repeats_header() {
            Some("repeats the header")
        } else if self.is_first && self.holds_units() {
            Some("holds units")
        } else if self.is_total() || (self.is_unnamed() && self.is_at_foot() && self.holds_sums()) {
            Some("holds sums or totals")
        } else if self.is_comment() {
            Some("is a comment")
        } else {
            (self.is_remark() && self.is_at_foot()).then_some("is a footer")
        }
    }

    /// Tells quickly of nearly every row of a large table that it needs no closer look.
    #[inline]
    pub fn is_flawless_link(self) -> bool {
        // Then each cell is followed by one delimiter, or the end of the line.
        let is_unquoted =
            self.rest.len() - self.below.len() == self.cells.as_slice().len() + self.cells.len();
        let is_whole = self.cells.len() == self.header.titles.len() && !self.below.is_empty();
        let cells = self.cells.as_byte_record();
        let is_numbered = |key: usize| cells[key].first().is_some_and(u8::is_ascii_digit);
        let joins_numbers = || matches!(*self.keys, [a, b, ..] if is_numbered(a) && is_numbered(b));
        is_unquoted && is_whole && ((joins_numbers() && !self.follows_gap) || self.is_plain_link())
    }

    fn is_plain_link(self) -> bool {
        let [from, to, ..] = *self.keys else { return false };
        let (start, end) = (self.cell(from), self.cell(to));
        let is_set_apart = self.is_first || self.follows_gap || self.rest.starts_with('#');
        let may_be_header = end.eq_ignore_ascii_case(&self.header.titles[to]);
        let is_word = start.bytes().all(|byte| byte.is_ascii_alphabetic());
        let has_label = self.has_label() || (is_word && is_among(start, &TOTALS));
        !(is_set_apart || may_be_header || start.is_empty() || end.is_empty() || has_label)
    }

    /// As in `Source: survey`.
    fn has_label(self) -> bool {
        self.cells.as_byte_record()[0].contains(&b':')
    }

    #[inline]
    fn cell(&self, column: usize) -> &str {
        clean(self.cells.get(column).unwrap_or_default())
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(clean).filter(|cell| !cell.is_empty())
    }

    /// `u,v` under `u,v` is an arc, if other rows have such a vertex too.
    fn repeats_header(self) -> bool {
        let titles = &self.header.titles;
        let is_header = |cells: &StringRecord| {
            let mut pairs = titles.iter().zip(cells.iter().chain(std::iter::repeat("")));
            pairs.all(|(title, cell)| essence(title) == essence(cell))
        };
        let names_a_title = |cells: StringRecord| {
            cells.iter().any(|cell| titles.iter().any(|title| title == cell)) && !is_header(&cells)
        };
        let rows = || records(self.header.body, self.header.delimiter).into_records().flatten();
        is_header(self.cells) && (titles.len() > 2 || !rows().take(10_000).any(names_a_title))
    }

    /// Such as `,,(km)`, or the rule under the header of a Markdown table.
    fn holds_units(self) -> bool {
        let is_mark = |cell: &str| {
            cell.chars().all(|c| "-–:/%€$ ".contains(c))
                || (cell.starts_with(['(', '[']) && !cell.contains(char::is_numeric))
        };
        let is_unit = |cell: &str| is_mark(cell) || UNITS.contains(&essence(cell).as_str());
        // `m,s` may be an arc.
        let may_be_data = self.keys.len() > 1 && self.filled().count() <= 2;
        self.filled().all(is_unit) && (!may_be_data || is_mark(self.cell(self.keys[0])))
    }

    fn is_total(self) -> bool {
        let mut labels = self.filled().filter(|cell| !is_number(cell));
        let Some(label) = labels.next() else { return false };
        let starts_so = || words(label).first().is_some_and(|word| is_total(word));
        match *self.keys {
            [] => is_total(label) || (starts_so() && self.holds_sums()),
            // It may be the name of a vertex.
            [_] => starts_so() && self.is_at_foot() && self.holds_sums(),
            [from, to, ..] => {
                let has_number = || self.filled().any(is_number);
                let has_ends = !self.cell(from).is_empty() && !self.cell(to).is_empty();
                let is_lone_vertex = self.cell(from) == label && !has_number();
                // As in `Total,-,12`.
                let is_filled_in = || self.is_at_foot() && self.has_new_ends() && self.holds_sums();
                starts_so() && !is_lone_vertex && (!has_ends || is_filled_in())
            }
        }
    }

    fn above(self) -> impl Iterator<Item = StringRecord> {
        let above = &self.header.body[..offset(self.header.body, self.rest)];
        records(above, self.header.delimiter).into_records().flatten()
    }

    /// Whether no link above has either of its ends.
    fn has_new_ends(self) -> bool {
        let keys = &self.keys[..2];
        let is_end = |cell: &str| keys.iter().any(|&key| self.cell(key) == clean(cell));
        !self.above().any(|row| keys.iter().any(|&key| row.get(key).is_some_and(is_end)))
    }

    /// Whether it has only numbers, and lacks the names that the first row has.
    fn is_unnamed(self) -> bool {
        let first = || records(self.header.body, self.header.delimiter).into_records().next();
        let lacks =
            |(column, cell): (_, &str)| !clean(cell).is_empty() && self.cell(column).is_empty();
        self.cells.iter().any(|cell| clean(cell).is_empty())
            && self.keys.iter().take(2).all(|&key| self.cell(key).is_empty())
            && self.filled().all(is_number)
            && first().and_then(Result::ok).is_some_and(|row| row.iter().enumerate().any(lacks))
    }

    /// Whether each of its numbers is the sum of those above it.
    fn holds_sums(self) -> bool {
        let number = |cell: &str| numbers::read(clean(cell)).map(|number| number.to_f64());
        let sums = self.cells.iter().enumerate().filter_map(|(c, cell)| Some((c, number(cell)?)));
        let mut sums = sums.peekable();
        sums.peek().is_some()
            && sums.all(|(column, sum)| {
                let rows = self.above().filter(|row| !row.iter().any(is_total));
                is_sum_of(sum, rows.filter_map(|row| number(row.get(column)?)))
            })
    }

    fn is_comment(self) -> bool {
        self.rest.starts_with("# ") && self.cells.len() == 1 && self.header.titles.len() > 1
    }

    /// Whether it reads as a note on the table, and not as a row with cells missing.
    fn is_remark(self) -> bool {
        let mut filled = self.filled();
        let (Some(first), others) = (filled.next(), filled.count()) else { return true };
        let width = self.header.titles.len();
        // A graph's table has no numbers, and a row with a single word is a vertex without arcs.
        let is_of_graph = self.keys.len() == 2 && width == 2;
        let has_number = self.filled().any(is_number);
        if has_number && others + 1 >= width.min(3) && !is_of_graph {
            return false;
        }
        let is_short = self.cells.len() < width;
        let is_marked =
            first.contains(": ") || first.ends_with(':') || first.starts_with(['©', '*']);
        let is_prose = is_short && first.contains(' ');
        let is_whole_line = self.rest.contains('\n') || first.ends_with(')');
        match (others, self.follows_gap) {
            (0, true) => is_marked || is_prose || !is_of_graph,
            (0, false) => is_marked || (is_prose && is_whole_line),
            (_, true) => is_marked || is_prose,
            (_, false) => is_marked && is_short,
        }
    }

    /// Whether only remarks and sums follow.
    fn is_at_foot(self) -> bool {
        let mut rows = records(self.below, self.header.delimiter).into_records().flatten();
        let is_aside = |cells: StringRecord| {
            let row = Candidate { cells: &cells, follows_gap: true, ..self };
            row.is_remark() || row.filled().any(is_total)
        };
        rows.by_ref().take(MAX_FOOTER).all(is_aside) && rows.next().is_none()
    }
}
