//! The allowed arcs, with a row for each.

use std::io::{self, Write};

use super::{ExtensionFile, known_vertex};
use crate::formats::Text;
use crate::formats::table::{COST, FROM, Roles, TO, TableWriter};
use crate::model::{Names, Result, Tally, Way};

/// Weights that forbid an arc, as leaving it out does.
const INFINITE: [&str; 4] = ["inf", "+inf", "infinity", "∞"];

/// Returns the arcs in the scale of the tally.
pub fn read(text: &Text, names: &Names, roles: &mut Roles) -> Result<(Vec<Way>, Tally)> {
    let (mut table, [from, to, cost]) = roles.open(text, [FROM, TO, COST])?;
    let (mut rows, mut tally) = (Vec::new(), Tally::default());
    while let Some(row) = table.next_row()? {
        let (tail, head) = (known_vertex(row, from, names)?, known_vertex(row, to, names)?);
        if !INFINITE.iter().any(|word| row.text(cost).eq_ignore_ascii_case(word)) {
            rows.push((tail, head, row.cost(cost, &mut tally)?));
        }
    }
    let scale = tally.scale();
    let arcs = rows.into_iter().map(|(tail, head, cost)| Way::new(tail, head, scale.cost(cost)));
    Ok((arcs.collect(), tally))
}

pub fn write(file: &ExtensionFile, out: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(out, ["from", "to", "cost"])?;
    for arc in file.instance.allowed_arcs() {
        table.text(file.name(arc.tail))?.text(file.name(arc.head))?;
        table.number(file.scale.decimal(arc.cost))?.end_row()?;
    }
    table.finish()
}
