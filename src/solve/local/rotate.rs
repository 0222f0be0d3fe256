//! Lin and Kernighan's search, for undirected instances whose vertices all belong to components.
//!
//! With each component taken as one node, a plan is a closed trail. Taking out an edge opens it. A
//! rotation then adds an edge from the loose end to a vertex of the trail, and takes out the edge
//! that follows there, which keeps it in one piece and gives a new loose end. The chain goes on
//! while the open trail is cheaper than the closed one was. Where costs are equal it wanders, as in
//! Pósa's search for a Hamiltonian cycle.

use super::Effort;
use crate::graph::{Groups, NONE, euler_tour, orient_evenly};
use crate::solve::instance::Instance;

/// A chain ends after this many rotations that change the cost.
const DEPTH: usize = 20;

/// One traversal: copy `copy % 2` of edge `copy / 2`, starting at `from`.
#[derive(Clone, Copy)]
struct Leg {
    copy: u32,
    from: u32,
}

struct Trail<'a> {
    instance: &'a Instance,
    incidence: Groups<u32>,
    legs: Vec<Leg>,
    /// Where each copy of each edge is among the legs, or [`NONE`].
    places: Vec<u32>,
    work: u64,
}

/// A plan that is no dearer than `travel`, which must be one.
pub fn improve(instance: &Instance, travel: Vec<u32>, effort: &mut Effort) -> Vec<u32> {
    let Some(mut trail) = Trail::new(instance, &travel) else { return travel };
    let (mut best, mut failures) = (trail.legs.clone(), 0);
    while failures < best.len() && trail.work < effort.allowance && !(effort.stop)() {
        let start = effort.rng.usize(..best.len());
        best.rotate_left(start);
        trail.load(&best);
        failures += 1;
        if trail.chain(effort) {
            best.clone_from(&trail.legs);
            failures = 0;
        }
    }
    effort.work += trail.work;
    let mut travel = vec![0; travel.len()];
    best.iter().for_each(|leg| travel[leg.copy as usize / 2] += 1);
    travel
}

impl<'a> Trail<'a> {
    fn new(instance: &'a Instance, travel: &[u32]) -> Option<Self> {
        // A third traversal of an edge is never needed: two can go.
        let copies = |times: u32| if times > 2 { 2 - times % 2 } else { times };
        let copies =
            (0..).zip(travel).flat_map(|(edge, &times)| 2 * edge..2 * edge + copies(times));
        let copies: Vec<u32> = copies.collect();
        let node = |vertex: u32| instance.component[vertex as usize];
        let edges = copies.iter().map(|copy| instance.arc(copy / 2));
        let turned = orient_evenly(
            instance.component_count,
            edges.clone().map(|e| (node(e.tail), node(e.head))),
        );
        let moves: Vec<_> =
            edges.zip(turned).map(|(e, turned)| if turned { e.reversed() } else { e }).collect();
        let order = euler_tour(
            instance.component_count,
            moves.iter().map(|e| (node(e.tail), node(e.head))),
        )?;
        let legs = order
            .into_iter()
            .map(|i| Leg { copy: copies[i as usize], from: moves[i as usize].tail });
        Some(Self {
            instance,
            incidence: Groups::incidence(instance.vertex_count(), &instance.arcs),
            legs: legs.collect(),
            places: vec![NONE; 2 * travel.len()],
            work: 0,
        })
    }

    fn load(&mut self, legs: &[Leg]) {
        self.legs.drain(..).for_each(|leg| self.places[leg.copy as usize] = NONE);
        self.work += 4 * legs.len() as u64;
        legs.iter().for_each(|&leg| self.push(leg));
    }

    fn push(&mut self, leg: Leg) {
        self.places[leg.copy as usize] = self.legs.len() as u32;
        self.legs.push(leg);
    }

    fn end_of(&self, leg: Leg) -> u32 {
        self.instance.arc(leg.copy / 2).other(leg.from)
    }

    fn cost(&self, leg: Leg) -> i64 {
        self.instance.arc(leg.copy / 2).cost
    }

    /// The legs that could be added at `from`.
    fn unused(&self, from: u32) -> impl Iterator<Item = Leg> {
        let free =
            |edge: &u32| (2 * edge..2 * edge + 2).find(|&copy| self.places[copy as usize] == NONE);
        self.incidence[from].iter().filter_map(free).map(move |copy| Leg { copy, from })
    }

    /// The legs of the trail that start at `from`.
    fn leaving(&self, from: u32) -> impl Iterator<Item = Leg> {
        let copies = self.incidence[from].iter().flat_map(|edge| 2 * edge..2 * edge + 2);
        let legs = copies.filter_map(|copy| self.legs.get(self.places[copy as usize] as usize));
        legs.copied().filter(move |leg| leg.from == from)
    }

    /// Opens the trail at its last leg and rotates. Tells whether it closed again for less.
    fn chain(&mut self, effort: &mut Effort) -> bool {
        let Some(mut removed) = self.legs.pop() else { return false };
        self.places[removed.copy as usize] = NONE;
        let (mut loose, goal, mut gain) = (removed.from, self.end_of(removed), self.cost(removed));
        let mut changes = 0;
        for _ in 0..DEPTH + 4 * self.legs.len() {
            let additions = self.unused(loose).filter(|leg| leg.copy / 2 != removed.copy / 2);
            let additions = additions.filter(|&leg| self.cost(leg) <= gain).map(Some).chain([None]);
            let moves = additions.flat_map(|added| {
                let (pivot, cost) =
                    added.map_or((loose, 0), |leg| (self.end_of(leg), self.cost(leg)));
                self.leaving(pivot).map(move |cut| (added, cut, cost))
            });
            let moves = moves
                .map(|(added, cut, cost)| (self.cost(cut) - cost, effort.rng.u32(..), added, cut));
            let Some((change, _, added, cut)) =
                moves.max_by_key(|&(change, lot, ..)| (change, lot))
            else {
                return false;
            };
            self.rotate(added, cut);
            (loose, gain, removed) = (self.end_of(cut), gain + change, cut);
            let closing =
                self.unused(loose).find(|&leg| self.end_of(leg) == goal && self.cost(leg) < gain);
            if closing.is_some() || (loose == goal && gain > 0) {
                closing.into_iter().for_each(|leg| self.push(leg));
                return true;
            }
            changes += usize::from(change != 0);
            if changes == DEPTH || self.work > effort.allowance {
                break;
            }
        }
        false
    }

    /// Puts `added` in the place of `cut`, and turns the rest of the trail round.
    fn rotate(&mut self, added: Option<Leg>, cut: Leg) {
        let place = std::mem::replace(&mut self.places[cut.copy as usize], NONE) as usize;
        self.legs.extend(added);
        self.legs[place..].reverse();
        self.legs.pop();
        self.work += 200 + 3 * (self.legs.len() - place) as u64;
        for index in place..self.legs.len() {
            self.legs[index].from = self.end_of(self.legs[index]);
            self.places[self.legs[index].copy as usize] = index as u32;
        }
    }
}
