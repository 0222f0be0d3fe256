//! Improves routes by ruin and recreate: strings of services near one place are taken out, and
//! each is put back where it costs least, in any route and direction. Simulated annealing decides
//! what is kept. The scheme follows Christiaens and Vanden Berghe's string removals.
//!
//! Routes are linked rings, so a step costs the same however long they are.

use fastrand::Rng;

use crate::graph::{Arc, Dijkstra, Groups, NONE};
use crate::model::Monitor;
use crate::route::tasks::{DirectedTask, MAX_COST, TaskGraph, TurnTask};
use crate::route::tuning::RUIN_AND_RECREATE as TUNING;

/// An element of a route's ring. The first nodes are the tasks, and the rest the bases of routes.
#[derive(Clone, Copy)]
struct Node {
    before: u32,
    after: u32,
    /// The base of its route, or `NONE` while it is in none.
    route: u32,
    way: u32,
    arc: Arc,
    /// The distance to the next node.
    gap: i64,
    /// At a base, the cost of its route.
    length: i64,
}

pub struct RuinRecreate<'a, 'f> {
    task_graph: &'a mut TaskGraph<'f>,
    base: Arc,
    /// The most that a route may cost.
    limit: i64,
    nodes: Vec<Node>,
    cost: i64,
    /// What the current step has overwritten.
    journal: Vec<(u32, Node)>,
    neighbours: Vec<Vec<u32>>,
    rng: Rng,
}

impl<'a, 'f> RuinRecreate<'a, 'f> {
    /// Takes routes from the head of `base` to its tail. A task that is in none stays out.
    pub fn new(
        task_graph: &'a mut TaskGraph<'f>,
        base: Arc,
        limit: i64,
        routes: &[Vec<DirectedTask>],
        seed: u64,
    ) -> Self {
        let idle = Node {
            before: NONE,
            after: NONE,
            route: NONE,
            way: NONE,
            arc: base,
            gap: 0,
            length: 0,
        };
        let (nodes, neighbours) = (vec![idle; task_graph.tasks.len()], Vec::new());
        let (journal, rng) = (Vec::new(), Rng::with_seed(seed));
        let mut this = Self { task_graph, base, limit, nodes, cost: 0, journal, neighbours, rng };
        for sequence in routes {
            let route = this.add_route();
            let mut last = route;
            for &DirectedTask { task, way } in sequence {
                this.nodes[task as usize] =
                    Node { route, way, arc: this.task_graph.graph.arcs[way as usize], ..idle };
                this.lengthen(route, this.node(task).arc.cost);
                this.join(last, task);
                last = task;
            }
            this.join(last, route);
        }
        this.add_route();
        this
    }

    /// The best routes found.
    pub fn run(mut self, monitor: &Monitor) -> Vec<Vec<DirectedTask>> {
        let (started, allowance, tasks) =
            (monitor.spent(), monitor.share(TUNING.share), self.task_graph.tasks);
        let costs =
            tasks.iter().map(|task| self.task_graph.graph.arcs[task.ways[0] as usize].cost as f64);
        let (mean, [hot, cold]) = (costs.sum::<f64>() / tasks.len() as f64, TUNING.temperatures);
        // A small route is looked at more often, lest a good one be lost within a batch.
        let batch = (tasks.len() / 16).clamp(1, TUNING.max_batch);
        let steps = TUNING.steps_per_task * tasks.len();
        let (mut least, mut best) = (self.cost, self.routes());
        let Some(neighbours) = neighbours(self.task_graph, monitor) else { return best };
        self.neighbours = neighbours;
        for done in (0..steps).step_by(batch) {
            let used =
                allowance.map_or(0.0, |most| (monitor.spent() - started).div_duration_f64(most));
            if used >= 1.0 || monitor.should_stop() {
                break;
            }
            // The time sets the pace only where the steps would clearly not fit.
            let progress = (done as f64 / steps as f64).max(1.1 * used - 0.1);
            let temperature = mean * hot * (cold / hot).powf(progress);
            // A step that has to search far from its place can take milliseconds.
            (0..batch).take_while(|_| !monitor.is_cut_short()).for_each(|_| self.step(temperature));
            let settled = self.task_graph.oracle.take_settled();
            monitor.charge(batch as u64 * TUNING.step_work + settled * TUNING.settle_work);
            if self.cost < least {
                (least, best) = (self.cost, self.routes());
                monitor.offer(self.cost);
            }
        }
        best
    }

    fn step(&mut self, temperature: f64) {
        let cost = self.cost;
        let slack = (-temperature * (1.0 - self.rng.f64()).ln()) as i64;
        let allowed = cost.saturating_add(slack).min(MAX_COST - 1);
        self.journal.clear();
        let mut removed = Vec::new();
        let is_ruined = self.ruin(&mut removed);
        self.rng.shuffle(&mut removed);
        if !(is_ruined && removed.into_iter().all(|task| self.insert(task, allowed))) {
            self.journal.drain(..).rev().for_each(|(node, old)| self.nodes[node as usize] = old);
            self.cost = cost;
        } else if !self.is_empty(self.nodes.len() as u32 - 1) {
            self.add_route();
        }
    }

    /// Removes some strings near a random task. A shortest path is never longer than the string
    /// that it replaces, so the routes stay within their limit.
    fn ruin(&mut self, removed: &mut Vec<u32>) -> bool {
        let tasks = self.task_graph.tasks.len() as u32;
        let seed = self.rng.u32(..tasks);
        for string in 0..self.rng.usize(1..=TUNING.max_strings) {
            let neighbour = self.rng.choice(&self.neighbours[seed as usize]).copied();
            let centre = neighbour.filter(|_| string > 0).unwrap_or(seed);
            let Node { route, mut before, .. } = self.node(centre);
            if route == NONE {
                continue;
            }
            let length = self.rng.usize(1..=TUNING.max_string);
            for _ in 0..self.rng.usize(..length) {
                before = if before < tasks { self.node(before).before } else { before };
            }
            let mut next = self.node(before).after;
            for _ in 0..length {
                let Some(node) = (next < tasks).then(|| self.node(next)) else { break };
                self.edit(next).route = NONE;
                self.lengthen(route, -node.arc.cost - node.gap);
                removed.push(next);
                next = node.after;
            }
            self.join(before, next);
        }
        !removed.is_empty()
    }

    /// Puts a task where it costs least, and tells whether the cost stayed `allowed`.
    fn insert(&mut self, task: u32, allowed: i64) -> bool {
        let mut options = Vec::new();
        for place in self.places(task) {
            let (node, oracle) = (self.node(place), &self.task_graph.oracle);
            let next = self.node(node.after).arc.tail;
            for &way in &self.task_graph.tasks[task as usize].ways {
                let arc = self.task_graph.graph.arcs[way as usize];
                let [to, from] =
                    [oracle.at_least(node.arc.head, arc.tail), oracle.at_least(arc.head, next)];
                options.push((to + arc.cost + from - node.gap, place, way, from));
            }
        }
        options.sort_unstable();
        let (mut least, mut best) = (allowed - self.cost + 1, None);
        for (estimate, place, way, onward) in options {
            if estimate >= least {
                break;
            }
            let (node, arc) = (self.node(place), self.task_graph.graph.arcs[way as usize]);
            let room = self.limit + 1 - self.node(node.route).length;
            if estimate >= room || self.rng.usize(..TUNING.blink) == 0 {
                continue;
            }
            let (budget, next) =
                (least.min(room) + node.gap - arc.cost, self.node(node.after).arc.tail);
            let oracle = &mut self.task_graph.oracle;
            let Some(to) = oracle.below(node.arc.head, arc.tail, budget - onward) else { continue };
            let Some(from) = oracle.below(arc.head, next, budget - to) else { continue };
            (least, best) = (to + arc.cost + from - node.gap, Some((place, way, arc)));
        }
        let Some((place, way, arc)) = best else { return false };
        let Node { route, after, .. } = self.node(place);
        *self.edit(task) = Node { before: place, after, route, way, arc, gap: 0, length: 0 };
        self.lengthen(route, arc.cost);
        self.join(place, task);
        self.join(task, after);
        true
    }

    /// The nodes after which a task is tried.
    fn places(&mut self, task: u32) -> Vec<u32> {
        let bases = self.task_graph.tasks.len() as u32..self.nodes.len() as u32;
        let sampled = [(); TUNING.sampled_routes].map(|()| self.rng.u32(bases.clone()));
        let near =
            self.neighbours[task as usize].iter().copied().chain(sampled).chain([bases.end - 1]);
        let near = near.filter(|&node| self.node(node).route != NONE);
        let mut places: Vec<_> = near.flat_map(|node| [node, self.node(node).before]).collect();
        // The gaps that this step has made may be far from any neighbour.
        places.extend(self.journal.iter().map(|edit| edit.0).filter(|&node| {
            let Node { route, gap, .. } = self.node(node);
            route != NONE && gap > 0
        }));
        places.sort_unstable();
        places.dedup();
        places
    }

    /// Makes `second` follow `first`.
    fn join(&mut self, first: u32, second: u32) {
        let node = self.node(first);
        let gap =
            self.task_graph.oracle.distance(node.arc.head, self.nodes[second as usize].arc.tail);
        self.lengthen(node.route, gap - node.gap);
        let node = self.edit(first);
        (node.after, node.gap) = (second, gap);
        self.edit(second).before = first;
    }

    fn lengthen(&mut self, route: u32, amount: i64) {
        self.edit(route).length += amount;
        self.cost += amount;
    }

    fn add_route(&mut self) -> u32 {
        let (route, arc) = (self.nodes.len() as u32, self.base);
        self.nodes.push(Node {
            before: route,
            after: route,
            route,
            way: NONE,
            arc,
            gap: 0,
            length: 0,
        });
        self.lengthen(route, arc.cost);
        route
    }

    fn is_empty(&self, route: u32) -> bool {
        self.node(route).after == route
    }

    fn node(&self, node: u32) -> Node {
        self.nodes[node as usize]
    }

    fn edit(&mut self, node: u32) -> &mut Node {
        self.journal.push((node, self.node(node)));
        &mut self.nodes[node as usize]
    }

    fn routes(&self) -> Vec<Vec<DirectedTask>> {
        let sequence = |route: u32| {
            let ring = std::iter::successors(Some(route), |&node| Some(self.node(node).after));
            let tasks = ring.skip(1).take_while(|&node| node != route);
            tasks.map(|task| DirectedTask { task, way: self.node(task).way }).collect()
        };
        (self.task_graph.tasks.len() as u32..self.nodes.len() as u32).map(sequence).collect()
    }
}

/// For each task the nearest others, whatever the directions and turns; `None` if the search is cut
/// short first.
fn neighbours(task_graph: &TaskGraph, monitor: &Monitor) -> Option<Vec<Vec<u32>>> {
    let graph = task_graph.graph;
    let ends = |arc| graph.junctions_of(arc);
    let moves = (0..graph.arcs.len() as u32).filter(|&arc| graph.headings[arc as usize].is_some());
    let streets =
        Groups::new(graph.vertex_count(), moves.flat_map(|arc| ends(arc).map(|end| (end, arc))));
    let tasks = (0..)
        .zip(task_graph.tasks)
        .flat_map(|(number, task)| ends(task.ways[0]).map(|end| (end, number)));
    let tasks: Groups<u32> = Groups::new(graph.vertex_count(), tasks);
    let mut search = Dijkstra::new(graph.vertex_count());
    let around = |(number, task): (u32, &TurnTask)| {
        let mut found = (!monitor.is_cut_short()).then(Vec::new)?;
        search.start(ends(task.ways[0]));
        while let Some((junction, distance)) =
            search.pop().filter(|_| found.len() < TUNING.neighbours)
        {
            for &other in tasks[junction].iter().take(2 * TUNING.neighbours) {
                found.extend((other != number && !found.contains(&other)).then_some(other));
            }
            for &arc in &streets[junction] {
                let [a, b] = ends(arc);
                search.offer(a ^ b ^ junction, distance + graph.arcs[arc as usize].cost, arc);
            }
        }
        Some(found)
    };
    (0..).zip(task_graph.tasks).map(around).collect()
}
