//! A plan as linked rings, so that a change costs the same however long its outings are, and can be
//! undone.

use super::landscape::{Climate, SoftLimit};
use crate::graph::NONE;
use crate::route::fleet::instance::{Instance, Outing};

/// The first nodes are the tasks. The rest are *stops*: bases and refills.
#[derive(Clone, Copy)]
pub struct Node {
    pub before: u32,
    pub after: u32,
    /// The stop at which its trip begins, or `NONE` while it is in no ring.
    pub trip: u32,
    /// The base of its ring.
    pub outing: u32,
    pub way: u32,
    /// The place at which it ends, that at which the next begins, and the distance between the two.
    pub head: u32,
    pub onward: u32,
    pub gap: i64,
}

const IDLE: Node = Node {
    before: NONE,
    after: NONE,
    trip: NONE,
    outing: NONE,
    way: NONE,
    head: 0,
    onward: 0,
    gap: 0,
};

/// The load of a stop's trip, and for a base the length of its outing.
#[derive(Clone, Copy, Default)]
pub struct Amounts {
    pub load: i64,
    pub length: i64,
}

/// How far the trips or outings are over a limit in all, how many of them, and what that weighs.
#[derive(Clone, Copy, Default)]
pub struct Excess {
    pub sum: i64,
    pub count: i64,
    weight: i64,
}

impl Excess {
    fn shift(&mut self, limit: &SoftLimit, amount: &mut i64, change: i64) {
        let (old, new) = (limit.excess(*amount), limit.excess(*amount + change));
        self.weight += limit.weight(*amount + change) - limit.weight(*amount);
        (self.sum, *amount) = (self.sum + new - old, *amount + change);
        self.count += i64::from(new > 0) - i64::from(old > 0);
    }
}

#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub cost: i64,
    pub outings: usize,
    pub load: Excess,
    pub length: Excess,
}

pub struct Rings<'a> {
    instance: &'a Instance<'a>,
    pub climate: Climate,
    nodes: Vec<Node>,
    /// These are for the stops alone.
    amounts: Vec<Amounts>,
    pub totals: Totals,
    /// What has been overwritten since the last commit.
    old_nodes: Vec<(u32, Node)>,
    old_amounts: Vec<(usize, Amounts)>,
    old_totals: Totals,
    old_stop_count: usize,
}

impl<'a> Rings<'a> {
    /// The tasks that these outings do not serve stay out.
    pub fn new(instance: &'a Instance<'a>, climate: Climate, plan: &[Outing]) -> Self {
        let mut this = Self {
            instance,
            climate,
            nodes: vec![IDLE; instance.tasks.len()],
            amounts: Vec::new(),
            totals: Totals::default(),
            old_nodes: Vec::new(),
            old_amounts: Vec::new(),
            old_totals: Totals::default(),
            old_stop_count: 0,
        };
        for outing in plan {
            this.open(outing);
            this.commit();
        }
        this
    }

    pub fn plan(&self) -> Vec<Outing> {
        let ring = |base: u32| {
            let next = move |&node: &u32| Some(self.node(node).after).filter(|&next| next != base);
            std::iter::successors(Some(base), next).map(|node| self.node(node).way).collect()
        };
        self.stops().filter(|&stop| self.has(stop) && self.is_base(stop)).map(ring).collect()
    }

    #[inline]
    pub fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn amounts(&self, stop: u32) -> Amounts {
        self.amounts[stop as usize - self.instance.tasks.len()]
    }

    /// All stops that there have been.
    pub fn stops(&self) -> std::ops::Range<u32> {
        self.instance.tasks.len() as u32..self.nodes.len() as u32
    }

    /// Whether a node is in a ring.
    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.node(node).trip != NONE
    }

    #[inline]
    pub fn is_task(&self, node: u32) -> bool {
        (node as usize) < self.instance.tasks.len()
    }

    pub fn is_base(&self, node: u32) -> bool {
        self.node(node).outing == node
    }

    /// How much the energy has risen since the last commit.
    pub fn rise(&self) -> f64 {
        let (new, old) = (&self.totals, &self.old_totals);
        (new.cost - old.cost) as f64
            + self.climate.load.price * (new.load.weight - old.load.weight) as f64
            + self.climate.length.price * (new.length.weight - old.length.weight) as f64
    }

    pub fn commit(&mut self) {
        self.old_nodes.clear();
        self.old_amounts.clear();
        (self.old_totals, self.old_stop_count) = (self.totals, self.amounts.len());
    }

    pub fn undo(&mut self) {
        self.old_nodes.drain(..).rev().for_each(|(node, old)| self.nodes[node as usize] = old);
        self.old_amounts.drain(..).rev().for_each(|(stop, old)| self.amounts[stop] = old);
        self.nodes.truncate(self.instance.tasks.len() + self.old_stop_count);
        self.amounts.truncate(self.old_stop_count);
        self.totals = self.old_totals;
    }

    /// Adds an outing, and returns its base.
    pub fn open(&mut self, outing: &[u32]) -> u32 {
        let (base, way) = (self.add_stop(), outing[0]);
        let (head, onward) = (self.instance.way(way).head, self.instance.way(way).tail);
        self.nodes[base as usize] =
            Node { before: base, after: base, trip: base, outing: base, way, head, onward, gap: 0 };
        self.totals.cost += self.instance.outing_cost;
        self.totals.outings += 1;
        outing[1..].iter().fold(base, |last, &way| self.insert(last, way));
        base
    }

    /// Puts a service after a node, or a refill after the last node of a trip. Returns the new node.
    pub fn insert(&mut self, before: u32, way: u32) -> u32 {
        let (old, own) = (*self.node(before), *self.instance.way(way));
        let node = if own.is_service() { own.task } else { self.add_stop() };
        let trip = if own.is_service() { old.trip } else { node };
        let [first, gap] = [[old.head, own.tail], [own.head, old.onward]]
            .map(|[from, to]| self.instance.distances.get(from, to));
        *self.edit(node) = Node { before, trip, way, head: own.head, gap, ..old };
        *self.edit(before) = Node { after: node, onward: own.tail, gap: first, ..old };
        self.edit(old.after).before = node;
        self.change(trip, own.demand, old.outing, first + own.cost + gap - old.gap);
        node
    }

    /// Takes out so many nodes in a row: tasks of one trip, or one refill whose trip is empty.
    pub fn remove(&mut self, first: u32, count: usize) {
        let Node { before, trip, outing, .. } = *self.node(first);
        let (mut last, mut load, mut length) = (*self.node(before), 0, self.node(before).gap);
        for _ in 0..count {
            let node = last.after;
            last = *self.node(node);
            self.edit(node).trip = NONE;
            let way = self.instance.way(last.way);
            (load, length) = (load + way.demand, length + way.cost + last.gap);
        }
        let gap = self.instance.distances.get(self.node(before).head, last.onward);
        let node = self.edit(before);
        (node.after, node.onward, node.gap) = (last.after, last.onward, gap);
        self.edit(last.after).before = before;
        self.change(trip, -load, outing, gap - length);
    }

    /// If the trip from a stop serves nothing, drops a refill or the whole outing.
    pub fn drop_if_empty(&mut self, stop: u32) {
        while self.has(stop) && !self.is_task(self.node(stop).after) {
            let next = self.node(stop).after;
            if next == stop {
                self.edit(stop).trip = NONE;
                self.totals.cost -= self.instance.outing_cost;
                self.totals.outings -= 1;
            } else if self.is_base(stop) {
                let (mut task, load) = (self.node(next).after, self.amounts(next).load);
                while self.is_task(task) {
                    self.edit(task).trip = stop;
                    task = self.node(task).after;
                }
                self.change(next, -load, stop, 0);
                self.change(stop, load, stop, 0);
                self.remove(next, 1);
            } else {
                self.remove(stop, 1);
            }
        }
    }

    fn add_stop(&mut self) -> u32 {
        self.nodes.push(IDLE);
        self.amounts.push(Amounts::default());
        self.nodes.len() as u32 - 1
    }

    #[inline]
    fn edit(&mut self, node: u32) -> &mut Node {
        self.old_nodes.push((node, self.nodes[node as usize]));
        &mut self.nodes[node as usize]
    }

    fn change(&mut self, trip: u32, load: i64, outing: u32, length: i64) {
        let [trip, outing] = [trip, outing].map(|stop| stop as usize - self.instance.tasks.len());
        self.old_amounts.extend([trip, outing].map(|stop| (stop, self.amounts[stop])));
        self.totals.load.shift(&self.climate.load, &mut self.amounts[trip].load, load);
        self.totals.length.shift(&self.climate.length, &mut self.amounts[outing].length, length);
        self.totals.cost += length;
    }
}
