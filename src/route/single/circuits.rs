//! From the tour of a relaxation to a legal route with the same passes, or nearly.
//!
//! A *visit* pairs a pass into a junction with one out of it. Visits of a junction may exchange
//! their departures, which changes what the turns cost, and splits and joins *circuits*. Exchanges
//! first make the turns cheapest, and then make one circuit again, at no cost wherever that can be
//! found. A turn that is still banned or dear gets a detour.

use fastrand::Rng;

use crate::graph::{Arc, Dijkstra, ForwardStar, Groups, NONE, Then, forward_star};
use crate::model::Network;
use crate::route::tasks::{MAX_COST, TurnGraph, TurnTable};
use crate::route::tuning::{CIRCUITS, TRADING_WINDOW};

/// Stands for the jump among the arcs of the turn graph.
pub const JUMP: u32 = NONE - 1;
/// The cost of a turn that cannot be made.
const BANNED: i64 = i64::MAX / 8;

/// A closed walk on the turn graph, without the jump.
pub struct Legal {
    pub cost: i64,
    pub arcs: Vec<u32>,
}

/// The turn graph, with its turns at hand.
pub struct Turns<'a> {
    graph: &'a TurnGraph,
    exits: ForwardStar,
    table: TurnTable,
    /// For each arc, the move the other way that may replace it, or [`NONE`].
    opposites: Vec<u32>,
}

impl<'a> Turns<'a> {
    pub fn new(network: &Network, both_sides: bool, graph: &'a TurnGraph) -> Self {
        let mut originals = vec![NONE; 2 * network.links().len()];
        graph.original_moves().for_each(|(arc, heading)| originals[heading.index()] = arc);
        let opposites = graph.headings.iter().map(|heading| match heading {
            Some(heading) if network.links()[heading.link.index()].is_symmetric(both_sides) => {
                originals[heading.opposite().index()]
            }
            _ => NONE,
        });
        let exits = forward_star(graph.vertex_count(), graph.arcs.iter().copied());
        Self { graph, exits, table: TurnTable::new(graph), opposites: opposites.collect() }
    }

    /// A legal route with about these `moves`, which make a closed walk but for the turn rules,
    /// unless a detour is missing. The junctions where the rules have cost something are `blamed`.
    pub fn legalise(&self, moves: &[u32], rng: &mut Rng, blamed: &mut Vec<u32>) -> Option<Legal> {
        let mut circuits = Circuits::new(self, moves);
        circuits.untangle();
        circuits.label();
        circuits.join_freely();
        circuits.wander(rng, blamed);
        circuits.join_at_a_price();
        circuits.walk(blamed)
    }

    fn arc(&self, number: u32) -> Arc {
        self.graph
            .jump
            .filter(|_| number == JUMP)
            .unwrap_or_else(|| self.graph.arcs[number as usize])
    }

    fn cost(&self, arrival: u32, departure: u32) -> i64 {
        match arrival == departure {
            true => 0,
            false => self.table.turn(arrival, departure).map_or(BANNED, |turn| self.arc(turn).cost),
        }
    }
}

#[derive(Clone, Copy)]
struct Visit {
    /// The passes into it and out of it.
    arriving: u32,
    departing: u32,
    junction: u32,
    circuit: u32,
}

#[derive(Clone, Copy)]
struct Pass {
    arc: u32,
    /// The visit that it leads to.
    to: u32,
}

struct Circuits<'a> {
    turns: &'a Turns<'a>,
    visits: Vec<Visit>,
    passes: Vec<Pass>,
    at_junction: Groups<u32>,
    /// For each circuit, how many visits it has and one of them. It has none once it is joined.
    circuits: Vec<(usize, u32)>,
}

impl<'a> Circuits<'a> {
    fn new(turns: &'a Turns<'a>, moves: &[u32]) -> Self {
        let (count, junctions) = (moves.len() as u32, &turns.graph.junctions);
        let visit = |arriving: u32| {
            let departing = (arriving + 1) % count;
            let [arrival, departure] =
                [arriving, departing].map(|pass| turns.arc(moves[pass as usize]));
            // The ends of the jump belong to no junction.
            let junction = junctions[arrival.head as usize].min(junctions[departure.tail as usize]);
            Visit { arriving, departing, junction, circuit: NONE }
        };
        let visits: Vec<_> = (0..count).map(visit).collect();
        let at_junction =
            Groups::new(turns.graph.is_expanded.len(), visits.iter().map(|v| v.junction).zip(0..));
        let passes = (0..).zip(moves).map(|(to, &arc)| Pass { arc, to }).collect();
        Self { turns, visits, passes, at_junction, circuits: Vec::new() }
    }

    fn visit(&self, visit: u32) -> Visit {
        self.visits[visit as usize]
    }

    fn next(&self, visit: u32) -> u32 {
        self.passes[self.visit(visit).departing as usize].to
    }

    /// The visits of a circuit, from this one on.
    fn around(&self, first: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(first), move |&visit| {
            Some(self.next(visit)).filter(|&v| v != first)
        })
    }

    /// The other visits of the same junction, or as many of them as are worth a look.
    fn beside(&self, visit: u32) -> impl Iterator<Item = u32> + Clone {
        let all = &self.at_junction[self.visit(visit).junction];
        let (before, after) = all.split_at(all.partition_point(|&other| other < visit));
        after[1..].iter().chain(before).copied().take(TRADING_WINDOW)
    }

    /// Where one visit arrives and another departs.
    fn ports(&self, from: u32, to: u32) -> [u32; 2] {
        let arc = |pass: u32| self.turns.arc(self.passes[pass as usize].arc);
        [arc(self.visit(from).arriving).head, arc(self.visit(to).departing).tail]
    }

    fn cost(&self, from: u32, to: u32) -> i64 {
        let [arrival, departure] = self.ports(from, to);
        self.turns.cost(arrival, departure)
    }

    /// What it costs to give each visit of a `ring` the departure of the next.
    fn change(&self, ring: &[u32]) -> i64 {
        let pairs = ring.iter().zip(ring.iter().cycle().skip(1));
        pairs.map(|(&own, &next)| self.cost(own, next) - self.cost(own, own)).sum()
    }

    fn exchange(&mut self, ring: &[u32]) {
        for pair in ring.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|visit| self.visit(visit).departing);
            (self.visits[pair[0] as usize].departing, self.visits[pair[1] as usize].departing) =
                (b, a);
        }
    }

    /// Makes the turns as cheap as exchanges of two can, whatever circuits that leaves.
    fn untangle(&mut self) {
        for visit in 0..self.visits.len() as u32 {
            if self.cost(visit, visit) > 0 {
                let changes = self.beside(visit).map(|other| (self.change(&[visit, other]), other));
                if let Some((..0, other)) = changes.min() {
                    self.exchange(&[visit, other]);
                }
            }
        }
    }

    fn label(&mut self) {
        for visit in 0..self.visits.len() as u32 {
            if self.visit(visit).circuit == NONE {
                let size = self.relabel(visit, self.circuits.len() as u32);
                self.circuits.push((size, visit));
            }
        }
    }

    /// Gives the circuit of a visit this number, and returns its size.
    fn relabel(&mut self, first: u32, circuit: u32) -> usize {
        let (mut visit, mut size) = (first, 0);
        while size == 0 || visit != first {
            self.visits[visit as usize].circuit = circuit;
            (visit, size) = (self.next(visit), size + 1);
        }
        size
    }

    fn size(&self, visit: u32) -> usize {
        self.circuits[self.visit(visit).circuit as usize].0
    }

    fn are_apart(&self, a: u32, b: u32) -> bool {
        self.visit(a).circuit != self.visit(b).circuit
    }

    /// Exchanges along a `ring`, and counts all its circuits as one.
    fn join(&mut self, ring: &[u32]) {
        let largest = ring.iter().copied().max_by_key(|&visit| self.size(visit)).unwrap_or(ring[0]);
        let kept = self.visit(largest).circuit;
        for &visit in ring {
            if self.are_apart(visit, largest) {
                self.circuits[self.visits[visit as usize].circuit as usize].0 = 0;
                self.circuits[kept as usize].0 += self.relabel(visit, kept);
            }
        }
        self.exchange(ring);
    }

    /// The rings of three from a visit to one of another circuit that cost nothing.
    fn free_rotations(&self, a: u32) -> impl Iterator<Item = [u32; 3]> {
        let apart = self.beside(a).filter(move |&b| self.are_apart(a, b));
        let pairs =
            apart.flat_map(move |b| self.beside(a).filter(move |&c| c != b).map(move |c| (b, c)));
        pairs.flat_map(move |(b, c)| [[a, b, c], [a, c, b]]).filter(|ring| self.change(ring) <= 0)
    }

    /// Joins the circuit of a visit to one or two others there, if that costs nothing.
    fn join_at(&mut self, a: u32) -> bool {
        let pair = self.beside(a).find(|&b| self.are_apart(a, b) && self.change(&[a, b]) <= 0);
        if let Some(b) = pair {
            self.join(&[a, b]);
            return true;
        }
        // Where three two-way streets meet, any exchange between just two visits makes a U-turn.
        let is_join = |&[a, b, c]: &[u32; 3]| {
            [(a, b), (a, c), (b, c)].iter().all(|&(x, y)| self.are_apart(x, y))
        };
        let ring = self.free_rotations(a).find(is_join);
        ring.inspect(|ring| self.join(ring)).is_some()
    }

    fn join_freely(&mut self) {
        (0..self.visits.len() as u32).for_each(|visit| while self.join_at(visit) {});
    }

    /// Tries to join each circuit but the largest, by moves that change the circuits but not their
    /// number or cost. Blames the junctions that one cannot get away from.
    fn wander(&mut self, rng: &mut Rng, blamed: &mut Vec<u32>) {
        let mut order: Vec<_> =
            (0..self.circuits.len()).filter(|&c| self.circuits[c].0 > 0).collect();
        order.sort_by_key(|&circuit| self.circuits[circuit].0);
        order.pop();
        let mut budget = CIRCUITS.sweeps * self.visits.len();
        for circuit in order {
            let before = blamed.len();
            for _ in 0..CIRCUITS.steps {
                let (size, first) = self.circuits[circuit];
                if size == 0 || 2 * size > self.visits.len() || self.step(first, rng, blamed) {
                    blamed.truncate(before);
                    break;
                }
                budget = budget.saturating_sub(size);
                if budget == 0 {
                    break;
                }
            }
        }
    }

    /// Joins a circuit to another, or else changes it at random and notes where it `meets` others.
    fn step(&mut self, first: u32, rng: &mut Rng, meets: &mut Vec<u32>) -> bool {
        let touches = |&visit: &u32| self.beside(visit).any(|other| self.are_apart(visit, other));
        let contacts: Vec<_> = self.around(first).filter(touches).collect();
        let join = |this: &mut Self| contacts.iter().any(|&visit| this.join_at(visit));
        if join(self) || (self.reverse(first) && join(self)) {
            return true;
        }
        if contacts.len() <= CIRCUITS.max_blamed {
            meets.extend(contacts.iter().map(|&visit| self.visit(visit).junction));
        }
        let rings: Vec<_> = contacts.iter().flat_map(|&visit| self.free_rotations(visit)).collect();
        rng.choice(rings).inspect(|&ring| self.rotate(ring));
        false
    }

    /// Exchanges along a ring through two circuits, which leaves two others. The smaller gets the
    /// number that the ring's first visit had.
    fn rotate(&mut self, ring: [u32; 3]) {
        let own = self.visit(ring[0]).circuit;
        let other =
            ring.iter().map(|&visit| self.visit(visit).circuit).find(|&c| c != own).unwrap_or(own);
        self.join(&ring);
        let mut ahead = ring.map(|visit| self.next(visit));
        let small = loop {
            match (0..3).find(|&place| ahead[place] == ring[place]) {
                Some(place) => break ring[place],
                None => ahead = ahead.map(|visit| self.next(visit)),
            }
        };
        let (joined, total) = (self.visit(small).circuit, self.size(small));
        let size = self.relabel(small, NONE);
        let large = ring.into_iter().find(|&visit| self.are_apart(visit, small)).unwrap_or(small);
        if joined != other {
            self.relabel(large, other);
        }
        self.relabel(small, own);
        (self.circuits[own as usize], self.circuits[other as usize]) =
            ((size, small), (total - size, large));
    }

    /// Turns a circuit round, if that costs nothing.
    fn reverse(&mut self, first: u32) -> bool {
        let opposite = |visit: u32| {
            let arc = self.passes[self.visit(visit).departing as usize].arc;
            self.turns.opposites.get(arc as usize).copied().filter(|&arc| arc != NONE)
        };
        let back: Option<Vec<_>> =
            self.around(first).map(|visit| Some((visit, opposite(visit)?))).collect();
        let Some(back) = back else { return false };
        let earlier = back.iter().cycle().skip(back.len() - 1);
        let is_no_dearer = |(&(visit, arriving), &(_, departing)): (&(u32, u32), &(u32, u32))| {
            let (arrival, departure) =
                (self.turns.arc(arriving).head, self.turns.arc(departing).tail);
            self.turns.cost(arrival, departure) <= self.cost(visit, visit)
        };
        if !back.iter().zip(earlier).all(is_no_dearer) {
            return false;
        }
        for (to, arc) in back {
            let Visit { arriving, departing, .. } = &mut self.visits[to as usize];
            self.passes[*departing as usize] = Pass { arc, to };
            std::mem::swap(arriving, departing);
        }
        true
    }

    /// Joins what is left where that costs least.
    fn join_at_a_price(&mut self) {
        while self.size(0) < self.visits.len() {
            let pairs =
                (0..self.visits.len() as u32).flat_map(|a| self.beside(a).map(move |b| [a, b]));
            let apart = pairs.filter(|&[a, b]| self.are_apart(a, b));
            let mut offers: Vec<_> = apart.map(|pair| (self.change(&pair), pair)).collect();
            offers.sort_unstable();
            for (price, [a, b]) in offers {
                if self.are_apart(a, b) && self.change(&[a, b]) <= price {
                    self.join(&[a, b]);
                }
            }
        }
    }

    /// Follows the one circuit from the jump, or else from the first pass.
    fn walk(&self, blamed: &mut Vec<u32>) -> Option<Legal> {
        let Turns { graph, exits, .. } = self.turns;
        let (mut search, mut arcs) = (Dijkstra::new(graph.vertex_count()), Vec::new());
        let start = self.passes.iter().find(|pass| pass.arc == JUMP).unwrap_or(&self.passes[0]).to;
        for visit in self.around(start) {
            let Visit { arriving, junction, .. } = self.visit(visit);
            arcs.extend(Some(self.passes[arriving as usize].arc).filter(|&arc| arc != JUMP));
            let ([arrival, departure], cost) = (self.ports(visit, visit), self.cost(visit, visit));
            if cost == 0 {
                arcs.extend(self.turns.table.turn(arrival, departure));
                continue;
            }
            blamed.push(junction);
            let arrive = |vertex| if vertex == departure { Then::Stop } else { Then::Expand };
            search.run(exits, [arrival], cost + 1, |label| arrive(label.vertex));
            (search.distance(departure) <= cost).then_some(())?;
            arcs.extend(search.path(&graph.arcs, departure));
        }
        let cost =
            arcs.iter().fold(0, |sum: i64, &arc| sum.saturating_add(self.turns.arc(arc).cost));
        (cost < MAX_COST).then_some(Legal { cost, arcs })
    }
}
