//! The neighbourhoods of a tour, each as an instance of its own.
//!
//! With the tour fixed outside a neighbourhood, what is left is again an instance: the outside
//! leaves supplies on the vertices inside, and joins some of them into components.

use rustc_hash::FxHashMap;

use crate::graph::{Arc, Groups, NONE, UnionFind};
use crate::solve::instance::{Augmentation, Instance};

/// The part of an instance that is free to change.
pub struct Neighbourhood {
    pub instance: Instance,
    /// What the tour costs inside.
    pub cost: i64,
    /// The position of each arc in the whole instance, and the travel on it that is held.
    arcs: Vec<(u32, u32)>,
    /// The position of each flip.
    flips: Vec<u32>,
}

impl Neighbourhood {
    /// Puts another tour of the neighbourhood into the `tour` that it was cut out of.
    pub fn splice(&self, inside: &Augmentation, tour: &mut Augmentation) {
        for (&(arc, held), &times) in self.arcs.iter().zip(&inside.travel) {
            tour.travel[arc as usize] = held + times;
        }
        for (&flip, &made) in self.flips.iter().zip(&inside.flipped) {
            tour.flipped[flip as usize] = made;
        }
        tour.cost -= self.cost - inside.cost;
    }
}

/// An instance, indexed for cutting neighbourhoods out of it.
pub struct Neighbourhoods<'a> {
    pub instance: &'a Instance,
    pub arcs_at: Groups<u32>,
    pub flips_at: Groups<u32>,
    components: UnionFind,
    /// The number of each vertex in the neighbourhood that is being cut out.
    number: Vec<u32>,
}

impl<'a> Neighbourhoods<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let vertex_count = instance.vertex_count();
        Self {
            instance,
            arcs_at: Groups::incidence(vertex_count, &instance.arcs),
            flips_at: Groups::incidence(vertex_count, &instance.flips),
            components: instance.component_sets().0,
            number: vec![NONE; vertex_count],
        }
    }

    /// The neighbourhood of some `vertices`, in which so much travel on each arc is `held`. It has
    /// the arcs that `is_open` accepts, given the degree of their tail, which must include the tour's.
    pub fn cut_out(
        &mut self,
        tour: &Augmentation,
        vertices: &[u32],
        is_open: impl Fn(u32, usize) -> bool,
        held: impl Fn(u32) -> u32,
    ) -> Neighbourhood {
        let whole = self.instance;
        (0..).zip(vertices).for_each(|(number, &vertex)| self.number[vertex as usize] = number);
        let (arc_positions, arcs) = self.within(vertices, &self.arcs_at, &whole.arcs, is_open);
        let (flip_positions, flips) =
            self.within(vertices, &self.flips_at, &whole.flips, |_, _| true);

        let travel =
            arc_positions.iter().map(|&arc| (tour.travel[arc as usize] - held(arc)) as i32);
        let made = flip_positions.iter().map(|&flip| i32::from(tour.flipped[flip as usize]));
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

        let fixed = tour.used().filter(|&arc| held(arc) > 0 || !self.is_inside(whole.arc(arc)));
        let (component, component_count) = self.components_of(vertices, fixed);
        vertices.iter().for_each(|&vertex| self.number[vertex as usize] = NONE);
        let instance = Instance {
            arcs,
            flips,
            supply,
            component,
            component_count,
            undirected: whole.undirected,
            ..Instance::default()
        };
        let arcs = arc_positions.into_iter().map(|arc| (arc, held(arc))).collect();
        Neighbourhood { instance, cost, arcs, flips: flip_positions }
    }

    fn is_inside(&self, arc: Arc) -> bool {
        self.number[arc.tail as usize].max(self.number[arc.head as usize]) != NONE
    }

    /// The open ones of a `list` of arcs that lie inside: their positions, and the arcs renumbered.
    fn within(
        &self,
        vertices: &[u32],
        at: &Groups<u32>,
        list: &[Arc],
        is_open: impl Fn(u32, usize) -> bool,
    ) -> (Vec<u32>, Vec<Arc>) {
        let number = |vertex: u32| self.number[vertex as usize];
        let around =
            vertices.iter().flat_map(|&v| at[v].iter().map(move |&p| (v, p, list[p as usize])));
        around
            .filter(|&(v, p, arc)| v == arc.tail && self.is_inside(arc) && is_open(p, at[v].len()))
            .map(|(_, p, arc)| (p, Arc { tail: number(arc.tail), head: number(arc.head), ..arc }))
            .unzip()
    }

    /// The components that the tasks and the `fixed` arcs make of the `vertices`, and their count.
    fn components_of(
        &self,
        vertices: &[u32],
        fixed: impl Iterator<Item = u32>,
    ) -> (Vec<u32>, usize) {
        let mut sets = self.components.clone();
        for arc in fixed.map(|position| self.instance.arc(position)) {
            sets.union(arc.tail, arc.head);
        }
        let mut labels = FxHashMap::default();
        let component = vertices.iter().map(|&vertex| {
            let next = labels.len() as u32;
            let is_visited = self.instance.has_task_at(vertex) || sets.size(vertex) > 1;
            if is_visited { *labels.entry(sets.find(vertex)).or_insert(next) } else { NONE }
        });
        (component.collect(), labels.len())
    }
}
