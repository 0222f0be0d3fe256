//! A tour as the pairing of arrivals and departures at each vertex.

use std::ops::Range;

use super::cycles::{Cycles, Departure};
use crate::graph::NONE;
use crate::model::{Network, Pass, VertexId};
use crate::route::tuning::TRADING_WINDOW;

/// Tells the street of a two-way link from that of a one-way link.
const TWO_WAY: u32 = 1 << 31;

/// One end of a pass, in a slot. Slots `2v` and `2v + 1` make up visit `v`.
#[derive(Clone, Copy, Default)]
struct PassEnd {
    /// The slot of the other end of the pass.
    across: u32,
    /// A visit whose ends have the same street is a U-turn. The street of a two-way link is the
    /// link. One-way links that join the same two vertices are the lanes of one street.
    street: u32,
    /// The position of the pass times 4, plus `IS_RIGID` and `IS_HEAD`.
    tag: u32,
}

/// The pass cannot be turned round at no cost.
const IS_RIGID: u32 = 2;
const IS_HEAD: u32 = 1;

/// The route, closed by a jump from its end to its start that counts as one more pass.
pub struct Tour {
    ends: Vec<PassEnd>,
    /// The visits of the start.
    home: Range<usize>,
}

impl Tour {
    /// Pairs arrivals and departures as they come. Also returns the visits of each vertex that has
    /// several. A pass keeps its direction if it ends at a vertex beyond those of the network.
    pub fn new(
        network: &Network,
        both_sides: bool,
        [start, end]: [VertexId; 2],
        passes: &[Pass],
    ) -> (Self, Vec<Range<u32>>) {
        let last = passes.iter().map(|pass| pass.to).fold(start, Ord::max);
        let mut limits = vec![0_u32; last.index() + 2];
        limits[start.index() + 1] = 1;
        passes.iter().for_each(|pass| limits[pass.to.index() + 1] += 1);
        (1..limits.len()).for_each(|vertex| limits[vertex] += limits[vertex - 1]);

        // The next free slots of each vertex, for an arrival and for a departure.
        let mut free: Vec<_> = limits.iter().map(|visit| [2 * visit, 2 * visit + 1]).collect();
        let mut ends = vec![PassEnd::default(); 2 * (passes.len() + 1)];
        let mut lay = |from: VertexId, to: VertexId, [back, ahead]: [u32; 2], tag| {
            let (tail, head) = (free[from.index()][1], free[to.index()][0]);
            (free[from.index()][1], free[to.index()][0]) = (tail + 2, head + 2);
            ends[tail as usize] = PassEnd { across: head, street: ahead, tag };
            ends[head as usize] = PassEnd { across: tail, street: back, tag: tag | IS_HEAD };
        };
        let tag = |place: usize, is_rigid: bool| 4 * place as u32 + IS_RIGID * u32::from(is_rigid);
        lay(end, start, [NONE - 2, NONE - 3], tag(passes.len(), start != end));
        for (place, pass) in passes.iter().enumerate() {
            let link = &network.links()[pass.link.index()];
            let streets = match link.reverse_cost {
                _ if pass.from == pass.to => [NONE, NONE - 1],
                Some(_) => [TWO_WAY | pass.link.0; 2],
                None => [pass.from.0, pass.to.0],
            };
            let is_fixed = pass.from.max(pass.to).index() >= network.vertex_count();
            lay(
                pass.from,
                pass.to,
                streets,
                tag(place, is_fixed || !link.is_symmetric(both_sides)),
            );
        }
        assert!(free.iter().all(|[a, b]| a + 1 == *b), "the passes are balanced");

        let visits = limits.windows(2).map(|pair| pair[0]..pair[1]);
        let home = limits[start.index()] as usize..limits[start.index() + 1] as usize;
        (Self { ends, home }, visits.filter(|visits| visits.len() > 1).collect())
    }

    /// 1 if the ends in two slots would make a U-turn, else 0.
    fn turn(&self, a: usize, b: usize) -> i32 {
        i32::from(self.ends[a].street == self.ends[b].street)
    }

    /// The change in U-turns if the ends in two slots traded places.
    fn change(&self, a: usize, b: usize) -> i32 {
        self.turn(a ^ 1, b) + self.turn(b ^ 1, a) - self.turn(a ^ 1, a) - self.turn(b ^ 1, b)
    }

    fn trade(&mut self, a: usize, b: usize) {
        let [across_a, across_b] = [a, b].map(|slot| self.ends[slot].across as usize);
        self.ends[across_a].across = b as u32;
        self.ends[across_b].across = a as u32;
        self.ends.swap(a, b);
    }

    /// Removes the U-turns of one vertex that a trade can remove.
    pub fn untangle(&mut self, visits: &Range<u32>) {
        let visits = visits.start as usize..visits.end as usize;
        for visit in visits.clone() {
            let departure = 2 * visit + 1;
            if self.turn(departure - 1, departure) == 1 {
                let others =
                    (visit + 1..visits.end).chain(visits.start..visit).take(TRADING_WINDOW);
                let mut departures = others.map(|other| 2 * other + 1);
                if let Some(other) = departures.find(|&other| self.change(departure, other) < 0) {
                    self.trade(departure, other);
                }
            }
        }
    }

    pub fn find_cycles(&self) -> Cycles {
        Cycles::new(self.ends.len() / 2, |visit| {
            let departure = self.ends[2 * visit + 1];
            (departure.across as usize / 2, departure.tag & IS_RIGID != 0)
        })
    }

    /// Joins cycles that meet at one vertex, where that adds at most `allowance` U-turns. Tells
    /// whether some are still apart.
    pub fn splice(&mut self, cycles: &mut Cycles, visits: &Range<u32>, allowance: i32) -> bool {
        let visits = visits.start as usize..visits.end as usize;
        let mut some_are_apart = false;
        for visit in visits.start + 1..visits.end {
            if !some_are_apart && cycles.are_joined(visit, visit - 1) {
                continue;
            }
            for other in (visits.start..visit).rev().take(TRADING_WINDOW) {
                let (a, b) = (cycles.departure(visit), cycles.departure(other));
                if a.cycle == b.cycle {
                    continue;
                }
                if self.change(a.slot, b.slot) <= allowance {
                    self.trade(a.slot, b.slot);
                    cycles.join(a.cycle, b.cycle, false);
                } else if cycles.can_turn(a.cycle, b.cycle)
                    && self.change(a.slot, b.slot ^ 1) <= allowance
                {
                    // Whichever cycle turns, the arrival of one now meets that of the other.
                    match cycles.join(a.cycle, b.cycle, true) == b.cycle {
                        true => self.trade(a.slot, b.slot ^ 1),
                        false => self.trade(a.slot ^ 1, b.slot),
                    }
                } else if other == visits.start || !self.rotate(cycles, [a, b], other - 1) {
                    some_are_apart = true;
                }
            }
        }
        some_are_apart
    }

    /// Joins three cycles at once if that adds no U-turn. Where three two-way streets meet, any
    /// trade between just two visits would add one.
    fn rotate(&mut self, cycles: &mut Cycles, [a, b]: [Departure; 2], third: usize) -> bool {
        let c = cycles.departure(third);
        if c.cycle == a.cycle || c.cycle == b.cycle {
            return false;
        }
        let before: i32 = [a, b, c].iter().map(|end| self.turn(end.slot ^ 1, end.slot)).sum();
        let Some([x, y, z]) = [[a, b, c], [a, c, b]]
            .map(|order| order.map(|end| end.slot))
            .into_iter()
            .find(|&[x, y, z]| {
                self.turn(x ^ 1, y) + self.turn(y ^ 1, z) + self.turn(z ^ 1, x) <= before
            })
        else {
            return false;
        };
        self.trade(x, y);
        self.trade(y, z);
        cycles.join(a.cycle, b.cycle, false);
        let joined = cycles.departure(a.slot / 2).cycle;
        cycles.join(joined, c.cycle, false);
        true
    }

    /// Follows the one cycle that is left, from the jump round to the jump. Only the ranking jumps
    /// about in memory, and it does so in the smallest array that will do.
    pub fn walk(&self, cycles: &mut Cycles, passes: &[Pass]) -> Vec<Pass> {
        let place = |end: PassEnd| end.tag as usize / 4;
        let visits = 0..self.ends.len() / 2;
        let slots: Vec<_> = visits.map(|visit| cycles.departure(visit).slot as u32).collect();
        let follows_jump =
            |&visit: &usize| place(self.ends[slots[visit] as usize ^ 1]) == passes.len();
        let mut visit = self.home.clone().find(follows_jump).expect("the jump leads to the start");

        // Each visit's successor gives way to its rank.
        let mut ranks: Vec<_> =
            slots.iter().map(|&slot| self.ends[slot as usize].across / 2).collect();
        for rank in 0..ranks.len() as u32 {
            visit = std::mem::replace(&mut ranks[visit], rank) as usize;
        }
        let mut tour = passes.to_vec();
        for (slot, rank) in slots.into_iter().zip(ranks) {
            let end = self.ends[slot as usize];
            if let Some(pass) = passes.get(place(end)) {
                tour[rank as usize] = if end.tag & IS_HEAD == 0 { *pass } else { pass.turned() };
            }
        }
        tour
    }
}
