//! What there is to do on a turn graph, and how much of it one route can.

use super::graph::TurnGraph;
use super::ruler::{FAR, distances};
use crate::graph::{Arc, Groups, strong_components};
use crate::model::{LinkId, Network, Service};

/// How often the choice among chains is made again, with more weight on what it missed.
const ROUNDS: usize = 16;

/// One service that is due.
#[derive(Clone, Debug)]
pub struct Job {
    pub link: LinkId,
    /// The arcs that do it: a direction of its link, or a copy of that.
    pub ways: Vec<u32>,
    /// Some route does all chosen jobs in any order in which their ranks do not fall.
    pub rank: usize,
}

/// All jobs, with only the ways that lie on some route.
pub struct Jobs {
    pub all: Vec<Job>,
    /// The cost of the cheapest route over each arc, or at least [`FAR`]. Without a jump it is
    /// zero for the arcs on any cycle.
    pub trips: Vec<i64>,
    /// The strong component of each vertex. Arcs lead to the same or a higher one.
    stages: Vec<usize>,
    stage_count: usize,
}

impl Jobs {
    pub fn new(network: &Network, both_sides: bool, graph: &TurnGraph) -> Self {
        let (count, arcs) = (graph.vertex_count(), &graph.arcs);
        let (stages, stage_count) =
            strong_components(&Groups::new(count, arcs.iter().map(|a| (a.tail, a.head))));
        let stages: Vec<_> =
            stages.into_iter().map(|stage| stage_count - 1 - stage as usize).collect();
        let trips: Vec<_> = match graph.jump {
            Some(jump) => {
                let backwards: Vec<_> = arcs.iter().map(|arc| arc.reversed()).collect();
                let (out, home) =
                    (distances(count, arcs, jump.head), distances(count, &backwards, jump.tail));
                arcs.iter().map(|a| out[a.tail as usize] + a.cost + home[a.head as usize]).collect()
            }
            None => {
                let leaves = |arc: &Arc| stages[arc.tail as usize] != stages[arc.head as usize];
                arcs.iter().map(|arc| FAR * i64::from(leaves(arc))).collect()
            }
        };
        let moves = (0..).zip(&graph.headings).filter(|&(arc, _)| trips[arc as usize] < FAR);
        let moves =
            moves.filter_map(|(arc, heading)| Some((heading.as_ref()?.index() as u32, arc)));
        let moves: Groups<u32> = Groups::new(2 * network.links().len(), moves);
        let mut all = Vec::new();
        for (id, link) in (0..).zip(network.links()).filter(|(_, l)| l.service != Service::Optional)
        {
            let sides = [&moves[2 * id], &moves[2 * id + 1]];
            let job = |ways| Job { link: LinkId(id), ways, rank: 0 };
            match link.needs_both_sides(both_sides) {
                true => all.extend(sides.map(|ways| job(ways.to_vec()))),
                false => all.push(job(sides.concat())),
            }
        }
        Self { all, trips, stages, stage_count }
    }

    /// The jobs that outings of at most this cost can do.
    pub fn within(&self, limit: i64) -> Vec<Job> {
        let is_near = |&way: &u32| self.trips[way as usize] <= limit.min(FAR - 1);
        let near =
            |job: &Job| Job { ways: job.ways.iter().copied().filter(is_near).collect(), ..*job };
        whole_links(
            self.all.iter().map(near).map(|job| Some(job).filter(|job| !job.ways.is_empty())),
            &self.all,
        )
    }

    /// The most work that one route is found to do; `None` if there is no route at all.
    ///
    /// A route follows a chain of strong components, or stays in one if it is a cycle. A job may
    /// have ways in several and so count twice, which makes this choice a heuristic. On streets
    /// one component holds nearly everything.
    pub fn for_one_route(&self, graph: &TurnGraph) -> Option<Vec<Job>> {
        let size = |job: &Job| job.ways.first().map_or(0, |&way| graph.arcs[way as usize].cost + 1);
        let mut weights: Vec<_> = self.all.iter().map(|job| size(job) as f64).collect();
        let mut best: Option<(i64, Vec<Job>)> = None;
        for _ in 0..ROUNDS {
            let ranks = self.heaviest_chain(graph, &weights)?;
            let ranked = |job: &Job| {
                let rank = job.ways.iter().find_map(|&way| ranks[way as usize])?;
                Some(Job { rank, ..job.clone() })
            };
            let done: Vec<_> = self.all.iter().map(ranked).collect();
            let missed = weights
                .iter_mut()
                .zip(&done)
                .filter(|(weight, job)| job.is_none() && **weight > 0.0);
            let is_complete = missed.map(|(weight, _)| *weight *= 8.0).count() == 0;
            let done = whole_links(done.into_iter(), &self.all);
            let work = done.iter().map(size).sum();
            if best.as_ref().is_none_or(|best| work > best.0) {
                best = Some((work, done));
            }
            if is_complete || graph.jump.is_none() {
                break;
            }
        }
        best.map(|best| best.1)
    }

    /// For each arc on the chain with the most weight, its rank along it.
    fn heaviest_chain(&self, graph: &TurnGraph, weights: &[f64]) -> Option<Vec<Option<usize>>> {
        let stages_of = |arc: &Arc| [arc.tail, arc.head].map(|vertex| self.stages[vertex as usize]);
        let (mut inside, mut across) = (vec![0.0; self.stage_count], vec![0.0; graph.arcs.len()]);
        let mut counted = vec![usize::MAX; self.stage_count];
        for (number, (job, weight)) in self.all.iter().zip(weights).enumerate() {
            for &way in &job.ways {
                match stages_of(&graph.arcs[way as usize]) {
                    [from, to] if from != to => across[way as usize] = *weight,
                    [stage, _] if counted[stage] != number => {
                        (inside[stage], counted[stage]) = (inside[stage] + weight, number);
                    }
                    _ => {}
                }
            }
        }
        let heaviest = || (0..self.stage_count).max_by(|&a, &b| inside[a].total_cmp(&inside[b]));
        let [last, first] = match graph.jump {
            Some(jump) => stages_of(&jump),
            None => [heaviest().unwrap_or(0); 2],
        };
        // The most weight on the way to each stage, and the arc by which that way enters it.
        let mut best = vec![None; self.stage_count.max(1)];
        best[first] = Some((0.0, usize::MAX));
        let exits = graph.arcs.iter().map(stages_of).zip(0..).filter(|([from, to], _)| from != to);
        let mut exits: Vec<([usize; 2], usize)> = exits.collect();
        exits.sort_unstable();
        for ([from, to], arc) in exits {
            let Some(total) = best[from].map(|(so_far, _)| so_far + inside[from] + across[arc])
            else {
                continue;
            };
            if best[to].is_none_or(|(most, _)| total > most) {
                best[to] = Some((total, arc));
            }
        }
        let (mut is_visited, mut stage) = (vec![false; best.len()], last);
        while !std::mem::replace(&mut is_visited[stage], true) && stage != first {
            stage = stages_of(&graph.arcs[best[stage]?.1])[0];
        }
        let rank = |(number, arc)| {
            let [from, to] = stages_of(arc);
            let is_used = from == to || best[to].is_some_and(|(_, entry)| entry == number);
            (is_visited[from] && is_visited[to] && is_used).then_some(from + to)
        };
        Some(graph.arcs.iter().enumerate().map(rank).collect())
    }
}

/// Of `all` jobs those that are `done`, but a link that is due on both sides whole or not at all.
fn whole_links(mut done: impl Iterator<Item = Option<Job>>, all: &[Job]) -> Vec<Job> {
    let links = all.chunk_by(|a, b| a.link == b.link);
    let links = links.map(|jobs| done.by_ref().take(jobs.len()).collect::<Vec<_>>());
    links.filter(|jobs| jobs.iter().all(Option::is_some)).flatten().flatten().collect()
}
