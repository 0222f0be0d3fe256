//! Makes an instance smaller without changing its optimum, and puts its terminals first.
//!
//! A *terminal* is a vertex that a plan has a reason to stop at: it has a supply or a flip, or it
//! lies on the boundary of its component. Any other vertex is only passed through, so it can give
//! way to shortcuts between its neighbours. That is done wherever it adds no arcs, which removes
//! dead ends, chains and most three-way junctions. Of parallel arcs the cheapest stays.

use super::instance::{Instance, Plan};
use crate::graph::{Arc, Groups, NONE};

/// A vertex with more arcs than this is not worth examining.
const MAX_DEGREE: usize = 6;

/// A smaller instance, and the way back from it.
pub struct Reduced {
    pub instance: Instance,
    /// The vertices below this are the terminals.
    pub terminal_count: usize,
    /// Which arc of the workshop each arc of the instance is.
    kept: Vec<u32>,
    /// The two arcs that each shortcut stands for. Shortcuts are numbered after the original arcs.
    halves: Vec<[u32; 2]>,
}

impl Reduced {
    pub fn new(original: &Instance) -> Self {
        let mut shop = Workshop::new(original);
        let mut pending: Vec<_> = original.vertices().rev().collect();
        while let Some(vertex) = pending.pop() {
            shop.try_to_bypass(vertex, &mut pending);
        }
        shop.finish()
    }

    /// The same plan on the original instance.
    pub fn lift(&self, original: &Instance, plan: Plan) -> Plan {
        let arc_count = original.arcs.len();
        let mut travel = vec![0; arc_count + self.halves.len()];
        self.kept.iter().zip(&plan.travel).for_each(|(&arc, &times)| travel[arc as usize] = times);
        for (shortcut, halves) in self.halves.iter().enumerate().rev() {
            let times = travel[arc_count + shortcut];
            halves.iter().for_each(|&half| travel[half as usize] += times);
        }
        travel.truncate(arc_count);
        Plan { travel, ..plan }
    }
}

/// A graph that can be edited. Each vertex chains the ends of its arcs; dead arcs are unchained
/// when a walk along the chain meets them.
struct Workshop<'a> {
    original: &'a Instance,
    arcs: Vec<Arc>,
    alive: Vec<bool>,
    halves: Vec<[u32; 2]>,
    /// The first end at each vertex. Arc `i` has the ends `2i` and `2i + 1`.
    first: Vec<u32>,
    next: Vec<u32>,
    degree: Vec<u32>,
    /// Whether each vertex has a supply or a flip.
    pinned: Vec<bool>,
    bypassed: Vec<bool>,
    around: Vec<u32>,
}

impl<'a> Workshop<'a> {
    fn new(original: &'a Instance) -> Self {
        let vertex_count = original.vertex_count();
        let mut pinned: Vec<_> = original.supply.iter().map(|&units| units != 0).collect();
        for flip in &original.flips {
            (pinned[flip.tail as usize], pinned[flip.head as usize]) = (true, true);
        }
        let mut shop = Self {
            original,
            arcs: Vec::with_capacity(2 * original.arcs.len()),
            alive: Vec::new(),
            halves: Vec::new(),
            first: vec![NONE; vertex_count],
            next: Vec::with_capacity(4 * original.arcs.len()),
            degree: vec![0; vertex_count],
            pinned,
            bypassed: vec![false; vertex_count],
            around: Vec::new(),
        };
        original.arcs.iter().for_each(|&arc| shop.add(arc));
        shop
    }

    fn add(&mut self, arc: Arc) {
        let arc = if self.original.undirected && arc.tail > arc.head { arc.reversed() } else { arc };
        let position = self.arcs.len() as u32;
        self.arcs.push(arc);
        self.alive.push(true);
        for (end, vertex) in [(2 * position, arc.tail), (2 * position + 1, arc.head)] {
            self.next.push(std::mem::replace(&mut self.first[vertex as usize], end));
            self.degree[vertex as usize] += 1;
        }
        if arc.tail == arc.head {
            self.remove(position);
        }
    }

    fn remove(&mut self, position: u32) {
        let arc = self.arcs[position as usize];
        self.alive[position as usize] = false;
        self.degree[arc.tail as usize] -= 1;
        self.degree[arc.head as usize] -= 1;
    }

    /// Collects the arcs at `vertex` in `around`, after removing the dearer of parallel ones.
    fn gather(&mut self, vertex: u32) {
        let mut around = std::mem::take(&mut self.around);
        around.clear();
        let (mut end, mut kept) = (self.first[vertex as usize], NONE);
        while end != NONE {
            if self.alive[end as usize / 2] {
                around.push(end / 2);
                kept = std::mem::replace(&mut end, kept);
                std::mem::swap(&mut end, &mut self.next[kept as usize]);
            } else {
                end = self.next[end as usize];
            }
        }
        self.first[vertex as usize] = kept;
        around.sort_unstable_by_key(|&position| self.arcs[position as usize]);
        around.dedup_by(|&mut dearer, &mut cheaper| {
            let (a, b) = (self.arcs[dearer as usize], self.arcs[cheaper as usize]);
            let parallel = (a.tail, a.head) == (b.tail, b.head);
            if parallel {
                self.remove(dearer);
            }
            parallel
        });
        self.around = around;
    }

    /// Replaces `vertex` by shortcuts if that is allowed and adds no arcs.
    fn try_to_bypass(&mut self, vertex: u32, pending: &mut Vec<u32>) {
        let index = vertex as usize;
        if self.pinned[index] || self.bypassed[index] || self.degree[index] as usize > 2 * MAX_DEGREE {
            return;
        }
        self.gather(vertex);
        let component = &self.original.component;
        let ends = self.around.iter().map(|&position| (position, self.arcs[position as usize]));
        let interior = !self.around.is_empty()
            && ends.clone().all(|(_, arc)| component[arc.other(vertex) as usize] == component[index]);
        if self.around.len() > MAX_DEGREE || (component[index] != NONE && !interior) {
            return;
        }
        let mut shortcuts = [([0; 2], Arc { tail: 0, head: 0, cost: 0 }); MAX_DEGREE];
        let mut count = 0;
        for (first, a) in ends.clone() {
            for (second, b) in ends.clone() {
                let (tail, head) = (a.other(vertex), b.other(vertex));
                let passes = match self.original.undirected {
                    true => tail < head,
                    false => tail != head && a.head == b.tail && a.head == vertex,
                };
                if passes && count == self.around.len() {
                    return;
                } else if passes {
                    let cost = (a.cost + b.cost).min(Plan::OVERFLOW / 32);
                    shortcuts[count] = ([first, second], Arc { tail, head, cost });
                    count += 1;
                }
            }
        }
        self.bypassed[index] = true;
        for place in 0..self.around.len() {
            let position = self.around[place];
            self.remove(position);
            let neighbour = self.arcs[position as usize].other(vertex);
            if neighbour < vertex && pending.last() != Some(&neighbour) {
                pending.push(neighbour);
            }
        }
        for &(halves, shortcut) in &shortcuts[..count] {
            self.halves.push(halves);
            self.add(shortcut);
        }
    }

    /// Renumbers what is left.
    fn finish(self) -> Reduced {
        let original = self.original;
        let alive = (0..).zip(&self.arcs).filter(|&(position, _)| self.alive[position as usize]);
        let mut terminal = self.pinned;
        for vertex in original.vertices().filter(|&vertex| original.has_task_at(vertex)) {
            terminal[vertex as usize] |=
                self.degree[vertex as usize] == 0 && !self.bypassed[vertex as usize];
        }
        for (_, arc) in alive.clone() {
            if original.component[arc.tail as usize] != original.component[arc.head as usize] {
                terminal[arc.tail as usize] |= original.has_task_at(arc.tail);
                terminal[arc.head as usize] |= original.has_task_at(arc.head);
            }
        }
        let left = original.vertices().filter(|&vertex| !self.bypassed[vertex as usize]);
        let (mut order, others): (Vec<_>, Vec<_>) = left.partition(|&v| terminal[v as usize]);
        let terminal_count = order.len();
        order.extend(others);
        let mut number = vec![NONE; original.vertex_count()];
        (0..).zip(&order).for_each(|(new, &old)| number[old as usize] = new);
        let renumber = |arc: &Arc| Arc {
            tail: number[arc.tail as usize],
            head: number[arc.head as usize],
            cost: arc.cost,
        };
        let (arcs, kept) =
            cheapest_arcs(order.len(), alive.map(|(position, arc)| (renumber(arc), position)));
        let instance = Instance {
            arcs,
            flips: original.flips.iter().map(renumber).collect(),
            supply: order.iter().map(|&vertex| original.supply[vertex as usize]).collect(),
            component: order.iter().map(|&vertex| original.component[vertex as usize]).collect(),
            ..*original
        };
        Reduced { instance, terminal_count, kept, halves: self.halves }
    }
}

/// The cheapest arc from each tail to each head, in order of tails, and what came with each.
fn cheapest_arcs(
    vertex_count: usize,
    arcs: impl Iterator<Item = (Arc, u32)> + Clone,
) -> (Vec<Arc>, Vec<u32>) {
    let by_tail = Groups::new(vertex_count, arcs.map(|item| (item.0.tail, item)));
    let (mut kept, mut tags) = (Vec::<Arc>::new(), Vec::new());
    let mut last_into = vec![usize::MAX; vertex_count];
    for &(arc, tag) in by_tail.items() {
        let place = &mut last_into[arc.head as usize];
        match kept.get(*place).filter(|rival| rival.tail == arc.tail) {
            Some(rival) if rival.cost <= arc.cost => {}
            Some(_) => (kept[*place], tags[*place]) = (arc, tag),
            None => {
                *place = kept.len();
                kept.push(arc);
                tags.push(tag);
            }
        }
    }
    (kept, tags)
}
