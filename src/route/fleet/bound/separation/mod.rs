//! Finds cuts that a solution of the LP violates.
//!
//! The flows already obey the unrounded rows, so a violated set is one whose row is nearly tight and
//! gains much by rounding. Those lie along the level sets of the prices, round clusters of much
//! deadheading, and next to the cuts that are tight.

mod point;

mod clusters;
mod tabu;

use fastrand::Rng;

use super::cut::{Cut, Cutter, Family};
use super::relaxation::Edge;
use super::tuning::{SEPARATION, TABU, WORK};
use crate::model::Monitor;
use clusters::{Cluster, Clusters};
pub use point::Point;
use tabu::Tabu;

/// A cluster whose cut is violated.
struct Candidate {
    cluster: Cluster,
    family: Family,
    need: i64,
    violation: f32,
    /// The passes that its cut asks for, unless that is odd.
    passes: Option<i64>,
}

pub struct Separator<'a> {
    point: &'a Point<'a>,
    cutter: Cutter<'a>,
    rng: &'a mut Rng,
    monitor: &'a Monitor,
    cuts: Vec<Cut>,
}

impl<'a> Separator<'a> {
    pub fn new(point: &'a Point<'a>, rng: &'a mut Rng, monitor: &'a Monitor) -> Self {
        Self { point, cutter: Cutter::new(point.relaxation), rng, monitor, cuts: Vec::new() }
    }

    /// Takes the `heights` of the vertices, in mean costs of a street, and the cuts that are tight.
    pub fn run(mut self, heights: &[f32], mut tight: Vec<&Cut>) -> Vec<Cut> {
        let (point, mut noise) = (self.point, self.rng.fork());
        self.sweep(|id, edge| {
            let passes =
                point.deadheading[id] + SEPARATION.service_weight * edge.tally.crossing as f32;
            passes + SEPARATION.pass_noise * noise.f32()
        });
        self.sweep(|_, edge| {
            let [from, to] = edge.ends.map(|end| heights[end as usize]);
            from.min(to) + SEPARATION.height_noise * noise.f32()
        });
        tight.retain(|cut| cut.family != Family::Odd);
        self.rng.shuffle(&mut tight);
        let (mut tabu, budget) = (Tabu::new(point), TABU.work_per_vertex * self.size() as u64);
        for seed in tight {
            let before = tabu.work;
            if before > budget || self.monitor.should_stop() {
                break;
            }
            if let Some(members) = tabu.search(seed, self.rng) {
                self.add(seed.family, members);
            }
            self.monitor.charge(tabu.work - before);
        }
        self.cuts
    }

    /// What the effort is in proportion to.
    fn size(&self) -> usize {
        self.point.singles.len() + SEPARATION.extra_vertices
    }

    fn add(&mut self, family: Family, members: Vec<u32>) -> &mut Cut {
        self.monitor.charge(WORK.member * members.len() as u64);
        self.cuts.push(self.cutter.cut(family, members));
        self.cuts.last_mut().expect("it has just been added")
    }

    /// Of a run of clusters that grow from each other and ask for the same, only the most violated
    /// counts. Small sets go first, as they are cheap to keep.
    fn sweep(&mut self, key: impl FnMut(usize, &Edge) -> f32) {
        if self.monitor.should_stop() {
            return;
        }
        let (point, mut found) = (self.point, Vec::<Candidate>::new());
        let mut latest = vec![[usize::MAX; 3]; point.singles.len()];
        let clusters = Clusters::sweep(point, key, |cluster, set| {
            for &family in Family::all(point.relaxation) {
                let need = point.need(family, set);
                let violation = need as f32 - point.activity(family, set);
                if violation < SEPARATION.min_violation {
                    continue;
                }
                let passes = (family != Family::Odd).then_some(need + set.tally.crossing);
                let new = Candidate { cluster, family, need, violation, passes };
                let is_alike = |old: &&mut Candidate| {
                    old.passes == passes
                        && cluster.size < SEPARATION.growth * (old.cluster.size + 2)
                };
                let place = &mut latest[cluster.first as usize][family as usize];
                match found.get_mut(*place).filter(is_alike) {
                    Some(old) if old.violation < violation => *old = new,
                    Some(_) => {}
                    None => {
                        *place = found.len();
                        found.push(new);
                    }
                }
            }
        });
        self.monitor.charge(WORK.sweep_edge * point.deadheading.len() as u64);
        let merit = |set: &Candidate| set.violation / (set.cluster.size as f32).sqrt();
        let mut ranked: Vec<_> =
            found.iter().map(|set| (merit(set) * (0.5 + self.rng.f32()), set)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut budget = SEPARATION.members_per_vertex * self.size();
        for (_, &Candidate { cluster, family, need, .. }) in ranked {
            let Some(left) = budget.checked_sub(cluster.size) else { break };
            budget = left;
            self.add(family, clusters.members(cluster).collect()).need = need;
        }
    }
}
