//! A table with a row for each job and a column for each machine.

use super::raw::RawShop;
use crate::formats::attributes::Record;
use crate::formats::attributes::values::is_number;
use crate::formats::table::{Table, is_sum_of, is_total};
use crate::formats::titles::{Titles, words};
use crate::formats::{Text, numbers, quote};
use crate::model::{Decimal, Result};

/// Columns that identify a job, the best name first. None of them is a machine.
#[rustfmt::skip]
const LABELS: Titles = &[
    "name", "job_name", "job", "jobs", "task", "product", "item", "part", "batch", "order",
    "job_id", "job_no", "job_number", "order_id", "id", "no", "nr", "number", "index",
];

/// Which columns hold what.
struct Layout {
    name: Option<usize>,
    machines: Vec<usize>,
}

/// Reads the `chosen` columns as machines, or if there are none, all that hold times.
pub(super) fn read(text: &Text, chosen: &[String]) -> Result<RawShop> {
    let mut table = Table::open(text, &[])?;
    let mut raw = RawShop::default();
    let labels = label_columns(&table)?;
    let mut layout = if labels.is_empty() && lacks_header(&table) {
        let layout = make_up_header(&mut table)?;
        let names = layout.name.map_or("", |_| ", and its first column as the jobs' names");
        raw.notices
            .push(format!("the table has no header, so its first row is read as a job{names}"));
        layout
    } else {
        let (layout, notices) = sort_columns(Table::open(text, &[])?, labels)?;
        raw.notices.extend(notices.into_iter().filter(|_| chosen.is_empty()));
        layout
    };
    if !chosen.is_empty() {
        layout.machines = chosen_columns(&table, chosen)?;
    } else if layout.machines.is_empty() || is_by_machine(&table, &layout) {
        return Err(table.header_error(
            "expected a row for each job and a column for each machine, as in `job,cut,weld`",
        ));
    }

    raw.machines = layout.machines.iter().map(|&c| table.titles()[c].clone()).collect();
    if chosen.is_empty() {
        raw.notices.push(machines_notice(&raw.machines));
    }
    while let Some(row) = table.next_row()? {
        let name = layout.name.map_or("", |column| row.text(column));
        let times = layout.machines.iter().map(|&column| row.cost(column, &mut raw.tally));
        raw.times.push(times.collect::<Result<_>>()?);
        raw.jobs.push(name.into());
    }
    raw.notices.extend(table.notices().into_iter().chain(text.notice()));
    raw.notices.extend(unmarked_sums(&raw));
    if raw.times.is_empty() {
        return Err(table.header_error("there is no job below the header"));
    }
    Ok(raw)
}

/// Names a last job or machine whose times are the sums of the others. It may be a coincidence.
fn unmarked_sums(raw: &RawShop) -> Option<String> {
    let (last, others) = raw.times.split_last()?;
    let above = |machine: usize| others.iter().map(move |job| job[machine].to_f64());
    let is_row = (0..last.len()).all(|machine| is_sum_of(last[machine].to_f64(), above(machine)));
    let ends_in_sum = |job: &Vec<Decimal>| {
        let (sum, times) = job.split_last().expect("there is a machine");
        is_sum_of(sum.to_f64(), times.iter().map(|time| time.to_f64()))
    };
    let is_column = !others.is_empty() && raw.times.iter().all(ends_in_sum);
    let (what, name) = match (is_row, is_column) {
        (true, _) => ("job", raw.jobs.last()?),
        (_, true) => ("machine", raw.machines.last()?),
        _ => return None,
    };
    let name = if name.is_empty() { String::new() } else { format!(" {}", quote(name)) };
    Some(format!(
        "the times of the last {what}{name} are the sums of the others; call it `total` if it is no {what}"
    ))
}

/// Says which columns were taken for machines.
fn machines_notice(machines: &[String]) -> String {
    let named = match machines {
        [first, _, _, _, .., last] => {
            format!("{} to {} ({})", quote(first), quote(last), machines.len())
        }
        _ => machines.iter().map(|machine| quote(machine)).collect::<Vec<_>>().join(", "),
    };
    format!("the machines are, in this order, {named}; --machines chooses other columns")
}

/// A first column without a title holds labels too, as data frames write them.
fn label_columns(table: &Table) -> Result<Vec<usize>> {
    let mut columns = Vec::new();
    for &title in LABELS {
        columns.extend(table.column(&[title])?);
    }
    columns.extend(table.titles().first().is_some_and(String::is_empty).then_some(0));
    Ok(columns)
}

/// Tells names and remarks from times by their cells, and says what it left out. A column with
/// any digit, or a single cell, counts as times, so that a slip in it is reported.
fn sort_columns(mut table: Table, mut labels: Vec<usize>) -> Result<(Layout, Vec<String>)> {
    let titles = table.titles().to_vec();
    let (mut starts_with_number, mut has_digit) = (false, vec![false; titles.len()]);
    // Whether each column holds, in every row, the sum of the times to its left.
    let (mut rows, mut has_sums) = (0, vec![true; titles.len()]);
    while let Some(row) = table.next_row()? {
        rows += 1;
        starts_with_number |= is_number(row.text(0));
        for (column, seen) in has_digit.iter_mut().enumerate() {
            *seen |= row.text(column).contains(char::is_numeric);
        }
        let time = |column| numbers::read(row.text(column)).map(Decimal::to_f64);
        for (column, holds) in has_sums.iter_mut().enumerate().filter(|(_, holds)| **holds) {
            let left = (0..column).filter(|column| !labels.contains(column)).filter_map(time);
            *holds = time(column).is_some_and(|sum| is_sum_of(sum, left));
        }
    }
    let mut notices = Vec::new();
    if labels.is_empty() && starts_with_number {
        notices.push("no column is called `job`, so the first is read as a machine".into());
    } else if labels.is_empty() {
        labels.push(0);
    }
    let is_sums = |column: usize| {
        let hints_so = words(&titles[column]).iter().any(|word| is_total(word));
        is_total(&titles[column]) || (hints_so && has_sums[column])
    };
    let (machines, others): (Vec<_>, Vec<_>) = (0..titles.len())
        .filter(|column| !labels.contains(column))
        .partition(|&column| (has_digit[column] || rows < 2) && !is_sums(column));
    let left_out =
        |&c: &usize| format!("the column {} is not read as a machine", quote(&titles[c]));
    notices.extend(others.iter().map(left_out));
    Ok((Layout { name: labels.first().copied(), machines }, notices))
}

fn chosen_columns(table: &Table, chosen: &[String]) -> Result<Vec<usize>> {
    let mut columns = Vec::new();
    for title in chosen {
        let column = table.require(&[title])?;
        if columns.contains(&column) {
            return Err(table.header_error(format!("the machine {} is chosen twice", quote(title))));
        }
        columns.push(column);
    }
    Ok(columns)
}

/// Whether the first row holds times where a header would name machines.
fn lacks_header(table: &Table) -> bool {
    let titles = table.titles();
    titles.iter().skip(usize::from(titles.len() > 1)).any(|title| is_number(title))
        && titles.iter().filter(|title| !is_number(title)).count() <= 1
}

fn make_up_header(table: &mut Table) -> Result<Layout> {
    let width = table.titles().len();
    let name = (!is_number(&table.titles()[0])).then_some(0);
    let machines = (1..).map(|number| format!("M{number}"));
    let titles = name.map(|_| "job".into()).into_iter().chain(machines);
    table.read_header_as_row(titles.take(width).collect())?;
    Ok(Layout { name, machines: (usize::from(name.is_some())..width).collect() })
}

/// Whether a column names machines, as in a table with a row for each machine or operation.
fn is_by_machine(table: &Table, layout: &Layout) -> bool {
    let is_machine = |title: &String| title.eq_ignore_ascii_case("machine");
    table.titles().iter().enumerate().any(|(c, t)| is_machine(t) && layout.machines != [c])
}
