//! Lin and Kernighan's search, for undirected instances whose vertices all belong to components.
//!
//! With each component taken as one node, a tour is a closed trail. Taking out an edge opens it. A
//! rotation then adds an edge from the loose end to a vertex of the trail, and takes out the edge
//! that follows there, which keeps it in one piece and gives a new loose end. The chain goes on
//! while the open trail is cheaper than the closed one was. Where costs are equal it wanders, as in
//! Pósa's search for a Hamiltonian cycle.

use super::run::HeuristicRun;
use crate::graph::{Groups, NONE, euler_tour, orient_evenly};
use crate::solve::instance::Instance;
use crate::solve::tuning::{LOCAL_SEARCH, WORK};
use crate::solve::work::{Meter, work};

/// One traversal: copy `copy % 2` of edge `copy / 2`, starting at `from`.
#[derive(Clone, Copy)]
struct Traversal {
    copy: u32,
    from: u32,
}

struct Trail<'a> {
    instance: &'a Instance,
    incidence: Groups<u32>,
    traversals: Vec<Traversal>,
    /// Where each copy of each edge is among the traversals, or [`NONE`].
    places: Vec<u32>,
    work: u64,
}

/// Travel that is no dearer than `travel`, which must make a tour.
pub fn improve(instance: &Instance, travel: Vec<u32>, run: &mut HeuristicRun) -> Vec<u32> {
    let Some(mut trail) = Trail::new(instance, &travel) else { return travel };
    let (mut best, mut failures) = (trail.traversals.clone(), 0);
    let meter = &Meter::new(run.monitor);
    while failures < best.len() && trail.work < run.allowance && !meter.should_stop_at(trail.work) {
        let start = run.rng.usize(..best.len());
        best.rotate_left(start);
        trail.load(&best);
        failures += 1;
        if trail.chain(run, meter) {
            best.clone_from(&trail.traversals);
            failures = 0;
        }
    }
    meter.settle(trail.work);
    run.work += trail.work;
    let mut travel = vec![0; travel.len()];
    best.iter().for_each(|traversal| travel[traversal.copy as usize / 2] += 1);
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
        let traversals = order
            .into_iter()
            .map(|i| Traversal { copy: copies[i as usize], from: moves[i as usize].tail });
        Some(Self {
            instance,
            incidence: Groups::incidence(instance.vertex_count(), &instance.arcs),
            traversals: traversals.collect(),
            places: vec![NONE; 2 * travel.len()],
            work: 0,
        })
    }

    fn load(&mut self, traversals: &[Traversal]) {
        self.traversals.drain(..).for_each(|traversal| self.places[traversal.copy as usize] = NONE);
        self.work += work(WORK.scan, traversals.len());
        traversals.iter().for_each(|&traversal| self.push(traversal));
    }

    fn push(&mut self, traversal: Traversal) {
        self.places[traversal.copy as usize] = self.traversals.len() as u32;
        self.traversals.push(traversal);
    }

    fn end_of(&self, traversal: Traversal) -> u32 {
        self.instance.arc(traversal.copy / 2).other(traversal.from)
    }

    fn cost(&self, traversal: Traversal) -> i64 {
        self.instance.arc(traversal.copy / 2).cost
    }

    /// The traversals that could be added at `from`.
    fn unused(&self, from: u32) -> impl Iterator<Item = Traversal> {
        let free =
            |edge: &u32| (2 * edge..2 * edge + 2).find(|&copy| self.places[copy as usize] == NONE);
        self.incidence[from].iter().filter_map(free).map(move |copy| Traversal { copy, from })
    }

    /// The traversals of the trail that start at `from`.
    fn leaving(&self, from: u32) -> impl Iterator<Item = Traversal> {
        let copies = self.incidence[from].iter().flat_map(|edge| 2 * edge..2 * edge + 2);
        let traversals =
            copies.filter_map(|copy| self.traversals.get(self.places[copy as usize] as usize));
        traversals.copied().filter(move |traversal| traversal.from == from)
    }

    /// Opens the trail at its last traversal and rotates. Tells whether it closed again for less.
    fn chain(&mut self, run: &mut HeuristicRun, meter: &Meter) -> bool {
        let Some(mut removed) = self.traversals.pop() else { return false };
        self.places[removed.copy as usize] = NONE;
        let (mut loose, goal, mut gain) = (removed.from, self.end_of(removed), self.cost(removed));
        let mut changes = 0;
        for _ in
            0..LOCAL_SEARCH.chain_depth + LOCAL_SEARCH.plateau_rotations * self.traversals.len()
        {
            let additions =
                self.unused(loose).filter(|traversal| traversal.copy / 2 != removed.copy / 2);
            let additions =
                additions.filter(|&traversal| self.cost(traversal) <= gain).map(Some).chain([None]);
            let moves = additions.flat_map(|added| {
                let (pivot, cost) = added
                    .map_or((loose, 0), |traversal| (self.end_of(traversal), self.cost(traversal)));
                self.leaving(pivot).map(move |cut| (added, cut, cost))
            });
            let moves = moves
                .map(|(added, cut, cost)| (self.cost(cut) - cost, run.rng.u32(..), added, cut));
            let Some((change, _, added, cut)) =
                moves.max_by_key(|&(change, lot, ..)| (change, lot))
            else {
                return false;
            };
            self.rotate(added, cut);
            (loose, gain, removed) = (self.end_of(cut), gain + change, cut);
            let closing = self
                .unused(loose)
                .find(|&traversal| self.end_of(traversal) == goal && self.cost(traversal) < gain);
            if closing.is_some() || (loose == goal && gain > 0) {
                closing.into_iter().for_each(|traversal| self.push(traversal));
                return true;
            }
            changes += usize::from(change != 0);
            if changes == LOCAL_SEARCH.chain_depth
                || self.work > run.allowance
                || meter.should_stop_at(self.work)
            {
                break;
            }
        }
        false
    }

    /// Puts `added` in the place of `cut`, and turns the rest of the trail round.
    fn rotate(&mut self, added: Option<Traversal>, cut: Traversal) {
        let place = std::mem::replace(&mut self.places[cut.copy as usize], NONE) as usize;
        self.traversals.extend(added);
        self.traversals[place..].reverse();
        self.traversals.pop();
        self.work += WORK.rotation + work(WORK.reversed_edge, self.traversals.len() - place);
        for index in place..self.traversals.len() {
            self.traversals[index].from = self.end_of(self.traversals[index]);
            self.places[self.traversals[index].copy as usize] = index as u32;
        }
    }
}
