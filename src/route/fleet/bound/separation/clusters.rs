//! Sets that grow by merging, as in Kruskal's algorithm. One sweep tries two for each vertex.

use super::point::{Point, Summary};
use crate::graph::NONE;
use crate::route::fleet::bound::relaxation::{Edge, Kind};

/// A set that was a cluster at some time.
#[derive(Clone, Copy)]
pub struct Cluster {
    /// The same for the clusters that have grown from it by taking in smaller ones.
    pub first: u32,
    pub size: usize,
}

/// The members of a cluster are a list that only grows at its end, so old clusters stay in it.
pub struct Clusters {
    next: Vec<u32>,
}

impl Clusters {
    /// Merges along the streets with the highest `key` first, and shows each cluster to `visit`.
    pub fn sweep(
        point: &Point,
        mut key: impl FnMut(usize, &Edge) -> f32,
        mut visit: impl FnMut(Cluster, &Summary),
    ) -> Self {
        let (edges, count) = (&point.relaxation.edges, point.relaxation.ground());
        let streets = edges.iter().enumerate().filter(|(_, edge)| edge.kind == Kind::Street);
        let mut order: Vec<_> = streets.map(|(id, edge)| (key(id, edge), edge.ends)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));

        let mut sets = point.singles.clone();
        let mut firsts: Vec<_> = (0..=count).collect();
        let (mut lasts, mut sizes) = (firsts.clone(), vec![1; sets.len()]);
        let mut this = Self { next: vec![NONE; sets.len()] };
        (0..count).for_each(|first| visit(Cluster { first, size: 1 }, &sets[first as usize]));
        for (_, ends) in order {
            let [a, b] = ends.map(|end| firsts[end as usize] as usize);
            if a == b {
                continue;
            }
            let (large, small) = if sizes[a] >= sizes[b] { (a, b) } else { (b, a) };
            let (first, taken) =
                (large as u32, Cluster { first: small as u32, size: sizes[small] });
            let around = this.members(taken).flat_map(|member| &point.relaxation.incident[member]);
            let between = around.filter(|(_, other)| firsts[*other as usize] == first);
            let union = point.union(&sets[large], &sets[small], between.map(|&(edge, _)| edge));
            sets[large] = point.settled(union);
            this.members(taken).for_each(|member| firsts[member as usize] = first);
            this.next[lasts[large] as usize] = taken.first;
            (lasts[large], sizes[large]) = (lasts[small], sizes[large] + taken.size);
            visit(Cluster { first, size: sizes[large] }, &sets[large]);
        }
        this
    }

    pub fn members(&self, cluster: Cluster) -> impl Iterator<Item = u32> {
        let next = |&member: &u32| self.next.get(member as usize).copied();
        std::iter::successors(Some(cluster.first), next).take(cluster.size)
    }
}
