//! The cheapest trail along free strands, for an outing that is being peeled off.

use super::strands::Strands;
use crate::graph::{Arc, Dijkstra, Groups, NONE};
use crate::route::tasks::MAX_COST;

/// What a trail may do, and at what price. A strand costs its length.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    /// What it adds to the cost of the plan counts so many times.
    pub weight: f64,
    /// If it may leave the strands, the distance of each junction from its end. It pays twice for
    /// each street, since the strands that it skips need a way back.
    pub to_go: Option<&'a [i64]>,
    /// The search gives up once it has settled so many states.
    pub most_settled: usize,
}

/// The states of the search are the junctions, and then the ends of the strands.
pub struct Trails<'a> {
    /// The moves from each junction, whatever the turn rules.
    streets: &'a Groups<Arc>,
    /// What it is taken to cost to leave the strands.
    seam: i64,
    search: Dijkstra,
    states: usize,
    pub work: u64,
}

impl<'a> Trails<'a> {
    pub fn new(streets: &'a Groups<Arc>, seam: i64) -> Self {
        Self { streets, seam, search: Dijkstra::new(0), states: 0, work: 0 }
    }

    /// The strands after `first`, up to and with the `last`.
    pub fn find(
        &mut self,
        strands: &Strands,
        [first, last]: [u32; 2],
        terms: Terms,
    ) -> Option<Vec<u32>> {
        let offset = self.streets.key_count() as u32;
        let states = offset as usize + strands.all.len();
        if self.states < states {
            (self.search, self.states) = (Dijkstra::new(2 * states), 2 * states);
        }
        let priced = |cost: i64| ((cost.max(0) as f64 * terms.weight) as i64).min(MAX_COST);
        let to_go = |junction: u32| terms.to_go.map_or(0, |to_go| to_go[junction as usize]);
        let (search, seam) = (&mut self.search, self.seam);
        search.start([]);
        // The first strand is no state, as it may be the last too.
        let (mut state, mut key, mut strand) = (NONE, 0, Some(first));
        for _ in 0..terms.most_settled {
            self.work += 1;
            let here = strand.map_or(state, |strand| strands[strand].junctions[1]);
            let mut offer = |next: u32, junction: u32, cost: i64| {
                let rise = (cost + to_go(junction) - to_go(here)).max(0);
                search.offer(next, key + rise.min(MAX_COST - key), state);
            };
            for &next in &strands.exits[here as usize] {
                if next == last || strands.is_free(next) {
                    let splice = strand.map_or(0, |strand| strands.splice_cost(strand, next));
                    let length = strands[next].arc.cost;
                    offer(offset + next, strands[next].junctions[1], length + priced(splice));
                }
            }
            match (terms.to_go, strand) {
                (None, _) => {}
                (Some(_), Some(_)) => offer(here, here, priced(seam)),
                (Some(_), None) => self.streets[here]
                    .iter()
                    .for_each(|arc| offer(arc.head, arc.head, arc.cost + priced(2 * arc.cost))),
            }
            (state, key) = search.pop()?;
            strand = state.checked_sub(offset);
            if strand == Some(last) {
                let back = |&state: &u32| Some(search.reached_by(state)).filter(|&by| by != NONE);
                let states = std::iter::successors(Some(state), back);
                let mut trail: Vec<_> = states.filter_map(|s| s.checked_sub(offset)).collect();
                trail.reverse();
                return Some(trail);
            }
        }
        None
    }
}
