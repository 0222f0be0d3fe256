//! The tasks on a turn graph as a problem with the rules of only some junctions. Each other
//! junction is one vertex again, so the optimum is a lower bound.

use super::circuits::JUMP;
use super::stretches::{Stretch, joined};
use crate::graph::{Arc, NONE};
use crate::model::{ArcId, Cost, Problem, Step, TaskId, VertexId, Way};
use crate::route::tasks::TurnGraph;

/// A problem whose tours each cost `surcharge` more than the route that they stand for.
pub struct Relaxed<'a> {
    graph: &'a TurnGraph,
    pub problem: Problem,
    pub surcharge: i64,
    /// What each arc of the problem does on the turn graph.
    travelled: Vec<Doing<'a>>,
    /// The same for the first and the last way of each task.
    served: Vec<[&'a [u32]; 2]>,
    /// The first arc of a ring, and how many arcs of rings a proper tour travels.
    rings: (usize, usize),
}

#[derive(Clone, Copy)]
enum Doing<'a> {
    Arc(u32),
    /// Entering a ring of so many stops at this place.
    Entering(usize, usize),
    Circling,
    /// Leaving one by a way with these arcs.
    Leaving(&'a [u32]),
}

impl<'a> Relaxed<'a> {
    /// `is_usable` tells whether each arc lies on some route. The `toll` is that of the
    /// [rings](Self::add_ring).
    pub fn new(
        graph: &'a TurnGraph,
        stretches: &'a [Stretch],
        is_usable: &[bool],
        enforced: &[bool],
        toll: i64,
    ) -> Self {
        let merge = |vertex: u32| match graph.junctions[vertex as usize] {
            junction if junction == NONE || enforced[junction as usize] => VertexId(vertex),
            junction => VertexId(junction),
        };
        let merged = |arc: Arc| Way::new(merge(arc.tail), merge(arc.head), Cost::new(arc.cost));
        let problem = Problem::with_vertices(graph.vertex_count());
        let (travelled, served) = (Vec::new(), Vec::new());
        let mut this = Self { graph, problem, surcharge: 0, travelled, served, rings: (0, 0) };
        for (number, &arc) in (0..).zip(&graph.arcs).filter(|&(arc, _)| is_usable[arc as usize]) {
            let way = merged(arc);
            if way.tail != way.head {
                this.add_arc(way, Doing::Arc(number));
            }
        }
        this.rings.0 = this.travelled.len();
        for stretch in stretches {
            let ways = stretch.ways.iter().map(|arcs| (merged(joined(graph, arcs)), &arcs[..]));
            let mut ways: Vec<_> = ways.collect();
            ways.sort_unstable_by_key(|&(way, arcs)| (way.tail, way.head, way.cost, arcs));
            ways.dedup_by_key(|way| way.0);
            match ways[..] {
                [only] => this.add_task(only, only),
                [first, second] => this.add_task(first, second),
                _ => this.add_ring(&ways, toll),
            }
        }
        graph.jump.inspect(|&jump| this.add_task((merged(jump), &[JUMP]), (merged(jump), &[JUMP])));
        this
    }

    fn add_arc(&mut self, way: Way, doing: Doing<'a>) {
        self.problem.add_arc(way);
        self.travelled.push(doing);
    }

    fn add_task(&mut self, first: (Way, &'a [u32]), last: (Way, &'a [u32])) {
        self.problem.add_two_way_task(first.0, last.0);
        self.served.push([first.1, last.1]);
    }

    /// A ban by way of a link can give its task more than two ways. Such a task becomes a *ring*
    /// with a stop for each way, as in Noon and Bean (1993). A proper tour enters at the stop of
    /// one way, goes round, and so leaves by that same way. Any other pays one more `toll`.
    fn add_ring(&mut self, ways: &[(Way, &'a [u32])], toll: i64) {
        let stops: Vec<_> = ways.iter().map(|_| self.problem.add_vertex()).collect();
        for (place, &(way, arcs)) in ways.iter().enumerate() {
            let (stop, last) = (stops[place], stops[(place + ways.len() - 1) % ways.len()]);
            let entry = Way::new(way.tail, stop, Cost::new(toll.saturating_mul(2)));
            self.add_arc(entry, Doing::Entering(ways.len(), place));
            self.add_arc(Way::new(last, stop, Cost::new(toll)), Doing::Circling);
            self.add_arc(Way { tail: last, ..way }, Doing::Leaving(arcs));
            let stay = (Way::new(stop, stop, Cost::ZERO), &[][..]);
            self.add_task(stay, stay);
        }
        self.rings.1 += ways.len() + 1;
        self.surcharge = self.surcharge.saturating_add(toll.saturating_mul(ways.len() as i64 + 1));
    }

    /// The moves of a tour, as arcs of the turn graph.
    pub fn moves(&self, tour: &[Step]) -> Vec<u32> {
        let arcs = tour.iter().flat_map(|step| match *step {
            Step::Serve { task, way } => self.served[task.index()][usize::from(way)],
            Step::Travel(arc) => match &self.travelled[arc.index()] {
                Doing::Arc(arc) => std::slice::from_ref(arc),
                Doing::Leaving(arcs) => arcs,
                Doing::Entering(..) | Doing::Circling => &[],
            },
        });
        arcs.copied()
            .filter(|&arc| arc == JUMP || self.graph.headings[arc as usize].is_some())
            .collect()
    }

    /// Whether a tour pays more tolls than a proper one.
    pub fn slips(&self, tour: &[Step]) -> bool {
        let is_on_ring =
            |step: &&Step| matches!(step, Step::Travel(arc) if arc.index() >= self.rings.0);
        tour.iter().filter(is_on_ring).count() > self.rings.1
    }

    /// The steps of a `walk` on the turn graph, in no order, and without the tasks that are no moves.
    pub fn steps(&self, walk: &[u32]) -> Vec<Step> {
        let (mut left, mut steps) = (vec![0_usize; self.graph.arcs.len()], Vec::new());
        walk.iter().for_each(|&arc| left[arc as usize] += 1);
        let mut take = |arcs: &[u32]| {
            let is_there = |&arc: &u32| left.get(arc as usize).is_some_and(|&times| times > 0);
            let is_taken = !arcs.is_empty() && arcs.iter().all(is_there);
            arcs.iter().filter(|_| is_taken).for_each(|&arc| left[arc as usize] -= 1);
            is_taken
        };
        for (task, ways) in (0..).map(TaskId).zip(&self.served) {
            steps.extend(
                ways.iter()
                    .position(|arcs| take(arcs))
                    .map(|way| Step::Serve { task, way: way as u8 }),
            );
        }
        let travel = |arc: usize| Step::Travel(ArcId::new(arc));
        for (first, doing) in self.travelled.iter().enumerate().skip(self.rings.0) {
            let Doing::Entering(count, 0) = *doing else { continue };
            let is_taken = |&place: &usize| matches!(self.travelled[first + 3 * place + 2], Doing::Leaving(arcs) if take(arcs));
            if let Some(entry) = (0..count).find(is_taken) {
                let round = (0..count).filter(|&place| place != entry).map(|place| 3 * place + 1);
                steps
                    .extend(round.chain([3 * entry, 3 * entry + 2]).map(|arc| travel(first + arc)));
            }
        }
        for (index, doing) in self.travelled.iter().enumerate() {
            while matches!(*doing, Doing::Arc(arc) if take(&[arc])) {
                steps.push(travel(index));
            }
        }
        steps
    }
}
