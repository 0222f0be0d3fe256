//! The allowed arcs, with a row for each.

use std::io::{self, Write};

use super::graph::known_vertex;
use crate::formats::attributes::Record;
use crate::formats::table::{Roles, TableWriter};
use crate::formats::titles::{COST, FROM, TO};
use crate::formats::{Text, quote};
use crate::model::{Names, Result, Scale, Tally, Way};
use crate::theory::extension::Instance;

/// Weights that forbid an arc, as leaving it out does.
const INFINITE: [&str; 4] = ["inf", "+inf", "infinity", "∞"];

/// Returns the arcs in the scale of the tally, and a notice if other columns could have been meant.
pub fn read(
    text: &Text,
    names: &Names,
    roles: &mut Roles,
    notices: &mut Vec<String>,
) -> Result<(Vec<Way>, Tally, Option<String>)> {
    let (mut table, [from, to, cost]) = roles.open(text, [FROM, TO, COST])?;
    let choice = (table.titles().iter().filter(|title| !title.is_empty()).count() > 3).then(|| {
        let title = quote(&table.titles()[cost]);
        format!("the weights are read from the column {title}; --column cost=TITLE names another")
    });
    let (mut rows, mut tally) = (Vec::new(), Tally::default());
    while let Some(row) = table.next_row()? {
        let (tail, head) = (known_vertex(row, from, names)?, known_vertex(row, to, names)?);
        if !INFINITE.iter().any(|word| row.text(cost).eq_ignore_ascii_case(word)) {
            rows.push((tail, head, row.cost(cost, &mut tally)?));
        }
    }
    notices.extend(table.notices());
    let scale = tally.scale();
    let arcs = rows.into_iter().map(|(tail, head, cost)| Way::new(tail, head, scale.cost(cost)));
    Ok((arcs.collect(), tally, choice))
}

pub fn write(instance: &Instance, names: &Names, scale: Scale, out: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(out, ["from", "to", "cost"])?;
    for arc in instance.allowed_arcs() {
        table.text(names.get(arc.tail.index()))?.text(names.get(arc.head.index()))?;
        table.number(scale.decimal(arc.cost))?.end_row()?;
    }
    table.finish()
}
