//! The figures of an outing, which all formats show and against which a saved answer is checked.

use std::iter::repeat_n;

use serde::Serialize;

use crate::model::{Cost, Decimal, Load, Network, Pass, Route};

/// One outing, or the whole of a single route, in the input's units. In JSON it is an entry of
/// `outings`.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Outing<'a> {
    /// Counted from 1.
    #[serde(skip)]
    pub number: usize,
    /// There is at least one.
    #[serde(skip)]
    pub passes: &'a [Pass],
    pub first_step: usize,
    pub steps: usize,
    pub base: &'a str,
    /// The cost of the passes alone.
    pub distance: Decimal,
    /// With penalties and refills, as the length limit counts it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Decimal>,
    /// All the demand that it serves, on however many loads.
    pub load: Decimal,
    pub refills: usize,
}

impl<'a> Outing<'a> {
    pub fn all(network: &'a Network, route: &'a Route) -> Vec<Self> {
        let starts = std::iter::once(0).chain(route.breaks.iter().copied());
        let outing = |(place, (first_step, passes)): (usize, (usize, &'a [Pass]))| Self {
            number: place + 1,
            passes,
            first_step,
            steps: passes.len(),
            base: network.name(passes[0].from),
            distance: network.scale().decimal(distance(network, passes)),
            cost: route.outing_costs.get(place).map(|&cost| network.scale().decimal(cost)),
            load: load(network, passes),
            refills: refills(passes),
        };
        starts.zip(route.outings()).enumerate().map(outing).collect()
    }

    /// The passes, each with its position in the tour.
    pub fn steps(&self) -> impl Iterator<Item = (usize, &'a Pass)> + use<'a> {
        (self.first_step..).zip(self.passes)
    }
}

/// One outing of a plan as a route of its own, to be handed to its driver.
#[derive(Debug)]
pub struct Excerpt {
    pub route: Route,
    /// Which outing it is, from 1, and of how many.
    pub number: usize,
    pub count: usize,
}

impl Excerpt {
    /// The outing at this `place` in the `plan`, from 0. It keeps the plan's status, cost and bound.
    pub fn new(plan: &Route, place: usize) -> Self {
        let route = Route {
            tour: plan.outings().nth(place).unwrap_or_default().to_vec(),
            outing_costs: plan.outing_costs.get(place).copied().into_iter().collect(),
            ..Route::concluding(plan.conclusion())
        };
        Self { route, number: place + 1, count: plan.outings().count() }
    }
}

/// The cost of some passes, without penalties and refills.
pub fn distance<'p>(network: &Network, passes: impl IntoIterator<Item = &'p Pass>) -> Cost {
    passes.into_iter().map(|pass| network.pass_cost(pass.heading(), pass.service)).sum()
}

/// The demand that some passes serve.
pub fn load(network: &Network, passes: &[Pass]) -> Decimal {
    let served = passes.iter().filter(|pass| pass.service);
    let units = served.fold(0, |sum, pass| network.demand(pass.link).units().saturating_add(sum));
    network.load_scale().decimal_of_load(Load::new(units))
}

fn refills(passes: &[Pass]) -> usize {
    passes.iter().filter(|pass| pass.refill).count()
}

/// What all outings cost together, with the charges for each refill and each outing.
pub fn total_cost(network: &Network, route: &Route, [refill, outing]: [Cost; 2]) -> Decimal {
    let charges = repeat_n(refill, refills(&route.tour)).chain(route.outings().map(|_| outing));
    let parts = charges.chain([distance(network, &route.tour), route.penalty]);
    let units = parts.map(Cost::units).fold(0, i64::saturating_add);
    network.scale().decimal(Cost::new(units))
}
