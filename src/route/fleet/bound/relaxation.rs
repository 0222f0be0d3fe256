//! The linear relaxation of a plan, in exact numbers.
//!
//! Its variables count the passes of all outings together. Each edge has its *deadheading* z, the
//! passes that serve nothing. A base and a refill are edges too, which lead to a *ground* vertex and
//! count the ends of outings and of loads there.
//!
//! Beside the [cuts](super::cut), three commodities flow over the passes:
//!
//! - **Vehicles.** Each vertex is left as often as it is entered.
//! - **Load.** Each load that serves something in a set crosses its boundary twice, so with half a
//!   capacity for each pass, all demand can flow to the ground.
//! - **Length.** An outing that first enters a set after a cost of a, and last leaves it with b to
//!   go, spends at most L − a − b on the edges that touch it. So with L/2 less its approach for each
//!   pass, the cost of all passes, deadheading included, can flow to the ground.
//!
//! By the max-flow min-cut theorem, these last two stand for the unrounded capacity and length rows
//! of all sets at once. The first is the flow of Gouveia, Mourão and Pinto (2010), without direction.

use std::ops::Add;

use super::streets::{Street, Streets};
use super::tally::{Limits, Tally, nearer, shares};
use crate::graph::Groups;
use crate::model::Fleet;

/// The unit of each commodity: a vehicle, half a capacity, or half the length limit.
pub const ONE: i64 = 1 << 30;
/// Costs are scaled so that they add up to this.
const TOTAL_COST: i128 = 1 << 44;
/// Less room than this is raised to it, which keeps the LP well scaled.
const LEAST_ROOM: i64 = ONE / 256;

pub const VEHICLES: usize = 0;
pub const LENGTH: usize = 1;
pub const LOAD: usize = 2;
pub const COMMODITIES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Street,
    Base,
    Refill,
}

/// How an edge carries one commodity. Its flow from the first end to the second is `room` · g, for
/// a variable with |g| ≤ z + `spare`.
#[derive(Clone, Copy, Default)]
pub struct Channel {
    pub room: i64,
    /// What the services can carry, in passes.
    pub spare: i64,
    /// What each unit of z adds to the supply of each end.
    pub yields: [i64; 2],
}

impl Channel {
    fn new(room: i64, spare: i64, yields: i64) -> Self {
        let room = room.max(LEAST_ROOM);
        Self { room, spare: shares(spare.max(0) * ONE, room), yields: [yields; 2] }
    }
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub ends: [u32; 2],
    pub kind: Kind,
    /// A pass costs `cost + tilt` forwards, and `cost - tilt` backwards.
    pub cost: i64,
    pub tilt: i64,
    pub channels: [Channel; COMMODITIES],
    pub tally: Tally,
}

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    /// What must flow away from it, without any deadheading.
    pub supplies: [i64; COMMODITIES],
    /// The tally of the set that is just this vertex.
    pub tally: Tally,
    /// The least that an outing spends before it gets to an edge here, and after it leaves one.
    pub approach: [i64; 2],
}

pub struct Relaxation {
    /// The last is the ground.
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// The edges at each vertex, each with its other end.
    pub incident: Groups<(u32, u32)>,
    pub limits: Limits,
    /// Whether a load ends only at a refill.
    pub final_refill: bool,
    pub vehicles: Option<i64>,
    /// The tally of all vertices. Its work is the least that a plan costs without any deadheading.
    pub total: Tally,
    /// The scaled cost where all variables are zero.
    pub constant: i128,
    /// So many of the network's units are scaled to [`TOTAL_COST`].
    scale: i128,
}

impl Relaxation {
    pub fn new(streets: &Streets, fleet: &Fleet, limits: Limits) -> Self {
        let Streets { junctions, streets, .. } = streets;
        let fees = [fleet.outing_cost, fleet.refill_cost].map(|fee| fee.units());
        let inner = streets.iter().map(|street| Tally { crossing: 0, moats: 0, ..street.tally });
        let total = junctions.iter().map(|j| j.tally).chain(inner).fold(Tally::NONE, Tally::add);
        let travel = streets.iter().map(|street| street.cost + street.reverse_cost.unwrap_or(0));
        let mut this = Self {
            vertices: Vec::new(),
            edges: Vec::new(),
            incident: Groups::default(),
            limits,
            final_refill: fleet.final_refill,
            vehicles: fleet.vehicles.map(|most| most.min(total.tasks as usize) as i64),
            total,
            constant: 0,
            scale: (1 + total.work + travel.chain(fees).sum::<i64>()).into(),
        };
        for junction in junctions {
            let Tally { demand, work, .. } = junction.tally;
            let supplies = [0, this.length(2 * work), this.load(2 * demand)];
            this.vertices.push(Vertex {
                supplies,
                tally: junction.tally,
                approach: junction.approach,
            });
            this.constant += i128::from(this.scaled(work));
        }
        let is_directed = streets.iter().any(|street| street.reverse_cost != Some(street.cost));
        streets.iter().for_each(|street| this.add_street(street, is_directed));
        for (vertex, junction) in (0..).zip(junctions) {
            let stops = [(Kind::Base, junction.is_base), (Kind::Refill, junction.is_refill)];
            for ((kind, _), fee) in stops.into_iter().zip(fees).filter(|((_, is_here), _)| *is_here)
            {
                this.add_stop([vertex, junctions.len() as u32], kind, fee);
            }
        }
        this.vertices.push(Vertex::default());
        let ends = (0..)
            .zip(&this.edges)
            .flat_map(|(id, &Edge { ends: [u, v], .. })| [(u, (id, v)), (v, (id, u))]);
        this.incident = Groups::new(this.vertices.len(), ends);
        this
    }

    pub fn ground(&self) -> u32 {
        self.vertices.len() as u32 - 1
    }

    /// The least whole cost that is scaled to at least `scaled`.
    pub fn unscaled(&self, scaled: i128) -> i64 {
        let cost = scaled.max(0).saturating_mul(self.scale) as u128;
        cost.div_ceil(TOTAL_COST as u128).min(1 << 62) as i64
    }

    /// The same without rounding, to measure progress by.
    pub fn in_units(&self, scaled: i128) -> f64 {
        scaled as f64 * self.scale as f64 / TOTAL_COST as f64
    }

    /// Rounds down.
    pub fn scaled(&self, cost: i64) -> i64 {
        (i128::from(cost) * TOTAL_COST).div_euclid(self.scale) as i64
    }

    /// A cost as a share of the length limit.
    fn length(&self, cost: i64) -> i64 {
        share(cost, self.limits.length)
    }

    /// A demand as a share of the capacity.
    fn load(&self, demand: i64) -> i64 {
        share(demand, self.limits.capacity)
    }

    /// What a street uses arises in its middle, so half of it is the supply of each end, and takes
    /// up as much room on its way there.
    fn add_street(&mut self, street: &Street, is_directed: bool) {
        let Street { ends, tally, approach, .. } = *street;
        let costs = [street.cost, street.reverse_cost.unwrap_or(street.cost)];
        let [forth, back] = costs.map(|cost| self.scaled(cost) / 2);
        let (cost, tilt) = (forth + back, forth - back);
        self.constant += i128::from(tally.tasks * cost + self.scaled(street.premium));

        let mut channels = [Channel::default(); COMMODITIES];
        let mut supplies = [[0, self.length(tally.work), self.load(tally.demand)]; 2];
        if street.reverse_cost.is_none() {
            channels[VEHICLES].yields = [-ONE, ONE];
            (supplies[0][VEHICLES], supplies[1][VEHICLES]) =
                (-ONE * tally.tasks, ONE * tally.tasks);
        } else if is_directed {
            channels[VEHICLES] = Channel::new(ONE, ONE * (tally.tasks % 2), 0);
        }
        if self.limits.length.is_some() {
            let room = ONE - self.length(2 * approach[0].min(approach[1])).min(ONE);
            let used =
                if forth.min(back) > 0 { self.length(street.least_cost()).min(ONE) } else { 0 };
            let spare = tally.tasks * room - supplies[0][LENGTH];
            channels[LENGTH] = Channel::new(room - used, spare, used);
        }
        if self.limits.capacity.is_some() {
            channels[LOAD] = Channel::new(ONE, tally.tasks * ONE - supplies[0][LOAD], 0);
        }
        for (end, supplies) in ends.into_iter().zip(supplies) {
            let vertex = &mut self.vertices[end as usize];
            vertex.supplies.iter_mut().zip(supplies).for_each(|(sum, more)| *sum += more);
            vertex.tally = vertex.tally + tally;
            vertex.approach = nearer(vertex.approach, approach);
        }
        self.edges.push(Edge { ends, kind: Kind::Street, cost, tilt, channels, tally });
    }

    /// An outing or a refill makes two passes of its edge, which share its `fee`.
    fn add_stop(&mut self, ends: [u32; 2], kind: Kind, fee: i64) {
        let open = |is_open: bool| Channel { room: ONE * i64::from(is_open), ..Channel::default() };
        let channels = [
            open(false),
            open(self.limits.length.is_some() && kind == Kind::Base),
            open(self.limits.capacity.is_some() && self.ends_loads(kind)),
        ];
        let (cost, tally) = (self.scaled(fee) / 2, Tally::default());
        self.edges.push(Edge { ends, kind, cost, tilt: 0, channels, tally });
    }

    /// Whether loads leave a set by an edge of this kind. With a final refill none ends at a base,
    /// and as vehicles enter a set as often as they leave it, the passes still count each load twice.
    pub fn ends_loads(&self, kind: Kind) -> bool {
        kind != Kind::Base || !self.final_refill
    }
}

/// Rounds down, and so only ever understates what is used.
fn share(part: i64, whole: Option<i64>) -> i64 {
    const MOST: i128 = 1 << 50;
    whole.map_or(0, |whole| {
        (i128::from(part) * i128::from(ONE) / i128::from(whole.max(1))).min(MOST) as i64
    })
}
