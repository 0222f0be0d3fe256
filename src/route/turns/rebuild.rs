//! Improves routes by ruin and recreate: strings of services near one place are taken out, and
//! each is put back where it costs least, in any route and direction. Simulated annealing decides
//! what is kept. The scheme follows Christiaens and Vanden Berghe's string removals.
//!
//! Routes are linked rings, so a step costs the same however long they are.

use std::time::{Duration, Instant};

use fastrand::Rng;

use super::field::{Field, Visit};
use super::jobs::Job;
use super::ruler::FAR;
use crate::graph::{Arc, Dijkstra, Groups, NONE};
use crate::model::Monitor;

const NEIGHBOURS: usize = 16;
const MAX_STRINGS: usize = 3;
const MAX_STRING: usize = 8;
/// How many routes, chosen at random, a service may join on their way from or to the base.
const SAMPLED_ROUTES: usize = 6;
/// One position in so many is overlooked, for variety.
const BLINK: usize = 64;
/// The first and last temperature, as shares of the average cost of a job.
const HEAT: [f64; 2] = [0.3, 0.005];

pub struct Effort {
    pub steps_a_job: usize,
    pub time: Option<Duration>,
}

/// A job, or from the number of jobs onwards the base of a route.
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
    load: i64,
}

pub struct Rebuilder<'a, 'f> {
    field: &'a mut Field<'f>,
    base: Arc,
    /// The most that a route may cost; without a limit there is just one route.
    limit: Option<i64>,
    nodes: Vec<Node>,
    cost: i64,
    /// What the current step has overwritten.
    journal: Vec<(u32, Node)>,
    neighbours: Vec<Vec<u32>>,
    rng: Rng,
}

impl<'a, 'f> Rebuilder<'a, 'f> {
    /// Takes routes from the head of `base` to its tail. A job that is in none stays out.
    pub fn new(
        field: &'a mut Field<'f>,
        base: Arc,
        limit: Option<i64>,
        routes: &[Vec<Visit>],
        seed: u64,
    ) -> Self {
        let idle =
            Node { before: NONE, after: NONE, route: NONE, way: NONE, arc: base, gap: 0, load: 0 };
        let (nodes, neighbours) = (vec![idle; field.jobs.len()], neighbours(field));
        let (journal, rng) = (Vec::new(), Rng::with_seed(seed));
        let mut this = Self { field, base, limit, nodes, cost: 0, journal, neighbours, rng };
        for visits in routes {
            let route = this.add_route();
            let mut last = route;
            for &Visit { job, way } in visits {
                this.nodes[job as usize] =
                    Node { route, way, arc: this.field.graph.arcs[way as usize], ..idle };
                this.charge(route, this.node(job).arc.cost);
                this.join(last, job);
                last = job;
            }
            this.join(last, route);
        }
        if limit.is_some() {
            this.add_route();
        }
        this
    }

    /// The best routes found, and their cost.
    pub fn run(mut self, effort: &Effort, monitor: &Monitor) -> (i64, Vec<Vec<Visit>>) {
        let (started, jobs) = (Instant::now(), self.field.jobs);
        let costs = jobs.iter().map(|job| self.field.graph.arcs[job.ways[0] as usize].cost as f64);
        let average = costs.sum::<f64>() / jobs.len() as f64;
        let (steps, batch) = (effort.steps_a_job * jobs.len(), (jobs.len() / 16).clamp(1, 256));
        let mut best = (self.cost, self.routes());
        for done in (0..steps).step_by(batch) {
            let used = effort.time.map_or(0.0, |time| started.elapsed().div_duration_f64(time));
            if used >= 1.0 || monitor.should_stop() {
                break;
            }
            // The clock sets the pace only where the steps would clearly not fit.
            let progress = (done as f64 / steps as f64).max(1.1 * used - 0.1);
            let temperature = average * HEAT[0] * (HEAT[1] / HEAT[0]).powf(progress);
            (0..batch).for_each(|_| self.step(temperature));
            if self.cost < best.0 {
                best = (self.cost, self.routes());
                monitor.offer(self.cost);
            }
        }
        best
    }

    fn step(&mut self, temperature: f64) {
        let cost = self.cost;
        let allowed = cost + (-temperature * (1.0 - self.rng.f64()).ln()) as i64;
        self.journal.clear();
        let mut removed = Vec::new();
        let is_sound = self.ruin(&mut removed);
        self.rng.shuffle(&mut removed);
        if !(is_sound && removed.into_iter().all(|job| self.insert(job, allowed))) {
            self.journal.drain(..).rev().for_each(|(node, old)| self.nodes[node as usize] = old);
            self.cost = cost;
        } else if self.limit.is_some() && !self.is_empty(self.nodes.len() as u32 - 1) {
            self.add_route();
        }
    }

    /// Removes some strings near a random job. A shortest path is never longer than the string
    /// that it replaces, so the routes stay within their limit.
    fn ruin(&mut self, removed: &mut Vec<u32>) -> bool {
        let jobs = self.field.jobs.len() as u32;
        let seed = self.rng.u32(..jobs);
        for string in 0..self.rng.usize(1..=MAX_STRINGS) {
            let neighbour = self.rng.choice(&self.neighbours[seed as usize]).copied();
            let centre = neighbour.filter(|_| string > 0).unwrap_or(seed);
            let Node { route, mut before, .. } = self.node(centre);
            if route == NONE {
                continue;
            }
            let length = self.rng.usize(1..=MAX_STRING);
            for _ in 0..self.rng.usize(..length) {
                before = if before < jobs { self.node(before).before } else { before };
            }
            let mut next = self.node(before).after;
            for _ in 0..length {
                let Some(node) = (next < jobs).then(|| self.node(next)) else { break };
                self.edit(next).route = NONE;
                self.charge(route, -node.arc.cost - node.gap);
                removed.push(next);
                next = node.after;
            }
            self.join(before, next);
        }
        !removed.is_empty()
    }

    /// Puts a job where it costs least, and tells whether the cost stayed `allowed`.
    fn insert(&mut self, job: u32, allowed: i64) -> bool {
        let mut options = Vec::new();
        for place in self.places(job) {
            let (node, ruler) = (self.node(place), &self.field.ruler);
            let next = self.node(node.after).arc.tail;
            for &way in &self.field.jobs[job as usize].ways {
                let arc = self.field.graph.arcs[way as usize];
                let [to, from] =
                    [ruler.at_least(node.arc.head, arc.tail), ruler.at_least(arc.head, next)];
                options.push((to + arc.cost + from - node.gap, place, way, from));
            }
        }
        options.sort_unstable();
        let (mut least, mut best) = (allowed - self.cost + 1, None);
        for (estimate, place, way, onward) in options {
            if estimate >= least {
                break;
            }
            let (node, arc) = (self.node(place), self.field.graph.arcs[way as usize]);
            let room = self.limit.map_or(FAR, |limit| limit + 1 - self.node(node.route).load);
            if estimate >= room || self.rng.usize(..BLINK) == 0 {
                continue;
            }
            let (budget, next) =
                (least.min(room) + node.gap - arc.cost, self.node(node.after).arc.tail);
            let ruler = &mut self.field.ruler;
            let Some(to) = ruler.below(node.arc.head, arc.tail, budget - onward) else { continue };
            let Some(from) = ruler.below(arc.head, next, budget - to) else { continue };
            (least, best) = (to + arc.cost + from - node.gap, Some((place, way, arc)));
        }
        let Some((place, way, arc)) = best else { return false };
        let Node { route, after, .. } = self.node(place);
        *self.edit(job) = Node { before: place, after, route, way, arc, gap: 0, load: 0 };
        self.charge(route, arc.cost);
        self.join(place, job);
        self.join(job, after);
        true
    }

    /// The nodes after which a job is tried.
    fn places(&mut self, job: u32) -> Vec<u32> {
        let bases = self.field.jobs.len() as u32..self.nodes.len() as u32;
        let sampled = [(); SAMPLED_ROUTES].map(|()| self.rng.u32(bases.clone()));
        let near =
            self.neighbours[job as usize].iter().copied().chain(sampled).chain([bases.end - 1]);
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
        let gap = self.field.ruler.distance(node.arc.head, self.nodes[second as usize].arc.tail);
        self.charge(node.route, gap - node.gap);
        let node = self.edit(first);
        (node.after, node.gap) = (second, gap);
        self.edit(second).before = first;
    }

    fn charge(&mut self, route: u32, amount: i64) {
        self.edit(route).load += amount;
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
            load: 0,
        });
        self.charge(route, arc.cost);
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

    fn routes(&self) -> Vec<Vec<Visit>> {
        let visits = |route: u32| {
            let ring = std::iter::successors(Some(route), |&node| Some(self.node(node).after));
            let jobs = ring.skip(1).take_while(|&node| node != route);
            jobs.map(|job| Visit { job, way: self.node(job).way }).collect()
        };
        (self.field.jobs.len() as u32..self.nodes.len() as u32).map(visits).collect()
    }
}

/// For each job the nearest others, whatever the directions and turns.
fn neighbours(field: &Field) -> Vec<Vec<u32>> {
    let graph = field.graph;
    let ends = |arc: u32| {
        let Arc { tail, head, .. } = graph.arcs[arc as usize];
        [tail, head].map(|vertex| graph.junctions[vertex as usize])
    };
    let moves = (0..graph.arcs.len() as u32).filter(|&arc| graph.headings[arc as usize].is_some());
    let streets =
        Groups::new(graph.vertex_count(), moves.flat_map(|arc| ends(arc).map(|end| (end, arc))));
    let jobs =
        (0..).zip(field.jobs).flat_map(|(number, job)| ends(job.ways[0]).map(|end| (end, number)));
    let jobs: Groups<u32> = Groups::new(graph.vertex_count(), jobs);
    let mut search = Dijkstra::new(graph.vertex_count());
    let around = |(number, job): (u32, &Job)| {
        let mut found = Vec::new();
        search.start(ends(job.ways[0]));
        while let Some((junction, distance)) = search.pop().filter(|_| found.len() < NEIGHBOURS) {
            for &other in jobs[junction].iter().take(2 * NEIGHBOURS) {
                found.extend((other != number && !found.contains(&other)).then_some(other));
            }
            for &arc in &streets[junction] {
                let [a, b] = ends(arc);
                search.offer(a ^ b ^ junction, distance + graph.arcs[arc as usize].cost, arc);
            }
        }
        found
    };
    (0..).zip(field.jobs).map(around).collect()
}
