//! A lower bound on the cost of outings.

use crate::model::{Fleet, Monitor, Network, Request, Result};

/// Raises the monitor's bound on the cost of a plan, until it stalls or is told to stop. Some outing
/// must be able to serve each required link.
pub fn prove(network: &Network, request: &Request, fleet: &Fleet, monitor: &Monitor) -> Result<()> {
    let services = network.required_links().map(|id| network.least_service(id, request.both_sides));
    if let Some(service) = services.reduce(|sum, cost| sum + cost) {
        let sharing = fleet.vehicles.filter(|_| fleet.balance).unwrap_or(1);
        let share = (service.units() as u64).div_ceil(sharing as u64) as i64;
        monitor.raise_bound(share + fleet.outing_cost.units());
    }
    Ok(())
}
