//! The passes of a route, linked into circuits that can be cut apart and joined, and put back as
//! they were.

use crate::graph::{Arc, Groups, NONE};
use crate::model::{Heading, Network, Pass};
use crate::route::fleet::distances::Distances;
use crate::route::tasks::{TurnGraph, TurnTable};

/// A pass, or the stay at a base.
#[derive(Clone, Copy)]
pub struct Strand {
    /// Its arc of the turn graph, at the cost of service if it serves.
    pub arc: Arc,
    pub junctions: [u32; 2],
    pub heading: Option<Heading>,
    pub is_service: bool,
    pub demand: i64,
    pub before: u32,
    pub after: u32,
    /// The outing that has taken it, or `NONE` while it is *free*.
    pub outing: u32,
}

#[derive(Clone)]
pub struct Strands<'a> {
    network: &'a Network,
    graph: &'a TurnGraph,
    turns: &'a TurnTable,
    distances: &'a Distances<'a>,
    /// What a turn that cannot be made is taken to cost, until it has its detour.
    ban: i64,
    pub all: Vec<Strand>,
    /// The strands that leave each junction.
    pub exits: Vec<Vec<u32>>,
    /// What has been overwritten.
    old: Vec<(u32, Strand)>,
}

/// A state to which the strands can be put back.
#[derive(Clone, Copy)]
pub struct Mark {
    strands: usize,
    old: usize,
}

impl<'a> Strands<'a> {
    /// One free circuit. The `tour` is closed, and not empty.
    pub fn new(
        network: &'a Network,
        graph: &'a TurnGraph,
        turns: &'a TurnTable,
        distances: &'a Distances<'a>,
        ban: i64,
        tour: &[Pass],
    ) -> Self {
        let (all, old, exits) = (Vec::new(), Vec::new(), vec![Vec::new(); network.vertex_count()]);
        let mut this = Self { network, graph, turns, distances, ban, all, exits, old };
        let moves = (0..).zip(&graph.headings).filter_map(|(arc, &heading)| Some((heading?, arc)));
        let moves = moves.map(|(heading, arc)| (heading.index() as u32, arc));
        let moves: Groups<u32> = Groups::new(2 * network.links().len(), moves);
        let mut last = None;
        for pass in tour {
            // Of the copies of a move, one can follow the move before.
            let is_banned = |&&arc: &&u32| {
                last.and_then(|last| this.turn(this[last].arc, graph.arcs[arc as usize])).is_none()
            };
            let arc = moves[pass.heading().index() as u32].iter().min_by_key(is_banned);
            let strand = this.along(*arc.expect("a pass is a move"), pass.service);
            last = Some(this.insert(last, strand));
        }
        this.forget();
        this
    }

    /// Adds a free circuit that is just the `jump` at a base.
    pub fn add_base(&mut self, jump: Arc, junction: u32) -> u32 {
        self.insert(None, Strand { arc: jump, junctions: [junction; 2], ..NOWHERE })
    }

    pub fn is_free(&self, strand: u32) -> bool {
        self[strand].outing == NONE
    }

    pub fn take(&mut self, strand: u32, outing: u32) {
        self.edit(strand).outing = outing;
    }

    /// What it costs to go on from one strand to another at the same junction.
    pub fn turn_cost(&self, first: u32, second: u32) -> i64 {
        self.turn(self[first].arc, self[second].arc).unwrap_or(self.ban)
    }

    /// By how much the turns get dearer by a [`splice`](Self::splice) at one junction.
    pub fn splice_cost(&self, first: u32, second: u32) -> i64 {
        let (after, before) = (self[first].after, self[second].before);
        if after == second {
            return 0;
        }
        self.turn_cost(first, second) + self.turn_cost(before, after)
            - self.turn_cost(first, after)
            - self.turn_cost(before, second)
    }

    /// Has one strand follow another, and joins the two ends that this leaves. Returns the first of
    /// those. It cuts one circuit in two, or makes one of two.
    pub fn splice(&mut self, first: u32, second: u32) -> u32 {
        let (after, before) = (self[first].after, self[second].before);
        self.link(before, after);
        self.link(first, second);
        before
    }

    /// If no turn leads from a strand to the next, puts a shortest path of an `outing` between them.
    pub fn mend(&mut self, mut strand: u32, outing: u32) {
        let (last, next) = (self[strand].arc, self[self[strand].after].arc);
        if self.turn(last, next).is_none() {
            for arc in self.distances.oracle.path(last.head, next.tail).unwrap_or_default() {
                if self.graph.headings[arc as usize].is_some() {
                    strand = self.insert(Some(strand), Strand { outing, ..self.along(arc, false) });
                }
            }
        }
    }

    /// The strands after `first`, up to and with the `last`.
    pub fn between(&self, first: u32, last: u32) -> impl Iterator<Item = u32> + Clone {
        let next = move |&strand: &u32| (strand != last).then(|| self[strand].after);
        std::iter::successors(Some(self[first].after), next)
    }

    /// The services of a circuit, beginning after a strand.
    pub fn services(&self, start: u32) -> Vec<Pass> {
        let strands = self.between(start, start).map(|strand| &self[strand]);
        let headings = strands.filter(|strand| strand.is_service).filter_map(|s| s.heading);
        headings
            .map(|heading| Pass { service: true, ..Pass::along(self.network, heading) })
            .collect()
    }

    pub fn mark(&self) -> Mark {
        Mark { strands: self.all.len(), old: self.old.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.old.drain(mark.old..).rev().for_each(|(strand, old)| self.all[strand as usize] = old);
        for strand in self.all.drain(mark.strands..) {
            self.exits[strand.junctions[0] as usize].pop();
        }
    }

    /// Gives up all marks.
    pub fn forget(&mut self) {
        self.old.clear();
    }

    fn turn(&self, first: Arc, second: Arc) -> Option<i64> {
        if first.head == second.tail {
            return Some(0);
        }
        self.turns.turn(first.head, second.tail).map(|arc| self.graph.arcs[arc as usize].cost)
    }

    fn along(&self, arc: u32, is_service: bool) -> Strand {
        let heading = self.graph.headings[arc as usize].expect("it is a move");
        let cost = self.network.pass_cost(heading, is_service).units();
        Strand {
            arc: Arc { cost, ..self.graph.arcs[arc as usize] },
            junctions: self.graph.junctions_of(arc),
            heading: Some(heading),
            is_service,
            demand: if is_service { self.network.demand(heading.link).units() } else { 0 },
            ..NOWHERE
        }
    }

    /// Adds a strand after another, or as a circuit of its own.
    fn insert(&mut self, before: Option<u32>, strand: Strand) -> u32 {
        let new = self.all.len() as u32;
        self.all.push(Strand { before: new, after: new, ..strand });
        self.exits[strand.junctions[0] as usize].push(new);
        before.map(|before| self.splice(before, new));
        new
    }

    fn link(&mut self, first: u32, second: u32) {
        self.edit(first).after = second;
        self.edit(second).before = first;
    }

    fn edit(&mut self, strand: u32) -> &mut Strand {
        self.old.push((strand, self[strand]));
        &mut self.all[strand as usize]
    }
}

impl std::ops::Index<u32> for Strands<'_> {
    type Output = Strand;

    fn index(&self, strand: u32) -> &Strand {
        &self.all[strand as usize]
    }
}

const NOWHERE: Strand = Strand {
    arc: Arc { tail: NONE, head: NONE, cost: 0 },
    junctions: [NONE; 2],
    heading: None,
    is_service: false,
    demand: 0,
    before: NONE,
    after: NONE,
    outing: NONE,
};
