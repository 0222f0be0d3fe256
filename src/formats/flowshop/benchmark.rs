//! The two benchmark formats. Both give the numbers of jobs and machines first, and both were
//! published with many instances in a file.
//!
//! Taillard's has captions, and a row of times for each machine. OR-Library's has a row for each
//! job, of pairs of a machine and a time.

use std::num::NonZero;

use super::raw::RawShop;
use crate::formats::words::Words;
use crate::formats::{Text, quote};
use crate::model::{Decimal, Result};

#[derive(Clone, Copy)]
enum Dialect {
    Taillard,
    OrLibrary,
}

/// Where one instance lies in a text.
pub(super) struct Instance<'a> {
    dialect: Dialect,
    name: Option<&'a str>,
    /// From its sizes to its last line.
    body: &'a str,
}

/// The instances in a text; none if it has neither format.
pub(super) fn instances(text: &Text) -> Vec<Instance<'_>> {
    let taillard = |(_, body)| Instance { dialect: Dialect::Taillard, name: None, body };
    let or_library = |name, body| {
        let body = from_sizes(body)?;
        Some(Instance { dialect: Dialect::OrLibrary, name, body })
    };
    let captioned = sections(text, is_caption).map(taillard);
    let named = sections(text, |line| name_in(line).is_some());
    let named = named.filter_map(|(line, body)| or_library(name_in(line), body));
    let mut instances: Vec<_> = captioned.chain(named).collect();
    if instances.is_empty() {
        instances.extend(or_library(None, text.as_str()));
    }
    instances
}

/// The instance with a name or a number from 1, or else the only one.
pub(super) fn choose<'a>(
    text: &Text,
    instances: &'a [Instance<'a>],
    wanted: Option<&str>,
) -> Result<&'a Instance<'a>> {
    let count = instances.len();
    let choices = match instances[0].name {
        Some(name) => format!("a number from 1 to {count}, or a name such as {}", quote(name)),
        None => format!("a number from 1 to {count}"),
    };
    let Some(wanted) = wanted else {
        let cause = format!("holds {count} instances; choose one with --instance and {choices}");
        return if count == 1 { Ok(&instances[0]) } else { Err(text.error(cause)) };
    };
    let named = instances.iter().find(|i| i.name.is_some_and(|n| n.eq_ignore_ascii_case(wanted)));
    named
        .or_else(|| instances.get(wanted.parse::<usize>().ok()?.checked_sub(1)?))
        .ok_or_else(|| text.error(format!("has no instance {}; give {choices}", quote(wanted))))
}

impl Instance<'_> {
    pub fn read(&self, text: &Text) -> Result<RawShop> {
        let mut lines = self.body.lines().map(str::trim).filter(|line| !is_decoration(line));
        let mut sizes = Words::new(text, lines.next().unwrap_or(self.body));
        let jobs = sizes.parse::<NonZero<usize>>("the number of jobs")?.get();
        let machines = sizes.parse::<NonZero<usize>>("the number of machines")?.get();
        let (row_count, width, kind) = match self.dialect {
            Dialect::Taillard => (machines, jobs, "machines"),
            Dialect::OrLibrary => (jobs, machines, "jobs"),
        };

        let mut raw = RawShop::default();
        let mut rows = Vec::new();
        for line in lines {
            if rows.len() == row_count {
                let cause = format!("a row beyond the {row_count} {kind} that were announced");
                return Err(text.error_at(line, cause));
            }
            rows.push(self.read_row(Words::new(text, line), width, &mut raw)?);
        }
        if rows.len() < row_count {
            let cause = format!("cut off after {} of {row_count} {kind}", rows.len());
            return Err(text.error_at(&self.body[self.body.trim_end().len()..], cause));
        }
        raw.times = match self.dialect {
            Dialect::Taillard => {
                (0..jobs).map(|j| rows.iter().map(|row| row[j]).collect()).collect()
            }
            Dialect::OrLibrary => rows,
        };
        Ok(raw)
    }

    fn read_row(&self, mut words: Words, width: usize, raw: &mut RawShop) -> Result<Vec<Decimal>> {
        let (per_time, content) = match self.dialect {
            Dialect::Taillard => (1, format!("a time for each of {width} jobs")),
            Dialect::OrLibrary => (2, format!("a machine and a time for each of {width} machines")),
        };
        let count = words.clone().count();
        if Some(count) != width.checked_mul(per_time) {
            return Err(words.error(format!("expected {content}, found {count} numbers")));
        }
        let mut times = Vec::with_capacity(width);
        let mut first_machine = None;
        for place in 0..width {
            if let Dialect::OrLibrary = self.dialect {
                let machine: usize = words.parse("a machine")?;
                let expected = *first_machine.get_or_insert(machine.min(1)) + place;
                if machine != expected {
                    return Err(words.error(format!(
                        "expected machine {expected}, found {machine}; \
                         in a flow shop every job passes the machines in their order"
                    )));
                }
            }
            times.push(words.cost(&mut raw.tally)?);
        }
        Ok(times)
    }
}

/// Each line that is a heading, with the text from below it to the next.
fn sections(text: &Text, is_heading: fn(&str) -> bool) -> impl Iterator<Item = (&str, &str)> {
    let mut headings = text.lines().filter(move |line| is_heading(line)).peekable();
    std::iter::from_fn(move || {
        let heading = headings.next()?;
        let below = &text.onwards(heading)[heading.len()..];
        let beyond = headings.peek().map_or(0, |next| text.onwards(next).len());
        Some((heading, &below[..below.len() - beyond]))
    })
}

/// The text from its first line of numbers on, if those are the two sizes of an OR-Library
/// instance. A table of two columns is told apart by its next row, which is as short.
fn from_sizes(part: &str) -> Option<&str> {
    let is_count = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let mut rest = part.trim_start();
    loop {
        let (line, below) = rest.split_once('\n')?;
        let below = below.trim_start();
        if line.split_whitespace().all(is_count) {
            let sizes: Vec<_> = line.split_whitespace().collect();
            let next: Vec<_> = below.lines().next().unwrap_or("").split_whitespace().collect();
            let is_pair = matches!((&sizes[..], &next[..]), ([_, "1"], ["0", _]));
            return (sizes.len() == 2 && (next.len() != 2 || is_pair)).then_some(rest);
        }
        rest = below;
    }
}

fn is_caption(line: &str) -> bool {
    starts_with(line, "number of jobs")
}

fn name_in(line: &str) -> Option<&str> {
    let mut words = line.split_whitespace();
    let (keyword, name) = (words.next()?, words.next()?);
    (keyword.eq_ignore_ascii_case("instance") && words.next().is_none()).then_some(name)
}

fn is_decoration(line: &str) -> bool {
    line.is_empty() || ["++", "#", "processing times"].iter().any(|start| starts_with(line, start))
}

fn starts_with(line: &str, start: &str) -> bool {
    line.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}
