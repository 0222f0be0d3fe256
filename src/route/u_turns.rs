//! Among the Euler tours of the same passes, one that seldom turns back.
//!
//! A tour pairs each arrival at a vertex with a departure: a visit. First the visits of each vertex
//! trade departures until they make no needless U-turn, which may break the tour into cycles. Then
//! the cycles are spliced together again, wherever that is free before anywhere that it costs a
//! U-turn. A cycle whose passes cost the same both ways may be turned round to fit.
//!
//! This is a heuristic, since a tour with the fewest U-turns is not known to be easy to find. Each
//! visit looks at a bounded number of others, so the time is all but linear.

use std::ops::Range;

use crate::graph::NONE;
use crate::model::{Network, Pass};

/// How many other visits of its vertex a visit may trade with.
const WINDOW: usize = 8;
/// Tells the street of a two-way link from that of a one-way link.
const TWO_WAY: u32 = 1 << 31;

/// Reorders a route without changing its ends, its cost or the links that it passes.
pub fn reorder(network: &Network, both_sides: bool, passes: Vec<Pass>) -> Vec<Pass> {
    if !passes.windows(2).any(|pair| pair[0].from == pair[1].to) {
        return passes;
    }
    let mut tour = Tour::new(network, both_sides, &passes);
    tour.vertices().for_each(|visits| tour.untangle(visits));
    let mut cycles = tour.find_cycles();
    let mut junctions: Vec<_> = tour.vertices().filter(|visits| visits.len() > 1).collect();
    for allowance in [0, 1, 2] {
        junctions.retain(|visits| cycles.count > 1 && tour.splice(&mut cycles, visits, allowance));
    }
    tour.walk(&mut cycles, &passes)
}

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
struct Tour {
    ends: Vec<PassEnd>,
    /// Where the visits of each vertex stop.
    limits: std::rc::Rc<[u32]>,
    /// The visits of the start.
    home: Range<usize>,
}

impl Tour {
    fn new(network: &Network, both_sides: bool, passes: &[Pass]) -> Self {
        let (start, end) = (passes[0].from, passes[passes.len() - 1].to);
        let mut next = vec![0_u32; network.vertex_count() + 1];
        next[start.index() + 1] = 1;
        passes.iter().for_each(|pass| next[pass.to.index() + 1] += 1);
        (1..next.len()).for_each(|vertex| next[vertex] += next[vertex - 1]);
        let home = next[start.index()] as usize..next[start.index() + 1] as usize;
        let mut visit = |vertex: crate::model::VertexId| {
            next[vertex.index()] += 1;
            2 * (next[vertex.index()] - 1)
        };

        let mut ends = vec![PassEnd::default(); 2 * (passes.len() + 1)];
        let mut lay = |tail: u32, head: u32, [back, ahead]: [u32; 2], tag| {
            ends[tail as usize] = PassEnd { across: head, street: ahead, tag };
            ends[head as usize] = PassEnd { across: tail, street: back, tag: tag | IS_HEAD };
        };
        let tag = |place: usize, is_rigid: bool| 4 * place as u32 + IS_RIGID * u32::from(is_rigid);
        let first = visit(start);
        let mut here = first;
        for (place, pass) in passes.iter().enumerate() {
            let (link, there) = (&network.links()[pass.link.index()], visit(pass.to));
            let streets = match link.reverse_cost {
                _ if pass.from == pass.to => [NONE, NONE - 1],
                Some(_) => [TWO_WAY | pass.link.0; 2],
                None => [pass.from.0, pass.to.0],
            };
            lay(here + 1, there, streets, tag(place, !link.is_symmetric(both_sides)));
            here = there;
        }
        lay(here + 1, first, [NONE - 2, NONE - 3], tag(passes.len(), start != end));
        Self { ends, limits: next.into(), home }
    }

    fn vertices(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let limits = self.limits.clone();
        (0..limits.len() - 1).map(move |vertex| {
            vertex.checked_sub(1).map_or(0, |before| limits[before] as usize)
                ..limits[vertex] as usize
        })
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
    fn untangle(&mut self, visits: Range<usize>) {
        for visit in visits.clone() {
            let departure = 2 * visit + 1;
            if self.turn(departure - 1, departure) == 1 {
                let others = (visit + 1..visits.end).chain(visits.start..visit).take(WINDOW);
                let mut departures = others.map(|other| 2 * other + 1);
                if let Some(other) = departures.find(|&other| self.change(departure, other) < 0) {
                    self.trade(departure, other);
                }
            }
        }
    }

    fn find_cycles(&self) -> Cycles {
        let of_visit = vec![NONE; self.ends.len() / 2];
        let mut cycles = Cycles { of_visit, nodes: Vec::new(), count: 0 };
        for first in 0..cycles.of_visit.len() {
            let (mut visit, mut tags) = (first, 0);
            if cycles.of_visit[first] == NONE {
                let cycle = cycles.nodes.len() as u32;
                while cycles.of_visit[visit] == NONE {
                    cycles.of_visit[visit] = cycle;
                    let departure = self.ends[2 * visit + 1];
                    (visit, tags) = (departure.across as usize / 2, tags | departure.tag);
                }
                let is_rigid = tags & IS_RIGID != 0;
                cycles.nodes.push(Node { parent: cycle, is_turned: false, is_rigid, rank: 0 });
            }
        }
        cycles.count = cycles.nodes.len();
        cycles
    }

    /// Joins cycles that meet at one vertex, where that adds at most `allowance` U-turns. Tells
    /// whether some are still apart.
    fn splice(&mut self, cycles: &mut Cycles, visits: &Range<usize>, allowance: i32) -> bool {
        let mut some_are_apart = false;
        for visit in visits.start + 1..visits.end {
            for other in (visits.start..visit).rev().take(WINDOW) {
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

    /// Follows the one cycle that is left, from the jump round to the jump.
    fn walk(&self, cycles: &mut Cycles, passes: &[Pass]) -> Vec<Pass> {
        let place = |end: PassEnd| end.tag as usize / 4;
        let mut departures = self.home.clone().map(|visit| cycles.departure(visit).slot);
        let first = departures.find(|slot| place(self.ends[slot ^ 1]) == passes.len());
        let mut slot = first.expect("the jump arrives at the start");
        let next_pass = |_| {
            let end = self.ends[slot];
            slot = end.across as usize ^ 1;
            if end.tag & IS_HEAD == 0 { passes[place(end)] } else { passes[place(end)].turned() }
        };
        (0..passes.len()).map(next_pass).collect()
    }
}

/// Disjoint sets of cycles, which also know whether each cycle has been turned round.
struct Cycles {
    of_visit: Vec<u32>,
    nodes: Vec<Node>,
    count: usize,
}

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// Whether the cycle now runs against its parent.
    is_turned: bool,
    is_rigid: bool,
    rank: u8,
}

/// Where a visit is left, now that its cycle may have been turned.
#[derive(Clone, Copy)]
struct Departure {
    slot: usize,
    cycle: u32,
}

impl Cycles {
    fn departure(&mut self, visit: usize) -> Departure {
        let (mut cycle, mut is_turned) = (self.of_visit[visit], false);
        loop {
            let node = self.nodes[cycle as usize];
            if node.parent == cycle {
                return Departure { slot: 2 * visit + usize::from(!is_turned), cycle };
            }
            let parent = self.nodes[node.parent as usize];
            let shortcut = &mut self.nodes[cycle as usize];
            (shortcut.parent, shortcut.is_turned) =
                (parent.parent, node.is_turned != parent.is_turned);
            (cycle, is_turned) = (shortcut.parent, is_turned != shortcut.is_turned);
        }
    }

    fn can_turn(&self, a: u32, b: u32) -> bool {
        !(self.nodes[a as usize].is_rigid && self.nodes[b as usize].is_rigid)
    }

    /// Puts one set under the other, turned round if asked, and returns that one.
    fn join(&mut self, a: u32, b: u32, turn: bool) -> u32 {
        let standing = |cycle: u32| {
            let node = self.nodes[cycle as usize];
            (turn && node.is_rigid, node.rank)
        };
        let (root, child) = if standing(a) >= standing(b) { (a, b) } else { (b, a) };
        let below = self.nodes[child as usize];
        self.nodes[child as usize] = Node { parent: root, is_turned: turn, ..below };
        let above = &mut self.nodes[root as usize];
        above.is_rigid |= below.is_rigid;
        above.rank = above.rank.max(below.rank.saturating_add(1));
        self.count -= 1;
        child
    }
}
