//! The link table: a row a link.

use std::io::{self, Write};

use super::{Draft, Extras, NetworkFile};
use crate::formats::table::{COST, Column, FROM, Roles, Row, TO, Table};
use crate::formats::{Text, quote};
use crate::model::{Decimal, LinkId, Result, Service, VertexId};

#[rustfmt::skip]
const REVERSE_COST: Column = &[
    "reverse_cost", "cost_reverse", "rev_cost", "rcost", "back_cost", "cost_back", "reverse_weight",
    "reverse_length", "reverse_distance",
];
const ONE_WAY: Column = &["oneway", "is_oneway"];
const REQUIRED: Column = &["required", "is_required", "req", "mandatory"];
const BOTH_SIDES: Column = &["both_sides"];
const ROLES: [Column; 7] = [FROM, TO, COST, REVERSE_COST, ONE_WAY, REQUIRED, BOTH_SIDES];

/// Reads a table, in which the columns of some roles may be `named` by the user.
pub fn read(text: &Text, named: &[(String, String)], draft: &mut Draft) -> Result<()> {
    let (mut table, layout) = Layout::find(text, named)?;
    draft.notices = layout.notices(&table, draft.undirected);
    draft.notices.extend(text.notice());
    draft.columns = layout.columns();
    let is_used = |place| draft.columns.iter().any(|&(_, used)| used == place);
    draft.extras = Extras::new(table.titles(), is_used);
    // Blanks in `required` mean no only in a table that never spells no out.
    let (mut first_blank, mut says_no) = (None, false);
    while let Some(row) = table.next_row()? {
        let mut ends = [draft.vertex(row.name(layout.from)?), draft.vertex(row.name(layout.to)?)];
        let (cost, reverse_cost) = layout.costs(row, &mut ends)?;
        let required = layout.required(row)?;
        says_no |= required == Some(false);
        if let (None, None, Some(column)) = (required, &first_blank, layout.required) {
            first_blank = Some(row.blank(column));
        }
        let service = match (required, flag(row, layout.both_sides)?) {
            (Some(true), Some(true)) => Service::BothSides,
            (Some(true), _) => Service::Required,
            _ => Service::Optional,
        };
        draft.add_link(ends, cost, reverse_cost, service).map_err(|cause| row.error(cause))?;
        draft.extras.push(row);
    }
    first_blank.filter(|_| says_no).map_or(Ok(()), Err)
}

pub fn write(file: &NetworkFile, out: impl Write) -> io::Result<()> {
    let (network, scale) = (&file.network, file.network.scale());
    let has_sides = network.links().iter().any(|link| link.service == Service::BothSides);
    let titles = ["from", "to", "cost", "reverse_cost", "required", "both_sides"];
    let mut table = file.extras.start_table(out, &titles[..5 + usize::from(has_sides)])?;
    for (index, link) in network.links().iter().enumerate() {
        table.text(network.name(link.from))?.text(network.name(link.to))?;
        table.number(scale.decimal(link.cost))?;
        match link.reverse_cost {
            Some(cost) => table.number(scale.decimal(cost))?,
            None => table.text("")?,
        };
        table.number(u8::from(link.is_required()))?;
        if has_sides {
            table.number(u8::from(link.service == Service::BothSides))?;
        }
        file.extras.end_row(&mut table, LinkId::new(index))?;
    }
    table.finish()
}

/// The position of each role's column.
struct Layout {
    from: usize,
    to: usize,
    cost: usize,
    reverse_cost: Option<usize>,
    one_way: Option<usize>,
    required: Option<usize>,
    both_sides: Option<usize>,
    /// Whether the header follows the postman_problems package, whose links are two-way.
    has_nodes: bool,
    /// Whether the cost was picked from among several columns that could be it.
    is_cost_guessed: bool,
}

impl Layout {
    fn find<'a>(text: &'a Text, named: &[(String, String)]) -> Result<(Table<'a>, Self)> {
        Roles::new(named, &ROLES)?;
        let chosen = ROLES.map(|usual| {
            named.iter().rfind(|(role, _)| role == usual[0]).map(|(_, title)| [title.as_str()])
        });
        let column = |role: usize| chosen[role].as_ref().map_or(ROLES[role], |title| &title[..]);
        let table = Table::open(text, &[column(0), column(1)])?;
        let optional = |role: usize| match chosen[role] {
            Some(_) => table.require(column(role)).map(Some),
            None => table.column(column(role)),
        };
        let (from, cost) = (table.require(column(0))?, table.require(column(2))?);
        let is_other_cost =
            |name| table.column(&[name]).is_ok_and(|at| at.is_some_and(|at| at != cost));
        let layout = Self {
            from,
            to: table.require(column(1))?,
            cost,
            reverse_cost: optional(3)?,
            one_way: optional(4)?,
            required: optional(5)?,
            both_sides: optional(6)?,
            has_nodes: table.column(&["node1"])? == Some(from),
            is_cost_guessed: chosen[2].is_none()
                && table.column(&COST[..1])?.is_none()
                && COST.iter().copied().any(is_other_cost),
        };
        Ok((table, layout))
    }

    /// Each role that has a column, with its position.
    fn columns(&self) -> Vec<(&'static str, usize)> {
        let needed = [self.from, self.to, self.cost].map(Some);
        let optional = [self.reverse_cost, self.one_way, self.required, self.both_sides];
        let places = ROLES.iter().zip(needed.into_iter().chain(optional));
        places.filter_map(|(titles, place)| Some((titles[0], place?))).collect()
    }

    fn notices(&self, table: &Table, undirected: bool) -> Vec<String> {
        let mut notices = Vec::new();
        if self.reverse_cost.or(self.one_way).is_none() && !self.has_nodes && !undirected {
            let notice = "links are one-way, as there is no `reverse_cost` or `oneway` column; \
                          --undirected makes them two-way";
            notices.push(notice.into());
        }
        if self.is_cost_guessed {
            let title = quote(&table.titles()[self.cost]);
            notices
                .push(format!("costs are from column {title}; --column cost=TITLE picks another"));
        }
        notices
    }

    /// Whether a row's link is required, or `None` if its cell is there but blank.
    fn required(&self, row: Row) -> Result<Option<bool>> {
        let Some(column) = self.required else { return Ok(Some(true)) };
        match row.flag(column)? {
            None if !row.reaches(column) => Err(row.blank(column)),
            None if row.breaks_off_in(column) => {
                Err(row.error("the file is cut off before its last `required`"))
            }
            flag => Ok(flag),
        }
    }

    /// The costs of a row's link, whose ends are swapped if it is one-way against its row.
    fn costs(&self, row: Row, ends: &mut [VertexId; 2]) -> Result<(Decimal, Option<Decimal>)> {
        let cost = row.number(self.cost)?.ok_or_else(|| row.blank(self.cost))?;
        if cost.is_negative() {
            return Err(row.cell_error(self.cost, "is negative"));
        }
        let given = self.reverse_cost.map(|column| row.number(column)).transpose()?.flatten();
        let reverse_cost = given.filter(|cost| !cost.is_negative());
        if self.one_way.is_some_and(|column| row.text(column) == "-1") {
            ends.swap(0, 1);
            return Ok((reverse_cost.unwrap_or(cost), None));
        }
        match flag(row, self.one_way)? {
            Some(true) => Ok((cost, None)),
            Some(false) if given != reverse_cost => {
                Err(row.error("`oneway` says two-way, but the reverse cost is negative"))
            }
            Some(false) => Ok((cost, reverse_cost.or(Some(cost)))),
            None if self.reverse_cost.is_some() => Ok((cost, reverse_cost)),
            None => Ok((cost, (self.one_way.is_some() || self.has_nodes).then_some(cost))),
        }
    }
}

fn flag(row: Row, column: Option<usize>) -> Result<Option<bool>> {
    column.map_or(Ok(None), |column| row.flag(column))
}
