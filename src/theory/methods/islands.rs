//! The two islands of tractability (section 2.3.2).

use crate::graph::UnionFind;
use crate::theory::extension::{Instance, Weights};

/// A class of instances that is fixed-parameter tractable in the number of components alone.
///
/// In both, the allowed arcs are listed, none follows another, and no balance exceeds 1. Every
/// hint then has one step, and the allowed arcs are themselves the graph to match in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Island {
    /// The allowed arcs form a forest when their directions are ignored.
    Forest,
    /// No allowed arc enters a + vertex or leaves a − vertex, and in each connected piece of the
    /// allowed arcs, all + vertices or all − vertices have at most two.
    DegreeTwo,
}

impl Island {
    /// The island on which an instance lies, if any, in almost linear time.
    pub fn of(instance: &Instance) -> Option<Self> {
        let Weights::Listed(allowed) = instance.weights() else { return None };
        instance.expect_directed_multigraph("an island").ok()?;
        let balances = instance.balances();
        let (mut leaving, mut entering) = (vec![0; balances.len()], vec![0; balances.len()]);
        let mut pieces = UnionFind::new(balances.len());
        let mut is_forest = true;
        for arc in allowed {
            leaving[arc.tail.index()] += 1;
            entering[arc.head.index()] += 1;
            is_forest &= pieces.union(arc.tail.0, arc.head.0);
        }
        if (0..balances.len()).any(|v| balances[v].abs() > 1 || leaving[v].min(entering[v]) > 0) {
            return None;
        }
        if is_forest {
            return Some(Self::Forest);
        }
        // For each piece, whether one of its + vertices and one of its − vertices has too many.
        let mut crowded = vec![[false; 2]; balances.len()];
        for vertex in (0..balances.len()).filter(|&vertex| balances[vertex] != 0) {
            let side = usize::from(balances[vertex] < 0);
            let degrees = [leaving[vertex], entering[vertex]];
            if degrees[1 - side] > 0 {
                return None;
            }
            crowded[pieces.find(vertex as u32) as usize][side] |= degrees[side] > 2;
        }
        (!crowded.contains(&[true; 2])).then_some(Self::DegreeTwo)
    }
}
