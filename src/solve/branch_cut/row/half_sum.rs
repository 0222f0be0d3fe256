//! Builds a {0, ½}-cut.
//!
//! If the bounds of some cuts and the supply of a handle have an odd sum, then every tour has an odd
//! slack in one of the cuts, or uses a variable whose coefficients have an odd sum. Each of these
//! terms is weighted so that it is at least one *unit* if it is odd, so together they are too. The
//! unit is 1 unless there are necklaces. On one of these a path may be counted the long way round,
//! if that makes its sum even for less than a unit.

use rustc_hash::FxHashMap;

use super::{Class, Family, Members, Row};
use crate::solve::branch_cut::terminal_graph::TerminalGraph;

/// In units.
const MAX_COEFFICIENT: i64 = 31;

impl Row {
    /// Half the sum of the balance of `handle`, which is in order, and of the cuts `parts`, unless
    /// it needs too many classes or too large a coefficient. In an undirected instance the parts
    /// must be connectivity cuts or necklaces.
    ///
    /// A flip that would be left with half a coefficient is rounded by adding its upper
    /// bound if it is `made`, and its lower bound otherwise.
    pub fn half_sum(
        graph: &TerminalGraph,
        handle: &[u32],
        parts: &[&Self],
        made: impl Fn(u32) -> bool,
    ) -> Option<Self> {
        let (members, examples) = common_classes(handle, parts)?;
        let class_count = examples.len();
        let in_handle =
            |example: &Option<u32>| example.is_some_and(|v| handle.binary_search(&v).is_ok());
        let inside: Vec<_> = examples.iter().map(|example| i64::from(in_handle(example))).collect();
        let unit =
            (1..).find(|unit| parts.iter().all(|part| unit % part.least_odd_slack() == 0))?;
        let weight = |part: &Self| unit / part.least_odd_slack();
        // The sum on each path, and what it takes to change its parity.
        let mut sums = vec![(0, unit); class_count * class_count];
        for part in parts {
            let class_of =
                |example: &Option<u32>| example.map_or(Class::OUTSIDE, |v| part.class(v));
            let (classes, weight): (Vec<_>, _) =
                (examples.iter().map(class_of).collect(), weight(part));
            for (line, &tail) in sums.chunks_mut(class_count).zip(&classes) {
                if part.family == Family::Necklace {
                    for ((_, change), &head) in line.iter_mut().zip(&classes) {
                        *change = (weight * part.detour(tail, head)).min(*change);
                    }
                }
                if tail != Class::OUTSIDE {
                    line.iter_mut()
                        .zip(&classes)
                        .for_each(|((sum, _), &head)| *sum += weight * part.on_path(tail, head));
                }
            }
        }
        // The balance of each class is added so often that paths from outside get nothing.
        let times: Vec<_> =
            inside.iter().zip(&sums).map(|(inside, (_, change))| inside * change).collect();
        let balances = times.iter().flat_map(|a| times.iter().map(move |b| a - b));
        let halved = sums
            .iter()
            .zip(balances)
            .map(|(&(sum, change), balance)| (sum + balance + ((sum + balance) & 1) * change) / 2);
        let most = MAX_COEFFICIENT * unit;
        let table =
            halved.map(|a| u8::try_from(a).ok().filter(|_| a <= most)).collect::<Option<_>>()?;
        let mut row = Self::of_table(members, table, Vec::new(), 0, Family::ZeroHalf);

        let times = |terminal: u32| times[usize::from(row.class(terminal).0)];
        let least: i64 =
            parts.iter().map(|part| weight(part) * part.bound / graph.exits_per_visit()).sum();
        let supplies =
            handle.iter().map(|&v| (v, graph.supply_of(&[v]))).filter(|&(_, supply)| supply != 0);
        let mut sum = least + supplies.map(|(v, supply)| times(v) * supply).sum::<i64>();
        let flips = graph.flips_across(handle).into_iter().map(|(position, _)| {
            let flip = graph.instance.flips[position as usize];
            (position, 2 * (times(flip.tail) - times(flip.head)))
        });
        let mut flips: Vec<_> = flips.collect();
        flips.extend(
            parts
                .iter()
                .flat_map(|part| part.flips.iter().map(|&(flip, a)| (flip, weight(part) * a))),
        );
        flips.sort_unstable();
        let flips = flips.chunk_by(|a, b| a.0 == b.0).filter_map(|terms| {
            let (flip, mut twice) = (terms[0].0, terms.iter().map(|term| term.1).sum::<i64>());
            if twice & 1 == 1 {
                // Add −y ≥ −1 or y ≥ 0.
                (twice, sum) =
                    if made(flip) { (twice - unit, sum - unit) } else { (twice + unit, sum) };
            }
            (twice != 0).then_some((flip, twice / 2))
        });
        row.flips = flips.collect();
        let gain = (sum & 1) * unit;
        row.bound = if graph.instance.undirected { least + gain } else { (sum + gain) / 2 };
        Some(row)
    }

    /// How many more steps a path has the other way round a necklace.
    fn detour(&self, tail: Class, head: Class) -> i64 {
        (self.class_count as i64 - 2 * i64::from(tail.0.abs_diff(head.0))).abs()
    }
}

/// The terminals in the handle or in any part, sorted into classes that all of these treat alike,
/// and a terminal of each class but the outside.
fn common_classes(handle: &[u32], parts: &[&Row]) -> Option<(Members, Vec<Option<u32>>)> {
    let of_parts = (1..).zip(parts).flat_map(|(index, part)| {
        part.members
            .iter()
            .map(move |&(terminal, class)| (terminal, index << 16 | u32::from(class.0)))
    });
    let mut roles: Vec<_> = handle.iter().map(|&terminal| (terminal, 0)).chain(of_parts).collect();
    // Each part is in order, which a stable sort makes use of.
    roles.sort_by_key(|&(terminal, _)| terminal);
    let (terminals, roles): (Vec<_>, Vec<u32>) = roles.into_iter().unzip();
    let (mut members, mut examples) = (Vec::with_capacity(terminals.len()), vec![None]);
    let (mut classes, mut rest) = (FxHashMap::default(), &roles[..]);
    for same in terminals.chunk_by(|a, b| a == b) {
        let class = *classes.entry(rest.split_off(..same.len())?).or_insert_with(|| {
            examples.push(Some(same[0]));
            Class(examples.len() as u16 - 1)
        });
        if examples.len() > Class::COUNT {
            return None;
        }
        members.push((same[0], class));
    }
    members.shrink_to_fit();
    Some((members, examples))
}
