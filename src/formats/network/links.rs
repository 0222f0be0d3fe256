//! The link table: a row a link.

use super::role::{GivenTitles, Role, service};
use super::{Extras, NetworkBuilder};
use crate::formats::table::{COST, Row, Table};
use crate::formats::{Text, quote, values};
use crate::model::{Decimal, Result, VertexId};

/// Reads a table, in which the columns of some roles may be `named` by the user.
pub fn read(text: &Text, named: &[(String, String)], builder: &mut NetworkBuilder) -> Result<()> {
    let (mut table, layout) = Layout::find(text, named)?;
    builder.notices = layout.notices(&table, builder.undirected);
    builder.notices.extend(text.notice());
    builder.columns = layout.columns();
    let is_used = |place| builder.columns.iter().any(|&(_, used)| used == place);
    builder.extras = Extras::new(table.titles(), is_used);
    // Blanks in `required` mean no only in a table that never spells no out.
    let (mut first_blank, mut says_no) = (None, false);
    while let Some(row) = table.next_row()? {
        let mut ends =
            [builder.vertex(row.name(layout.from)?), builder.vertex(row.name(layout.to)?)];
        let (cost, reverse_cost) = layout.costs(row, &mut ends)?;
        let required = layout.required(row)?;
        says_no |= required == Some(false);
        if let (None, None, Some(column)) = (required, &first_blank, layout.required) {
            first_blank = Some(row.blank(column));
        }
        let service = service(required == Some(true), flag(row, layout.both_sides)?);
        builder.add_link(ends, cost, reverse_cost, service).map_err(|cause| row.error(cause))?;
        builder.extras.push(row);
    }
    first_blank.filter(|_| says_no).map_or(Ok(()), Err)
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
        let given = GivenTitles::new(named, &Role::OF_TABLE, "column")?;
        let titles =
            |role: Role| given.of(role).map_or(role.titles().to_vec(), |title| vec![title]);
        let table = Table::open(text, &[&titles(Role::From), &titles(Role::To)])?;
        let required = |role| table.require(&titles(role));
        let optional = |role| match given.of(role) {
            Some(_) => required(role).map(Some),
            None => table.column(role.titles()),
        };
        let (from, cost) = (required(Role::From)?, required(Role::Cost)?);
        let is_other_cost =
            |name| table.column(&[name]).is_ok_and(|at| at.is_some_and(|at| at != cost));
        let layout = Self {
            from,
            to: required(Role::To)?,
            cost,
            reverse_cost: optional(Role::ReverseCost)?,
            one_way: optional(Role::OneWay)?,
            required: optional(Role::Required)?,
            both_sides: optional(Role::BothSides)?,
            has_nodes: table.column(&["node1"])? == Some(from),
            is_cost_guessed: given.of(Role::Cost).is_none()
                && table.column(&COST[..1])?.is_none()
                && COST.iter().copied().any(is_other_cost),
        };
        Ok((table, layout))
    }

    /// Each role that has a column, with its position.
    fn columns(&self) -> Vec<(&'static str, usize)> {
        let needed = [self.from, self.to, self.cost].map(Some);
        let optional = [self.reverse_cost, self.one_way, self.required, self.both_sides];
        let places = Role::OF_TABLE.iter().zip(needed.into_iter().chain(optional));
        places.filter_map(|(role, place)| Some((role.name(), place?))).collect()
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
        match self.directions(row)? {
            Some([false, _]) => {
                ends.swap(0, 1);
                Ok((reverse_cost.unwrap_or(cost), None))
            }
            Some([true, false]) => Ok((cost, None)),
            Some(_) if given != reverse_cost => {
                Err(row.error("`oneway` says two-way, but the reverse cost is negative"))
            }
            Some(_) => Ok((cost, reverse_cost.or(Some(cost)))),
            None if self.reverse_cost.is_some() => Ok((cost, reverse_cost)),
            None => Ok((cost, (self.one_way.is_some() || self.has_nodes).then_some(cost))),
        }
    }

    /// What a row's `oneway` leaves open, if it says. A row is a link, so it cannot be closed.
    fn directions(&self, row: Row) -> Result<Option<[bool; 2]>> {
        let Some(column) = self.one_way.filter(|&column| !row.text(column).is_empty()) else {
            return Ok(None);
        };
        let open = values::directions(row.text(column)).filter(|open| open.contains(&true));
        open.map(Some).ok_or_else(|| row.cell_error(column, "is neither yes nor no"))
    }
}

fn flag(row: Row, column: Option<usize>) -> Result<Option<bool>> {
    column.map_or(Ok(None), |column| row.flag(column))
}
