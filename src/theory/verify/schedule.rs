//! Replays a schedule machine by machine.

use crate::model::{Cost, Error, Result};
use crate::theory::flowshop::FlowShop;

/// When the last job ends, if each job runs once and finds every machine free.
pub fn makespan(shop: &FlowShop, order: &[usize], starts: &[Cost]) -> Result<Cost> {
    let mut jobs = order.to_vec();
    jobs.sort_unstable();
    if !jobs.into_iter().eq(0..shop.job_count()) || starts.len() != order.len() {
        return Err(Error::Invalid("the order does not start each job once".into()));
    }
    let mut free = vec![Cost::ZERO; shop.machine_count()];
    for (&job, &start) in order.iter().zip(starts) {
        for (machine, (free, on)) in free.iter_mut().zip(shop.operations(job)).enumerate() {
            if start + on.start < std::mem::replace(free, start + on.end) {
                return Err(Error::Invalid(format!("job {job} finds machine {machine} busy")));
            }
        }
    }
    Ok(free.pop().unwrap_or_default())
}
