//! What there is to do on a turn graph, and how much of it one route can.

use super::graph::TurnGraph;
use super::ruler::{FAR, distances};
use crate::graph::{Arc, Groups, strong_components};
use crate::model::{LinkId, Network, Service};

/// The most chains that are tried in the choice of what one route can do.
const MAX_CHAINS: usize = 200;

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

    /// The most work that one route can do, and whether that is proven. `None` if there is no
    /// route at all.
    ///
    /// A route follows a chain of strong components, or stays in one if it is a cycle. A job with
    /// ways in several counts twice on the heaviest chain, so the search branches on its way. On
    /// streets, one component holds nearly everything.
    pub fn for_one_route(&self, graph: &TurnGraph) -> Option<(Vec<Job>, bool)> {
        let size = |job: &Job| job.ways.first().map_or(0, |&way| graph.arcs[way as usize].cost + 1);
        let weights: Vec<_> = self.all.iter().map(size).collect();
        let (mut most, mut best) = (-1, Vec::new());
        // For each open branch, the jobs that count on just one way.
        let mut branches: Vec<Vec<(usize, u32)>> = vec![Vec::new()];
        for _ in 0..MAX_CHAINS {
            let Some(fixed) = branches.pop() else { break };
            let mut ways: Vec<_> = self.all.iter().map(|job| &job.ways[..]).collect();
            fixed.iter().for_each(|(job, way)| ways[*job] = std::slice::from_ref(way));
            let (weight, ranks) = self.heaviest_chain(graph, &ways, &weights)?;
            let ranks_of = |job: usize| ways[job].iter().filter_map(|&way| ranks[way as usize]);
            let ranked = |(number, job): (usize, &Job)| {
                Some(Job { rank: ranks_of(number).next()?, ..job.clone() })
            };
            let done = whole_links(self.all.iter().enumerate().map(ranked), &self.all);
            let work = done.iter().map(size).sum();
            if work > most {
                (most, best) = (work, done);
            }
            let twice = (0..ways.len()).find(|&job| ranks_of(job).min() != ranks_of(job).max());
            if most == weights.iter().sum::<i64>() {
                branches.clear();
            } else if let Some(job) = twice.filter(|_| weight > most) {
                branches.extend(ways[job].iter().map(|&way| [&fixed[..], &[(job, way)]].concat()));
            }
        }
        Some((best, branches.is_empty()))
    }

    /// The weight of the chain on which the jobs with these `ways` weigh the most, and the rank of
    /// each arc along it.
    fn heaviest_chain(
        &self,
        graph: &TurnGraph,
        ways: &[&[u32]],
        weights: &[i64],
    ) -> Option<(i64, Vec<Option<usize>>)> {
        let stages_of = |arc: &Arc| [arc.tail, arc.head].map(|vertex| self.stages[vertex as usize]);
        let (mut inside, mut across) =
            (vec![0; self.stage_count.max(1)], vec![0; graph.arcs.len()]);
        let mut counted = vec![usize::MAX; self.stage_count];
        for (number, (ways, weight)) in ways.iter().zip(weights).enumerate() {
            for &way in *ways {
                match stages_of(&graph.arcs[way as usize]) {
                    [from, to] if from != to => across[way as usize] = *weight,
                    [stage, _] if counted[stage] != number => {
                        (inside[stage], counted[stage]) = (inside[stage] + weight, number);
                    }
                    _ => {}
                }
            }
        }
        let heaviest = || (0..self.stage_count).max_by_key(|&stage| inside[stage]);
        let [last, first] = match graph.jump {
            Some(jump) => stages_of(&jump),
            None => [heaviest().unwrap_or(0); 2],
        };
        // The most weight on the way to each stage, and the arc by which that way enters it.
        let mut best = vec![None; self.stage_count.max(1)];
        best[first] = Some((0, usize::MAX));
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
        Some((best[last]?.0 + inside[last], graph.arcs.iter().enumerate().map(rank).collect()))
    }
}

/// Of `all` jobs those that are `done`, but a link that is due on both sides whole or not at all.
fn whole_links(mut done: impl Iterator<Item = Option<Job>>, all: &[Job]) -> Vec<Job> {
    let links = all.chunk_by(|a, b| a.link == b.link);
    let links = links.map(|jobs| done.by_ref().take(jobs.len()).collect::<Vec<_>>());
    links.filter(|jobs| jobs.iter().all(Option::is_some)).flatten().flatten().collect()
}
