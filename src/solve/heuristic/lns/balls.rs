//! Neighbourhoods by distance: a *ball* holds the vertices near one terminal.

use fastrand::Rng;

use super::neighbourhoods::Neighbourhoods;
use crate::graph::{Dijkstra, NONE};
use crate::solve::tuning::LNS;

/// Sweeps the instance with overlapping balls, larger ones in each sweep.
pub struct Balls {
    search: Dijkstra,
    /// The terminals in a ball.
    size: usize,
    /// The centres left in this sweep, and the terminals that have been in the core of a ball.
    centres: Vec<u32>,
    covered: Vec<bool>,
}

impl Balls {
    pub fn new(vertex_count: usize, terminal_count: usize) -> Self {
        Self {
            search: Dijkstra::new(vertex_count),
            size: LNS.first_size,
            centres: Vec::new(),
            covered: vec![false; terminal_count],
        }
    }

    /// The vertices of the next ball, until balls are too large a part of the whole.
    pub fn next(&mut self, whole: &Neighbourhoods, rng: &mut Rng) -> Option<Vec<u32>> {
        let centre = self.next_centre(rng)?;
        let (mut vertices, mut terminals) = (Vec::new(), 0);
        self.search.start([centre]);
        while let Some((vertex, distance)) = self.search.pop().filter(|_| terminals < self.size) {
            vertices.push(vertex);
            if let Some(covered) = self.covered.get_mut(vertex as usize) {
                *covered |= 100 * terminals < LNS.core_percent * self.size;
                terminals += 1;
            }
            for arc in whole.arcs_at[vertex].iter().map(|&position| whole.instance.arc(position)) {
                self.search.offer(arc.other(vertex), distance + arc.cost, NONE);
            }
        }
        Some(vertices)
    }

    fn next_centre(&mut self, rng: &mut Rng) -> Option<u32> {
        let terminal_count = self.covered.len();
        loop {
            match self.centres.pop() {
                Some(centre) if self.covered[centre as usize] => {}
                Some(centre) => return Some(centre),
                None if LNS.min_balls * self.size > terminal_count => return None,
                None => {
                    self.size = self.size * LNS.growth_percent / 100;
                    self.centres.extend(0..terminal_count as u32);
                    rng.shuffle(&mut self.centres);
                    self.covered.fill(false);
                }
            }
        }
    }
}
