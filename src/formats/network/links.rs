//! The link table: a row a link.

use rustc_hash::FxHashMap;

use super::{Extras, NetworkBuilder, Origin};
use crate::formats::attributes::values::several;
use crate::formats::attributes::{GivenTitles, Holder, Layout, Record, Role, Twins, service};
use crate::formats::columns::Rows;
use crate::formats::table::{Row, Table};
use crate::formats::{Text, numbers, quote};
use crate::model::{Result, VertexId};

/// A table with the position of its two ends.
pub struct LinkTable<'a> {
    table: Table<'a>,
    given: GivenTitles<'a>,
    ends: [usize; 2],
}

impl<'a> LinkTable<'a> {
    /// Finds the header, in which the columns of some roles may be `named` by the user.
    pub fn open(text: &'a Text, named: &'a [(String, String)]) -> Result<Self> {
        let given = GivenTitles::new(named, &Role::OF_TABLE, "column")?;
        let [from, to] = [Role::From, Role::To].map(|role| given.titles(role));
        let table = Table::open(text, &[&from, &to])?;
        let ends = [table.require(&from)?, table.require(&to)?];
        Ok(Self { table, given, ends })
    }

    /// Whether a column has costs, or else the rows are a graph's edges, which need none.
    pub fn has_costs(&self, text: &Text) -> bool {
        self.layout(text).is_ok()
    }

    /// The edges of a graph may have no costs. They then cost 1 each.
    fn layout(&self, text: &Text) -> Result<Layout<'_>> {
        let Self { table, given, ends } = self;
        let survey = Box::new(|column, test: &dyn Fn(&str) -> bool| table.any(column, test));
        let holder = Holder::Table(table.rows());
        let layout = Layout::find(holder, (table.titles(), ends), given, text.edition, survey);
        let layout = layout.map_err(|cause| table.header_error(cause))?;
        if layout.cost.is_none() && table.rows() == Rows::Links && given.of(Role::Cost).is_none() {
            table.require(Role::Cost.titles())?;
        }
        Ok(layout)
    }

    /// Each role that a column has, and its position.
    fn columns(&self, layout: &Layout) -> Vec<(&'static str, usize)> {
        let roles = [Role::From, Role::To].into_iter().zip(self.ends).chain(layout.roles());
        roles.map(|(role, place)| (role.name(), place)).collect()
    }

    pub fn read(&self, text: &Text, builder: &mut NetworkBuilder) -> Result<()> {
        let (mut layout, mut table) = (self.layout(text)?, self.table.rewound());
        let unread = layout.audit(&builder.needed, |audit| {
            let mut table = self.table.rewound();
            // A fault of a whole row is found again below.
            while let Ok(Some(row)) = table.next_row() {
                audit.check(row)?;
            }
            Ok(())
        })?;
        builder.columns = self.columns(&layout);
        // The steps of a route show the amounts as the table has them.
        let shown = builder.columns.iter().filter(|(role, _)| !Role::is_of_amounts(role));
        let is_used = |place| shown.clone().any(|&(_, used)| used == place);
        builder.extras = Extras::new(table.titles(), is_used);
        let mut pairs = Pairs::of(&layout).filter(|_| table.rows() != Rows::Edges);
        let is_of_arcs = table.rows() == Rows::Arcs;
        let (mut rows, mut closed, mut two_way, mut unpriced) = (0, 0, 0, 0);
        while let Some(row) = table.next_row()? {
            let names = [row.name(self.ends[0])?, row.name(self.ends[1])?];
            let (mut link, amounts) = (layout.read(row, true)?, layout.amounts(row)?);
            let mut origin = Origin::of_row(rows);
            rows += 1;
            unpriced += usize::from(layout.cost.is_some_and(|column| row.text(column).is_empty()));
            if link.open == [false; 2] {
                closed += 1;
                continue;
            }
            let mut vertex = |name| builder.typed_vertex(name, text.edition);
            let mut ends = [vertex(names[0]), vertex(names[1])];
            let mut costs = link.costs.unwrap_or([1.into(); 2]);
            let service = service(link.required != Some(false), link.both_sides);
            if let Some(pairs) = pairs.as_mut().filter(|_| link.stated == Some([true; 2])) {
                if let Some(twin) = pairs.twin(row, ends, builder.link_count()) {
                    let added = builder.add_twin(twin, origin.row, costs[0], service);
                    let added = added.and_then(|()| builder.add_amounts(twin, amounts));
                    added.map_err(|cause| row.error(cause))?;
                    continue;
                }
                // In a graph, only the edge back opens the way back.
                link.open[1] = !is_of_arcs;
            }
            if !link.open[0] {
                ends.reverse();
                costs.reverse();
                origin.is_reversed = true;
            }
            let reverse_cost = (link.open == [true; 2]).then_some(costs[1]);
            two_way += usize::from(reverse_cost.is_some());
            builder.note_origin(origin);
            builder.add_link(ends, costs[0], reverse_cost, service).map_err(|e| row.error(e))?;
            builder.add_amounts(builder.link_count() - 1, amounts).map_err(|e| row.error(e))?;
            builder.extras.push(row);
        }

        let merged = rows as usize - closed - builder.link_count();
        let is_two_way = builder.undirected || layout.is_two_way();
        let direction = if is_two_way { "two-way" } else { "one-way" };
        builder.provenance = Some(layout.provenance(["1 each", direction, "all"]));
        let notices = &mut builder.notices;
        let is_from_file = text.columns().is_none() || !is_of_arcs;
        if !is_two_way && !layout.tells_directions() && two_way == 0 && is_from_file {
            let notice = "links are one-way, as there is no `reverse_cost` or `oneway` column; \
                          --undirected makes them two-way";
            notices.push(notice.into());
        }
        notices.extend(layout.notices(&self.ends).into_iter().chain(unread));
        let is_graph = table.rows() != Rows::Links && rows > 0;
        match layout.cost.map(|column| quote(&table.titles()[column])) {
            Some(title) if unpriced > 0 => {
                notices.push(format!("edges without {title} cost 1: {unpriced}"))
            }
            _ if !is_graph || self.given.of(Role::Cost).is_some() => {}
            None => {
                notices.push("no edge has a `weight`, `cost` or `length`, so each costs 1".into())
            }
            Some(title) if title == "`weight`" || title == "`cost`" => {}
            Some(title) => notices.push(format!("no edge has a `weight`, so {title} is its cost")),
        }
        if merged > 0 {
            notices.push(format!(
                "a two-way street is served once, although OSMnx has two edges for it ({merged}); \
                 --both-sides serves both"
            ));
        }
        if closed > 0 {
            notices
                .push(format!("rows that are closed in both directions, and no links: {closed}"));
        }
        notices.extend(table.notices().into_iter().chain(text.notice()));
        Ok(())
    }
}

/// The rows of OSMnx's two-way streets that wait for the row back.
struct Pairs {
    way: Option<usize>,
    length: Option<usize>,
    /// A number for each set of ways.
    streets: FxHashMap<Vec<String>, u32>,
    twins: Twins<([VertexId; 2], u32)>,
}

impl Pairs {
    fn of(layout: &Layout) -> Option<Self> {
        let [way, length] = ["osmid", "length"].map(|title| layout.titled(&[title]));
        let (streets, twins) = Default::default();
        layout.has_twins().then_some(Self { way, length, streets, twins })
    }

    /// The link that this row is the way back of. Otherwise the row waits, as the link `next`.
    fn twin(&mut self, row: Row, [from, to]: [VertexId; 2], next: usize) -> Option<usize> {
        let ways = self.way.map_or("", |column| row.text(column));
        let mut ways = several(ways).unwrap_or_else(|| vec![ways.into()]);
        ways.sort_unstable();
        let count = self.streets.len() as u32;
        let street = *self.streets.entry(ways).or_insert(count);
        let length = self.length.and_then(|column| numbers::read(row.text(column)));
        let keys = [([from, to], street), ([to, from], street)];
        self.twins.pair(next, keys, length.map_or(0.0, |length| length.to_f64()))
    }
}
