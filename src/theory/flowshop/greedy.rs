//! An order and a bound in linear time, for a search that is stopped before it has its own.

use super::FlowShop;
use super::tuning::TUNING;

/// Appends, again and again, the job that leaves the machines idle for the least time. In a large
/// shop each step chooses among only some of the jobs.
pub fn least_idle_order(shop: &FlowShop) -> Vec<usize> {
    let (jobs, machines) = (shop.job_count(), shop.machine_count());
    let window = (TUNING.greedy_work / (jobs * machines).max(1)).max(1);
    let offsets: Vec<i128> = (0..jobs)
        .map(|job| shop.arrivals(job)[..machines].iter().map(|&t| i128::from(t)).sum())
        .collect();
    let mut order: Vec<_> = (0..jobs).collect();
    for place in 0..jobs {
        // The sum of the job's starts on all machines, which is the idle time plus a constant.
        let idle = |job: usize| {
            let delay = order[..place].last().map_or(0, |&last| shop.delay(last, job).units());
            i128::from(delay) * machines as i128 + offsets[job]
        };
        let best = (place..jobs).take(window).min_by_key(|&other| idle(order[other]));
        order.swap(place, best.unwrap_or(place));
    }
    order
}

/// Taillard's bound: a machine has to wait for some job to reach it, do all its work, and let some
/// job finish.
pub fn machine_bound(shop: &FlowShop) -> i64 {
    let machines = shop.machine_count();
    // For each machine: the least head, the load, and the least tail.
    let mut parts = vec![[i64::MAX, 0, i64::MAX]; machines];
    for times in (0..shop.job_count()).map(|job| shop.arrivals(job)) {
        for ([head, load, tail], on) in parts.iter_mut().zip(times.windows(2)) {
            *head = on[0].min(*head);
            *load += on[1] - on[0];
            *tail = (times[machines] - on[1]).min(*tail);
        }
    }
    parts.iter().map(|part| part.iter().sum()).max().unwrap_or(0)
}
