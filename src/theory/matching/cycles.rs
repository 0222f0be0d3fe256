//! Components that are cycles, and the algorithms for a graph that has no others.

use super::incumbent::Incumbent;
use super::remainder::Remainder;
use crate::model::Monitor;
use crate::theory::poll::Stopped;
use crate::theory::zero_one::{Program, minimise};

/// An even cycle, which has exactly two perfect matchings.
pub struct Cycle {
    /// The lighter matching, then the other.
    pub matchings: [Vec<usize>; 2],
    /// The open joins that each satisfies, in ascending order.
    pub signature: [Vec<u32>; 2],
    /// How much more the second weighs.
    pub surcharge: i64,
}

/// The components in which every vertex has degree two.
pub fn cycles(rest: &Remainder) -> Vec<Cycle> {
    let components = rest.components();
    (0..components.key_count() as u32)
        .map(|index| &components[index])
        .filter(|component| component.iter().all(|&vertex| rest.degree(vertex) == 2))
        .map(|component| walk_around(rest, component[0], component.len()))
        .collect()
}

fn walk_around(rest: &Remainder, mut here: u32, length: usize) -> Cycle {
    let mut matchings = [Vec::new(), Vec::new()];
    let mut last = usize::MAX;
    for step in 0..length {
        last = rest.edges_at(here).find(|&edge| edge != last).expect("the degree is two");
        matchings[step % 2].push(last);
        here = rest.across(last, here);
    }
    let weight = |edges: &Vec<usize>| rest.instance.weight_of(edges).units();
    matchings.sort_by_key(weight);
    let signature = matchings.each_ref().map(|edges| {
        let mut joins: Vec<_> = edges.iter().filter_map(|&edge| rest.open_join(edge)).collect();
        joins.sort_unstable();
        joins.dedup();
        joins
    });
    Cycle { surcharge: weight(&matchings[1]) - weight(&matchings[0]), matchings, signature }
}

/// Chooses a matching of each cycle so that all `joins`, given in ascending order, are satisfied
/// most cheaply. Returns the edges, or `None` if no choice does.
///
/// After each cycle, `table[set]` is the least surcharge at which the cycles so far satisfy at
/// least that set of joins. This takes 2ʲ steps and 2ʲ bits for each cycle.
pub fn choose_matchings(
    cycles: &[Cycle],
    joins: &[u32],
    monitor: &Monitor,
) -> Result<Option<Vec<usize>>, Stopped> {
    const NEVER: i64 = i64::MAX / 2;
    let as_set = |some: &Vec<u32>| -> usize {
        some.iter().map(|join| 1 << joins.partition_point(|other| other < join)).sum()
    };
    let mut table = vec![NEVER; 1 << joins.len()];
    table[0] = 0;
    let mut choices = Vec::with_capacity(cycles.len());
    for cycle in cycles {
        if monitor.should_stop() {
            return Err(Stopped);
        }
        let [light, heavy] = cycle.signature.each_ref().map(as_set);
        let mut takes_heavy = vec![0_u64; table.len().div_ceil(64)];
        // Downwards, so that the subsets still hold their values from before this cycle.
        for set in (0..table.len()).rev() {
            let (by_light, by_heavy) = (table[set & !light], table[set & !heavy] + cycle.surcharge);
            takes_heavy[set / 64] |= u64::from(by_heavy < by_light) << (set % 64);
            table[set] = by_light.min(by_heavy);
        }
        choices.push(takes_heavy);
    }
    let mut wanted = table.len() - 1;
    if table[wanted] == NEVER {
        return Ok(None);
    }
    let mut edges = Vec::new();
    for (cycle, takes_heavy) in cycles.iter().zip(choices).rev() {
        let choice = (takes_heavy[wanted / 64] >> (wanted % 64) & 1) as usize;
        wanted &= !as_set(&cycle.signature[choice]);
        edges.extend(&cycle.matchings[choice]);
    }
    Ok(Some(edges))
}

/// Branch-and-bound on a remainder that has only cycles. Each is one variable, which is true if it
/// takes its heavier matching.
pub fn branch_on_cycles(rest: &Remainder, incumbent: &mut Incumbent) {
    let cycles = cycles(rest);
    let lightest = cycles.iter().map(|cycle| rest.instance.weight_of(&cycle.matchings[0]).units());
    let lightest = lightest.sum();
    let mut program = Program::new(lightest);
    let mut for_join = vec![Vec::new(); rest.instance.joins().len()];
    for cycle in &cycles {
        let is_heavy = program.add_variable(cycle.surcharge);
        for (joins, literal) in cycle.signature.iter().zip([!is_heavy, is_heavy]) {
            joins.iter().for_each(|&join| for_join[join as usize].push(literal));
        }
    }
    for join in rest.open_joins() {
        program.at_least_one(std::mem::take(&mut for_join[join as usize]));
    }
    incumbent.raise_bound(lightest);
    minimise(&program, incumbent);
    incumbent.best = incumbent.best.take().map(|heavy| {
        let chosen = cycles.iter().enumerate().flat_map(|(number, cycle)| {
            &cycle.matchings[usize::from(heavy.binary_search(&number).is_ok())]
        });
        chosen.copied().collect()
    });
}
