//! From a problem to an instance, and from an augmentation to a tour.

use super::instance::{Augmentation, Instance};
use super::symmetry::{self, Edge, FreeEnds, has_reversible_tasks, is_one_way};
use crate::graph::{Arc, UnionFind, euler_tour, orient_evenly};
use crate::model::{ArcId, Problem, Step, Task, TaskId, Way};

/// A problem as an instance, with what it takes to get back.
pub struct Formulation<'a> {
    problem: &'a Problem,
    pub instance: Instance,
    /// For an undirected instance, the arc that goes along each edge and the one that goes back.
    edge_arcs: Vec<Edge>,
    /// Whether any task has a choice of direction.
    tasks_turn: bool,
}

impl<'a> Formulation<'a> {
    /// The two ways of each task must join the same two vertices.
    pub fn new(problem: &'a Problem) -> Self {
        let mut this = Self::of_tasks(problem);
        let Instance { supply, component_count, .. } = &this.instance;
        // If the tasks balance by themselves, the travel can be directed on its own.
        let is_balanced =
            !this.tasks_turn && *component_count > 1 && supply.iter().all(|&units| units == 0);
        if (is_balanced || has_reversible_tasks(problem))
            && let Some(edges) = symmetry::edges(problem, FreeEnds::NONE)
        {
            return this.with_edges(edges);
        }
        this.instance.arcs = problem.arcs().iter().map(|&arc| plain(arc)).collect();
        this
    }

    /// For a problem that is known to have reversible tasks and these `edges`.
    pub fn undirected(problem: &'a Problem, edges: Vec<Edge>) -> Self {
        Self::of_tasks(problem).with_edges(edges)
    }

    /// The supplies, components and flips, with no arc yet.
    fn of_tasks(problem: &'a Problem) -> Self {
        let vertex_count = problem.vertex_count();
        let mut instance = Instance { supply: vec![0; vertex_count], ..Instance::default() };
        let mut sets = UnionFind::new(vertex_count);
        let mut touched = vec![false; vertex_count];
        for task in problem.tasks() {
            let way = plain(task.ways()[cheaper_way(task)]);
            instance.flips.extend(flip(task));
            instance.supply[way.tail as usize] -= 1;
            instance.supply[way.head as usize] += 1;
            instance.base_cost += way.cost;
            sets.union(way.tail, way.head);
            (touched[way.tail as usize], touched[way.head as usize]) = (true, true);
        }
        (instance.component, instance.component_count) = sets.labels(|v| touched[v as usize]);
        let tasks_turn = !instance.flips.is_empty();
        Self { problem, instance, edge_arcs: Vec::new(), tasks_turn }
    }

    fn with_edges(mut self, edges: Vec<Edge>) -> Self {
        let (instance, arcs) = (&mut self.instance, self.problem.arcs());
        instance.arcs = edges.iter().map(|&[along, _]| plain(arcs[along as usize])).collect();
        instance.supply.iter_mut().for_each(|units| *units &= 1);
        instance.flips = Vec::new();
        instance.undirected = true;
        Self { edge_arcs: edges, ..self }
    }

    /// The number of arcs and tasks in the problem.
    pub fn size(&self) -> usize {
        self.problem.arcs().len() + self.problem.tasks().len()
    }

    /// The tasks in their order, then the travel.
    pub fn steps(&self, augmentation: &Augmentation) -> Vec<Step> {
        if self.instance.undirected {
            self.undirected_steps(augmentation)
        } else {
            self.directed_steps(augmentation)
        }
    }

    /// What these steps add to the tasks, unless the instance is undirected.
    pub fn augmentation(&self, steps: &[Step]) -> Option<Augmentation> {
        if self.instance.undirected {
            return None;
        }
        let tasks = self.problem.tasks();
        let (mut travel, mut ways) = (vec![0; self.instance.arcs.len()], vec![0; tasks.len()]);
        for step in steps {
            match *step {
                Step::Travel(arc) => travel[arc.index()] += 1,
                Step::Serve { task, way } => ways[task.index()] = usize::from(way),
            }
        }
        let flippable = tasks.iter().zip(ways).filter(|(task, _)| flip(task).is_some());
        let flipped = flippable.map(|(task, way)| way != cheaper_way(task)).collect();
        Some(Augmentation::new(&self.instance, travel, flipped))
    }

    /// The `steps` as a closed walk that starts with the first.
    pub fn walk(&self, steps: &[Step]) -> Vec<Step> {
        let ends =
            steps.iter().map(|&step| self.problem.way(step)).map(|way| (way.tail.0, way.head.0));
        let order = euler_tour(self.problem.vertex_count(), ends).expect("a tour is connected");
        order.into_iter().map(|position| steps[position as usize]).collect()
    }

    fn directed_steps(&self, augmentation: &Augmentation) -> Vec<Step> {
        let mut flipped = augmentation.flipped.iter();
        let served = (0..).zip(self.problem.tasks()).map(|(index, task)| {
            let turned = flip(task).is_some() && flipped.next() == Some(&true);
            Step::Serve { task: TaskId(index), way: cheaper_way(task) as u8 ^ u8::from(turned) }
        });
        served.chain(trips(augmentation).map(|arc| Step::Travel(ArcId(arc)))).collect()
    }

    /// Directs the tasks and trips so that they balance.
    fn undirected_steps(&self, augmentation: &Augmentation) -> Vec<Step> {
        let tasks = self.problem.tasks();
        let served = tasks.iter().map(|task| plain(task.ways()[cheaper_way(task)]));
        // Tasks that balance by themselves take no part, like loops.
        let served =
            served.map(|way| if self.tasks_turn { way } else { Arc { head: way.tail, ..way } });
        let edges = served.chain(trips(augmentation).map(|edge| self.instance.arc(edge)));
        let mut turned =
            orient_evenly(self.problem.vertex_count(), edges.map(|e| (e.tail, e.head)));
        if tasks.iter().position(is_one_way).is_some_and(|task| turned[task]) {
            turned.iter_mut().for_each(|turned| *turned ^= true);
        }
        let served = (0..).zip(tasks).zip(&turned).map(|((index, task), &turned)| {
            let way = cheaper_way(task) as u8 ^ u8::from(turned && flip(task).is_some());
            Step::Serve { task: TaskId(index), way }
        });
        let travelled = trips(augmentation).zip(&turned[tasks.len()..]).map(|(edge, &turned)| {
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
fn trips(augmentation: &Augmentation) -> impl Iterator<Item = u32> + Clone {
    augmentation
        .used()
        .flat_map(|arc| std::iter::repeat_n(arc, augmentation.travel[arc as usize] as usize))
}
