//! The links that no outing can serve, and why.

use super::instance::Instance;
use super::roads::Roads;
use crate::graph::Condensation;
use crate::model::{Fleet, LinkId, Monitor, Network, Obstacle, Request};
use crate::route::tasks::{MAX_COST, TurnTask};

/// The links that do not fit into an outing of their own, each with the plainest reason.
pub struct Unfit {
    pub left_out: Vec<(LinkId, Obstacle)>,
    /// Where service is cheaper than travel, these may be in reach by way of other tasks. A partial
    /// plan does not count on that, but a full one is not called impossible while there is hope.
    pub hopeful: Vec<(LinkId, Obstacle)>,
}

/// `None` if there was no time to find them.
pub fn unfit(
    network: &Network,
    request: &Request,
    fleet: &Fleet,
    roads: &Roads,
    tasks: &[TurnTask],
    instance: &Instance,
    monitor: &Monitor,
) -> Option<Unfit> {
    let (mut blocked, mut hopeful) = (Vec::new(), Vec::new());
    for (number, task) in (0..).zip(tasks) {
        (number % 64 > 0 || monitor.has_time_for(0)).then_some(())?;
        blocked.extend(obstacle(instance, number).map(|obstacle| (number, task.link, obstacle)));
    }
    let is_too_far = blocked.iter().any(|task| task.2 == Obstacle::TooFar);
    if is_too_far && !request.partial && network.has_service_costs() {
        let roads = roads.discounted(network);
        let distances = roads.distances(tasks, monitor);
        let instance = Instance::new(network, request, fleet, &roads, tasks, &distances);
        (blocked, hopeful) =
            blocked.into_iter().partition(|task| obstacle(&instance, task.0).is_some());
    }
    let [mut left_out, hopeful] = [blocked, hopeful].map(|mut tasks| {
        tasks.dedup_by_key(|task| task.1);
        tasks.into_iter().map(|task| (task.1, task.2)).collect::<Vec<_>>()
    });
    if left_out.iter().any(|link| link.1 == Obstacle::Turns) {
        blame_one_way_streets(network, request, fleet, &mut left_out);
    }
    Some(Unfit { left_out, hopeful })
}

/// Whatever keeps outings from passing a task is put down to the turn rules.
fn obstacle(instance: &Instance, task: u32) -> Option<Obstacle> {
    let ways = instance.tasks[task as usize].clone();
    let is_passable = |way| {
        instance
            .bases_before(way)
            .any(|b| instance.gap(b, way).max(instance.gap(way, b)) < MAX_COST)
    };
    match instance.lone_outing(ways.clone()).0 {
        MAX_COST if ways.clone().any(is_passable) => Some(Obstacle::NoRefill),
        MAX_COST => Some(Obstacle::Turns),
        _ if instance.demand(task) > instance.capacity => Some(Obstacle::TooHeavy),
        length => (length > instance.max_length).then_some(Obstacle::TooFar),
    }
}

/// Corrects the reason for the links that no outing could pass without turn rules either.
fn blame_one_way_streets(
    network: &Network,
    request: &Request,
    fleet: &Fleet,
    left_out: &mut [(LinkId, Obstacle)],
) {
    let components = Condensation::new(network.vertex_count(), network.moves_by_link());
    let bases = fleet.named_bases(request);
    let mut has_base = vec![bases.is_empty(); components.count()];
    bases.iter().for_each(|base| has_base[components.of(base.0)] = true);
    let is_reached = components.reached_from(|component| has_base[component], |_, _| true);
    for (link, obstacle) in left_out {
        let link = &network.links()[link.index()];
        let [from, to] = [link.from, link.to].map(|end| components.of(end.0));
        if !is_reached[from] {
            *obstacle = Obstacle::Unreachable;
        } else if from != to || !has_base[from] {
            *obstacle = Obstacle::NoWayOut;
        }
    }
}
