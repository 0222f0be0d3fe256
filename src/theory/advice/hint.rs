//! Hints and advice.

use std::fmt;

use crate::graph::UnionFind;
use crate::model::{Error, Result};
use crate::theory::extension::{Closure, Components, Trail};

/// Says through which components one trail of an extension runs, in either direction.
///
/// A *path hint* is realised by a path from a + vertex to a − vertex, and a *cycle hint* by a
/// cycle. Either has one closure arc for each step of the hint. Two hints are equal if they differ
/// only in their direction, or in where a cycle starts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hint {
    /// Of the equivalent orders, the lexicographically least.
    components: Vec<usize>,
    cycle: bool,
}

impl Hint {
    /// A path through these components. The last may be the first again, as in A-B-A.
    ///
    /// # Errors
    ///
    /// If there are fewer than two different components, or another one repeats.
    pub fn path(components: impl IntoIterator<Item = usize>) -> Result<Self> {
        Self::checked(components.into_iter().collect(), false)
    }

    /// A cycle through these components. The first need not be named again at the end.
    ///
    /// # Errors
    ///
    /// If there are fewer than two different components, or another one repeats.
    pub fn cycle(components: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut components: Vec<_> = components.into_iter().collect();
        if components.first() != components.last() {
            components.push(components[0]);
        }
        Self::checked(components, true)
    }

    /// The hint that a trail realises.
    ///
    /// # Errors
    ///
    /// If the trail stays in one component, or returns to one before its end.
    pub fn of(trail: &Trail, components: &Components) -> Result<Self> {
        Self::checked(trail.vertices.iter().map(|&v| components.of(v)).collect(), trail.is_cycle())
    }

    fn checked(components: Vec<usize>, cycle: bool) -> Result<Self> {
        let closed = components.len() > 1 && components.first() == components.last();
        let mut distinct = components[usize::from(closed)..].to_vec();
        distinct.sort_unstable();
        if distinct.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Error::Invalid("a hint returns to a component before its end".into()));
        }
        if distinct.len() < 2 {
            return Err(Error::Invalid("a hint needs two different components".into()));
        }
        Ok(Self::new(components, cycle))
    }

    /// Takes a valid hint in either direction, and a cycle from any start.
    pub(super) fn new(mut components: Vec<usize>, cycle: bool) -> Self {
        if cycle {
            components.pop();
            let least = (0..components.len()).min_by_key(|&place| components[place]);
            components.rotate_left(least.unwrap_or(0));
            components.push(components[0]);
        }
        if components.iter().rev().lt(&components) {
            components.reverse();
        }
        Self { components, cycle }
    }

    /// The components in order. A cycle or a closed path names its first again at the end.
    pub fn components(&self) -> &[usize] {
        &self.components
    }

    /// Whether this is a cycle hint, rather than a path hint.
    pub fn is_cycle(&self) -> bool {
        self.cycle
    }

    /// The edges of the component graph that it uses. A-B-A uses one.
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let there_and_back = matches!(self.components[..], [first, _, last] if first == last);
        let steps = self.components.windows(2).skip(usize::from(there_and_back));
        steps.map(|step| (step[0].min(step[1]), step[0].max(step[1])))
    }
}

/// Writes `path 0-2-0` or `cycle 0-1-2-0`.
impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", if self.cycle { "cycle" } else { "path" }, self.components[0])?;
        self.components[1..].iter().try_for_each(|component| write!(f, "-{component}"))
    }
}

/// A set of hints of which no two step between the same two components.
///
/// An extension *heeds* an advice if, after closure, it has a trail that realises each hint, and
/// no unit of balance ends two of them. With an instance, an advice makes Eulerian Extension with
/// Advice (EEA). That is EE∅A if it [is cycle-free](Self::is_cycle_free), EECA if it
/// [is minimal and connecting](Self::is_minimal_connecting), and EE∅CA if it is both.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Advice {
    pub(super) hints: Vec<Hint>,
}

impl Advice {
    /// The advice with these hints.
    ///
    /// # Errors
    ///
    /// If two of them step between the same two components.
    pub fn new(hints: Vec<Hint>) -> Result<Self> {
        match first_overlap(&hints) {
            None => Ok(Self { hints }),
            Some((earlier, later)) => Err(Error::Invalid(format!(
                "the hints {} and {} step between the same two components",
                hints[earlier], hints[later]
            ))),
        }
    }

    /// The hints, in the order given.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    /// Whether there is no cycle hint.
    pub fn is_cycle_free(&self) -> bool {
        !self.hints.iter().any(Hint::is_cycle)
    }

    /// Whether the hints connect the components `0..component_count`, and name no other.
    pub fn is_connecting(&self, component_count: usize) -> bool {
        self.fit(component_count).is_ok() && pieces(component_count, &self.hints) <= 1
    }

    /// Whether the hints connect the components, and no longer do so without any one of them.
    pub fn is_minimal_connecting(&self, component_count: usize) -> bool {
        let without = |skip| self.hints[..skip].iter().chain(&self.hints[skip + 1..]);
        self.is_connecting(component_count)
            && (0..self.hints.len()).all(|skip| pieces(component_count, without(skip)) > 1)
    }

    /// Refuses a hint over a component that does not exist.
    pub(crate) fn fit(&self, component_count: usize) -> Result<()> {
        self.hints.iter().try_for_each(|hint| fit(hint, component_count))
    }

    /// Also refuses hints whose realisations could be too heavy to add up.
    pub(crate) fn fit_closure(&self, closure: &Closure) -> Result<()> {
        self.fit(closure.components().count())?;
        closure.check_headroom(self.hints.iter().map(|hint| hint.components.len() - 1).sum())
    }
}

pub(super) fn fit(hint: &Hint, component_count: usize) -> Result<()> {
    match hint.components.iter().find(|&&component| component >= component_count) {
        None => Ok(()),
        Some(missing) => Err(Error::Invalid(format!(
            "the hint {hint} names component {missing}, but the graph has {component_count}, \
             counted from 0"
        ))),
    }
}

/// The positions of the first two hints that share an edge.
pub(crate) fn first_overlap(hints: &[Hint]) -> Option<(usize, usize)> {
    let mut users = rustc_hash::FxHashMap::default();
    hints.iter().enumerate().find_map(|(later, hint)| {
        hint.edges().find_map(|edge| users.insert(edge, later)).map(|earlier| (earlier, later))
    })
}

/// Into how many pieces the hints join the components.
pub(crate) fn pieces<'a>(count: usize, hints: impl IntoIterator<Item = &'a Hint>) -> usize {
    let mut sets = UnionFind::new(count);
    let edges = hints.into_iter().flat_map(Hint::edges);
    count - edges.filter(|&(a, b)| sets.union(a as u32, b as u32)).count()
}
