//! The network as the bound sees it: without turn rules, loops or dead ends.
//!
//! A dead end that holds no base or refill is entered as often as its work takes outings or loads,
//! and nothing is gained by entering it more often. So it is settled here, and its work and travel
//! are left with the vertex that it hangs on.

use super::tally::{Limits, Tally};
use crate::graph::{Arc, Dijkstra, Groups, NO_PATH, Then, forward_star};
use crate::model::{Bases, Fleet, Heading, LinkId, Network, Request};

/// The travel in dead ends is counted up to this.
const MAX_SETTLED: i64 = 1 << 60;

/// A link between two different vertices.
#[derive(Clone, Copy)]
pub struct Street {
    pub ends: [u32; 2],
    /// What a pass costs forwards and, unless the street is one-way, backwards.
    pub cost: i64,
    pub reverse_cost: Option<i64>,
    /// Its own services.
    pub tally: Tally,
    /// The least by which those cost more than the same passes would as travel.
    pub premium: i64,
    /// The least that an outing spends before it gets to the street, and after it leaves.
    pub approach: [i64; 2],
}

impl Street {
    fn new(network: &Network, id: LinkId, both_sides: bool) -> Self {
        let link = &network.links()[id.index()];
        let tasks = i64::from(link.is_required()) + i64::from(link.needs_both_sides(both_sides));
        let premiums = [false, link.reverse_cost.is_some()].map(|reversed| {
            let heading = Heading::new(id, reversed);
            (network.pass_cost(heading, tasks > 0) - network.cost(heading)).units()
        });
        let work = if tasks > 0 { network.least_service(id, both_sides).units() } else { 0 };
        let demand = tasks * network.demand(id).units();
        Self {
            ends: [link.from.0, link.to.0],
            cost: link.cost.units(),
            reverse_cost: link.reverse_cost.map(|cost| cost.units()),
            tally: Tally { tasks, demand, work, crossing: tasks, moats: 0 },
            premium: if tasks == 2 {
                premiums[0] + premiums[1]
            } else {
                premiums[0].min(premiums[1])
            },
            approach: [0; 2],
        }
    }

    /// The cost of travel in the cheaper direction.
    pub fn least_cost(&self) -> i64 {
        self.cost.min(self.reverse_cost.unwrap_or(i64::MAX))
    }
}

/// A vertex that is left.
#[derive(Clone, Copy, Default)]
pub struct Junction {
    /// The loops and dead ends on it. Their work includes their travel.
    pub tally: Tally,
    /// The distance from the nearest base, and that to the nearest.
    pub approach: [i64; 2],
    pub is_base: bool,
    pub is_refill: bool,
}

pub struct Streets {
    pub junctions: Vec<Junction>,
    pub streets: Vec<Street>,
    /// No plan's longest outing is shorter: it goes out to one service and home.
    pub longest_trip: i64,
}

impl Streets {
    pub fn new(network: &Network, request: &Request, fleet: &Fleet, limits: &Limits) -> Self {
        let is_base = fleet.bases == Bases::Anywhere;
        let mut junctions =
            vec![Junction { is_base, ..Junction::default() }; network.vertex_count()];
        fleet.named_bases(request).iter().for_each(|base| junctions[base.index()].is_base = true);
        fleet.refills.iter().for_each(|refill| junctions[refill.index()].is_refill = true);
        let ids = (0..network.links().len()).map(LinkId::new);
        let streets = ids.map(|id| Street::new(network, id, request.both_sides)).collect();
        let mut this = Self { junctions, streets, longest_trip: 0 };
        this.measure_approaches(network);
        this.streets.retain(|street| {
            let [from, to] = street.ends;
            let own = &mut this.junctions[from as usize].tally;
            if from == to {
                *own = *own + Tally { crossing: 0, ..street.tally };
            }
            from != to && street.approach.iter().all(|&distance| distance < NO_PATH)
        });
        this.settle_dead_ends(limits);
        this.drop_unused_junctions();
        this
    }

    /// An outing may serve its way to a place, which can be cheaper than travel.
    fn measure_approaches(&mut self, network: &Network) {
        let arc = |heading: Heading| {
            let [tail, head] = network.ends(heading).map(|end| end.0);
            let is_required = network.links()[heading.link.index()].is_required();
            let cost = network.cost(heading).min(network.pass_cost(heading, is_required));
            Arc { tail, head, cost: cost.units() }
        };
        let count = self.junctions.len();
        let bases: Vec<_> =
            (0..count as u32).filter(|&v| self.junctions[v as usize].is_base).collect();
        let out = forward_star(count, network.headings().map(arc));
        let home = forward_star(count, network.headings().map(|heading| arc(heading).reversed()));
        let mut search = Dijkstra::new(count);
        for (side, star) in [out, home].iter().enumerate() {
            search.run(star, bases.iter().copied(), NO_PATH, |_| Then::Expand);
            for (vertex, junction) in (0..).zip(&mut self.junctions) {
                junction.approach[side] = search.distance(vertex).min(NO_PATH);
            }
        }
        for (id, street) in (0..).map(LinkId).zip(&mut self.streets) {
            let ways = [false, street.reverse_cost.is_some()].map(|reversed| {
                let heading = Heading::new(id, reversed);
                let [from, to] =
                    network.ends(heading).map(|end| self.junctions[end.index()].approach);
                [from[0], network.pass_cost(heading, true).units(), to[1]]
            });
            street.approach = [0, 2].map(|leg| ways[0][leg].min(ways[1][leg]));
            let [forth, back] = ways.map(|legs| legs.iter().sum::<i64>());
            let trips = [0, forth.min(back), forth.max(back)];
            self.longest_trip = self.longest_trip.max(trips[street.tally.tasks as usize]);
        }
    }

    fn settle_dead_ends(&mut self, limits: &Limits) {
        let Self { junctions, streets, .. } = self;
        let ends = (0..).zip(&*streets).flat_map(|(id, street)| street.ends.map(|end| (end, id)));
        let incident: Groups<usize> = Groups::new(junctions.len(), ends);
        let mut degrees: Vec<_> = (0..junctions.len() as u32).map(|v| incident[v].len()).collect();
        let round_trip = |street: &Street| street.cost + street.reverse_cost.unwrap_or(0);
        let most_visits = MAX_SETTLED / streets.iter().map(round_trip).sum::<i64>().max(1);
        let mut is_settled = vec![false; streets.len()];
        for mut leaf in 0..junctions.len() {
            while degrees[leaf] == 1 && !junctions[leaf].is_base && !junctions[leaf].is_refill {
                let mut unsettled = incident[leaf as u32].iter().filter(|&&id| !is_settled[id]);
                let id = *unsettled.next().expect("a leaf has a street");
                let (street, Junction { tally, approach, .. }) = (&streets[id], junctions[leaf]);
                // The street itself is a part of the approach.
                let tally = tally + Tally { work: 0, crossing: 0, ..street.tally };
                let outings = limits.outings(&tally, approach[0] + approach[1]);
                let visits = outings.max(limits.loads(&tally)).min(most_visits);
                let work = tally.work + visits * round_trip(street) + street.premium;
                let stem = (street.ends[0] ^ street.ends[1]) as usize ^ leaf;
                junctions[stem].tally = junctions[stem].tally + Tally { work, ..tally };
                junctions[leaf].tally = Tally::default();
                (is_settled[id], degrees[leaf], degrees[stem]) = (true, 0, degrees[stem] - 1);
                leaf = stem;
            }
        }
        let mut is_settled = is_settled.into_iter();
        streets.retain(|_| is_settled.next() == Some(false));
    }

    fn drop_unused_junctions(&mut self) {
        let mut is_used: Vec<_> = self.junctions.iter().map(|j| j.tally.tasks > 0).collect();
        self.streets
            .iter()
            .flat_map(|street| street.ends)
            .for_each(|end| is_used[end as usize] = true);
        let (mut numbers, mut count) = (Vec::new(), 0);
        self.junctions.retain(|_| {
            let is_used = is_used[numbers.len()];
            numbers.push(count);
            count += u32::from(is_used);
            is_used
        });
        for street in &mut self.streets {
            street.ends = street.ends.map(|end| numbers[end as usize]);
        }
    }
}
