//! The turn graph with a fleet's bases and refills.

use super::distances::Distances;
use super::tuning::DISTANCES;
use crate::graph::{Arc, Groups, PathTrees, strong_components};
use crate::model::{Fleet, Monitor, Network, Request};
use crate::route::tasks::{TurnGraph, TurnTask};

pub struct Roads {
    pub graph: TurnGraph,
    /// For each named base, the jump from where outings end to where they start, and its junction.
    pub bases: Vec<Arc>,
    pub base_junctions: Vec<u32>,
    /// Each vertex at which a move into a place to refill ends.
    pub refills: Vec<u32>,
    /// The paths to and from as many of these as there is memory for.
    trees: Vec<PathTrees>,
}

impl Roads {
    pub fn new(mut graph: TurnGraph, request: &Request, fleet: &Fleet) -> Self {
        let mut named = fleet.named_bases(request).to_vec();
        named.sort_unstable();
        named.dedup();
        let base_junctions = named.iter().map(|base| base.0).collect();
        let bases = named.into_iter().map(|base| graph.add_jump(Some(base), Some(base))).collect();
        let mut is_refill = vec![false; graph.is_expanded.len()];
        fleet.refills.iter().for_each(|junction| is_refill[junction.index()] = true);
        let moves = graph.arcs.iter().zip(&graph.headings).filter(|(_, move_)| move_.is_some());
        let mut refills: Vec<_> = moves.map(|(arc, _)| arc.head).collect();
        refills.retain(|&vertex| is_refill[graph.junctions[vertex as usize] as usize]);
        refills.sort_unstable();
        refills.dedup();
        Self { graph, bases, base_junctions, refills, trees: Vec::new() }.with_trees()
    }

    /// The same roads, on which travel is as cheap as service wherever that is cheaper. No outing
    /// costs more here, whatever it serves on the way.
    pub fn discounted(&self, network: &Network) -> Self {
        let mut graph = self.graph.clone();
        for (arc, heading) in graph.arcs.iter_mut().zip(&graph.headings) {
            let due = heading.filter(|h| network.links()[h.link.index()].is_required());
            arc.cost = due.map_or(arc.cost, |h| arc.cost.min(network.pass_cost(h, true).units()));
        }
        let (bases, refills) = (self.bases.clone(), self.refills.clone());
        let base_junctions = self.base_junctions.clone();
        Self { graph, bases, base_junctions, refills, trees: Vec::new() }.with_trees()
    }

    /// The services that are due, each with the ways that lie on some closed route.
    pub fn tasks(&self, network: &Network, both_sides: bool) -> Vec<TurnTask> {
        let components = self.components();
        TurnTask::all(network, both_sides, &self.graph, |arc| {
            let Arc { tail, head, .. } = self.graph.arcs[arc as usize];
            components[tail as usize] == components[head as usize]
        })
    }

    /// The distances among the bases, the refills and the ends of these tasks.
    pub fn distances<'a>(&'a self, tasks: &[TurnTask], monitor: &'a Monitor) -> Distances<'a> {
        let ways = tasks.iter().flat_map(|task| &task.ways).map(|&w| self.graph.arcs[w as usize]);
        // Without a named base, a loop may begin at the tail of any service.
        let loops =
            ways.clone().filter(|_| self.bases.is_empty()).map(|way| Arc { head: way.tail, ..way });
        // A landmark is of use only in its own component.
        let (components, mut sizes) = (self.components(), vec![0; self.graph.vertex_count()]);
        let component = |way: &Arc| components[way.head as usize] as usize;
        ways.clone().for_each(|way| sizes[component(&way)] += 1);
        let largest = (0..sizes.len()).max_by_key(|&component| sizes[component]);
        let central = ways.clone().filter(|way| Some(component(way)) == largest);
        let landmarks: Vec<_> = central.map(|way| way.head).collect();
        let ways = ways.chain(self.stops()).chain(loops);
        Distances::new(ways, &landmarks, &self.graph, &self.trees, monitor)
    }

    /// The strong component of each vertex.
    fn components(&self) -> Vec<u32> {
        let arcs = self.graph.arcs.iter().chain(&self.bases).map(|arc| (arc.tail, arc.head));
        strong_components(&Groups::new(self.graph.vertex_count(), arcs)).0
    }

    fn stops(&self) -> impl Iterator<Item = Arc> + Clone {
        let refills =
            self.refills.iter().map(|&vertex| Arc { tail: vertex, head: vertex, cost: 0 });
        self.bases.iter().copied().chain(refills)
    }

    fn with_trees(self) -> Self {
        let (count, arcs) = (self.graph.vertex_count(), &self.graph.arcs);
        let affordable = (DISTANCES.tree_vertices / count.max(1)).clamp(1, DISTANCES.trees);
        let trees = self.stops().map(|stop| PathTrees::new(count, arcs, stop.head, stop.tail));
        Self { trees: trees.take(affordable).collect(), ..self }
    }
}
