//! Search over connectors, for instances whose tasks have their directions fixed.
//!
//! Some optimum is at most c − 1 connecting paths plus a cheapest flow for the imbalance that the
//! tasks and those paths leave. So the search only chooses paths, and lets the flow follow.

use std::rc::Rc;

use fastrand::Rng;

use crate::graph::{Arc, Dijkstra, Flow, Groups, NONE, UnionFind};
use crate::solve::instance::Instance;

/// How many ways out of a piece are costed before the best is taken.
const CANDIDATES: usize = 6;

/// A path that the plan must travel.
#[derive(Clone, Debug)]
struct Connector {
    ends: Arc,
    arcs: Rc<[u32]>,
}

/// A set of connectors with its cheapest flow. The *pieces* are the weak components of both
/// together with the tasks.
pub struct Connectors<'a> {
    instance: &'a Instance,
    exits: Groups<u32>,
    components: UnionFind,
    /// One vertex of each component.
    firsts: Vec<u32>,
    flow: Flow,
    forced: Vec<Connector>,
    search: Dijkstra,
    work: u64,
}

impl<'a> Connectors<'a> {
    /// Starts from `flow`, which must meet the supplies that the directions of the tasks leave.
    pub fn new(instance: &'a Instance, flow: Flow) -> Self {
        let (components, firsts) = instance.component_sets();
        Self {
            instance,
            exits: Groups::exits(instance.vertex_count(), &instance.arcs),
            components,
            firsts,
            flow,
            forced: Vec::new(),
            search: Dijkstra::new(instance.vertex_count()),
            work: 0,
        }
    }

    /// The effort so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        8 * (self.work + self.flow.work())
    }

    /// Makes connectors of those `arcs` that join components not yet joined by earlier ones.
    /// Returns false if no flow can complete them.
    pub fn follow(&mut self, arcs: &[u32]) -> bool {
        let mut joined = self.components.clone();
        for &position in arcs {
            let ends = self.instance.arc(position);
            if joined.union(ends.tail, ends.head) {
                self.force(Connector { ends, arcs: Rc::new([position]) });
            }
        }
        self.flow.route()
    }

    /// Adds connectors until there is one piece. Returns false if that fails, or if the cost
    /// reaches `limit` first.
    pub fn connect(&mut self, limit: i128) -> bool {
        while let Some((piece_of, members)) = self.pieces() {
            let mut order: Vec<_> = (0..members.key_count() as u32).collect();
            order.sort_by_key(|&piece| members[piece].len());
            let mut joined = UnionFind::new(order.len());
            let before = self.forced.len();
            for (rank, &piece) in order.iter().enumerate() {
                let leave_largest = rank + 1 == order.len() && self.forced.len() > before;
                if joined.size(piece) > 1 || leave_largest {
                    continue;
                }
                let allowance = match limit {
                    i128::MAX => i64::MAX,
                    _ => (limit - self.cost() - 1).clamp(-1, i64::MAX.into()) as i64,
                };
                if let Some(connector) = self.way_out(&members[piece], &piece_of, allowance) {
                    joined.union(piece, piece_of[connector.ends.head as usize]);
                    self.force(connector);
                    self.flow.route();
                } else if limit < i128::MAX {
                    return false;
                }
            }
            if self.forced.len() == before {
                return false;
            }
        }
        true
    }

    /// Takes out one connector at a time and reconnects, as long as that pays and the work stays
    /// below `work_limit`. There must be one piece.
    pub fn improve(&mut self, rng: &mut Rng, work_limit: u64, stop: &dyn Fn() -> bool) {
        rng.shuffle(&mut self.forced);
        let (mut place, mut failures) = (0, 0);
        while failures < self.forced.len() && self.work() < work_limit {
            place = (place + 1) % self.forced.len();
            failures += 1;
            // A connector without a reduced cost is as good as part of the flow.
            if self.reduced_cost(self.forced[place].ends) == 0 {
                continue;
            }
            if stop() {
                return;
            }
            self.flow.commit();
            let (checkpoint, cost) = (self.flow.checkpoint(), self.cost());
            let dropped = self.forced.swap_remove(place);
            let kept = self.forced.len();
            self.shift(dropped.ends.reversed());
            if self.flow.route() && self.cost() < cost && self.connect(cost) {
                failures = 0;
            } else {
                self.flow.rollback(checkpoint);
                self.forced.truncate(kept);
                self.forced.push(dropped);
                self.forced.swap(place, kept);
            }
        }
    }

    /// How often each arc is travelled, without any stray cycle that touches no task.
    pub fn travel(&self) -> Vec<u32> {
        let mut sets = self.components.clone();
        self.used().for_each(|(_, arc, _)| _ = sets.union(arc.tail, arc.head));
        let main = self.firsts.first().map(|&first| sets.find(first));
        let mut travel = vec![0; self.instance.arcs.len()];
        for (position, arc, times) in self.used() {
            travel[position as usize] += if Some(sets.find(arc.tail)) == main { times } else { 0 };
        }
        travel
    }

    fn cost(&self) -> i128 {
        self.flow.cost() + self.forced.iter().map(|path| i128::from(path.ends.cost)).sum::<i128>()
    }

    fn reduced_cost(&self, arc: Arc) -> i64 {
        arc.cost + self.flow.potential(arc.tail).wrapping_sub(self.flow.potential(arc.head))
    }

    fn used(&self) -> impl Iterator<Item = (u32, Arc, u32)> {
        let forced = self.forced.iter().flat_map(|path| path.arcs.iter().map(|&arc| (arc, 1)));
        let all = self.flow.carrying().chain(forced);
        all.map(|(position, times)| (position, self.instance.arc(position), times))
    }

    /// Asks the flow to make up for one unit of travel along `path`.
    fn shift(&mut self, path: Arc) {
        self.flow.supply(path.tail, -1);
        self.flow.supply(path.head, 1);
    }

    fn force(&mut self, connector: Connector) {
        self.shift(connector.ends);
        self.forced.push(connector);
    }

    /// The piece of each vertex and the vertices of each piece, unless there is only one.
    fn pieces(&mut self) -> Option<(Vec<u32>, Groups<u32>)> {
        self.work += (self.instance.arcs.len() / 8 + self.instance.vertex_count()) as u64;
        let mut sets = self.components.clone();
        self.used().for_each(|(_, arc, _)| _ = sets.union(arc.tail, arc.head));
        if self.firsts.windows(2).all(|pair| sets.find(pair[0]) == sets.find(pair[1])) {
            return None;
        }
        let (piece_of, count) = sets.labels(|vertex| self.instance.has_task_at(vertex));
        let visited = piece_of.iter().copied().zip(0..).filter(|&(piece, _)| piece != NONE);
        let members = Groups::new(count, visited);
        Some((piece_of, members))
    }

    /// The path to another piece that raises the cost least, among the first few by reduced cost,
    /// if it raises it by at most `allowance`.
    fn way_out(&mut self, piece: &[u32], piece_of: &[u32], mut allowance: i64) -> Option<Connector> {
        let own = piece_of[piece[0] as usize];
        let (mut best, mut tried) = (None, 0);
        self.search.start(piece.iter().copied());
        while let Some((vertex, distance)) = self.search.pop() {
            if distance > allowance || (tried >= CANDIDATES && allowance < i64::MAX) {
                break;
            }
            if ![own, NONE].contains(&piece_of[vertex as usize]) {
                tried += 1;
                let connector = self.path_to(vertex);
                if let Some(rise) = self.rise_from(connector.ends, allowance) {
                    (best, allowance) = (Some(connector), rise - 1);
                }
                continue;
            }
            self.work += self.exits[vertex].len() as u64;
            for &position in &self.exits[vertex] {
                let arc = self.instance.arc(position);
                let further = distance.saturating_add(self.reduced_cost(arc));
                if further <= allowance {
                    self.search.offer(arc.head, further, position);
                }
            }
        }
        best
    }

    fn path_to(&self, head: u32) -> Connector {
        let arcs: Rc<[u32]> = self.search.path_to(head, |arc| self.instance.arc(arc).tail).collect();
        let tail = arcs.last().map_or(head, |&arc| self.instance.arc(arc).tail);
        let cost = arcs.iter().map(|&arc| self.instance.arc(arc).cost).sum();
        Connector { ends: Arc { tail, head, cost }, arcs }
    }

    /// How much dearer forcing `path` would make the plan, if that is at most `allowance`.
    fn rise_from(&mut self, path: Arc, allowance: i64) -> Option<i64> {
        let (checkpoint, before) = (self.flow.checkpoint(), self.flow.cost());
        let left = allowance.saturating_sub(self.reduced_cost(path));
        self.shift(path);
        let rise = self.flow.route_within(left).then(|| (self.flow.cost() - before) as i64 + path.cost);
        self.flow.rollback(checkpoint);
        rise
    }
}
