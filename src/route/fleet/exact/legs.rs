//! Where the outings of the recursion begin and end, and what their legs cost.

use crate::route::fleet::instance::Instance;

/// For each service and each before it, the cost of both ways to get to its head: directly, and by a
/// refill.
pub type Steps = Vec<Vec<[i64; 2]>>;

pub fn steps(instance: &Instance) -> Steps {
    let services = 0..instance.refills.start;
    let step = |from, to| {
        let refilled = instance.by_refill(from, to).0;
        [instance.gap(from, to), refilled].map(|gap| gap + instance.way(to).cost)
    };
    services.clone().map(|to| services.clone().map(|from| step(from, to)).collect()).collect()
}

/// The bases and refills from which outings are searched.
pub fn anchors(instance: &Instance) -> impl Iterator<Item = u32> {
    let (shared, own) = match instance.bases.is_empty() {
        true => (instance.refills.clone(), instance.bases.end..instance.ways.len() as u32),
        false => (instance.bases.clone(), 0..0),
    };
    shared.chain(own.filter(|_| !instance.final_refill))
}

/// The service whose own base an anchor is, if any.
pub fn own_service(instance: &Instance, anchor: u32) -> Option<u32> {
    anchor.checked_sub(instance.bases.end)
}

/// What it costs to close a ring after its last service, and the refill on the way if one is due.
pub fn home(instance: &Instance, last: u32, anchor: u32) -> (i64, Option<u32>) {
    match instance.refills.contains(&anchor) {
        true => (instance.gap(last, anchor) + instance.way(anchor).cost, None),
        false => instance.homeward(last, anchor),
    }
}

/// That cost after each service.
pub fn homes(instance: &Instance, anchor: u32) -> Vec<i64> {
    (0..instance.refills.start).map(|last| home(instance, last, anchor).0).collect()
}
