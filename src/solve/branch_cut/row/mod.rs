//! Cuts and branching constraints, in a form that gives a coefficient to any path at all.
//!
//! With x the travel, y the flips and b the supplies, every set H of terminals balances:
//!
//! ```text
//! x(out of H) − x(into H) + 2 y(out of H) − 2 y(into H) = b(H)
//! ```
//!
//! A *plain* row bounds the *exits* of a set, `x(out of H) + y(out of H) − y(into H)`, as
//! connectivity cuts, odd cuts and branches do. The other rows are {0, ½}-cuts: half the sum of
//! some rows and of the balance of a *handle*, rounded up. Combs, path-bridges and the like are of
//! that kind. Either way a row sorts the terminals into a few classes, and the coefficient of a
//! path depends only on the classes of its ends.
//!
//! In an undirected instance a tour may be travelled either way round, so an edge gets the
//! coefficients of both its directions, and the exits of a set are all the edges that cross it.

mod half_sum;

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Groups};
use crate::model::Monitor;
use crate::model::log::Statistics;

/// The class of a terminal in a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(u16);

impl Class {
    pub const OUTSIDE: Self = Self(0);
    const INSIDE: Self = Self(1);
    const COUNT: usize = 64;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    AtLeast,
    AtMost,
}

/// Why a row holds. A branch has the left-hand side of an odd cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Connectivity,
    Odd,
    ZeroHalf,
    Sign,
    /// Only ever a part of a {0, ½}-cut.
    Necklace,
}

type Members = Vec<(u32, Class)>;

/// An inequality on travel and flips.
#[derive(Clone, Debug)]
pub struct Row {
    /// The terminals that are not outside, in order.
    pub members: Members,
    /// The coefficient from each class to each, line by line.
    table: Vec<u8>,
    class_count: usize,
    /// The flips with a coefficient.
    pub flips: Vec<(u32, i64)>,
    pub sense: Sense,
    pub bound: i64,
    pub family: Family,
    /// No coefficient on a path is larger.
    pub largest: i64,
}

impl Row {
    /// The numbers of beads that a necklace may have. Less 2, they are odd and have a small common multiple.
    pub const NECKLACE_SIZES: [usize; 4] = [3, 5, 7, 17];

    /// Some of the components, but not all, have to be left.
    pub fn connectivity(graph: &TerminalGraph, terminals: Vec<u32>) -> Self {
        Self {
            bound: graph.exits_per_visit(),
            family: Family::Connectivity,
            ..Self::parity(graph, terminals)
        }
    }

    /// A set whose supply is odd has to be crossed. For any set, its exits differ from the bound
    /// by a multiple of [`TerminalGraph::exits_per_visit`].
    pub fn parity(graph: &TerminalGraph, mut terminals: Vec<u32>) -> Self {
        terminals.sort_unstable();
        let supply = graph.supply_of(&terminals);
        Self {
            flips: graph.flips_across(&terminals),
            members: terminals.into_iter().map(|terminal| (terminal, Class::INSIDE)).collect(),
            table: vec![0, 0, 1, 0],
            class_count: 2,
            sense: Sense::AtLeast,
            family: Family::Odd,
            largest: 1,
            bound: if graph.instance.undirected { supply & 1 } else { (supply + 1) >> 1 },
        }
    }

    /// A tour takes at least `size` steps along a necklace of so many beads, if a path counts as the
    /// steps of the shorter way round. Each bead must hold some whole components. A terminal comes with
    /// the number of its bead, which is 0 for those not given.
    pub fn necklace(graph: &TerminalGraph, members: Vec<(u32, usize)>, size: usize) -> Self {
        let members = members.into_iter().filter(|&(_, bead)| bead > 0);
        let mut members: Members = members.map(|(v, bead)| (v, Class(bead as u16))).collect();
        members.sort_unstable();
        // With the balances of the beads added, so that paths from outside get nothing.
        let steps = |a: usize, b: usize| a.abs_diff(b).min(size - a.abs_diff(b));
        let coefficient = |a, b| (steps(0, a) + steps(a, b) - steps(0, b)) as u8;
        let table = (0..size * size).map(|entry| coefficient(entry / size, entry % size));
        let bound = size as i64 * graph.exits_per_visit();
        Self::of_table(members, table.collect(), Vec::new(), bound, Family::Necklace)
    }

    /// The least slack that a tour can have if that is odd. Only on a necklace it is more than 1.
    pub fn least_odd_slack(&self) -> i64 {
        if self.family == Family::Necklace { self.class_count as i64 - 2 } else { 1 }
    }

    /// Some travel must lead from one of these groups of terminals to another, or to the outside, other
    /// than between the `free` pairs. Each terminal comes with the number of its group. Their
    /// supplies must add up to zero, and no flip may leave a group.
    pub fn sign(mut grouped: Vec<(u32, u32)>, free: impl Iterator<Item = [u32; 2]>) -> Self {
        grouped.sort_unstable();
        let mut classes = FxHashMap::default();
        let members = grouped.into_iter().map(|(terminal, group)| {
            let fresh = Class(classes.len() as u16 + 1);
            (terminal, *classes.entry(group).or_insert(fresh))
        });
        let (members, count): (Members, _) = (members.collect(), classes.len() + 1);
        // What leaves must also enter, and is counted for both.
        let coefficient = |entry: usize| match (entry / count, entry % count) {
            (0, _) => 0,
            (_, 0) => 2,
            (tail, head) => u8::from(tail != head),
        };
        let table = (0..count * count).map(coefficient).collect();
        let mut row = Self::of_table(members, table, Vec::new(), 1, Family::Sign);
        for ends in free {
            let [tail, head] = ends.map(|terminal| usize::from(row.class(terminal).0));
            row.table[tail * count + head] = 0;
        }
        row
    }

    fn of_table(
        members: Members,
        table: Vec<u8>,
        flips: Vec<(u32, i64)>,
        bound: i64,
        family: Family,
    ) -> Self {
        let largest = table.iter().map(|&a| i64::from(a)).fold(1, i64::max);
        Self {
            members,
            class_count: table.len().isqrt(),
            table,
            flips,
            sense: Sense::AtLeast,
            bound,
            family,
            largest,
        }
    }

    /// The coefficient of a path. It is 0 from outside or within a class, and is never more than it
    /// is to outside.
    #[inline]
    pub fn on_path(&self, tail: Class, head: Class) -> i64 {
        self.table[usize::from(tail.0) * self.class_count + usize::from(head.0)].into()
    }

    /// The coefficient of a column, which in an undirected instance goes both ways.
    #[inline]
    pub fn on_column(&self, tail: Class, head: Class, undirected: bool) -> i64 {
        self.on_path(tail, head) + if undirected { self.on_path(head, tail) } else { 0 }
    }

    /// The same left-hand side with another bound.
    pub fn bounded(&self, sense: Sense, bound: i64) -> Self {
        Self { sense, bound, ..self.clone() }
    }

    /// The row on a finer instance, given the `preimages` of each terminal there, and for each flip
    /// its number there and whether it is the opposite one.
    pub fn pulled_back<I: Iterator<Item = u32>>(
        &self,
        preimages: impl Fn(u32) -> I,
        flip: impl Fn(u32) -> (u32, bool),
    ) -> Self {
        let members = self
            .members
            .iter()
            .flat_map(|&(old, class)| preimages(old).map(move |new| (new, class)));
        let (mut members, mut bound): (Members, _) = (members.collect(), self.bound);
        members.sort_unstable();
        let flips = self.flips.iter().map(|&(old, coefficient)| match flip(old) {
            (new, false) => (new, coefficient),
            (new, true) => {
                bound -= coefficient;
                (new, -coefficient)
            }
        });
        let flips = flips.collect();
        Self { members, table: self.table.clone(), flips, bound, ..*self }
    }

    /// The bounds as the LP takes them.
    pub fn range(&self) -> (f64, f64) {
        match self.sense {
            Sense::AtLeast => (self.bound as f64, f64::INFINITY),
            Sense::AtMost => (f64::NEG_INFINITY, self.bound as f64),
        }
    }

    /// Whether the row bounds the exits of a single set.
    pub fn is_plain(&self) -> bool {
        matches!(self.family, Family::Connectivity | Family::Odd)
    }

    pub fn terminals(&self) -> impl Iterator<Item = u32> + Clone {
        self.members.iter().map(|&(terminal, _)| terminal)
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.members.capacity() * size_of::<(u32, Class)>()
            + self.flips.capacity() * size_of::<(u32, i64)>()
            + self.table.capacity()
    }

    /// A hash of the coefficients on paths.
    pub fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one((&self.members, &self.table))
    }

    pub fn class(&self, terminal: u32) -> Class {
        let place = self.members.binary_search_by_key(&terminal, |&(member, _)| member);
        place.map_or(Class::OUTSIDE, |place| self.members[place].1)
    }
}

/// Accepts rows until they have so many `members` in all.
pub fn within(mut members: usize) -> impl FnMut(&Row) -> bool {
    move |row| {
        let has_room = members > 0;
        members = members.saturating_sub(row.members.len());
        has_room
    }
}

/// Adds new cuts to the statistics.
pub fn count_cuts<'r>(rows: impl Iterator<Item = &'r Row>, monitor: &Monitor) {
    monitor.record(|Statistics { cuts, .. }| {
        rows.for_each(|row| {
            *match row.family {
                Family::Connectivity => &mut cuts.connectivity,
                Family::Odd => &mut cuts.odd,
                Family::ZeroHalf | Family::Necklace => &mut cuts.zero_half,
                Family::Sign => &mut cuts.sign,
            } += 1
        });
    });
}

/// Finds the coefficients of rows on a list of columns, in time proportional to the columns at the
/// row's terminals.
pub struct Coefficients<'a> {
    columns: &'a [Arc],
    at: Groups<u32>,
    undirected: bool,
    classes: Vec<Class>,
}

impl<'a> Coefficients<'a> {
    pub fn new(graph: &TerminalGraph, columns: &'a [Arc]) -> Self {
        Self::with(graph, columns, graph.instance.undirected)
    }

    /// Takes the columns as directed, whatever the instance.
    pub fn on_paths(graph: &TerminalGraph, paths: &'a [Arc]) -> Self {
        Self::with(graph, paths, false)
    }

    /// Takes the columns as going both ways, if they are `undirected`.
    pub fn with(graph: &TerminalGraph, columns: &'a [Arc], undirected: bool) -> Self {
        let group = if undirected { Groups::incidence } else { Groups::exits };
        let classes = vec![Class::OUTSIDE; graph.terminal_count];
        Self { columns, at: group(graph.terminal_count, columns), undirected, classes }
    }

    /// Calls `report` with the position and coefficient of each column that has one.
    pub fn of(&mut self, row: &Row, mut report: impl FnMut(u32, i64)) {
        row.members.iter().for_each(|&(v, class)| self.classes[v as usize] = class);
        for &(terminal, class) in &row.members {
            for &position in &self.at[terminal] {
                let column = self.columns[position as usize];
                let other = self.classes[column.other(terminal) as usize];
                let seen_from_tail = terminal != column.tail && other != Class::OUTSIDE;
                if other != class && !seen_from_tail {
                    let coefficient = row.on_column(class, other, self.undirected);
                    if coefficient != 0 {
                        report(position, coefficient);
                    }
                }
            }
        }
        row.terminals().for_each(|v| self.classes[v as usize] = Class::OUTSIDE);
    }
}
