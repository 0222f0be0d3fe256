//! From approximate duals to a true bound, in integers.
//!
//! For any prices on the commodities and any multipliers on the cuts, a plan costs at least the
//! value of the duals plus each edge's reduced cost times its deadheading. So the duals are lowered
//! until no reduced cost is negative. The deadheading holds a T-join of the vertices where an odd
//! number of services end, so the cheapest one under the reduced costs is added. Its moats are the
//! best multipliers for all odd cuts at once.

use super::cut::{Cut, Family};
use super::parity::MAX_JOIN;
use super::relaxation::{COMMODITIES, Edge, Kind, LENGTH, ONE, Relaxation, VEHICLES};
use super::tuning::WORK;
use crate::graph::t_join::t_join;
use crate::graph::{Arc, Dijkstra, Then, forward_star};
use crate::model::Monitor;
use crate::solve::metered_t_join;

/// Larger duals are cut down to this, which leaves room for all sums.
const MAX_DUAL: i64 = 1 << 52;

/// Any numbers will do, in scaled costs.
pub struct Duals {
    /// For each commodity, its price at each vertex.
    pub prices: [Vec<i64>; COMMODITIES],
    /// One for each cut.
    pub multipliers: Vec<i64>,
    /// The multiplier of the limit on vehicles, for each end of an outing.
    pub rent: i64,
}

/// A bound on the scaled cost of a plan.
pub fn certify<'c>(
    relaxation: &Relaxation,
    cuts: impl Iterator<Item = &'c Cut>,
    duals: Duals,
    monitor: &Monitor,
) -> i128 {
    let Duals { mut prices, multipliers, rent } = duals;
    let lowest = prices[VEHICLES].iter().copied().min().unwrap_or(0);
    prices[VEHICLES].iter_mut().for_each(|price| *price = price.saturating_sub(lowest));
    for prices in &mut prices {
        prices.iter_mut().for_each(|price| *price = (*price).clamp(0, MAX_DUAL));
        prices[relaxation.ground() as usize] = 0;
    }
    let reduced = relaxation.edges.iter().map(|edge| edge.cost).collect();
    let mut ledger = Ledger { relaxation, value: relaxation.constant, reduced };
    ledger.charge_rent(rent.clamp(0, MAX_DUAL));

    // The length that a pass uses adds to its cost, and the other duals may count on that. So this
    // credit is given first, and what the repair takes back from it is made up for at the end.
    let credits: Vec<_> =
        relaxation.edges.iter().map(|e| credit(e, LENGTH, &prices[LENGTH])).collect();
    ledger.reduced.iter_mut().zip(&credits).for_each(|(reduced, credit)| *reduced += credit);
    for (commodity, prices) in prices.iter_mut().enumerate() {
        ledger.repair(commodity, prices);
        ledger.price(commodity, prices);
    }
    let overdrafts = relaxation.edges.iter().zip(credits).map(|(edge, given)| {
        let excess = i128::from(given - credit(edge, LENGTH, &prices[LENGTH])) * i128::from(ONE);
        (excess as u128).div_ceil((edge.cost - edge.tilt.abs()).max(1) as u128) as i128
    });
    let overdraft = overdrafts.max().unwrap_or(0);

    ledger.add_cuts(cuts.zip(multipliers).filter(|&(_, multiplier)| multiplier > 0).collect());
    monitor.charge(WORK.repair_edge * relaxation.edges.len() as u64);
    ledger.add_t_join(monitor);
    // The value holds where deadheading is dearer by the overdraft, and the rest costs the same.
    let work = i128::from(relaxation.scaled(relaxation.total.work));
    work + (ledger.value - work).max(0) * i128::from(ONE) / (i128::from(ONE) + overdraft)
}

/// Invariant: a plan costs at least `value`, plus `reduced` for each unit of deadheading.
struct Ledger<'a> {
    relaxation: &'a Relaxation,
    value: i128,
    reduced: Vec<i64>,
}

impl Ledger<'_> {
    fn charge_rent(&mut self, rent: i64) {
        let Some(vehicles) = self.relaxation.vehicles else { return };
        self.value -= 2 * i128::from(vehicles) * i128::from(rent);
        let edges = self.relaxation.edges.iter().zip(&mut self.reduced);
        edges.filter(|(edge, _)| edge.kind == Kind::Base).for_each(|(_, reduced)| *reduced += rent);
    }

    /// Lowers the prices as little as can be, until they fall along no edge by more than it can pay.
    fn repair(&self, commodity: usize, prices: &mut [i64]) {
        let mut arcs = Vec::new();
        for (edge, &reduced) in self.relaxation.edges.iter().zip(&self.reduced) {
            let (channel, [head, tail]) = (edge.channels[commodity], edge.ends);
            let tilt = tilt(edge, commodity);
            if channel.room > 0 {
                let [cost, back] = [reduced + tilt, reduced - tilt].map(|left| {
                    let fall = i128::from(left) * i128::from(ONE) / i128::from(channel.room);
                    fall.min(MAX_DUAL.into()) as i64
                });
                arcs.extend([Arc { tail, head, cost }, Arc { tail: head, head: tail, cost: back }]);
            } else if channel.yields[0] < 0 {
                arcs.push(Arc { tail, head, cost: reduced });
            }
        }
        let star = forward_star(prices.len(), arcs.iter().copied());
        let sources: Vec<_> = (0..).zip(prices.iter().copied()).collect();
        Dijkstra::new(prices.len()).run_with_sources(&star, sources, i64::MAX, |label| {
            prices[label.vertex as usize] = label.distance;
            Then::Expand
        });
    }

    /// Takes in the rows of a commodity. Each flow is as large as can be, in its cheaper direction.
    fn price(&mut self, commodity: usize, prices: &[i64]) {
        let Relaxation { vertices, edges, .. } = self.relaxation;
        for (vertex, &price) in vertices.iter().zip(prices) {
            self.value += times(vertex.supplies[commodity], price);
        }
        for (edge, reduced) in edges.iter().zip(&mut self.reduced) {
            let (channel, [u, v]) =
                (edge.channels[commodity], edge.ends.map(|end| prices[end as usize]));
            let gain = i128::from(channel.room) * i128::from(u - v)
                - i128::from(tilt(edge, commodity)) * i128::from(ONE);
            let gain = gain.unsigned_abs().div_ceil(ONE as u128) as i64;
            self.value += times(channel.spare, -gain);
            *reduced -= gain;
            if commodity != LENGTH {
                *reduced += credit(edge, commodity, prices);
            }
        }
    }

    /// Each multiplier shrinks by as much as the most overpaid of its edges asks for, and then takes
    /// what that leaves. The odd cuts only hold their place for the T-join.
    fn add_cuts(&mut self, mut cuts: Vec<(&Cut, i64)>) {
        let mut paid = vec![0_i128; self.reduced.len()];
        for (cut, multiplier) in &mut cuts {
            *multiplier = MAX_DUAL.min(*multiplier);
            cut.edges.iter().for_each(|&edge| paid[edge as usize] += i128::from(*multiplier));
        }
        let kept = |(&reduced, paid): (&i64, i128)| match i128::from(reduced) {
            reduced if reduced < paid => (reduced * i128::from(ONE) / paid) as i64,
            _ => ONE,
        };
        let kept: Vec<_> = self.reduced.iter().zip(paid).map(kept).collect();
        for (cut, multiplier) in &mut cuts {
            *multiplier = times(least(cut, &kept), *multiplier) as i64;
            self.pay(cut, *multiplier);
        }
        cuts.sort_by_key(|(cut, _)| -cut.need);
        for (cut, multiplier) in cuts {
            if cut.family == Family::Odd {
                self.pay(cut, -multiplier);
            } else {
                self.pay(cut, least(cut, &self.reduced));
            }
        }
    }

    fn pay(&mut self, cut: &Cut, multiplier: i64) {
        self.value += i128::from(cut.need) * i128::from(multiplier);
        cut.edges.iter().for_each(|&edge| self.reduced[edge as usize] -= multiplier);
    }

    fn add_t_join(&mut self, monitor: &Monitor) {
        let Relaxation { vertices, edges, .. } = self.relaxation;
        assert!(self.reduced.iter().all(|&reduced| reduced >= 0), "the duals are repaired");
        let most = MAX_JOIN / (1 + edges.len() as i64);
        let streets = edges.iter().zip(&self.reduced).filter(|(edge, _)| edge.kind == Kind::Street);
        let arc = |(&Edge { ends: [tail, head], .. }, &cost): (_, &i64)| Arc {
            tail,
            head,
            cost: cost.min(most),
        };
        let streets: Vec<_> = streets.map(arc).collect();
        let odd: Vec<_> = vertices.iter().map(|vertex| vertex.tally.crossing % 2 == 1).collect();
        let join =
            metered_t_join(monitor, streets.len(), |stop| t_join(odd.len(), &streets, &odd, stop));
        self.value += join.map_or(0, |join| i128::from(join.lower_bound));
    }
}

/// What the yields of a pass are worth.
fn credit(edge: &Edge, commodity: usize, prices: &[i64]) -> i64 {
    let worth = |side: usize| {
        times(edge.channels[commodity].yields[side], prices[edge.ends[side] as usize])
    };
    (worth(0) + worth(1)) as i64
}

/// What a unit of flow costs from the first end to the second.
fn tilt(edge: &Edge, commodity: usize) -> i64 {
    if commodity == VEHICLES { edge.tilt } else { 0 }
}

/// An `amount` at a `price`, rounded down.
fn times(amount: i64, price: i64) -> i128 {
    (i128::from(amount) * i128::from(price)) >> ONE.ilog2()
}

/// The least value on the edges of a cut.
fn least(cut: &Cut, values: &[i64]) -> i64 {
    cut.edges.iter().map(|&edge| values[edge as usize]).min().unwrap_or(0)
}
