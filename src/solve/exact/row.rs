//! Cuts and branching constraints, in a form that gives a coefficient to any path at all.
//!
//! With x the travel, y the flips and b the supplies, every set H of terminals balances:
//!
//! ```text
//! x(out of H) − x(into H) + 2 y(out of H) − 2 y(into H) = b(H)
//! ```
//!
//! A row is half the sum of that equation for a *handle* H and of lower bounds on the *exits*
//! `x(out of S) + y(out of S) − y(into S)` of some sets S, rounded up. With no set S it bounds the
//! exits of H itself, as connectivity cuts, odd cuts and branches do. With several it is a
//! {0, ½}-cut; combs, path-bridges and the like are of that kind.
//!
//! In an undirected instance a plan may be travelled either way round, so an edge gets the
//! coefficients of both its directions, and the exits of a set are all the edges that cross it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::frame::Frame;
use crate::graph::{Arc, Groups};

/// Which sets of a row hold a terminal. The lowest bit is the handle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signature(u32);

impl Signature {
    pub const OUTSIDE: Self = Self(0);
    const HANDLE: Self = Self(1);

    /// The coefficient of a path from a terminal with this signature to one with `head`. It is 0
    /// from outside, and never more than it is to outside.
    #[inline]
    pub fn to(self, head: Self) -> i64 {
        let left = ((self.0 & !head.0) >> 1).count_ones();
        i64::from((left + (self.0 & 1) + 1 - (head.0 & 1)) >> 1)
    }

    /// The coefficient of a column, which in an undirected instance goes both ways.
    #[inline]
    pub fn on_column(self, head: Self, undirected: bool) -> i64 {
        self.to(head) + if undirected { head.to(self) } else { 0 }
    }

    /// Twice the coefficient that a flip gets from its tail, before rounding.
    fn on_flip(self) -> i64 {
        i64::from((self.0 >> 1).count_ones() + 2 * (self.0 & 1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    AtLeast,
    AtMost,
}

/// An inequality on travel and flips.
#[derive(Clone, Debug)]
pub struct Row {
    /// The terminals in any of the sets, in order.
    pub members: Vec<(u32, Signature)>,
    /// The flips with a coefficient.
    pub flips: Vec<(u32, i64)>,
    pub sense: Sense,
    pub bound: i64,
}

impl Row {
    /// The most sets beside the handle.
    pub const MAX_SETS: usize = 31;

    /// Some of the components, but not all, have to be left.
    pub fn connectivity(frame: &Frame, terminals: Vec<u32>) -> Self {
        Self { bound: frame.exit_step(), ..Self::parity(frame, terminals) }
    }

    /// A set whose supply is odd has to be crossed. For any set, its exits differ from the bound
    /// by a multiple of [`Frame::exit_step`].
    pub fn parity(frame: &Frame, mut terminals: Vec<u32>) -> Self {
        terminals.sort_unstable();
        let members = terminals.into_iter().map(|terminal| (terminal, Signature::HANDLE)).collect();
        Self::rounded(frame, members, 0, |_| false)
    }

    /// Half the sum of the handle's balance and of the `sets`, each given with its least exits in
    /// one direction. A flip that would be left with half a coefficient is rounded so that nothing
    /// is lost if it is `made`, or not, as told.
    pub fn half_sum<'a>(
        frame: &Frame,
        handle: &[u32],
        sets: impl Iterator<Item = (&'a [u32], i64)>,
        made: impl Fn(u32) -> bool,
    ) -> Self {
        let mut bits: FxHashMap<u32, u32> = handle.iter().map(|&terminal| (terminal, 1)).collect();
        let mut least = 0;
        for (place, (set, exits)) in (1..).zip(sets) {
            set.iter().for_each(|&terminal| *bits.entry(terminal).or_default() |= 1 << place);
            least += exits;
        }
        let mut members: Vec<_> = bits.into_iter().map(|(v, bits)| (v, Signature(bits))).collect();
        members.sort_unstable();
        Self::rounded(frame, members, least, made)
    }

    fn rounded(
        frame: &Frame,
        members: Vec<(u32, Signature)>,
        least: i64,
        made: impl Fn(u32) -> bool,
    ) -> Self {
        let instance = frame.instance;
        let handle = members.iter().filter(|(_, signature)| signature.0 & 1 == 1);
        let mut sum = least + handle.map(|&(v, _)| i64::from(instance.supply[v as usize])).sum::<i64>();
        let mut row = Self { members, flips: Vec::new(), sense: Sense::AtLeast, bound: 0 };
        for &(terminal, _) in &row.members {
            for &position in &frame.flips_at[terminal] {
                let flip = instance.flips[position as usize];
                let (tail, head) = (row.signature(flip.tail), row.signature(flip.head));
                if terminal == flip.head && tail != Signature::OUTSIDE {
                    continue;
                }
                let mut twice = tail.on_flip() - head.on_flip();
                if twice & 1 == 1 {
                    // Add −y ≥ −1 or y ≥ 0.
                    (twice, sum) = if made(position) { (twice - 1, sum - 1) } else { (twice + 1, sum) };
                }
                row.flips.extend((twice != 0).then_some((position, twice / 2)));
            }
        }
        row.bound = if instance.undirected { least + (sum & 1) } else { (sum + 1) >> 1 };
        row
    }

    /// The same left-hand side with another bound.
    pub fn bounded(&self, sense: Sense, bound: i64) -> Self {
        Self { sense, bound, ..self.clone() }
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
        self.members.iter().all(|&(_, signature)| signature == Signature::HANDLE)
    }

    pub fn terminals(&self) -> impl Iterator<Item = u32> + Clone {
        self.members.iter().map(|&(terminal, _)| terminal)
    }

    /// A hash of the sets.
    pub fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one(&self.members)
    }

    pub fn signature(&self, terminal: u32) -> Signature {
        let place = self.members.binary_search_by_key(&terminal, |&(member, _)| member);
        place.map_or(Signature::OUTSIDE, |place| self.members[place].1)
    }
}

/// Finds the coefficients of rows on a list of columns, in time proportional to the columns at the
/// row's terminals.
pub struct Coefficients<'a> {
    columns: &'a [Arc],
    at: Groups<u32>,
    undirected: bool,
    signatures: Vec<Signature>,
}

impl<'a> Coefficients<'a> {
    pub fn new(frame: &Frame, columns: &'a [Arc]) -> Self {
        let undirected = frame.instance.undirected;
        let group = if undirected { Groups::incidence } else { Groups::exits };
        let signatures = vec![Signature::OUTSIDE; frame.terminal_count];
        Self { columns, at: group(frame.terminal_count, columns), undirected, signatures }
    }

    /// Calls `visit` with the position and coefficient of each column that has one.
    pub fn of(&mut self, row: &Row, mut visit: impl FnMut(u32, i64)) {
        row.members.iter().for_each(|&(v, signature)| self.signatures[v as usize] = signature);
        for &(terminal, signature) in &row.members {
            for &position in &self.at[terminal] {
                let column = self.columns[position as usize];
                let other = self.signatures[column.other(terminal) as usize];
                let seen_from_tail = terminal != column.tail && other != Signature::OUTSIDE;
                if other != signature && !seen_from_tail {
                    let coefficient = signature.on_column(other, self.undirected);
                    if coefficient != 0 {
                        visit(position, coefficient);
                    }
                }
            }
        }
        row.terminals().for_each(|v| self.signatures[v as usize] = Signature::OUTSIDE);
    }
}
