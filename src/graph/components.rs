//! Weak and strong components.

use super::{Groups, NONE};

/// Disjoint sets, with union by size and path halving.
#[derive(Clone, Debug)]
pub struct UnionFind {
    /// A parent, or minus the size of the set at its root.
    parent: Vec<i32>,
}

impl UnionFind {
    pub fn new(count: usize) -> Self {
        Self { parent: vec![-1; count] }
    }

    /// The representative of the set that holds `item`.
    pub fn find(&mut self, mut item: u32) -> u32 {
        loop {
            let Ok(parent) = u32::try_from(self.parent[item as usize]) else { return item };
            let Ok(grandparent) = u32::try_from(self.parent[parent as usize]) else {
                return parent;
            };
            self.parent[item as usize] = grandparent as i32;
            item = grandparent;
        }
    }

    /// Merges two sets, and tells whether they were apart.
    pub fn union(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a) as usize, self.find(b) as usize);
        if a != b {
            let (large, small) = if self.parent[a] <= self.parent[b] { (a, b) } else { (b, a) };
            self.parent[large] += self.parent[small];
            self.parent[small] = large as i32;
        }
        a != b
    }

    /// The size of the set that holds `item`.
    pub fn size(&mut self, item: u32) -> usize {
        let root = self.find(item);
        self.parent[root as usize].unsigned_abs() as usize
    }

    /// Numbers the sets that hold a `wanted` item, in order of their first such item. Returns the
    /// number of each item's set, or [`NONE`], and how many were numbered.
    pub fn labels(&mut self, wanted: impl Fn(u32) -> bool) -> (Vec<u32>, usize) {
        let items = 0..self.parent.len() as u32;
        let (mut labels, mut count) = (vec![NONE; self.parent.len()], 0);
        for item in items.clone().filter(|&item| wanted(item)) {
            let label = &mut labels[self.find(item) as usize];
            if *label == NONE {
                *label = count;
                count += 1;
            }
        }
        for item in items {
            labels[item as usize] = labels[self.find(item) as usize];
        }
        (labels, count as usize)
    }
}

/// Numbers the strong components so that no arc leads to a higher number, by Tarjan's algorithm
/// without recursion. Takes each vertex's successors; returns each vertex's number and the count.
pub fn strong_components(successors: &Groups<u32>) -> (Vec<u32>, usize) {
    let vertex_count = successors.key_count();
    let mut component = vec![NONE; vertex_count];
    // The lowest place on `open` that a vertex reaches, from 1; 0 if unseen, NONE if finished.
    let mut low = vec![0_u32; vertex_count];
    let mut open = Vec::new();
    let mut path = Vec::new();
    let mut count = 0;
    for root in 0..vertex_count as u32 {
        let mut entering = Some(root).filter(|&root| low[root as usize] == 0);
        loop {
            if let Some(vertex) = entering.take() {
                open.push(vertex);
                low[vertex as usize] = open.len() as u32;
                path.push((vertex as usize, open.len(), successors[vertex].iter()));
            }
            let Some((vertex, place, rest)) = path.last_mut() else { break };
            let (vertex, place) = (*vertex, *place);
            match rest.next() {
                Some(&next) if low[next as usize] == 0 => entering = Some(next),
                Some(&next) => low[vertex] = low[vertex].min(low[next as usize]),
                None => {
                    path.pop();
                    if low[vertex] as usize == place {
                        for member in open.drain(place - 1..) {
                            (component[member as usize], low[member as usize]) = (count, NONE);
                        }
                        count += 1;
                    } else if let Some(&(parent, ..)) = path.last() {
                        low[parent] = low[parent].min(low[vertex]);
                    }
                }
            }
        }
    }
    (component, count as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strong_components_are_the_classes_of_mutual_reach() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let n = rng.u32(1..10);
            let arcs: Vec<_> =
                (0..rng.u32(..2 * n)).map(|_| (rng.u32(..n), rng.u32(..n))).collect();
            let mut reach: Vec<u32> = (0..n).map(|v| 1 << v).collect();
            for _ in 0..n {
                arcs.iter().for_each(|&(u, v)| reach[u as usize] |= reach[v as usize]);
            }
            let (label, _) = strong_components(&Groups::new(n as usize, arcs.iter().copied()));
            for u in 0..n as usize {
                for v in 0..n as usize {
                    assert_eq!(label[u] == label[v], reach[u] == reach[v], "seed {seed}");
                    assert!(reach[u] >> v & 1 == 0 || label[u] >= label[v], "seed {seed}");
                }
            }
        }
    }
}
