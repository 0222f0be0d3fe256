//! The neighbourhoods of a tour, each as an instance of its own.
//!
//! With the tour held fixed outside a neighbourhood, what is left is again an instance: the outside
//! leaves supplies on the vertices inside, and joins some of them into components. A neighbourhood
//! is either a *ball*, with all arcs near one terminal, or that of RINS (relaxation induced
//! neighbourhood search), with the arcs anywhere that the tour or a solution of the LP uses.

use fastrand::Rng;

use crate::graph::{Arc, Dijkstra, Groups, NONE, UnionFind};
use crate::solve::incumbent::{Incumbent, lock};
use crate::solve::instance::{Augmentation, Instance};
use crate::solve::tuning::LNS;

/// The part of an instance that is free to change.
pub struct Neighbourhood {
    pub instance: Instance,
    /// What the tour costs inside.
    pub cost: i64,
    /// The positions of its arcs and flips in the whole instance.
    arcs: Vec<u32>,
    flips: Vec<u32>,
}

/// Sweeps the instance with overlapping balls, larger ones in each sweep.
pub struct Neighbourhoods<'a> {
    incumbent: &'a Incumbent<'a>,
    terminal_count: usize,
    arcs_at: Groups<u32>,
    flips_at: Groups<u32>,
    components: UnionFind,
    search: Dijkstra,
    /// The number of each vertex in the present neighbourhood.
    number: Vec<u32>,
    augmentation: Option<Augmentation>,
    /// The terminals in a ball.
    size: usize,
    /// The centres left in this sweep, and the terminals that have been in the core of a ball.
    centres: Vec<u32>,
    covered: Vec<bool>,
    rng: Rng,
}

impl<'a> Neighbourhoods<'a> {
    pub fn new(incumbent: &'a Incumbent<'a>, terminal_count: usize, rng: Rng) -> Self {
        let instance = incumbent.instance;
        let vertex_count = instance.vertex_count();
        Self {
            incumbent,
            terminal_count,
            arcs_at: Groups::incidence(vertex_count, &instance.arcs),
            flips_at: Groups::incidence(vertex_count, &instance.flips),
            components: instance.component_sets().0,
            search: Dijkstra::new(vertex_count),
            number: vec![NONE; vertex_count],
            augmentation: None,
            size: LNS.first_size,
            centres: Vec::new(),
            covered: vec![false; terminal_count],
            rng,
        }
    }

    /// The next neighbourhood of the incumbent: that of RINS if the LP has left its support, or
    /// else a ball, until balls are too large a part of the whole.
    pub fn next(&mut self) -> Option<Neighbourhood> {
        if self.augmentation.as_ref().map(|augmentation| augmentation.cost)
            != self.incumbent.monitor.cost()
        {
            self.augmentation = self.incumbent.best();
        }
        self.augmentation.as_ref()?;
        let support = lock(&self.incumbent.lp_support).take();
        let vertices = match support {
            Some(_) => self.incumbent.instance.vertices().collect(),
            None => self.next_centre().map(|centre| self.ball(centre))?,
        };
        (0..).zip(&vertices).for_each(|(number, &vertex)| self.number[vertex as usize] = number);
        let part = self.augmentation.as_ref().map(|augmentation| {
            let is_open = |arc: usize| {
                support.as_ref().is_none_or(|support| support[arc] || augmentation.travel[arc] > 0)
            };
            self.cut_out(augmentation, &vertices, &is_open)
        });
        vertices.iter().for_each(|&vertex| self.number[vertex as usize] = NONE);
        part
    }

    /// Puts a better tour for the last neighbourhood into the whole one.
    pub fn splice(&mut self, part: &Neighbourhood, inside: &Augmentation) {
        let Some(augmentation) = &mut self.augmentation else { return };
        part.arcs
            .iter()
            .zip(&inside.travel)
            .for_each(|(&a, &times)| augmentation.travel[a as usize] = times);
        part.flips
            .iter()
            .zip(&inside.flipped)
            .for_each(|(&f, &made)| augmentation.flipped[f as usize] = made);
        augmentation.cost -= part.cost - inside.cost;
        self.incumbent.offer(augmentation.clone());
    }

    fn next_centre(&mut self) -> Option<u32> {
        loop {
            match self.centres.pop() {
                Some(centre) if self.covered[centre as usize] => {}
                Some(centre) => return Some(centre),
                None if LNS.min_balls * self.size > self.terminal_count => return None,
                None => {
                    self.size = self.size * LNS.growth_percent / 100;
                    self.centres.extend(0..self.terminal_count as u32);
                    self.rng.shuffle(&mut self.centres);
                    self.covered.fill(false);
                }
            }
        }
    }

    /// The vertices nearest to `centre`, until there are enough terminals among them.
    fn ball(&mut self, centre: u32) -> Vec<u32> {
        let instance = self.incumbent.instance;
        let (mut vertices, mut terminals) = (Vec::new(), 0);
        self.search.start([centre]);
        while let Some((vertex, distance)) = self.search.pop().filter(|_| terminals < self.size) {
            vertices.push(vertex);
            if let Some(covered) = self.covered.get_mut(vertex as usize) {
                *covered |= 100 * terminals < LNS.core_percent * self.size;
                terminals += 1;
            }
            for arc in self.arcs_at[vertex].iter().map(|&position| instance.arc(position)) {
                self.search.offer(arc.other(vertex), distance + arc.cost, NONE);
            }
        }
        vertices
    }

    /// The neighbourhood of the numbered `vertices`. The arcs that the tour uses must all be open.
    fn cut_out(
        &self,
        augmentation: &Augmentation,
        vertices: &[u32],
        is_open: &dyn Fn(usize) -> bool,
    ) -> Neighbourhood {
        let whole = self.incumbent.instance;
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

        let travel = arc_positions.iter().map(|&arc| augmentation.travel[arc as usize] as i32);
        let made =
            flip_positions.iter().map(|&flip| i32::from(augmentation.flipped[flip as usize]));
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
        for arc in
            augmentation.used().map(|position| whole.arc(position)).filter(|&arc| !is_inside(arc))
        {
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
        Neighbourhood { instance, cost, arcs: arc_positions, flips: flip_positions }
    }
}
