//! Solves the relaxation approximately, by the primal-dual hybrid gradient method (PDHG).
//!
//! An edge's deadheading and flows are one block of variables. Its step is projected onto the cone
//! |g| ≤ z + spare, so that the room on an edge takes no rows.

use std::array::from_fn;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::certificate::Duals;
use super::cut::Cut;
use super::relaxation::{COMMODITIES, Kind, LENGTH, LOAD, ONE, Relaxation, VEHICLES};
use super::tuning::{PDHG, WORK};
use crate::graph::Groups;
use crate::lp::Halpern;
use crate::model::Monitor;
use crate::solve::Meter;

/// A value for each commodity, and then one for the deadheading. That fills a vector register.
type Lanes = [f32; COMMODITIES + 1];
const Z: usize = COMMODITIES;

#[derive(Clone, Copy, Default)]
struct Block {
    ends: [u32; 2],
    values: Lanes,
    anchors: Lanes,
    costs: Lanes,
    rooms: Lanes,
    spares: Lanes,
    yields: [Lanes; 2],
    step_size: f32,
    /// The multiplier of the limit on vehicles counts so often.
    rented: f32,
}

/// The rows of one vertex: for each commodity, no less flows away than arises.
#[derive(Clone, Copy, Default)]
struct Node {
    prices: Lanes,
    anchors: Lanes,
    supplies: Lanes,
    /// What arises from the deadheading and does not flow away, at the reflected primal values.
    excess: Lanes,
    step_sizes: Lanes,
}

#[derive(Clone, Copy, Default)]
struct Multiplier {
    value: f32,
    anchor: f32,
    need: f32,
    step_size: f32,
}

impl Multiplier {
    #[inline]
    fn step(&mut self, activity: f32, halpern: Halpern) {
        let step = (self.value + self.step_size * (self.need - activity)).max(0.0);
        self.value = halpern.of(step, self.value, self.anchor);
    }
}

/// A cut that is in the LP.
struct Row {
    cut: Cut,
    multiplier: f32,
    /// For how many rounds it has had no multiplier.
    idle: usize,
}

pub struct Pdhg<'a> {
    relaxation: &'a Relaxation,
    rows: Vec<Row>,
    blocks: Vec<Block>,
    nodes: Vec<Node>,
    rent: Multiplier,
    /// How far the passes move, against the prices.
    weight: f32,
    /// The scaled cost that counts as 1 here: the mean of the streets.
    unit: f32,
}

impl<'a> Pdhg<'a> {
    pub fn new(relaxation: &'a Relaxation) -> Self {
        let Relaxation { vertices, edges, vehicles, .. } = relaxation;
        let streets = edges.iter().filter(|edge| edge.kind == Kind::Street);
        let priced =
            if streets.clone().any(|edge| edge.cost > 0) { streets.count() } else { edges.len() };
        let unit =
            edges[..priced].iter().map(|edge| edge.cost).sum::<i64>().max(1) as f32 / priced as f32;
        let lanes = |amounts: [i64; COMMODITIES]| {
            from_fn(|k| amounts.get(k).map_or(0.0, |&a| a as f32 / ONE as f32))
        };
        let blocks = edges.iter().map(|edge| Block {
            ends: edge.ends,
            costs: [edge.tilt, 0, 0, edge.cost].map(|cost| cost as f32 / unit),
            rooms: lanes(edge.channels.map(|channel| channel.room)),
            spares: lanes(edge.channels.map(|channel| channel.spare)),
            yields: [0, 1].map(|side| lanes(edge.channels.map(|channel| channel.yields[side]))),
            rented: f32::from(edge.kind == Kind::Base && vehicles.is_some()),
            ..Block::default()
        });
        let nodes = vertices
            .iter()
            .map(|vertex| Node { supplies: lanes(vertex.supplies), ..Node::default() });
        let rent =
            Multiplier { need: -2.0 * vehicles.unwrap_or(0) as f32, ..Multiplier::default() };
        Self {
            relaxation,
            rows: Vec::new(),
            blocks: blocks.collect(),
            nodes: nodes.collect(),
            rent,
            unit,
            weight: PDHG.first_weight,
        }
    }

    /// The deadheading of each edge.
    pub fn deadheading(&self) -> Vec<f32> {
        self.blocks.iter().map(|block| block.values[Z]).collect()
    }

    /// What it costs to bring load and length from each vertex to the ground, in [`unit`](Self::unit)s.
    pub fn heights(&self) -> Vec<f32> {
        self.nodes.iter().map(|node| node.prices[LENGTH] + node.prices[LOAD]).collect()
    }

    pub fn duals(&self) -> Duals {
        let scaled = |dual: f32| (f64::from(dual) * f64::from(self.unit)) as i64;
        Duals {
            prices: from_fn(|k| self.nodes.iter().map(|node| scaled(node.prices[k])).collect()),
            multipliers: self.rows.iter().map(|row| scaled(row.multiplier)).collect(),
            rent: scaled(self.rent.value),
        }
    }

    /// In the order of the multipliers of the [`duals`](Self::duals).
    pub fn cuts(&self) -> impl Iterator<Item = &Cut> {
        self.rows.iter().map(|row| &row.cut)
    }

    /// Those that have a multiplier.
    pub fn tight_cuts(&self) -> impl Iterator<Item = &Cut> {
        self.rows.iter().filter(|row| row.multiplier > 0.0).map(|row| &row.cut)
    }

    /// Of cuts with the same edges, the strongest stays.
    pub fn add_cuts(&mut self, cuts: Vec<Cut>) {
        let key = |cut: &Cut| FxBuildHasher.hash_one(&cut.edges);
        let mut places: FxHashMap<_, _> = self.cuts().map(key).zip(0..).collect();
        for cut in cuts.into_iter().filter(|cut| !cut.edges.is_empty()) {
            let place = *places.entry(key(&cut)).or_insert(self.rows.len());
            match self.rows.get_mut(place) {
                Some(row) if row.cut.need < cut.need => row.cut = cut,
                Some(_) => {}
                None => self.rows.push(Row { cut, multiplier: 0.0, idle: 0 }),
            }
        }
    }

    pub fn drop_idle_cuts(&mut self) {
        self.rows.retain_mut(|Row { cut, multiplier, idle }| {
            let activity = cut.edges.iter().map(|&edge| self.blocks[edge as usize].values[Z]);
            let is_idle = *multiplier == 0.0 && activity.sum::<f32>() >= cut.need as f32;
            *idle = if is_idle { *idle + 1 } else { 0 };
            *idle < PDHG.idle_rounds
        });
    }

    /// Takes the iterations of one round.
    pub fn run(&mut self, monitor: &Monitor) {
        let entries = (0..)
            .zip(&self.rows)
            .flat_map(|(id, row)| row.cut.edges.iter().map(move |&edge| (edge, id)));
        let rows_at: Groups<u32> = Groups::new(self.blocks.len(), entries);
        let counts = [self.blocks.len(), self.nodes.len(), self.rows.len(), rows_at.items().len()];
        let work: u64 =
            WORK.pdhg.into_iter().zip(counts).map(|(rate, count)| rate * count as u64).sum();
        let (meter, mut total) = (Meter::new(monitor), 0);
        let mut multipliers = self.precondition(&rows_at);
        let mut activities = vec![0.0; multipliers.len()];
        for index in (0..PDHG.restarts).flat_map(|_| 0..PDHG.iterations) {
            if index == 0 {
                self.blocks.iter_mut().for_each(|block| block.anchors = block.values);
                self.nodes.iter_mut().for_each(|node| node.anchors = node.prices);
                multipliers.iter_mut().chain([&mut self.rent]).for_each(|y| y.anchor = y.value);
            }
            let halpern = Halpern::new(index, index + 1 == PDHG.iterations);
            let rented = self.step_primal(&rows_at, &multipliers, &mut activities, halpern);
            self.rent.step(-rented, halpern);
            self.step_prices(halpern);
            for (multiplier, activity) in multipliers.iter_mut().zip(&mut activities) {
                multiplier.step(std::mem::take(activity), halpern);
            }
            total += work;
            if meter.should_stop_at(total) {
                break;
            }
        }
        meter.settle(total);
        self.adapt_weight(&multipliers);
        self.rows.iter_mut().zip(multipliers).for_each(|(row, y)| row.multiplier = y.value);
    }

    /// Pock and Chambolle's step sizes, with a weight for each edge: where there are many passes,
    /// their number changes by much.
    fn precondition(&mut self, rows_at: &Groups<u32>) -> Vec<Multiplier> {
        let multiplier = |row: &Row| Multiplier {
            value: row.multiplier,
            need: row.cut.need as f32,
            ..Multiplier::default()
        };
        let mut multipliers: Vec<_> = self.rows.iter().map(multiplier).collect();
        self.nodes.iter_mut().for_each(|node| node.step_sizes = Lanes::default());
        self.rent.step_size = 0.0;
        for (id, block) in (0..).zip(&mut self.blocks) {
            let weight = self.weight * (1.0 + block.values[Z].max(0.0));
            for (end, yields) in block.ends.into_iter().zip(block.yields) {
                let sums = &mut self.nodes[end as usize].step_sizes;
                *sums = from_fn(|k| sums[k] + weight * (block.rooms[k] + yields[k].abs()));
            }
            rows_at[id]
                .iter()
                .for_each(|&row| multipliers[row as usize].step_size += weight / PDHG.cut_share);
            self.rent.step_size += weight * block.rented;
            let yields: f32 = block.yields.as_flattened().iter().map(|y| y.abs()).sum();
            let entries = yields + block.rented + PDHG.cut_share * rows_at[id].len() as f32;
            block.step_size = weight / entries.max(2.0);
        }
        let invert = |sum: &mut f32| *sum = if *sum > 0.0 { sum.recip() } else { 0.0 };
        self.nodes[self.relaxation.ground() as usize].step_sizes = Lanes::default();
        self.nodes.iter_mut().flat_map(|node| &mut node.step_sizes).for_each(invert);
        multipliers.iter_mut().chain([&mut self.rent]).for_each(|y| invert(&mut y.step_size));
        multipliers
    }

    /// Evens out how far the two sides move between restarts, as in Applegate et al. (2021).
    fn adapt_weight(&mut self, multipliers: &[Multiplier]) {
        let moved = |value: f32, anchor: f32, size: f32| {
            (value - anchor).powi(2) / size.max(f32::MIN_POSITIVE)
        };
        let lanes = || 0..=Z;
        let primal = self
            .blocks
            .iter()
            .flat_map(|x| lanes().map(|k| moved(x.values[k], x.anchors[k], x.step_size)));
        let prices = self.nodes.iter().flat_map(|y| {
            lanes()
                .filter(|&k| y.step_sizes[k] > 0.0)
                .map(|k| moved(y.prices[k], y.anchors[k], y.step_sizes[k]))
        });
        let dual = prices.chain(multipliers.iter().map(|y| moved(y.value, y.anchor, y.step_size)));
        let ratio = (primal.sum::<f32>() / dual.sum::<f32>()).sqrt();
        if ratio.is_normal() {
            let weight = self.weight * ratio.clamp(0.1, 10.0).powf(PDHG.smoothing);
            self.weight = weight.clamp(PDHG.weights.start, PDHG.weights.end);
        }
    }

    /// Adds the reflected step to the activities of the rows, and returns that of the rent.
    fn step_primal(
        &mut self,
        rows_at: &Groups<u32>,
        multipliers: &[Multiplier],
        activities: &mut [f32],
        halpern: Halpern,
    ) -> f32 {
        let mut outings = 0.0;
        for (id, block) in (0..).zip(&mut self.blocks) {
            let (rows, [u, v]) = (&rows_at[id], block.ends.map(|end| end as usize));
            let (from, to) = (self.nodes[u].prices, self.nodes[v].prices);
            let credits: Lanes =
                from_fn(|k| block.yields[0][k] * from[k] + block.yields[1][k] * to[k]);
            let paid: f32 = rows.iter().map(|&row| multipliers[row as usize].value).sum();
            let mut gains: Lanes = from_fn(|k| block.rooms[k] * (from[k] - to[k]));
            gains[Z] =
                paid - (credits[0] + credits[1] + credits[2]) - block.rented * self.rent.value;
            let step = from_fn(|k| block.values[k] + block.step_size * (gains[k] - block.costs[k]));
            let step = project(step, block.spares);
            let reflected: Lanes = from_fn(|k| 2.0 * step[k] - block.values[k]);
            block.values = from_fn(|k| halpern.of(step[k], block.values[k], block.anchors[k]));

            let z = reflected[Z];
            for (end, yields, sign) in [(u, block.yields[0], -1.0), (v, block.yields[1], 1.0)] {
                let excess = &mut self.nodes[end].excess;
                *excess =
                    from_fn(|k| excess[k] + yields[k] * z + sign * block.rooms[k] * reflected[k]);
            }
            if z != 0.0 {
                rows.iter().for_each(|&row| activities[row as usize] += z);
                outings += block.rented * z;
            }
        }
        outings
    }

    fn step_prices(&mut self, halpern: Halpern) {
        let least: Lanes = from_fn(|k| if k == VEHICLES { f32::MIN } else { 0.0 });
        for node in &mut self.nodes {
            let excess = std::mem::take(&mut node.excess);
            node.prices = from_fn(|k| {
                let step = node.prices[k] + node.step_sizes[k] * (node.supplies[k] + excess[k]);
                halpern.of(larger(step, least[k]), node.prices[k], node.anchors[k])
            });
        }
    }
}

/// The nearest point with z ≥ 0 and |g| ≤ z + spare. There, z is the mean of its own value and of
/// those that the flows ask for which ask for more.
#[inline]
fn project(point: Lanes, spares: Lanes) -> Lanes {
    let [a, b, c, _]: Lanes = from_fn(|k| point[k].abs() - spares[k]);
    let (first, two) = (larger(larger(a, b), c), larger(larger(a + b, a + c), b + c));
    let means = [
        point[Z],
        (point[Z] + first) * 0.5,
        (point[Z] + two) * (1.0 / 3.0),
        (point[Z] + a + b + c) * 0.25,
    ];
    let z = means.into_iter().fold(0.0, larger);
    let mut nearest: Lanes =
        from_fn(|k| -larger(-larger(point[k], -z - spares[k]), -z - spares[k]));
    nearest[Z] = z;
    nearest
}

/// Unlike `f32::max`, this is one instruction.
#[inline]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
