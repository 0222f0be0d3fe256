//! Search over connectors, for instances whose tasks have their directions fixed.
//!
//! Some optimum is at most c − 1 connecting paths plus a cheapest flow for the imbalance that the
//! tasks and those paths leave. So the search only chooses paths, and lets the flow follow.

use std::rc::Rc;

use super::Effort;
use crate::graph::{Arc, Dijkstra, Flow, Groups, NONE, UnionFind};
use crate::solve::instance::Instance;

/// How many ways out of a piece are costed before the best is taken.
const CANDIDATES: usize = 6;
/// After this much work, in about nanoseconds, the first plan matters more than its quality.
const HURRY_AFTER: u64 = 30_000_000;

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
    pub fn follow(&mut self, arcs: &[u32], effort: &Effort) -> bool {
        let mut joined = self.components.clone();
        for &position in arcs {
            let ends = self.instance.arc(position);
            if joined.union(ends.tail, ends.head) {
                self.force(Connector { ends, arcs: Rc::new([position]) });
            }
        }
        self.flow.route_unless(|| effort.gives_up())
    }

    /// Adds connectors until there is one piece. Returns false if that fails.
    pub fn connect(&mut self, effort: &Effort) -> bool {
        let hurry_at = self.work() + HURRY_AFTER;
        let mut may_hurry = true;
        while let Some((piece_of, members)) = self.pieces() {
            self.flow.commit();
            let before = self.forced.len();
            if may_hurry && self.work() > hurry_at {
                let checkpoint = self.flow.checkpoint();
                self.join_pieces(&piece_of, &members, |this, piece| {
                    let connector = this.nearest_way_out(piece, &piece_of)?;
                    Some(this.force(connector))
                });
                if self.flow.route_unless(|| effort.gives_up()) && self.forced.len() > before {
                    continue;
                }
                self.flow.rollback(checkpoint);
                self.forced.truncate(before);
                may_hurry = false;
            }
            if effort.gives_up() {
                return false;
            }
            self.join_pieces(&piece_of, &members, |this, piece| {
                let is_late = may_hurry && this.work() > hurry_at && this.forced.len() > before;
                if is_late { None } else { this.leave(piece, &piece_of, i64::MAX) }
            });
            if self.forced.len() == before {
                return false;
            }
        }
        true
    }

    /// Adds connectors until there is one piece, unless the cost would reach `limit`.
    fn reconnect(&mut self, limit: i128) -> bool {
        while let Some((piece_of, members)) = self.pieces() {
            let pieces = (0..members.key_count() as u32).map(|piece| &members[piece]);
            let smallest = pieces.min_by_key(|piece| piece.len()).unwrap_or_default();
            let allowance = (limit - self.cost() - 1).min((i64::MAX - 1).into()) as i64;
            if self.leave(smallest, &piece_of, allowance).is_none() {
                return false;
            }
        }
        true
    }

    /// Asks `leave` to lead each piece to a vertex of another, the small ones first. A piece that
    /// has just been joined waits, and so does the largest unless nothing else works.
    fn join_pieces(
        &mut self,
        piece_of: &[u32],
        members: &Groups<u32>,
        mut leave: impl FnMut(&mut Self, &[u32]) -> Option<u32>,
    ) {
        let mut order: Vec<_> = (0..members.key_count() as u32).collect();
        order.sort_by_key(|&piece| members[piece].len());
        let mut joined = UnionFind::new(order.len());
        let before = self.forced.len();
        for (rank, &piece) in order.iter().enumerate() {
            let waits =
                joined.size(piece) > 1 || (rank + 1 == order.len() && self.forced.len() > before);
            if !waits && let Some(vertex) = leave(self, &members[piece]) {
                joined.union(piece, piece_of[vertex as usize]);
            }
        }
    }

    /// Forces the best way out of a piece, and returns where it leads.
    fn leave(&mut self, piece: &[u32], piece_of: &[u32], allowance: i64) -> Option<u32> {
        let connector = self.way_out(piece, piece_of, allowance)?;
        let head = self.force(connector);
        self.flow.route().then_some(head)
    }

    /// The shortest path to another piece.
    fn nearest_way_out(&mut self, piece: &[u32], piece_of: &[u32]) -> Option<Connector> {
        self.search.start(piece.iter().copied());
        while let Some((vertex, distance)) = self.search.pop() {
            if ![piece_of[piece[0] as usize], NONE].contains(&piece_of[vertex as usize]) {
                return Some(self.path_to(vertex));
            }
            for &position in &self.exits[vertex] {
                let arc = self.instance.arc(position);
                self.search.offer(arc.head, distance + arc.cost, position);
            }
        }
        None
    }

    /// Takes out one connector at a time and reconnects, as long as that pays and the effort
    /// allows. There must be one piece.
    pub fn improve(&mut self, effort: &mut Effort) {
        let work_limit = self.work() + effort.allowance;
        effort.rng.shuffle(&mut self.forced);
        let (mut place, mut failures) = (0, 0);
        while failures < self.forced.len() && self.work() < work_limit {
            place = (place + 1) % self.forced.len();
            failures += 1;
            // A connector without a reduced cost is as good as part of the flow.
            if self.reduced_cost(self.forced[place].ends) == 0 {
                continue;
            }
            if (effort.stop)() {
                return;
            }
            self.flow.commit();
            let (checkpoint, cost) = (self.flow.checkpoint(), self.cost());
            let dropped = self.forced.swap_remove(place);
            let kept = self.forced.len();
            self.shift(dropped.ends.reversed());
            if self.flow.route() && self.cost() < cost && self.reconnect(cost) {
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
        let mut travel = vec![0; self.instance.arcs.len()];
        self.used().for_each(|(position, _, times)| travel[position as usize] += times);
        self.instance.drop_strays(&mut travel);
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

    /// Adds a connector, which leaves the flow to be routed, and returns its head.
    fn force(&mut self, connector: Connector) -> u32 {
        let ends = connector.ends;
        self.shift(ends);
        self.forced.push(connector);
        ends.head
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
    fn way_out(
        &mut self,
        piece: &[u32],
        piece_of: &[u32],
        mut allowance: i64,
    ) -> Option<Connector> {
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
        let arcs: Rc<[u32]> =
            self.search.path_to(head, |arc| self.instance.arc(arc).tail).collect();
        let tail = arcs.last().map_or(head, |&arc| self.instance.arc(arc).tail);
        let cost = arcs.iter().map(|&arc| self.instance.arc(arc).cost).sum();
        Connector { ends: Arc { tail, head, cost }, arcs }
    }

    /// How much dearer forcing `path` would make the plan, if that is at most `allowance`.
    fn rise_from(&mut self, path: Arc, allowance: i64) -> Option<i64> {
        let (checkpoint, before) = (self.flow.checkpoint(), self.flow.cost());
        let left = allowance.saturating_sub(self.reduced_cost(path));
        self.shift(path);
        let rise =
            self.flow.route_within(left).then(|| (self.flow.cost() - before) as i64 + path.cost);
        self.flow.rollback(checkpoint);
        rise
    }
}
