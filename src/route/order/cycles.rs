//! Disjoint sets of cycles, which also know whether each cycle has been turned round.

const PENDING: u32 = 1 << 31;

pub struct Cycles {
    of_visit: Vec<u32>,
    nodes: Vec<Node>,
    count: usize,
}

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// Whether the cycle now runs against its parent.
    is_turned: bool,
    is_rigid: bool,
    rank: u8,
}

/// Where a visit is left, now that its cycle may have been turned.
#[derive(Clone, Copy)]
pub struct Departure {
    pub slot: usize,
    pub cycle: u32,
}

impl Cycles {
    /// `follow` gives the visit that comes after a visit, and whether the pass between the two has
    /// to keep its direction.
    pub fn new(visit_count: usize, follow: impl Fn(usize) -> (usize, bool)) -> Self {
        // Until a visit is labelled, its entry holds what `follow` says, so that the walks below
        // read nothing but this one small array.
        let pending =
            |(next, is_rigid): (usize, bool)| PENDING | (next as u32) << 1 | u32::from(is_rigid);
        let mut of_visit: Vec<_> = (0..visit_count).map(follow).map(pending).collect();
        let mut nodes = Vec::new();
        for first in 0..visit_count {
            let mut visit = first;
            if of_visit[visit] >= PENDING {
                let (cycle, mut is_rigid) = (nodes.len() as u32, false);
                while of_visit[visit] >= PENDING {
                    let entry = std::mem::replace(&mut of_visit[visit], cycle) - PENDING;
                    (visit, is_rigid) = (entry as usize >> 1, is_rigid | (entry & 1 == 1));
                }
                nodes.push(Node { parent: cycle, is_turned: false, is_rigid, rank: 0 });
            }
        }
        Self { of_visit, count: nodes.len(), nodes }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn are_joined(&mut self, a: usize, b: usize) -> bool {
        self.of_visit[a] == self.of_visit[b] || self.departure(a).cycle == self.departure(b).cycle
    }

    #[inline]
    pub fn departure(&mut self, visit: usize) -> Departure {
        let (mut cycle, mut is_turned) = (self.of_visit[visit], false);
        loop {
            let node = self.nodes[cycle as usize];
            if node.parent == cycle {
                return Departure { slot: 2 * visit + usize::from(!is_turned), cycle };
            }
            let parent = self.nodes[node.parent as usize];
            let shortcut = &mut self.nodes[cycle as usize];
            (shortcut.parent, shortcut.is_turned) =
                (parent.parent, node.is_turned != parent.is_turned);
            (cycle, is_turned) = (shortcut.parent, is_turned != shortcut.is_turned);
        }
    }

    pub fn can_turn(&self, a: u32, b: u32) -> bool {
        !(self.nodes[a as usize].is_rigid && self.nodes[b as usize].is_rigid)
    }

    /// Puts one set under the other, turned round if asked, and returns that one.
    pub fn join(&mut self, a: u32, b: u32, turn: bool) -> u32 {
        let standing = |cycle: u32| {
            let node = self.nodes[cycle as usize];
            (turn && node.is_rigid, node.rank)
        };
        let (root, child) = if standing(a) >= standing(b) { (a, b) } else { (b, a) };
        let below = self.nodes[child as usize];
        self.nodes[child as usize] = Node { parent: root, is_turned: turn, ..below };
        let above = &mut self.nodes[root as usize];
        above.is_rigid |= below.is_rigid;
        above.rank = above.rank.max(below.rank.saturating_add(1));
        self.count -= 1;
        child
    }
}
