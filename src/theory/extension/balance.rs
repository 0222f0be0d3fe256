//! The minimum-cost flow that balances a directed graph.

use super::tuning::TUNING;
use crate::graph::Flow;
use crate::model::{Cost, Error, Monitor, Result};
use crate::theory::poll::{Stoppable, Stopped};

/// Routes the balances, and tells whether that is possible.
pub fn route(flow: &mut Flow, balances: &[i64], monitor: &Monitor) -> Result<bool, Stopped> {
    (0..).zip(balances).for_each(|(vertex, &balance)| flow.supply(vertex, balance));
    let mut stopped = false;
    let routed = flow.route_unless(|| {
        stopped = monitor.should_stop();
        stopped
    });
    if stopped { Err(Stopped) } else { Ok(routed) }
}

/// The same, and raises the bound to the cost of the flow, or to infinity if there is none.
pub fn bound_by_flow(flow: &mut Flow, balances: &[i64], monitor: &Monitor) -> Stoppable<bool> {
    let routed = route(flow, balances, monitor)?;
    if routed && flow.cost() > i128::from(8 * Cost::LIMIT.units()) {
        return Err(Error::Overflow.into());
    }
    monitor.raise_bound(if routed { flow.cost() as i64 } else { i64::MAX });
    Ok(routed)
}

/// Each arc of a flow, once for each unit that it carries.
pub fn copies(
    loads: impl Iterator<Item = (u32, u32)> + Clone,
) -> Result<impl Iterator<Item = u32>> {
    let count: u64 = loads.clone().map(|(_, amount)| u64::from(amount)).sum();
    if count > TUNING.most_copies {
        return Err(Error::Unsupported(format!(
            "the extension has {count} arcs, too many to hold in memory"
        )));
    }
    Ok(loads.flat_map(|(arc, amount)| std::iter::repeat_n(arc, amount as usize)))
}
