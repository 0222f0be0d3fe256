//! Uses no more outings and refills than there is a reason for.

use super::instance::{Instance, Outing};
use crate::model::Monitor;

/// Joins the outings of a valid plan that fit into one at no extra cost, the longest first, as far as
/// there is time.
pub fn pack(instance: &Instance, mut plan: Vec<Outing>, monitor: &Monitor) -> Vec<Outing> {
    let dearest = instance.score(&plan).cost;
    plan.sort_by_cached_key(|outing| -instance.length(outing));
    // Each outing with its length, and the load of its last trip.
    let mut packed: Vec<(Outing, i64, i64)> = Vec::new();
    for outing in plan {
        let length = instance.length(&outing);
        let loads: Vec<_> = instance.loads(&outing).collect();
        let has_room = |host: &&mut (Outing, i64, i64)| {
            host.1 + length <= instance.max_length && host.2 + loads[0] <= instance.capacity
        };
        let hosts = packed.iter_mut().filter(has_room).take_while(|_| monitor.has_time_for(0));
        let mut joined = hosts.filter_map(|host| {
            let both = instance.join(&host.0, &outing);
            let score = instance.score(std::slice::from_ref(&both));
            let apart = host.1 + length + 2 * instance.outing_cost;
            (score.excess == 0 && score.total <= apart.min(dearest)).then_some((host, both))
        });
        let summed = |outing: Outing| {
            let last_trip = outing.iter().rev().map(|&way| instance.way(way));
            let load = last_trip.take_while(|way| way.is_service()).map(|way| way.demand).sum();
            let length = instance.length(&outing);
            (outing, length, load)
        };
        match joined.next() {
            Some((host, both)) => *host = summed(both),
            None => packed.push(summed(outing)),
        }
    }
    packed.iter().map(|outing| without_needless_refills(instance, &outing.0)).collect()
}

/// Drives past each refill where the load lasts for the next trip too. That never costs more.
fn without_needless_refills(instance: &Instance, outing: &[u32]) -> Outing {
    let (work, last_refill) = outing.split_at(outing.len() - usize::from(instance.final_refill));
    let (mut kept, mut load) = (Outing::new(), 0);
    // Each trip with the stop that it starts from.
    for trip in work.chunk_by(|_, &next| instance.way(next).is_service()) {
        let demand: i64 = trip.iter().map(|&way| instance.way(way).demand).sum();
        let is_needless = !kept.is_empty() && load + demand <= instance.capacity;
        load = demand + if is_needless { load } else { 0 };
        kept.extend(&trip[usize::from(is_needless)..]);
    }
    kept.extend(last_refill);
    kept
}
