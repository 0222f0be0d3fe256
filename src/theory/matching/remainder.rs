//! What is left of an instance while edges are taken into the matching.

use super::{ConjoiningMatching, Obstacle};
use crate::graph::{Groups, NONE, UnionFind};
use crate::theory::poll::{Poller, Stopped};

/// Vertices are numbered left side first. Of parallel edges only the lightest is kept.
pub struct Remainder<'a> {
    pub instance: &'a ConjoiningMatching,
    pub poller: &'a Poller,
    pub taken: Vec<usize>,
    incident: Groups<u32>,
    degree: Vec<u32>,
    matched: Vec<bool>,
    join_of_edge: Vec<u32>,
    satisfied: Vec<bool>,
    /// Vertices whose degree has been below two.
    leaves: Vec<u32>,
}

impl<'a> Remainder<'a> {
    pub fn new(instance: &'a ConjoiningMatching, poller: &'a Poller) -> Result<Self, Stopped> {
        let count = instance.vertex_count();
        poller.spend(count)?;
        let edges = lightest_edges(instance);
        poller.spend(edges.len())?;
        let ends = edges.iter().flat_map(|&e| instance.ends(e as usize).map(|end| (end, e)));
        let incident = Groups::new(count, ends);
        let degree: Vec<_> = (0..count as u32).map(|v| incident[v].len() as u32).collect();
        poller.spend(edges.len())?;
        Ok(Self {
            instance,
            poller,
            taken: Vec::new(),
            leaves: (0..count as u32).filter(|&v| degree[v as usize] < 2).collect(),
            incident,
            degree,
            matched: vec![false; count],
            join_of_edge: instance.join_of_edges(),
            satisfied: vec![false; instance.joins().len()],
        })
    }

    /// Counts a pass over the instance, and tells whether to leave off before it.
    pub fn is_stopped(&self) -> bool {
        self.poller.spend(self.instance.edges().len()).is_err()
    }

    /// The vertices that are not matched yet.
    pub fn vertices(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.matched.len() as u32).filter(|&vertex| !self.matched[vertex as usize])
    }

    /// The edges between them.
    pub fn edges(&self) -> impl Iterator<Item = usize> {
        self.vertices().take_while(|&v| self.is_left(v)).flat_map(|v| self.edges_at(v))
    }

    pub fn edges_at(&self, vertex: u32) -> impl Iterator<Item = usize> {
        let edges = self.incident[vertex].iter().map(|&edge| edge as usize);
        edges.filter(move |&edge| !self.matched[self.across(edge, vertex) as usize])
    }

    pub fn across(&self, edge: usize, vertex: u32) -> u32 {
        let [left, right] = self.instance.ends(edge);
        left ^ right ^ vertex
    }

    pub fn degree(&self, vertex: u32) -> u32 {
        self.degree[vertex as usize]
    }

    pub fn is_left(&self, vertex: u32) -> bool {
        (vertex as usize) < self.instance.left_cells().len()
    }

    pub fn cell(&self, vertex: u32) -> usize {
        let (left, vertex) = (self.instance.left_cells(), vertex as usize);
        left.get(vertex)
            .copied()
            .unwrap_or_else(|| self.instance.right_cells()[vertex - left.len()])
    }

    /// The join that an edge would be the first to satisfy.
    pub fn open_join(&self, edge: usize) -> Option<u32> {
        Some(self.join_of_edge[edge]).filter(|&j| j != NONE && !self.satisfied[j as usize])
    }

    pub fn open_joins(&self) -> impl Iterator<Item = u32> {
        (0..self.satisfied.len() as u32).filter(|&join| !self.satisfied[join as usize])
    }

    /// The vertices of each connected component.
    pub fn components(&self) -> Groups<u32> {
        let mut sets = UnionFind::new(self.matched.len());
        for [left, right] in self.edges().map(|edge| self.instance.ends(edge)) {
            sets.union(left, right);
        }
        let (labels, count) = sets.labels(|vertex| !self.matched[vertex as usize]);
        Groups::new(count, self.vertices().map(|vertex| (labels[vertex as usize], vertex)))
    }

    /// Matches the two ends of an edge, which removes them.
    pub fn take(&mut self, edge: usize) {
        self.taken.push(edge);
        if let Some(join) = self.open_join(edge) {
            self.satisfied[join as usize] = true;
        }
        for end in self.instance.ends(edge) {
            self.matched[end as usize] = true;
            for &lost in &self.incident[end] {
                let neighbour = self.across(lost as usize, end);
                self.degree[neighbour as usize] -= 1;
                if self.degree[neighbour as usize] == 1 {
                    self.leaves.push(neighbour);
                }
            }
        }
    }

    /// An unmatched vertex with at most one edge, if there is any that was not returned before.
    pub fn next_leaf(&mut self) -> Option<u32> {
        std::iter::from_fn(|| self.leaves.pop()).find(|&vertex| !self.matched[vertex as usize])
    }

    /// Looks for a vertex without an edge, unequal sides, and an open join without an edge.
    pub fn inspect(&self) -> Result<(), Obstacle> {
        let (left, right) = (self.instance.left_cells().len(), self.instance.right_cells().len());
        if left != right {
            return Err(Obstacle::UnequalSides(left, right));
        }
        if let Some(vertex) = self.vertices().find(|&vertex| self.degree(vertex) == 0) {
            return Err(self.unmatched(vertex));
        }
        let mut possible = self.satisfied.clone();
        self.edges().filter_map(|e| self.open_join(e)).for_each(|j| possible[j as usize] = true);
        match possible.iter().position(|&possible| !possible).map(|j| self.instance.joins()[j]) {
            Some([a, b]) => Err(Obstacle::Unjoinable(a, b)),
            None => Ok(()),
        }
    }

    pub fn unmatched(&self, vertex: u32) -> Obstacle {
        match (vertex as usize).checked_sub(self.instance.left_cells().len()) {
            Some(right) => Obstacle::RightUnmatched(right),
            None => Obstacle::LeftUnmatched(vertex as usize),
        }
    }

    /// The instance on those of the remaining vertices that are `wanted`, which must be whole
    /// components, and for each of its edges the edge that it stands for.
    pub fn extract(&self, wanted: impl Fn(u32) -> bool) -> (ConjoiningMatching, Vec<usize>) {
        let mut part = ConjoiningMatching::with_cells(self.instance.cell_count());
        let mut place = vec![0; self.matched.len()];
        for vertex in self.vertices().filter(|&vertex| wanted(vertex)) {
            let cell = self.cell(vertex);
            place[vertex as usize] =
                if self.is_left(vertex) { part.add_left(cell) } else { part.add_right(cell) };
        }
        let origin: Vec<_> = self.edges().filter(|&e| wanted(self.instance.ends(e)[0])).collect();
        for &edge in &origin {
            let [left, right] = self.instance.ends(edge).map(|end| place[end as usize]);
            part.add_edge(left, right, self.instance.edges()[edge].weight);
        }
        for [a, b] in self.open_joins().map(|join| self.instance.joins()[join as usize]) {
            part.add_join(a, b);
        }
        (part, origin)
    }
}

/// One edge for each adjacent pair, in linear time.
fn lightest_edges(instance: &ConjoiningMatching) -> Vec<u32> {
    let edges = instance.edges();
    let by_left = edges.iter().zip(0..).map(|(edge, index)| (edge.left as u32, index));
    let mut kept: Vec<u32> = Vec::with_capacity(edges.len());
    let mut last_place = vec![usize::MAX; instance.right_cells().len()];
    for &index in Groups::new(instance.left_cells().len(), by_left).items() {
        let edge = edges[index as usize];
        match kept.get_mut(last_place[edge.right]) {
            Some(rival) if edges[*rival as usize].left == edge.left => {
                if edge.weight < edges[*rival as usize].weight {
                    *rival = index;
                }
            }
            _ => {
                last_place[edge.right] = kept.len();
                kept.push(index);
            }
        }
    }
    kept
}
