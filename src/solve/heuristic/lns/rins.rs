//! Neighbourhoods by the LP: relaxation induced neighbourhood search (RINS), swath by swath.
//!
//! The travel that the tour shares with a solution of the LP is *held*. That joins most components,
//! so a swath can be far larger than a ball. It grows along the arcs where the two differ, however
//! long, and so it can change how remote places are joined.

use super::neighbourhoods::{Neighbourhood, Neighbourhoods};
use crate::graph::{Dijkstra, NONE};
use crate::solve::instance::Augmentation;
use crate::solve::tuning::RINS;

/// Sweeps the places where the tour travels more than the LP, the dearest first.
pub struct Rins {
    search: Dijkstra,
    /// How often the LP travels each arc. It is empty once a sweep has ended, until the LP moves.
    lp: Vec<f64>,
    /// The vertices that have been in the core of a swath in this sweep.
    covered: Vec<bool>,
}

impl Rins {
    pub fn new(vertex_count: usize) -> Self {
        let covered = vec![false; vertex_count];
        Self { search: Dijkstra::new(vertex_count), lp: Vec::new(), covered }
    }

    /// Goes on with a newer solution of the LP.
    pub fn follow(&mut self, lp: Vec<f64>) {
        self.lp = lp;
    }

    /// The neighbourhood of the next swath, unless the sweep has ended.
    pub fn next(
        &mut self,
        whole: &mut Neighbourhoods,
        tour: &Augmentation,
    ) -> Option<Neighbourhood> {
        if self.lp.is_empty() {
            return None;
        }
        let excess = |arc: u32| self.excess(tour, arc) * whole.instance.arc(arc).cost as f64;
        let mut seeds: Vec<_> =
            tour.used().filter(|&arc| self.held(tour, arc) < tour.travel[arc as usize]).collect();
        seeds.sort_by(|&a, &b| excess(a).total_cmp(&excess(b)));

        let (mut swath, mut is_inside) = (Vec::new(), vec![false; self.covered.len()]);
        while 2 * swath.len() <= RINS.size
            && let Some(seed) = seeds.pop().map(|arc| whole.instance.arc(arc).tail)
        {
            if !self.covered[seed as usize] && !is_inside[seed as usize] {
                self.grow(whole, tour, seed, &mut swath, &mut is_inside);
            }
        }
        let is_open = |arc: u32, degree: usize| {
            degree <= RINS.max_degree
                || self.lp[arc as usize] > 0.0
                || tour.travel[arc as usize] > 0
        };
        let part = (!swath.is_empty())
            .then(|| whole.cut_out(tour, &swath, is_open, |arc| self.held(tour, arc)));
        if seeds.is_empty() {
            self.lp.clear();
            self.covered.fill(false);
        }
        part
    }

    /// Fills the `swath` with the vertices that are the fewest steps from `seed`.
    fn grow(
        &mut self,
        whole: &Neighbourhoods,
        tour: &Augmentation,
        seed: u32,
        swath: &mut Vec<u32>,
        is_inside: &mut [bool],
    ) {
        let core = swath.len() + (RINS.size - swath.len()) * RINS.core_percent / 100;
        self.search.start([seed]);
        while let Some((vertex, steps)) = self.search.pop().filter(|_| swath.len() < RINS.size) {
            if std::mem::replace(&mut is_inside[vertex as usize], true) {
                continue;
            }
            self.covered[vertex as usize] |= swath.len() < core;
            swath.push(vertex);
            for &position in &whole.arcs_at[vertex] {
                let next = whole.instance.arc(position).other(vertex);
                if self.excess(tour, position).abs() > RINS.min_value {
                    self.search.offer(next, steps + 1, NONE);
                } else if tour.travel[position as usize] > 0 {
                    self.search.offer(next, steps + RINS.agreed_steps, NONE);
                }
            }
            for flip in whole.flips_at[vertex].iter().map(|&f| whole.instance.flips[f as usize]) {
                self.search.offer(flip.other(vertex), steps + RINS.agreed_steps, NONE);
            }
        }
    }

    /// How much more often the tour travels an arc than the LP does.
    fn excess(&self, tour: &Augmentation, arc: u32) -> f64 {
        f64::from(tour.travel[arc as usize]) - self.lp[arc as usize]
    }

    fn held(&self, tour: &Augmentation, arc: u32) -> u32 {
        tour.travel[arc as usize].min((self.lp[arc as usize] + RINS.tolerance) as u32)
    }
}
