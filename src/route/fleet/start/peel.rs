//! Peels long outings off one good route over all the work, the farthest first.
//!
//! An outing begins as a *spine*: a trail from its base to the farthest service and home, along the
//! passes of the route wherever they are still free. So it works on its way there, where an outing
//! that is merely cut from the route would travel. It then takes in short cycles of free passes until
//! it is full, beginning at its far end. What is left is balanced, so it still consists of circuits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::strands::Strands;
use super::trail::{Terms, Trails};
use crate::graph::{Arc, Dijkstra, ForwardStar, Groups, NO_PATH, NONE, Then, forward_star};
use crate::model::{Monitor, Network, Pass};
use crate::route::fleet::distances::Distances;
use crate::route::fleet::roads::Roads;
use crate::route::fleet::tuning::PEELING;
use crate::route::tasks::{MAX_COST, TurnTable};

/// A length and a load.
pub type Amounts = [i64; 2];

/// What all peelings of a network share.
pub struct Peeler<'a> {
    network: &'a Network,
    roads: &'a Roads,
    turns: TurnTable,
    streets: Groups<Arc>,
    undirected: ForwardStar,
    /// The mean cost of a move.
    unit: i64,
    monitor: &'a Monitor,
}

impl<'a> Peeler<'a> {
    pub fn new(network: &'a Network, roads: &'a Roads, monitor: &'a Monitor) -> Self {
        let (count, both_ways) = (network.vertex_count(), roads.graph.undirected_streets());
        let moves = both_ways.iter().copied().step_by(2);
        let unit = 1 + moves.clone().map(|arc| arc.cost).sum::<i64>() / moves.len() as i64;
        let streets = Groups::new(count, moves.map(|arc| (arc.tail, arc)));
        let (turns, undirected) =
            (TurnTable::new(&roads.graph), forward_star(count, both_ways.into_iter()));
        Self { network, roads, turns, streets, undirected, unit, monitor }
    }

    /// The services of each outing, and the length of all. Most outings keep the `limits`. The `tour`
    /// is closed, and not empty. `None` if the monitor says stop.
    pub fn peel(
        &self,
        distances: &Distances,
        tour: &[Pass],
        limits: Amounts,
        rng: &mut Rng,
    ) -> Option<(Vec<Vec<Pass>>, i64)> {
        let ban = self.unit.saturating_mul(PEELING.ban).min(MAX_COST / 4);
        let strands =
            Strands::new(self.network, &self.roads.graph, &self.turns, distances, ban, tour);
        let (bases, count) = (&self.roads.base_junctions, self.network.vertex_count());
        let first = [tour[0].from.0];
        let (depths, nearest) = self.measure(if bases.is_empty() { &first } else { bases });
        let mut seeds: Vec<_> = (0..).zip(tour).filter(|(_, pass)| pass.service).collect();
        seeds.sort_by_cached_key(|(_, pass)| {
            Reverse(
                (depths[pass.to.index()] as f64 * (1.0 + PEELING.seed_noise * rng.f64())) as i64,
            )
        });
        let mut between =
            |range: std::ops::Range<f64>| range.start + rng.f64() * (range.end - range.start);
        let mut peeling = Peeling {
            strands,
            trails: Trails::new(&self.streets, self.unit / 2),
            limits,
            outing: 0,
            used: [0; 2],
            outward: between(PEELING.outward),
            thrift: between(PEELING.thrift),
            floods: vec![0; count],
            flood: 0,
        };
        let (mut outings, mut total) = (Vec::new(), 0_i64);
        for (seed, pass) in seeds {
            if !peeling.strands.is_free(seed) {
                continue;
            }
            let from_seed = self.measure(&[pass.to.0]).0;
            let base = nearest[pass.to.index()] as usize;
            let base = self.roads.bases.get(base).map(|&jump| (jump, bases[base]));
            let start = peeling.lay_spine(seed, base, &from_seed, &depths)?;
            peeling.fill(start, &from_seed, &depths);
            outings.push(peeling.strands.services(start));
            total = total.saturating_add(peeling.used[0]);
            peeling.outing += 1;
            self.monitor.charge(std::mem::take(&mut peeling.trails.work) * PEELING.state_work);
            (!self.monitor.should_stop()).then_some(())?;
        }
        Some((outings, total))
    }

    /// For each junction its distance from the nearest of some, whatever the directions, and the
    /// position of that.
    fn measure(&self, sources: &[u32]) -> (Vec<i64>, Vec<u32>) {
        let count = self.network.vertex_count();
        let (mut search, sources) = (Dijkstra::new(count), sources.iter().map(|&at| (at, 0)));
        let work = search.run_with_sources(&self.undirected, sources, NO_PATH, |_| Then::Expand);
        self.monitor.charge(work as u64 * PEELING.scan_work);
        (0..count as u32).map(|v| (search.distance(v).min(MAX_COST), search.reached_by(v))).unzip()
    }
}

/// One peeling, and the outing that it is at.
struct Peeling<'a> {
    strands: Strands<'a>,
    trails: Trails<'a>,
    limits: Amounts,
    outing: u32,
    used: Amounts,
    /// How much an outing prefers to grow away from the base, against staying near its seed.
    outward: f64,
    /// What the length of a spine counts at the least, against what it adds to the plan.
    thrift: f64,
    /// The last flood that has reached each junction, and the last of all.
    floods: Vec<u32>,
    flood: u32,
}

impl Peeling<'_> {
    /// Returns the strand after which the outing begins. Without a `base`, given by its jump and
    /// junction, the spine is a cycle through the seed.
    fn lay_spine(
        &mut self,
        seed: u32,
        base: Option<(Arc, u32)>,
        from_seed: &[i64],
        depths: &[i64],
    ) -> Option<u32> {
        // The farther the seed, the more is the outing's length worth that is left there.
        let round_trip = base.map_or(0, |(_, junction)| 2 * from_seed[junction as usize]);
        let left = (self.limits[0] - round_trip).max(1);
        let mut weight = 1.0 / (self.thrift + round_trip as f64 / left as f64);
        loop {
            let mark = self.strands.mark();
            let terms = |to_go| Terms { weight, to_go: Some(to_go), most_settled: usize::MAX };
            let start = base.map_or(seed, |(jump, junction)| self.strands.add_base(jump, junction));
            self.strands.take(start, self.outing);
            if base.is_some() {
                let trail = self.trails.find(&self.strands, [start, seed], terms(from_seed))?;
                self.follow(start, &trail, false);
            }
            let home = if base.is_some() { depths } else { from_seed };
            let trail = self.trails.find(&self.strands, [seed, start], terms(home))?;
            self.follow(seed, &trail, true);
            self.used = self.amounts(start, start);
            if self.fits() || weight < PEELING.least_weight {
                return Some(start);
            }
            self.strands.undo(mark);
            weight /= 4.0;
        }
    }

    /// Takes in the islands along the spine, and then cycles.
    fn fill(&mut self, start: u32, from_seed: &[i64], depths: &[i64]) {
        let outward = self.outward;
        let entry = |junction: u32| {
            let [near, deep] = [from_seed, depths].map(|all| all[junction as usize]);
            (Reverse(near - (outward * deep as f64) as i64), junction)
        };
        let mut spine = self.junctions(start, start);
        spine.sort_by_key(|&junction| Reverse(entry(junction)));
        for island in self.islands(&spine) {
            self.attempt(|this| this.absorb(island));
        }
        let mut rim: BinaryHeap<_> = spine.into_iter().map(entry).collect();
        while let Some((_, junction)) = rim.pop() {
            let cycle = self.attempt(|this| {
                let cycle = this.add_cycle(junction, false)?;
                this.islands(&cycle).into_iter().try_for_each(|island| this.absorb(island))?;
                Some(cycle)
            });
            rim.extend(cycle.into_iter().flatten().map(entry));
            self.strands.forget();
        }
    }

    /// Those of some junctions at which so few free strands hang together that they are not worth the
    /// way to another outing.
    fn islands(&mut self, junctions: &[u32]) -> Vec<u32> {
        let earlier = self.flood;
        let most = self.limits.map(|limit| (limit as f64 * PEELING.island) as i64);
        let is_island = |&junction: &u32| {
            if self.floods[junction as usize] > earlier {
                return false;
            }
            self.flood += 1;
            self.floods[junction as usize] = self.flood;
            let (mut reached, mut next, mut held) = (vec![junction], 0, [0; 2]);
            while let Some(&here) = reached.get(next) {
                next += 1;
                self.trails.work += 1;
                let exits = self.strands.exits[here as usize].iter().map(|&s| &self.strands[s]);
                for strand in exits.filter(|strand| strand.outing == NONE) {
                    held = [held[0] + strand.arc.cost, held[1] + strand.demand];
                    let there = strand.junctions[1];
                    match std::mem::replace(&mut self.floods[there as usize], self.flood) {
                        flood if flood == self.flood => {}
                        // An earlier flood has not come this far, so it gave up.
                        flood if flood > earlier => return false,
                        _ => reached.push(there),
                    }
                }
                if held[0] > most[0] || held[1] > most[1] || next > PEELING.most_flooded {
                    return false;
                }
            }
            held != [0; 2]
        };
        junctions.iter().copied().filter(is_island).collect()
    }

    /// Takes in all free strands that hang together with a junction of the outing, if they fit. It
    /// pays for turns only where nothing else is left.
    fn absorb(&mut self, junction: u32) -> Option<()> {
        let (mut open, mut dear) = (vec![junction], Vec::new());
        while let Some((junction, is_forced)) =
            open.pop().map(|at| (at, false)).or_else(|| Some((dear.pop()?, true)))
        {
            if self.strands.exits[junction as usize].iter().any(|&s| self.strands.is_free(s)) {
                match self.add_cycle(junction, is_forced) {
                    Some(cycle) => open.extend(cycle),
                    None if is_forced => return None,
                    None => dear.push(junction),
                }
            }
        }
        Some(())
    }

    /// Takes in a short cycle that fits, and returns its junctions. Unless it is forced to, it takes
    /// none that adds much for turns.
    fn add_cycle(&mut self, junction: u32, is_forced: bool) -> Option<Vec<u32>> {
        let strands = &self.strands;
        let exits = |outing| {
            let all = strands.exits[junction as usize].iter().copied();
            all.filter(move |&exit| strands[exit].outing == outing).take(PEELING.most_exits)
        };
        let mut pairs: Vec<_> =
            exits(self.outing).flat_map(|own| exits(NONE).map(move |free| (own, free))).collect();
        pairs.sort_by_key(|&(own, free)| strands.splice_cost(strands[own].before, free));
        let most_settled = if is_forced { usize::MAX } else { PEELING.most_settled };
        let terms = Terms { weight: PEELING.cycle_weight, to_go: None, most_settled };
        pairs.into_iter().find_map(|(last, first)| {
            self.attempt(|this| {
                let start = this.strands[last].before;
                let (old, mut seams) =
                    (this.amounts(start, last), this.strands.splice_cost(start, first));
                this.strands.splice(start, first);
                this.strands.take(first, this.outing);
                let trail = this.trails.find(&this.strands, [first, last], terms)?;
                seams += this.follow(first, &trail, true);
                this.strands.mend(start, this.outing);
                let new = this.amounts(start, last);
                this.used = [0, 1].map(|kind| this.used[kind] + new[kind] - old[kind]);
                let is_cheap = seams as f64 * terms.weight <= (new[0] - old[0]) as f64;
                (this.fits() && (is_cheap || is_forced)).then(|| this.junctions(start, last))
            })
        })
    }

    /// Has the outing go on from a strand along a `trail`, which may close it. Returns by how much
    /// that makes the turns dearer.
    fn follow(&mut self, mut last: u32, trail: &[u32], is_closed: bool) -> i64 {
        let (strands, mut seams, mut spliced) = (&mut self.strands, 0, Vec::new());
        for &next in trail {
            if strands[last].after != next {
                seams += strands.splice_cost(last, next);
                spliced.extend([last, strands.splice(last, next)]);
            }
            strands.take(next, self.outing);
            last = next;
        }
        for strand in spliced {
            let is_loose_end = strand == last && !is_closed;
            strands.mend(strand, if is_loose_end { NONE } else { strands[strand].outing });
        }
        seams
    }

    /// Undoes a change unless it gives something.
    fn attempt<T>(&mut self, change: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (mark, used) = (self.strands.mark(), self.used);
        let outcome = change(self);
        if outcome.is_none() {
            self.strands.undo(mark);
            self.used = used;
        }
        outcome
    }

    fn fits(&self) -> bool {
        self.used[0] <= self.limits[0] && self.used[1] <= self.limits[1]
    }

    /// Those of the strands after `first`, up to and with the `last`, and of the turns into them.
    fn amounts(&self, first: u32, last: u32) -> Amounts {
        self.strands.between(first, last).fold([0; 2], |[length, load], number| {
            let strand = &self.strands[number];
            let cost = self.strands.turn_cost(strand.before, number) + strand.arc.cost;
            [(length + cost).min(MAX_COST), load + strand.demand]
        })
    }

    /// Where those strands begin.
    fn junctions(&self, first: u32, last: u32) -> Vec<u32> {
        self.strands.between(first, last).map(|strand| self.strands[strand].junctions[0]).collect()
    }
}
