//! Connected graphs, where balancing is all there is to do.

use super::complement::{self, Balancing};
use super::network::{plain, typed};
use super::{Answer, Components, Instance, Network, Weights};
use crate::graph::t_join::t_join;
use crate::graph::{Arc, Flow};
use crate::model::{Cost, Error, Monitor, Options, Result, Way};

/// Solves a connected instance with any weights, directed or not, simple or not.
///
/// With directions, the cheapest extension is a minimum-cost flow from the + vertices to the −
/// vertices; without, a minimum T-join on the odd vertices. A simple graph offers only the arcs of
/// its complement, each once.
///
/// # Errors
///
/// If the graph is not connected, or its extension is too heavy to add up.
pub fn solve_connected(instance: &Instance, options: &Options) -> Result<Answer> {
    let monitor = Monitor::new(options);
    let components = Components::new(instance);
    if components.count() > 1 {
        return Err(Error::Unsupported("the graph is not connected".into()));
    }
    let balances = components.balances();
    let method = if instance.is_directed() { "min-cost-flow" } else { "t-join" };
    let added = match instance.weights() {
        Weights::Listed(allowed) if instance.is_directed() => {
            by_flow(instance, &offered(instance, allowed), balances, &monitor)?
        }
        Weights::Listed(allowed) => by_t_join(&offered(instance, allowed), balances, &monitor),
        _ if instance.is_simple() => {
            return Ok(match complement::balance(instance, balances, &monitor)? {
                Balancing::Smallest(arcs) => Answer::of_unit_arcs(method, arcs, &monitor),
                Balancing::Unfinished => Answer::new(method, Vec::new(), &monitor),
            });
        }
        Weights::Unit => return super::solve_unweighted_multigraph(instance, options),
        Weights::Points(points) => {
            through_hubs(instance, &Network::between_units(points, balances)?, balances, &monitor)?
        }
    };
    Ok(Answer::new(method, added, &monitor))
}

/// The listed arcs, without those that a simple graph has already.
fn offered(instance: &Instance, allowed: &[Way]) -> Vec<Arc> {
    let present = if instance.is_simple() { instance.arc_set() } else { Default::default() };
    let absent = allowed.iter().filter(|arc| !present.contains(&(arc.tail, arc.head)));
    absent.map(plain).collect()
}

fn by_flow(
    instance: &Instance,
    arcs: &[Arc],
    balances: &[i64],
    monitor: &Monitor,
) -> Result<Vec<Way>> {
    let capacity = if instance.is_simple() { 1 } else { u32::MAX };
    let mut flow = Flow::with_capacities(balances.len(), arcs, |_| capacity);
    if !settle(&mut flow, balances, monitor)? {
        return Ok(Vec::new());
    }
    Ok(copies(flow.carrying())?.map(|arc| typed(arcs[arc as usize])).collect())
}

fn through_hubs(
    instance: &Instance,
    network: &Network,
    balances: &[i64],
    monitor: &Monitor,
) -> Result<Vec<Way>> {
    let mut flow = Flow::new(network.vertex_count, &network.arcs);
    if !settle(&mut flow, balances, monitor)? {
        return Ok(Vec::new());
    }
    Ok(network.allowed_among(instance.arcs().iter().copied(), copies(flow.carrying())?.collect()))
}

fn by_t_join(edges: &[Arc], balances: &[i64], monitor: &Monitor) -> Vec<Way> {
    let odd: Vec<_> = balances.iter().map(|&balance| balance != 0).collect();
    let Some(join) = t_join(odd.len(), edges, &odd, || monitor.should_stop()) else {
        monitor.raise_bound(i64::MAX);
        return Vec::new();
    };
    monitor.offer(join.cost);
    monitor.raise_bound(join.lower_bound);
    join.edges.iter().map(|&edge| typed(edges[edge as usize])).collect()
}

/// Balances a graph that needs nothing else, and tells whether that succeeded.
fn settle(flow: &mut Flow, balances: &[i64], monitor: &Monitor) -> Result<bool> {
    let routed = route(flow, balances, monitor, || monitor.should_stop())?;
    if routed {
        monitor.offer(flow.cost() as i64);
    }
    Ok(routed)
}

/// Routes the balances and raises the bound to their cost. Returns `false` if that is impossible,
/// which the monitor is told, or if told to stop.
pub(super) fn route(
    flow: &mut Flow,
    balances: &[i64],
    monitor: &Monitor,
    should_stop: impl Fn() -> bool,
) -> Result<bool> {
    match route_until(flow, balances, should_stop) {
        Some(true) if flow.cost() > i128::from(8 * Cost::LIMIT.units()) => Err(Error::Overflow),
        Some(routed) => {
            monitor.raise_bound(if routed { flow.cost() as i64 } else { i64::MAX });
            Ok(routed)
        }
        None => Ok(false),
    }
}

/// Tells whether the balances could be routed, or `None` if told to stop first.
pub(super) fn route_until(
    flow: &mut Flow,
    balances: &[i64],
    should_stop: impl Fn() -> bool,
) -> Option<bool> {
    (0..).zip(balances).for_each(|(vertex, &balance)| flow.supply(vertex, balance));
    let mut stopped = false;
    let routed = flow.route_unless(|| {
        stopped = should_stop();
        stopped
    });
    (!stopped).then_some(routed)
}

/// Each arc of a flow, once for each unit that it carries.
pub(super) fn copies(
    loads: impl Iterator<Item = (u32, u32)> + Clone,
) -> Result<impl Iterator<Item = u32>> {
    const MOST: u64 = 200_000_000;
    let count: u64 = loads.clone().map(|(_, amount)| u64::from(amount)).sum();
    if count > MOST {
        return Err(Error::Unsupported(format!(
            "the extension has {count} arcs, too many to hold in memory"
        )));
    }
    Ok(loads.flat_map(|(arc, amount)| std::iter::repeat_n(arc, amount as usize)))
}
