//! Improves a plan by solving one neighbourhood after another exactly.
//!
//! With the plan held fixed outside a window, what is left is again an instance: the outside
//! leaves supplies on the window's vertices, and joins some of them into components. A window is
//! either all of a small area, or everywhere just the arcs of the plan and of a hint from the LP.

use fastrand::Rng;

use super::board::{Board, lock};
use super::instance::{Instance, Plan};
use crate::graph::{Arc, Dijkstra, Groups, NONE, UnionFind};

/// The terminals in a window before it first grows by half.
const FIRST_SIZE: usize = 60;

/// A window as an instance of its own.
pub struct Window {
    pub instance: Instance,
    /// What the plan costs inside.
    pub cost: i64,
    /// The positions of its arcs and flips in the whole instance.
    arcs: Vec<u32>,
    flips: Vec<u32>,
}

/// Sweeps the instance with overlapping windows, larger ones in each sweep.
pub struct Windows<'a> {
    board: &'a Board<'a>,
    terminal_count: usize,
    arcs_at: Groups<u32>,
    flips_at: Groups<u32>,
    components: UnionFind,
    search: Dijkstra,
    /// The number of each vertex in the present window.
    number: Vec<u32>,
    plan: Option<Plan>,
    /// The terminals in a window.
    size: usize,
    /// The centres left in this sweep, and the terminals that have been well inside a window.
    centres: Vec<u32>,
    covered: Vec<bool>,
    rng: Rng,
}

impl<'a> Windows<'a> {
    pub fn new(board: &'a Board<'a>, terminal_count: usize, rng: Rng) -> Self {
        let instance = board.instance;
        let vertex_count = instance.vertex_count();
        Self {
            board,
            terminal_count,
            arcs_at: Groups::incidence(vertex_count, &instance.arcs),
            flips_at: Groups::incidence(vertex_count, &instance.flips),
            components: instance.component_sets().0,
            search: Dijkstra::new(vertex_count),
            number: vec![NONE; vertex_count],
            plan: None,
            size: FIRST_SIZE,
            centres: Vec::new(),
            covered: vec![false; terminal_count],
            rng,
        }
    }

    /// The next window on the best plan, until windows are too large a part of the whole.
    pub fn next(&mut self) -> Option<Window> {
        if self.plan.as_ref().map(|plan| plan.cost) != self.board.monitor.cost() {
            self.plan = self.board.best();
        }
        self.plan.as_ref()?;
        let hint = lock(&self.board.hint).take();
        let vertices = match hint {
            Some(_) => self.board.instance.vertices().collect(),
            None => self.next_centre().map(|centre| self.ball(centre))?,
        };
        (0..).zip(&vertices).for_each(|(number, &vertex)| self.number[vertex as usize] = number);
        let window = self.plan.as_ref().map(|plan| {
            let is_open =
                |arc: usize| hint.as_ref().is_none_or(|hint| hint[arc] || plan.travel[arc] > 0);
            self.cut_out(plan, &vertices, &is_open)
        });
        vertices.iter().for_each(|&vertex| self.number[vertex as usize] = NONE);
        window
    }

    /// Puts a better plan for the last window into the whole one.
    pub fn splice(&mut self, window: &Window, inside: &Plan) {
        let Some(plan) = &mut self.plan else { return };
        window
            .arcs
            .iter()
            .zip(&inside.travel)
            .for_each(|(&a, &times)| plan.travel[a as usize] = times);
        window
            .flips
            .iter()
            .zip(&inside.flipped)
            .for_each(|(&f, &made)| plan.flipped[f as usize] = made);
        plan.cost -= window.cost - inside.cost;
        self.board.offer(plan.clone());
    }

    fn next_centre(&mut self) -> Option<u32> {
        loop {
            match self.centres.pop() {
                Some(centre) if self.covered[centre as usize] => {}
                Some(centre) => return Some(centre),
                None if 3 * self.size > self.terminal_count => return None,
                None => {
                    self.size += self.size / 2;
                    self.centres.extend(0..self.terminal_count as u32);
                    self.rng.shuffle(&mut self.centres);
                    self.covered.fill(false);
                }
            }
        }
    }

    /// The vertices nearest to `centre`, until there are enough terminals among them.
    fn ball(&mut self, centre: u32) -> Vec<u32> {
        let instance = self.board.instance;
        let (mut vertices, mut terminals) = (Vec::new(), 0);
        self.search.start([centre]);
        while let Some((vertex, distance)) = self.search.pop().filter(|_| terminals < self.size) {
            vertices.push(vertex);
            if let Some(covered) = self.covered.get_mut(vertex as usize) {
                *covered |= 10 * terminals < 7 * self.size;
                terminals += 1;
            }
            for arc in self.arcs_at[vertex].iter().map(|&position| instance.arc(position)) {
                self.search.offer(arc.other(vertex), distance + arc.cost, NONE);
            }
        }
        vertices
    }

    /// The window of the numbered `vertices`. The arcs that the plan uses must all be open.
    fn cut_out(&self, plan: &Plan, vertices: &[u32], is_open: &dyn Fn(usize) -> bool) -> Window {
        let whole = self.board.instance;
        let is_inside =
            |arc: Arc| self.number[arc.tail as usize].max(self.number[arc.head as usize]) != NONE;
        let within = |at: &Groups<u32>,
                      list: &[Arc],
                      is_open: &dyn Fn(usize) -> bool|
         -> (Vec<u32>, Vec<Arc>) {
            let around =
                vertices.iter().flat_map(|&v| at[v].iter().map(move |&p| (v, p, list[p as usize])));
            let inside = around
                .filter(|&(v, p, arc)| v == arc.tail && is_inside(arc) && is_open(p as usize));
            let number = |vertex: u32| self.number[vertex as usize];
            inside
                .map(|(_, p, arc)| {
                    (p, Arc { tail: number(arc.tail), head: number(arc.head), ..arc })
                })
                .unzip()
        };
        let (arc_positions, arcs) = within(&self.arcs_at, &whole.arcs, is_open);
        let (flip_positions, flips) = within(&self.flips_at, &whole.flips, &|_| true);

        let travel = arc_positions.iter().map(|&arc| plan.travel[arc as usize] as i32);
        let made = flip_positions.iter().map(|&flip| i32::from(plan.flipped[flip as usize]));
        let (mut supply, mut cost) = (vec![0; vertices.len()], 0);
        let moves = arcs.iter().zip(travel).map(|(arc, times)| (arc, times, times));
        for (arc, times, units) in
            moves.chain(flips.iter().zip(made).map(|(flip, n)| (flip, n, 2 * n)))
        {
            supply[arc.tail as usize] += units;
            supply[arc.head as usize] -= units;
            cost += arc.cost * i64::from(times);
        }
        if whole.undirected {
            supply.iter_mut().for_each(|units| *units &= 1);
        }

        let mut outside = self.components.clone();
        for arc in plan.used().map(|position| whole.arc(position)).filter(|&arc| !is_inside(arc)) {
            outside.union(arc.tail, arc.head);
        }
        let mut labels = rustc_hash::FxHashMap::default();
        let component = vertices.iter().map(|&vertex| {
            let next = labels.len() as u32;
            let is_visited = whole.has_task_at(vertex) || outside.size(vertex) > 1;
            if is_visited { *labels.entry(outside.find(vertex)).or_insert(next) } else { NONE }
        });
        let component = component.collect();
        let (component_count, undirected) = (labels.len(), whole.undirected);
        let instance = Instance {
            arcs,
            flips,
            supply,
            component,
            component_count,
            undirected,
            ..Instance::default()
        };
        Window { instance, cost, arcs: arc_positions, flips: flip_positions }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Monitor, Options};
    use crate::solve::local::{Effort, complete};
    use crate::solve::reduce::Reduced;
    use crate::solve::relax::Relaxation;
    use crate::solve::samples::{KINDS, grid};
    use crate::solve::search::search;
    use crate::solve::translate::Translation;

    #[test]
    fn a_better_plan_for_a_window_makes_a_better_plan_for_the_whole() {
        let mut gains = 0;
        for seed in 0..8 {
            let mut rng = Rng::with_seed(seed);
            let problem = grid(KINDS[seed as usize % 4], 30, 300, &mut rng);
            let reduced = Reduced::new(&Translation::new(&problem).instance);
            let (instance, monitor) = (&reduced.instance, Monitor::new(&Options::default()));
            let mut effort =
                Effort { rng: &mut rng, stop: &|| false, must_finish: true, allowance: 0, work: 0 };
            let relaxed = Relaxation::new(instance, || false);
            let Some(first) = relaxed.and_then(|r| complete(instance, &r, &mut effort)) else {
                continue;
            };
            let board = Board::new(instance, &monitor, None);
            board.offer(first);
            let mut windows = Windows::new(&board, reduced.terminal_count, rng);
            for _ in 0..3 {
                let (window, before) = (windows.next().unwrap(), monitor.cost().unwrap());
                let inside =
                    search(&window.instance, &Monitor::new(&Options::default())).0.unwrap();
                windows.splice(&window, &inside);
                let plan = board.best().unwrap();
                assert!(inside.cost <= window.cost && instance.admits(&plan), "seed {seed}");
                assert_eq!(
                    Plan::new(instance, plan.travel, plan.flipped).cost,
                    before - window.cost + inside.cost
                );
                gains += usize::from(plan.cost < before);
            }
        }
        assert!(gains > 5, "{gains}");
    }
}
