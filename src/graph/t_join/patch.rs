//! A quick T-join that need not be minimum, for the vertices that a stopped search left unmatched.

use crate::graph::{Arc, Groups, UnionFind};

/// Flips the edges of a T-join of `terminals`, or returns `None` if there is none.
///
/// Searches breadth first from all terminals at once, keeps the edges that join two pieces, and
/// takes the only T-join of that forest.
pub fn patch(
    vertex_count: usize,
    edges: &[Arc],
    terminals: Vec<u32>,
    chosen: &mut [bool],
) -> Option<()> {
    let halves =
        (0_u32..).zip(edges).flat_map(|(i, e)| [(e.tail, (e.head, i)), (e.head, (e.tail, i))]);
    let neighbours = Groups::new(vertex_count, halves);
    let mut odd = vec![false; vertex_count];
    terminals.iter().for_each(|&vertex| odd[vertex as usize] = true);

    let mut pieces = UnionFind::new(vertex_count);
    // The degree of each vertex in the forest, and the exclusive or of its edges there.
    let mut forest = vec![(0_u32, 0_u32); vertex_count];
    let (mut order, mut seen, mut done) = (terminals, odd.clone(), 0);
    while let Some(&vertex) = order.get(done) {
        done += 1;
        for &(other, edge) in &neighbours[vertex] {
            if pieces.union(vertex, other) {
                for end in [vertex, other] {
                    let (degree, incident) = forest[end as usize];
                    forest[end as usize] = (degree + 1, incident ^ edge);
                }
            }
            if !std::mem::replace(&mut seen[other as usize], true) {
                order.push(other);
            }
        }
    }

    for mut leaf in order {
        while let (1, edge) = forest[leaf as usize] {
            let Arc { tail, head, .. } = edges[edge as usize];
            let stem = tail ^ head ^ leaf;
            let (degree, incident) = forest[stem as usize];
            (forest[leaf as usize], forest[stem as usize]) =
                ((0, 0), (degree - 1, incident ^ edge));
            if std::mem::take(&mut odd[leaf as usize]) {
                chosen[edge as usize] ^= true;
                odd[stem as usize] ^= true;
            }
            leaf = stem;
        }
    }
    (!odd.contains(&true)).then_some(())
}
