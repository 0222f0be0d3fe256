//! The outings of a route on a map: their names, colours, times, loads and refills.

use super::facts::MapReport;
use crate::formats::route::{Outing, load};
use crate::model::{Decimal, Pass};

/// As red, green and blue. These stay clear of the orange of repeats and the red of what is left out,
/// and show on light and dark land.
pub const COLOURS: [u32; 12] = [
    0x2f6fdb, 0x139a43, 0xa23fd6, 0x00b3c7, 0x8a5a2b, 0xe668c3, 0x9aa80f, 0x0b7268, 0x9b8cf2,
    0x7fb8f0, 0x8c2f6b, 0x62cf8e,
];

/// A stop to unload or refill.
#[derive(Clone, Copy)]
pub struct Refill {
    /// The number of its outing, and its own within that; both from 1.
    pub outing: usize,
    pub number: usize,
    /// The position in the tour of the pass that ends there.
    pub step: usize,
    /// What was served since the base or the refill before.
    pub load: Decimal,
    pub point: [f64; 2],
}

impl Refill {
    pub fn name(&self) -> String {
        format!("Refill {} of outing {}", self.number, self.outing)
    }
}

impl MapReport<'_> {
    /// What a track or a line is called.
    pub(super) fn name(&self, outing: &Outing) -> String {
        match self.terms.has_outings() {
            true => format!("{} {}", self.title(), outing.number),
            false => self.title().into(),
        }
    }

    /// What a cue sheet is called.
    pub(super) fn heading(&self, outing: &Outing) -> String {
        format!("Outing {} of {}", outing.number, self.plain.outing_count())
    }

    /// How long an outing takes with its turns and refills, if the map has times.
    pub(super) fn seconds(&self, outing: &Outing) -> Option<f64> {
        let of_single_route = || Some(self.map.network().scale().decimal(self.route.cost?));
        let cost = outing.cost.or_else(of_single_route);
        cost.filter(|_| self.map.is_in_seconds()).map(Decimal::to_f64)
    }

    /// The same for all outings, one after another.
    pub(super) fn total_seconds(&self) -> Option<f64> {
        let outings = self.plain.outings();
        outings.iter().filter_map(|outing| self.seconds(outing)).reduce(|all, one| all + one)
    }

    /// The time, distance, load and refills of an outing, as far as it has any. No text of the input
    /// is among them.
    pub(super) fn figures(&self, outing: &Outing) -> Vec<String> {
        let has_own_costs = !self.map.is_in_metres() && !self.map.is_in_seconds();
        let figures = [
            self.seconds(outing).map(show_time),
            Some(self.show(self.length(outing.passes))),
            outing.cost.filter(|_| has_own_costs).map(|cost| format!("cost {cost}")),
            self.plain.has_loads().then(|| format!("load {}", self.show_load(outing.load))),
            match outing.refills {
                0 => None,
                1 => Some("1 refill".into()),
                count => Some(format!("{count} refills")),
            },
        ];
        figures.into_iter().flatten().collect()
    }

    pub(super) fn describe(&self, refill: &Refill) -> String {
        format!("after a load of {}", self.show_load(refill.load))
    }

    fn show_load(&self, load: Decimal) -> String {
        match self.map.file().has_measured_demands && !self.map.linework.crs.is_plain() {
            true => format!("{:.2} km", load.to_f64()),
            false => load.to_string(),
        }
    }

    /// A cost, in the units that it has on this map.
    pub(super) fn show_cost(&self, cost: Decimal) -> String {
        match (self.map.is_in_seconds(), self.map.is_in_metres()) {
            (true, _) => show_time(cost.to_f64()),
            (_, true) => self.show(cost.to_f64()),
            _ => cost.to_string(),
        }
    }

    /// The refills of all outings, in order.
    pub(super) fn refills(&self) -> Vec<Refill> {
        let mut refills = Vec::new();
        for outing in self.plain.outings() {
            let mut end = outing.first_step;
            let trips = outing.passes.split_inclusive(|pass| pass.refill);
            for (number, trip) in (1..=outing.refills).zip(trips) {
                end += trip.len();
                let point = self.map.shape(trip[trip.len() - 1].heading().opposite())[0];
                let load = load(self.map.network(), trip);
                refills.push(Refill { outing: outing.number, number, step: end - 1, load, point });
            }
        }
        refills
    }

    /// Some passes in a row as one line.
    pub(super) fn line(&self, passes: &[Pass]) -> Vec<[f64; 2]> {
        let mut points: Vec<_> =
            passes.iter().flat_map(|pass| self.map.shape(pass.heading())).collect();
        points.dedup();
        points
    }
}

/// A time for a person.
pub fn show_time(seconds: f64) -> String {
    match (seconds / 60.0).round() as u64 {
        _ if seconds < 59.5 => format!("{seconds:.0} s"),
        minutes @ ..60 => format!("{minutes} min"),
        minutes => format!("{} h {:02} min", minutes / 60, minutes % 60),
    }
}
