//! Numbers in free layout, as the benchmark formats have them.

use std::str::FromStr;

use super::{Text, quote};
use crate::model::{Decimal, Error, Result, Tally};

/// The most variables or vertices that a header may announce without the file spelling them out.
const MAX_ANNOUNCED: usize = 10_000_000;

/// The words of part of a text, between white space and commas.
#[derive(Clone)]
pub(crate) struct Words<'a> {
    text: &'a Text,
    rest: &'a str,
    last: &'a str,
}

impl<'a> Words<'a> {
    /// Splits `part`, which is a slice of `text`: one line, or all from some point on.
    pub fn new(text: &'a Text, part: &'a str) -> Self {
        Self { text, rest: part, last: &part[..0] }
    }

    /// The next word, which must be there. `what` completes "expected …", as in "a cost".
    pub fn expect(&mut self, what: &str) -> Result<&'a str> {
        self.next().ok_or_else(|| self.error(format!("cut off: expected {what}")))
    }

    /// The next word as a count, an id or another number.
    pub fn parse<T: FromStr>(&mut self, what: &str) -> Result<T> {
        let word = self.expect(what)?;
        word.parse().map_err(|_| self.error(format!("expected {what}, found {}", quote(word))))
    }

    /// The next word as a number of things that take memory even if the file never mentions them.
    pub fn size(&mut self, what: &str) -> Result<usize> {
        match self.parse(what)? {
            size @ ..=MAX_ANNOUNCED => Ok(size),
            size => Err(self.error(format!("{what} is {size}, and the limit is {MAX_ANNOUNCED}"))),
        }
    }

    /// The next word as a cost, which is counted into `tally`.
    pub fn cost(&mut self, tally: &mut Tally) -> Result<Decimal> {
        tally.add(self.parse("a cost")?).map_err(|cause| self.error(cause))
    }

    /// The text that has not been read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Fails if a word is left.
    pub fn finish(&mut self) -> Result<()> {
        self.next().map_or(Ok(()), |word| Err(self.error(format!("unexpected {}", quote(word)))))
    }

    /// A fault on the line of the word last read.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.text.error_at(self.last, cause)
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let separates = |c: char| c.is_whitespace() || c == ',';
        let rest = self.rest.trim_start_matches(separates);
        let word;
        (word, self.rest) = rest.split_at(rest.find(separates).unwrap_or(rest.len()));
        self.last = Some(word).filter(|word| !word.is_empty())?;
        Some(word)
    }
}

/// The value of a `KEY : value` line, if it has this key.
pub(crate) fn value<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (name, value) = line.split_once(':').unwrap_or((line, &line[line.len()..]));
    name.trim().eq_ignore_ascii_case(key).then(|| value.trim())
}
