//! Search over connectors, for instances whose tasks have their directions fixed.
//!
//! Some optimum is at most c − 1 connecting paths plus a cheapest flow for the imbalance that the
//! tasks and those paths leave. So the search only chooses paths, and lets the flow follow.

use std::rc::Rc;

use super::rerooting::{Connector, spanning_tree};
use super::run::HeuristicRun;
use crate::graph::{Arc, Dijkstra, Flow, Groups, NONE, UnionFind};
use crate::solve::instance::Instance;
use crate::solve::tuning::{CHARGE, LOCAL_SEARCH, WORK};
use crate::solve::work::{Deadline, Meter, work};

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
    /// Arcs and vertices looked at outside the flow, in the flow's units.
    work: u64,
    deadline: &'a Deadline<'a>,
    meter: Meter<'a>,
    /// The work that the flow came with, which has been charged.
    inherited: u64,
}

impl<'a> Connectors<'a> {
    /// Starts from `flow`, which must meet the supplies that the directions of the tasks leave.
    pub fn new(instance: &'a Instance, flow: Flow, deadline: &'a Deadline<'a>) -> Self {
        let (components, firsts) = instance.component_sets();
        Self {
            instance,
            exits: Groups::exits(instance.vertex_count(), &instance.arcs),
            components,
            firsts,
            inherited: WORK.flow * flow.work(),
            flow,
            forced: Vec::new(),
            search: Dijkstra::new(instance.vertex_count()),
            work: 0,
            deadline,
            meter: Meter::for_searches(
                deadline.monitor,
                instance.vertex_count(),
                instance.arcs.len(),
            ),
        }
    }

    /// The work so far, that of the first flow included.
    pub fn work(&self) -> u64 {
        WORK.flow * (self.work + self.flow.work())
    }

    /// Passes the work so far on to the monitor.
    pub fn charge(&self) {
        self.meter.settle(self.work() - self.inherited);
    }

    /// The work of a pass over the whole tour.
    fn scan_work(&self) -> u64 {
        (self.instance.arcs.len() / WORK.arcs_per_piece_scan + self.instance.vertex_count()) as u64
    }

    fn is_overdue(&self) -> bool {
        self.charge();
        self.deadline.has_passed()
    }

    fn route(&mut self) -> bool {
        self.meter.route(&mut self.flow, self.deadline)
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
        self.route()
    }

    /// Adds connectors until there is one piece: the best for the flow while that is quick, then
    /// the shortest for all pieces at once. Returns false if that fails.
    pub fn connect(&mut self) -> bool {
        let greedy_at = self.work() + LOCAL_SEARCH.greedy_after;
        let mut may_be_greedy = true;
        while let Some((piece_of, members)) = self.pieces() {
            self.flow.commit();
            let before = self.forced.len();
            if may_be_greedy && self.work() > greedy_at {
                let checkpoint = self.flow.checkpoint();
                self.join_pieces(&piece_of, &members, |this, piece| {
                    let connector = this.shortest_connector(piece, &piece_of)?;
                    Some(this.force(connector))
                });
                if self.route() && self.forced.len() > before {
                    continue;
                }
                self.flow.rollback(checkpoint);
                self.forced.truncate(before);
                may_be_greedy = false;
            }
            if self.is_overdue() {
                return false;
            }
            self.join_pieces(&piece_of, &members, |this, piece| {
                let is_late =
                    may_be_greedy && this.work() > greedy_at && this.forced.len() > before;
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
            if waits {
                continue;
            } else if self.is_overdue() {
                return;
            } else if let Some(vertex) = leave(self, &members[piece]) {
                joined.union(piece, piece_of[vertex as usize]);
            }
        }
    }

    /// Forces the best connector out of a piece, and returns where it leads.
    fn leave(&mut self, piece: &[u32], piece_of: &[u32], allowance: i64) -> Option<u32> {
        let connector = self.best_connector(piece, piece_of, allowance)?;
        let head = self.force(connector);
        self.flow.route().then_some(head)
    }

    /// The shortest path to another piece.
    fn shortest_connector(&mut self, piece: &[u32], piece_of: &[u32]) -> Option<Connector> {
        self.search.start(piece.iter().copied());
        let mut scanned = 0;
        let connector = loop {
            let Some((vertex, distance)) = self.search.pop() else { break None };
            if ![piece_of[piece[0] as usize], NONE].contains(&piece_of[vertex as usize]) {
                break Some(self.path_to(vertex));
            }
            scanned += CHARGE.search_vertex + work(CHARGE.search_arc, self.exits[vertex].len());
            for &position in &self.exits[vertex] {
                let arc = self.instance.arc(position);
                self.search.offer(arc.head, distance + arc.cost, position);
            }
        };
        self.meter.monitor.charge(scanned);
        connector
    }

    /// Starts over from connectors out of the `travel` of a tour, and again from each new tour, until
    /// that has failed so many times in a row or the run allows no more. Returns the last travel,
    /// unless the deadline cuts a flow short.
    pub fn reroot(
        &mut self,
        mut travel: Vec<u32>,
        patience: usize,
        run: &mut HeuristicRun,
    ) -> Option<Vec<u32>> {
        let work_limit = self.work() + run.allowance;
        let (mut least, mut failures) = (i128::MAX, 0);
        while failures < patience
            && self.work() < work_limit
            && !run.monitor.should_stop()
            && let Some(tree) = spanning_tree(self.instance, &travel, run.rng)
        {
            let passes: u64 = travel.iter().map(|&times| u64::from(times)).sum();
            self.work += self.scan_work() + WORK.rerooted_pass * passes;
            for old in std::mem::take(&mut self.forced) {
                self.shift(old.ends.reversed());
            }
            tree.into_iter().for_each(|connector| _ = self.force(connector));
            self.route().then(|| self.flow.commit())?;
            travel = self.travel();
            failures = if self.cost() < least { 0 } else { failures + 1 };
            least = self.cost();
        }
        Some(travel)
    }

    /// Takes out one connector at a time and reconnects, as long as that pays and the run
    /// allows. There must be one piece.
    pub fn improve(&mut self, run: &mut HeuristicRun) {
        let work_limit = self.work() + run.allowance;
        run.rng.shuffle(&mut self.forced);
        let (mut place, mut failures) = (0, 0);
        while failures < self.forced.len() && self.work() < work_limit {
            place = (place + 1) % self.forced.len();
            failures += 1;
            // With a reduced cost of zero, dropping it cannot lower the cost.
            if self.reduced_cost(self.forced[place].ends) == 0 {
                continue;
            }
            self.charge();
            if run.monitor.should_stop() {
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
        self.instance.drop_stray_cycles(&mut travel);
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

    /// Changes the supplies as one unit of travel along `path` does.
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
        self.work += self.scan_work();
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
    fn best_connector(
        &mut self,
        piece: &[u32],
        piece_of: &[u32],
        mut allowance: i64,
    ) -> Option<Connector> {
        let own = piece_of[piece[0] as usize];
        let (mut best, mut tried) = (None, 0);
        self.search.start(piece.iter().copied());
        while let Some((vertex, distance)) = self.search.pop() {
            if distance > allowance
                || (tried >= LOCAL_SEARCH.connector_candidates && allowance < i64::MAX)
            {
                break;
            }
            if ![own, NONE].contains(&piece_of[vertex as usize]) {
                if tried > 0 && self.is_overdue() {
                    break;
                }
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

    /// How much dearer forcing `path` would make the tour, if that is at most `allowance`.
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
