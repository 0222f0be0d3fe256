//! A tabu search for a violated cut near a tight one, after Augerat et al. (1998).
//!
//! It moves one vertex at a time into or out of the set. It looks for the fewest passes across the
//! boundary of a set that is just too much for a given number of outings or loads.

use fastrand::Rng;

use super::point::{Point, Summary};
use crate::route::fleet::bound::cut::Cut;
use crate::route::fleet::bound::tuning::{SEPARATION, TABU, WORK};

pub struct Tabu<'a> {
    point: &'a Point<'a>,
    is_member: Vec<bool>,
    /// The vertices that have been next to the boundary in this search.
    rim: Vec<u32>,
    /// For each of those, the step from which it may move.
    free_from: Vec<Option<usize>>,
    pub work: u64,
}

impl<'a> Tabu<'a> {
    pub fn new(point: &'a Point<'a>) -> Self {
        let count = point.singles.len();
        let (is_member, free_from) = (vec![false; count], vec![None; count]);
        Self { point, is_member, rim: Vec::new(), free_from, work: 0 }
    }

    /// The members of the most violated set that it meets on its way from that of a cut.
    pub fn search(&mut self, seed: &Cut, rng: &mut Rng) -> Option<Vec<u32>> {
        let (point, family) = (self.point, seed.family);
        let mut set = Summary::EMPTY;
        for &member in &seed.members {
            set = self.toggled(&set, member);
            self.is_member[member as usize] = true;
        }
        self.work += WORK.member * seed.members.len() as u64;
        self.widen(seed.edges.iter().flat_map(|&id| point.relaxation.edges[id as usize].ends));
        let too_few = point.fill(family, &set).ceil() - [0.0, 1.0, 1.0, 2.0][rng.usize(..4)];
        let penalty = TABU.penalty * (0.5 + rng.f32());

        // The best set is that after so many of the moves, and one more.
        let (mut moves, mut best, mut most) = (Vec::new(), None, SEPARATION.min_violation);
        for step in 0..TABU.steps {
            let mut choice = (f32::INFINITY, None);
            for &vertex in self.rim.iter().filter(|&&vertex| self.may_move(vertex, step)) {
                let moved = self.toggled(&set, vertex);
                let (activity, fill) = (point.activity(family, &moved), point.fill(family, &moved));
                let passes = activity + moved.tally.crossing as f32;
                if 2.0 * (fill + 1.0) - passes > most
                    && point.need(family, &moved) as f32 - activity > most
                {
                    (best, most) =
                        (Some((step, vertex)), point.need(family, &moved) as f32 - activity);
                }
                let score = passes + penalty * (too_few - fill).max(0.0) + TABU.noise * rng.f32();
                if score < choice.0 {
                    choice = (score, Some((vertex, moved)));
                }
            }
            self.work += WORK.tabu_move * self.rim.len() as u64;
            let Some((vertex, moved)) = choice.1 else { break };
            set = moved;
            moves.push(vertex);
            self.is_member[vertex as usize] ^= true;
            self.free_from[vertex as usize] = Some(step + rng.usize(TABU.tenure));
            self.widen(point.relaxation.incident[vertex].iter().map(|&(_, other)| other));
        }
        if let Some((kept, last)) = best {
            moves[kept..].iter().chain([&last]).for_each(|&v| self.is_member[v as usize] ^= true);
        }
        self.rim.iter().for_each(|&vertex| self.free_from[vertex as usize] = None);
        let touched = seed.members.iter().copied().chain(self.rim.drain(..));
        let members =
            touched.filter(|&v| std::mem::take(&mut self.is_member[v as usize])).collect();
        best.and(Some(members))
    }

    fn widen(&mut self, vertices: impl Iterator<Item = u32>) {
        for vertex in vertices.filter(|&vertex| vertex != self.point.relaxation.ground()) {
            if self.free_from[vertex as usize].is_none() {
                self.free_from[vertex as usize] = Some(0);
                self.rim.push(vertex);
            }
        }
    }

    fn may_move(&self, vertex: u32, step: usize) -> bool {
        let side = |vertex: u32| self.is_member[vertex as usize];
        let mut around = self.point.relaxation.incident[vertex].iter();
        self.free_from[vertex as usize] <= Some(step)
            && around.any(|&(_, other)| side(other) != side(vertex))
    }

    /// The set with one vertex more or less.
    fn toggled(&self, set: &Summary, vertex: u32) -> Summary {
        let (point, single) = (self.point, &self.point.singles[vertex as usize]);
        let around = point.relaxation.incident[vertex].iter();
        let between =
            around.filter(|(_, other)| self.is_member[*other as usize]).map(|&(id, _)| id);
        match self.is_member[vertex as usize] {
            true => point.difference(set, single, between),
            false => point.union(set, single, between),
        }
    }
}
