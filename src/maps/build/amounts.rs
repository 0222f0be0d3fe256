//! What it takes to serve each link: its share of its feature's demand and service cost.

use rustc_hash::FxHashMap;

use super::links::Piece;
use crate::formats::attributes::Amounts;
use crate::maps::linework::Linework;
use crate::model::{Cost, Decimal, LinkId, Load, Network, Result, Scale, Tally};

/// Loads count in centimetres where they are kilometres, as lengths do.
const KILOMETRES: Scale = Scale::new(5);
/// A share has up to so many more decimals than the demand that it is of.
const SHARE_DECIMALS: i32 = 3;

/// Gives each required link its demand, which is its length unless a property has one, and any
/// service cost that a property has.
pub fn set(network: &mut Network, linework: &Linework, pieces: &[Piece]) -> Result<()> {
    let is_due = |network: &Network, link: LinkId| network.links()[link.index()].is_required();
    let cost_scale = network.scale();
    for (link, units) in shares(linework, pieces, cost_scale, |amounts| amounts.service_cost) {
        if is_due(network, link) {
            network.set_service_cost(link, Cost::new(units));
        }
    }
    let (scale, demands) = match linework.has_own_demands {
        true => own_demands(linework, pieces)?,
        false => lengths(linework, pieces, cost_scale),
    };
    network.set_load_scale(scale);
    for (link, units) in demands {
        if is_due(network, link) {
            network.set_demand(link, Load::new(units));
        }
    }
    Ok(())
}

/// Some links, each with an amount in the units of a scale.
type Portions = Vec<(LinkId, i64)>;

fn own_demands(linework: &Linework, pieces: &[Piece]) -> Result<(Scale, Portions)> {
    let mut tally = Tally::default();
    for demand in linework.lines.iter().filter_map(|line| line.amounts.as_ref()?.demand) {
        tally.add(demand)?;
        tally.add(Decimal::new(1, -(demand.decimals() as i32) - SHARE_DECIMALS))?;
    }
    Ok((tally.scale(), shares(linework, pieces, tally.scale(), |amounts| amounts.demand)))
}

/// In kilometres, or in the layer's own units if those are unknown.
fn lengths(linework: &Linework, pieces: &[Piece], cost_scale: Scale) -> (Scale, Portions) {
    let (scale, unit) = match linework.crs.is_plain() {
        true => (cost_scale.finer(KILOMETRES), 1.0),
        false => (KILOMETRES, 1000.0),
    };
    let units = |piece: &Piece| scale.nearest(piece.length / unit).units();
    (scale, (0..).map(LinkId).zip(pieces.iter().map(units)).collect())
}

/// Shares an amount of each feature among its pieces by their lengths, so that they add up to it.
fn shares(
    linework: &Linework,
    pieces: &[Piece],
    scale: Scale,
    amount: fn(&Amounts) -> Option<Decimal>,
) -> Portions {
    let weight = |length: f64| length.max(f64::MIN_POSITIVE);
    // For each feature, its whole length and that of the pieces so far.
    let mut lengths = FxHashMap::<u32, [f64; 2]>::default();
    for line in linework.lines.iter().filter(|line| line.amounts.is_some()) {
        lengths.entry(line.feature).or_default()[0] += weight(linework.length(&line.nodes));
    }
    let share = |(link, piece): (LinkId, &Piece)| {
        let line = piece.line(linework);
        let units = scale.cost(amount(line.amounts.as_ref()?)?).units() as f64;
        let [whole, done] = lengths.get_mut(&line.feature)?;
        let up_to = |length: f64| (units * (length / *whole).min(1.0)).round() as i64;
        let before = up_to(*done);
        *done += weight(linework.length(&Vec::from_iter(piece.nodes(linework, false))));
        Some((link, up_to(*done) - before))
    };
    (0..).map(LinkId).zip(pieces).filter_map(share).collect()
}
