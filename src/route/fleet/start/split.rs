//! Cuts orders of services into outings.

use crate::route::fleet::instance::{Instance, Outing};
use crate::route::tasks::MAX_COST;

/// Outings that follow the `orders`, one or more for each. They keep the limits, unless that would
/// take too many vehicles. `None` if no one vehicle can get from the work of one to that of another.
pub fn split(instance: &Instance, orders: &[Vec<u32>]) -> Option<Vec<Outing>> {
    let within = |limit| -> Vec<_> {
        orders.iter().flat_map(|order| follow(instance, order, limit)).collect()
    };
    let mut plan = within(instance.max_length.min(MAX_COST - 1));
    if instance.balance && plan.len() <= instance.vehicles {
        // Bisection finds about the least length for which the vehicles suffice.
        let (mut low, mut high) = (0, instance.score(&plan).cost);
        while high - low > 1 + high / 256 {
            let middle = low.midpoint(high);
            match within(middle) {
                shorter if shorter.len() <= instance.vehicles => (plan, high) = (shorter, middle),
                _ => low = middle,
            }
        }
    }
    while plan.len() > instance.vehicles {
        join_two(instance, &mut plan)?;
    }
    Some(plan)
}

/// Each outing goes on as long as it can get home within the `limit`, and refills when it must.
fn follow(instance: &Instance, order: &[u32], limit: i64) -> Vec<Outing> {
    let (mut plan, mut rest) = (Vec::new(), order);
    while let [first, others @ ..] = rest {
        let (alone, mut outing) = instance.lone_outing(*first..first + 1);
        if alone > limit {
            let ways = instance.tasks[instance.way(*first).task as usize].clone();
            outing = instance.lone_outing(ways).1;
        }
        outing.truncate(2);
        let (base, mut last) = (outing[0], outing[1]);
        let mut length = instance.gap(base, last) + instance.way(last).cost;
        let mut load = instance.way(last).demand;
        rest = others;
        while let [next, others @ ..] = rest {
            let way = instance.way(*next);
            let (gap, refill) = match load + way.demand <= instance.capacity {
                true => (instance.gap(last, *next), None),
                false => instance.by_refill(last, *next),
            };
            length += gap + way.cost;
            if length + instance.homeward(*next, base).0 > limit {
                break;
            }
            load = way.demand + if refill.is_some() { 0 } else { load };
            outing.extend(refill.into_iter().chain([*next]));
            (last, rest) = (*next, others);
        }
        outing.extend(instance.homeward(last, base).1);
        plan.push(outing);
    }
    plan
}

/// Appends the shortest outing that can be to the shortest one that can take it.
fn join_two(instance: &Instance, plan: &mut Vec<Outing>) -> Option<()> {
    plan.sort_by_cached_key(|outing| instance.length(outing));
    let mut pairs = (1..plan.len()).flat_map(|host| (0..host).map(move |guest| (host, guest)));
    let (host, guest, joined) = pairs.find_map(|(host, guest)| {
        let joined = instance.join(&plan[host], &plan[guest]);
        (instance.length(&joined) < MAX_COST).then_some((host, guest, joined))
    })?;
    plan[host] = joined;
    plan.swap_remove(guest);
    Some(())
}
