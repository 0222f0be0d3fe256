//! From a problem to an instance, and from a plan to a tour.

use super::instance::{Instance, Plan};
use crate::graph::{Arc, Groups, NONE, UnionFind, euler_tour, orient_evenly};
use crate::model::{ArcId, Problem, Step, Task, TaskId, Way};

/// A problem as an instance, with what it takes to get back.
pub struct Translation<'a> {
    problem: &'a Problem,
    pub instance: Instance,
    /// For an undirected instance, the arc that goes along each edge and the one that goes back.
    edge_arcs: Vec<[u32; 2]>,
    /// Whether any task has a choice of direction.
    tasks_turn: bool,
}

impl<'a> Translation<'a> {
    /// The two ways of each task must join the same two vertices.
    pub fn new(problem: &'a Problem) -> Self {
        let vertex_count = problem.vertex_count();
        let mut instance = Instance { supply: vec![0; vertex_count], ..Instance::default() };
        let mut sets = UnionFind::new(vertex_count);
        let mut touched = vec![false; vertex_count];
        let mut one_way_count = 0;
        for task in problem.tasks() {
            let way = plain(task.ways()[cheaper_way(task)]);
            match flip(task) {
                Some(flip) => instance.flips.push(flip),
                None => one_way_count += usize::from(way.tail != way.head),
            }
            instance.supply[way.tail as usize] -= 1;
            instance.supply[way.head as usize] += 1;
            instance.base_cost += way.cost;
            sets.union(way.tail, way.head);
            (touched[way.tail as usize], touched[way.head as usize]) = (true, true);
        }
        (instance.component, instance.component_count) = sets.labels(|v| touched[v as usize]);
        instance.arcs = problem.arcs().iter().map(|&arc| plain(arc)).collect();

        // Direction is immaterial if the whole tour can be turned to suit its one one-way task, or
        // if the tasks balance by themselves, so that the travel can be directed on its own.
        let tasks_turn = !instance.flips.is_empty();
        let is_symmetric = if tasks_turn {
            one_way_count <= 1 && instance.flips.iter().all(|flip| flip.cost == 0)
        } else {
            instance.component_count > 1 && instance.supply.iter().all(|&units| units == 0)
        };
        let edge_arcs = is_symmetric.then(|| edges(&instance)).flatten();
        if let Some(edge_arcs) = &edge_arcs {
            instance.arcs = edge_arcs.iter().map(|&[along, _]| instance.arc(along)).collect();
            instance.supply.iter_mut().for_each(|units| *units &= 1);
            instance.flips = Vec::new();
            instance.undirected = true;
        }
        Self { problem, instance, edge_arcs: edge_arcs.unwrap_or_default(), tasks_turn }
    }

    /// The tasks in their order, then the travel.
    pub fn steps(&self, plan: &Plan) -> Vec<Step> {
        if self.instance.undirected {
            self.undirected_steps(plan)
        } else {
            self.directed_steps(plan)
        }
    }

    /// The steps of a plan as a closed walk that starts with the first.
    pub fn walk(&self, steps: &[Step]) -> Vec<Step> {
        let ends =
            steps.iter().map(|&step| self.problem.way(step)).map(|way| (way.tail.0, way.head.0));
        let order = euler_tour(self.problem.vertex_count(), ends).expect("a plan is connected");
        order.into_iter().map(|position| steps[position as usize]).collect()
    }

    fn directed_steps(&self, plan: &Plan) -> Vec<Step> {
        let mut flipped = plan.flipped.iter();
        let served = (0..).zip(self.problem.tasks()).map(|(index, task)| {
            let turned = flip(task).is_some() && flipped.next() == Some(&true);
            Step::Serve { task: TaskId(index), way: cheaper_way(task) as u8 ^ u8::from(turned) }
        });
        served.chain(trips(plan).map(|arc| Step::Travel(ArcId(arc)))).collect()
    }

    /// Directs the tasks and trips so that they balance.
    fn undirected_steps(&self, plan: &Plan) -> Vec<Step> {
        let tasks = self.problem.tasks();
        let served = tasks.iter().map(|task| plain(task.ways()[cheaper_way(task)]));
        // Tasks that balance by themselves take no part, like loops.
        let served =
            served.map(|way| if self.tasks_turn { way } else { Arc { head: way.tail, ..way } });
        let edges = served.chain(trips(plan).map(|edge| self.instance.arc(edge)));
        let mut turned =
            orient_evenly(self.problem.vertex_count(), edges.map(|e| (e.tail, e.head)));
        let is_one_way =
            |task: &Task| flip(task).is_none() && task.ways()[0].tail != task.ways()[0].head;
        if tasks.iter().position(is_one_way).is_some_and(|task| turned[task]) {
            turned.iter_mut().for_each(|turned| *turned ^= true);
        }
        let served = (0..).zip(tasks).zip(&turned).map(|((index, task), &turned)| {
            let way = cheaper_way(task) as u8 ^ u8::from(turned && flip(task).is_some());
            Step::Serve { task: TaskId(index), way }
        });
        let travelled = trips(plan).zip(&turned[tasks.len()..]).map(|(edge, &turned)| {
            Step::Travel(ArcId(self.edge_arcs[edge as usize][usize::from(turned)]))
        });
        served.chain(travelled).collect()
    }
}

fn plain(way: Way) -> Arc {
    Arc { tail: way.tail.0, head: way.head.0, cost: way.cost.units() }
}

fn cheaper_way(task: &Task) -> usize {
    usize::from(matches!(task.ways(), [first, second] if second.cost < first.cost))
}

/// The flip from a task's cheaper way to its other, if that goes the other way round.
fn flip(task: &Task) -> Option<Arc> {
    let cheaper = cheaper_way(task);
    let (way, other) = (plain(task.ways()[cheaper]), plain(*task.ways().get(cheaper ^ 1)?));
    (way.tail != other.tail).then_some(Arc { cost: other.cost - way.cost, ..other })
}

/// Each arc as often as it is travelled.
fn trips(plan: &Plan) -> impl Iterator<Item = u32> + Clone {
    plan.used().flat_map(|arc| std::iter::repeat_n(arc, plan.travel[arc as usize] as usize))
}

/// The cheapest arcs both ways between any two vertices, if they always cost the same.
fn edges(instance: &Instance) -> Option<Vec<[u32; 2]>> {
    let by_lower_end =
        (0..).zip(&instance.arcs).map(|(position, arc)| (arc.tail.min(arc.head), position));
    let by_lower_end = Groups::new(instance.vertex_count(), by_lower_end);
    let mut edges: Vec<[u32; 2]> = Vec::with_capacity(instance.arcs.len() / 2);
    let mut edge_to = vec![usize::MAX; instance.vertex_count()];
    for lower in instance.vertices() {
        let first = edges.len();
        for &position in &by_lower_end[lower] {
            let arc = instance.arc(position);
            if arc.tail == arc.head {
                continue;
            }
            let edge = &mut edge_to[arc.other(lower) as usize];
            if !(first..edges.len()).contains(edge) {
                *edge = edges.len();
                edges.push([NONE; 2]);
            }
            let best = &mut edges[*edge][usize::from(arc.head == lower)];
            if *best == NONE || arc.cost < instance.arc(*best).cost {
                *best = position;
            }
        }
    }
    let is_even = |&[along, back]: &[u32; 2]| {
        along.max(back) != NONE && instance.arc(along).cost == instance.arc(back).cost
    };
    edges.iter().all(is_even).then_some(edges)
}
