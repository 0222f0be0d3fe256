//! The graph of the LP: the terminals, with the paths between them as its arcs.

use crate::graph::{Arc, Groups};
use crate::solve::instance::{Instance, OVERFLOW};

/// Clearing so many entries of a table takes as long as the binary searches for one terminal.
const ENTRIES_PER_SEARCH: usize = 1024;

/// A presolved instance, seen from its terminals. A *column* is a path between two terminals that
/// passes no other, written as an [`Arc`]; every tour decomposes into columns.
pub struct TerminalGraph<'a> {
    pub instance: &'a Instance,
    pub terminal_count: usize,
    /// The terminals of each component.
    pub members: Groups<u32>,
    /// The flips at each terminal.
    pub flips_at: Groups<u32>,
    /// Some optimum has at most this many columns at any terminal.
    ///
    /// Keep a spanning tree of an optimum's columns, and replace the rest by a cheapest flow. That
    /// has at most one simple path for each unit of supply, two for a flip and one for a tree
    /// column.
    pub degree_limit: i64,
    /// If there is a tour at all, there is one that costs less than this.
    pub ceiling: i64,
}

impl<'a> TerminalGraph<'a> {
    pub fn new(instance: &'a Instance, terminal_count: usize) -> Self {
        let labelled = instance.component[..terminal_count].iter().copied().zip(0..);
        let supplied: i64 = instance.supply.iter().map(|&units| i64::from(units.max(0))).sum();
        let paths = supplied + 2 * (instance.flips.len() + instance.component_count) as i64;
        let mut dearest = vec![0; instance.vertex_count()];
        for (_, arc) in instance.moves() {
            dearest[arc.tail as usize] = arc.cost.max(dearest[arc.tail as usize]);
        }
        let longest_path: i128 = dearest.into_iter().map(i128::from).sum();
        let all_flips: i128 = instance.flips.iter().map(|flip| i128::from(flip.cost)).sum();
        let ceiling = instance.total(i128::from(paths) * longest_path + all_flips) + 1;
        Self {
            instance,
            terminal_count,
            members: Groups::new(instance.component_count, labelled),
            flips_at: Groups::incidence(terminal_count, &instance.flips),
            degree_limit: if instance.undirected { 2 * paths } else { paths },
            ceiling: instance.ceiling.map_or(ceiling, |given| given.min(ceiling)),
        }
    }

    pub fn terminals(&self) -> std::ops::Range<u32> {
        0..self.terminal_count as u32
    }

    pub fn is_terminal(&self, vertex: u32) -> bool {
        (vertex as usize) < self.terminal_count
    }

    /// The component with the most terminals.
    pub fn largest_component(&self) -> Option<u32> {
        (0..self.instance.component_count as u32).max_by_key(|&c| self.members[c].len())
    }

    /// How much one more visit to a set adds to its exits: in an undirected instance, both
    /// crossings.
    pub fn exits_per_visit(&self) -> i64 {
        1 + i64::from(self.instance.undirected)
    }

    pub fn supply_of(&self, set: &[u32]) -> i64 {
        set.iter().map(|&terminal| i64::from(self.instance.supply[terminal as usize])).sum()
    }

    /// The flips that leave `set`, which is in order, each with 1, and those that enter it with −1.
    pub fn flips_across(&self, set: &[u32]) -> Vec<(u32, i64)> {
        let is_large = self.terminal_count < ENTRIES_PER_SEARCH * set.len();
        let table = (is_large && !self.instance.flips.is_empty()).then(|| self.table_of(set));
        let is_inside = |terminal: u32| match &table {
            Some(table) => table[terminal as usize],
            None => set.binary_search(&terminal).is_ok(),
        };
        let at = set.iter().flat_map(|&v| self.flips_at[v].iter().map(move |&flip| (v, flip)));
        let across = at.filter_map(|(terminal, position)| {
            let flip = self.instance.flips[position as usize];
            let sign = if flip.tail == terminal { 1 } else { -1 };
            (!is_inside(flip.other(terminal))).then_some((position, sign))
        });
        across.collect()
    }

    /// The terminals of these components, or of all the others if they are fewer.
    pub fn side_of_components(&self, components: &[u32]) -> Vec<u32> {
        self.smaller_side(components.iter().flat_map(|&c| &self.members[c]).copied().collect())
    }

    /// A `set` of terminals or its complement, whichever is smaller. Both make the same cut.
    pub fn smaller_side(&self, set: Vec<u32>) -> Vec<u32> {
        if 2 * set.len() <= self.terminal_count {
            return set;
        }
        let inside = self.table_of(&set);
        self.terminals().filter(|&terminal| !inside[terminal as usize]).collect()
    }

    /// Whether each terminal is in a `set`.
    fn table_of(&self, set: &[u32]) -> Vec<bool> {
        let mut inside = vec![false; self.terminal_count];
        set.iter().for_each(|&terminal| inside[terminal as usize] = true);
        inside
    }

    /// The columns that `travel` decomposes into, each once.
    pub fn columns_of(&self, travel: &[u32]) -> Vec<Arc> {
        let mut left = travel.to_vec();
        let used = self.instance.moves().filter(|&(position, _)| travel[position as usize] > 0);
        let exits = used.map(|(position, arc)| (arc.tail, (position, arc)));
        let exits = Groups::new(self.instance.vertex_count(), exits);
        let mut take_exit = |vertex: u32| {
            let &(position, arc) = exits[vertex].iter().find(|(p, _)| left[*p as usize] > 0)?;
            left[position as usize] -= 1;
            Some(arc)
        };
        let mut columns = Vec::new();
        for terminal in self.terminals() {
            while let Some(mut path) = take_exit(terminal) {
                while !self.is_terminal(path.head) {
                    let arc = take_exit(path.head).expect("travel balances off the terminals");
                    let cost = (path.cost + arc.cost).min(OVERFLOW / 2);
                    path = Arc { tail: terminal, head: arc.head, cost };
                }
                columns.extend((path.head != terminal).then(|| self.instance.canonical(path)));
            }
        }
        columns.sort_unstable();
        columns.dedup();
        columns
    }
}
