//! Edmonds' alternating trees over the regions: outer regions grow, inner ones shrink, and regions
//! outside the trees are still.
//!
//! Each odd vertex first grows a small tree alone, which matches most of them while their
//! surroundings are in the cache. The rest then grow all at once, so that none has far to go.

use std::ops::ControlFlow;

use super::paths::TightPath;
use super::regions::{Event, GROWING, Petal, Regions, SHRINKING, STILL};
use crate::graph::NONE;
use crate::graph::tuning::TUNING;

/// The place of an outermost region in the matching and the trees. Its paths start in it.
#[derive(Clone, Copy)]
struct Node {
    mate: TightPath,
    /// From an inner region to its parent. The parent of an outer region is its mate.
    parent: TightPath,
    tree: u32,
    /// The members of a tree form a ring.
    previous: u32,
    next: u32,
    marked: bool,
}

pub struct Trees {
    pub regions: Regions,
    nodes: Vec<Node>,
    tree_count: usize,
    /// The total time for which dissolved trees have grown, which is their share of the bound.
    lifetimes: i64,
    next_poll: usize,
    /// Regions that have stopped shrinking and are not yet rescheduled.
    halted: Vec<u32>,
    scratch: [Vec<u32>; 2],
}

impl Trees {
    pub fn new(regions: Regions) -> Self {
        let (mate, parent) = (TightPath::ABSENT, TightPath::ABSENT);
        let single = Node { mate, parent, tree: NONE, previous: NONE, next: NONE, marked: false };
        let nodes = vec![single; regions.numbers().end as usize];
        Self {
            regions,
            nodes,
            tree_count: 0,
            lifetimes: 0,
            next_poll: TUNING.poll_interval as usize,
            halted: Vec::new(),
            scratch: Default::default(),
        }
    }

    /// Grows trees until all regions are matched, one cannot be, or it is time to stop.
    pub fn match_all(&mut self, should_stop: &mut dyn FnMut() -> bool) {
        for region in self.regions.numbers() {
            if self.is_unmatched(region) {
                let root = self.regions.seed(region);
                self.plant(region);
                self.regions.reschedule(region, STILL);
                if self.grow(self.regions.work() + TUNING.solo_work, should_stop).is_break() {
                    return;
                }
                if self.tree_count > 0 {
                    self.dissolve(self.regions.at(root));
                }
                self.halted.clear();
                self.regions.reset_clock();
            }
        }
        let roots: Vec<_> = self.regions.numbers().filter(|&r| self.is_unmatched(r)).collect();
        roots.iter().for_each(|&root| self.plant(root));
        roots.iter().for_each(|&root| self.regions.reschedule(root, STILL));
        _ = self.grow(usize::MAX, should_stop);
    }

    /// The sum of all radii. Each tree adds to it at rate 1.
    pub fn doubled_bound(&self) -> i64 {
        self.lifetimes.saturating_add(self.regions.now().saturating_mul(self.tree_count as i64))
    }

    /// Flips the edges of the paths between matched vertices, and returns the unmatched ones.
    pub fn finish(mut self, chosen: &mut [bool]) -> Vec<u32> {
        let (mut paths, mut unmatched) = (Vec::new(), Vec::new());
        // Regions, each with its one vertex that is not matched within it.
        let mut pending = Vec::new();
        for region in self.regions.numbers().filter(|&region| self.regions.is_outermost(region)) {
            let mate = self.nodes[region as usize].mate;
            let exit = if mate.exists() { mate.from } else { self.regions.seed(region) };
            if !mate.exists() {
                unmatched.push(exit);
            } else if mate.from < mate.to {
                paths.push(mate.path);
            }
            pending.push((region, exit));
        }
        while let Some((region, exit)) = pending.pop() {
            if self.regions.is_blossom(region) {
                let cycle = self.open_at(region, exit);
                pending.push((cycle[0].region, exit));
                for pair in cycle[1..].chunks_exact(2) {
                    let link = pair[0].link;
                    paths.push(link.path);
                    pending.extend([(pair[0].region, link.from), (pair[1].region, link.to)]);
                }
            }
        }
        self.regions.paths.flip_edges(paths, chosen);
        unmatched
    }

    fn is_unmatched(&self, region: u32) -> bool {
        !self.nodes[region as usize].mate.exists() && self.regions.is_outermost(region)
    }

    fn plant(&mut self, root: u32) {
        let node = self.node(root);
        (node.tree, node.previous, node.next) = (root, root, root);
        self.regions.set_rate(root, GROWING);
        self.tree_count += 1;
    }

    /// Handles events until no tree is left or the work reaches a limit. It pauses only at even
    /// times: roots of equal parity are what makes trees meet at whole times later.
    fn grow(&mut self, limit: usize, should_stop: &mut dyn FnMut() -> bool) -> ControlFlow<()> {
        while self.tree_count > 0 && (self.regions.work() < limit || self.regions.now() % 2 == 1) {
            match self.regions.advance() {
                Event::Nothing => {}
                Event::Touch(link) => self.touch(link),
                Event::Collapse(region) if self.regions.is_blossom(region) => self.expand(region),
                Event::Collapse(region) => self.pass_through(region),
                Event::Exhausted => return ControlFlow::Break(()),
            }
            if self.regions.work() >= self.next_poll {
                if should_stop() {
                    return ControlFlow::Break(());
                }
                self.next_poll = self.regions.work() + TUNING.poll_interval as usize;
            }
        }
        ControlFlow::Continue(())
    }

    /// Takes apart the tree that holds a region.
    fn dissolve(&mut self, first: u32) {
        let mut member = first;
        loop {
            if self.regions.set_rate(member, STILL) == SHRINKING {
                self.halted.push(member);
            }
            member = self.node(member).next;
            if member == first {
                break;
            }
        }
        self.tree_count -= 1;
        self.lifetimes += self.regions.now();
    }

    fn touch(&mut self, link: TightPath) {
        let (from, to) = (self.regions.at(link.from), self.regions.at(link.to));
        if self.regions.rate(to) == STILL && self.node(to).mate.exists() {
            self.adopt(from, to, link);
        } else if self.regions.rate(to) == GROWING && self.node(from).tree == self.node(to).tree {
            self.form_blossom(link);
        } else {
            self.augment(link);
        }
    }

    /// Hangs a matched pair below an outer region.
    fn adopt(&mut self, parent: u32, inner: u32, link: TightPath) {
        let outer = self.regions.at(self.nodes[inner as usize].mate.to);
        self.node(inner).parent = link.reversed();
        for (region, rate) in [(inner, SHRINKING), (outer, GROWING)] {
            self.enter_tree(region, parent);
            self.regions.set_rate(region, rate);
            self.regions.reschedule(region, STILL);
        }
    }

    /// Matches two unmatched regions along the path through a link, and takes their trees apart.
    fn augment(&mut self, link: TightPath) {
        for link in [link, link.reversed()] {
            self.flip_to_root(link);
            let region = self.regions.at(link.from);
            if self.regions.rate(region) == GROWING {
                self.dissolve(region);
            }
        }
        if self.tree_count > 0 {
            self.halted.drain(..).for_each(|region| self.regions.reschedule(region, SHRINKING));
        }
    }

    /// Matches an outer region by `link`, and rematches the path from it to its root.
    fn flip_to_root(&mut self, mut link: TightPath) {
        loop {
            let outer = self.node(self.regions.at(link.from));
            let former = std::mem::replace(&mut outer.mate, link);
            if !former.exists() {
                return;
            }
            let inner = self.node(self.regions.at(former.to));
            inner.mate = inner.parent;
            link = inner.parent.reversed();
        }
    }

    /// Wraps the cycle that a link closes between two outer regions of a tree.
    fn form_blossom(&mut self, link: TightPath) {
        let [down, up] = self.paths_to_ancestor([link.from, link.to].map(|v| self.regions.at(v)));
        let mut cycle = Vec::with_capacity(down.len() + up.len() - 1);
        for pair in down.windows(2).rev() {
            cycle.push(Petal { region: pair[1], link: self.upward(pair[0]).reversed() });
        }
        cycle.push(Petal { region: down[0], link });
        cycle.extend(up[..up.len() - 1].iter().map(|&r| Petal { region: r, link: self.upward(r) }));
        self.scratch = [down, up];
        self.scratch.iter_mut().for_each(Vec::clear);

        let ancestor = cycle[0].region;
        cycle[1..].iter().for_each(|petal| self.leave_tree(petal.region));
        let blossom = self.regions.wrap(cycle);
        if blossom != ancestor {
            self.node(blossom).mate = self.node(ancestor).mate;
            self.enter_tree(blossom, ancestor);
            self.leave_tree(ancestor);
        }
    }

    /// The paths from two outer regions up to their lowest common ancestor, which ends both.
    /// Climbing in turns keeps the work in proportion to their length.
    fn paths_to_ancestor(&mut self, mut tips: [u32; 2]) -> [Vec<u32>; 2] {
        let mut paths = std::mem::take(&mut self.scratch);
        let mut side = 0;
        let ancestor = loop {
            let outer = tips[side];
            if outer != NONE {
                paths[side].push(outer);
                let node = self.node(outer);
                if std::mem::replace(&mut node.marked, true) {
                    break outer;
                }
                let mate = node.mate;
                tips[side] = NONE;
                if mate.exists() {
                    let inner = self.regions.at(mate.to);
                    paths[side].push(inner);
                    tips[side] = self.regions.at(self.nodes[inner as usize].parent.to);
                }
            }
            side ^= 1;
        };
        paths.iter().flatten().for_each(|&region| self.node(region).marked = false);
        let overshot = &mut paths[side ^ 1];
        while overshot.pop_if(|region| *region != ancestor).is_some() {}
        paths
    }

    /// An inner odd vertex has radius zero, so its parent and its mate touch through it.
    fn pass_through(&mut self, region: u32) {
        let Node { mate, parent, .. } = *self.node(region);
        let link = self.regions.paths.chain(mate.reversed(), parent);
        self.form_blossom(link);
    }

    /// Replaces an inner blossom of radius zero by the even path through it. The other petals
    /// leave the tree in matched pairs.
    fn expand(&mut self, blossom: u32) {
        let Node { mate, mut parent, .. } = *self.node(blossom);
        let anchor = self.regions.at(mate.to);
        self.leave_tree(blossom);
        let mut cycle = self.open_at(blossom, parent.from);
        let last = self.regions.at(mate.from);
        let mut length = cycle.iter().position(|petal| petal.region == last).expect("a petal");
        if length % 2 == 1 {
            reverse(&mut cycle);
            length = cycle.len() - length;
        }
        for pair in cycle[..length].chunks_exact(2) {
            self.pair_up(pair, [SHRINKING, GROWING]);
            self.node(pair[0].region).parent = parent;
            parent = pair[1].link.reversed();
        }
        (self.node(last).mate, self.node(last).parent) = (mate, parent);
        cycle[..=length].iter().for_each(|petal| self.enter_tree(petal.region, anchor));
        cycle[length + 1..].chunks_exact(2).for_each(|pair| self.pair_up(pair, [STILL; 2]));
        cycle.iter().for_each(|petal| self.regions.reschedule(petal.region, SHRINKING));
    }

    /// Unwraps a blossom, and returns its cycle starting at the petal that holds `vertex`.
    fn open_at(&mut self, blossom: u32, vertex: u32) -> Vec<Petal> {
        let mut cycle = self.regions.unwrap(blossom);
        let first = self.regions.at(vertex);
        let place = cycle.iter().position(|petal| petal.region == first).expect("a petal");
        cycle.rotate_left(place);
        cycle
    }

    fn pair_up(&mut self, pair: &[Petal], rates: [i64; 2]) {
        for (side, link) in [pair[0].link, pair[0].link.reversed()].into_iter().enumerate() {
            self.node(pair[side].region).mate = link;
            self.regions.set_rate(pair[side].region, rates[side]);
        }
    }

    /// The link from a region to its parent.
    fn upward(&self, region: u32) -> TightPath {
        let node = &self.nodes[region as usize];
        if self.regions.rate(region) == GROWING { node.mate } else { node.parent }
    }

    fn enter_tree(&mut self, region: u32, member: u32) {
        let Node { tree, next, .. } = *self.node(member);
        let node = self.node(region);
        (node.tree, node.previous, node.next) = (tree, member, next);
        self.node(member).next = region;
        self.node(next).previous = region;
    }

    fn leave_tree(&mut self, region: u32) {
        let Node { previous, next, .. } = *self.node(region);
        self.node(previous).next = next;
        self.node(next).previous = previous;
    }

    fn node(&mut self, region: u32) -> &mut Node {
        &mut self.nodes[region as usize]
    }
}

/// Turns a cycle round, keeping its first petal first.
fn reverse(cycle: &mut [Petal]) {
    cycle.reverse();
    let closing = cycle[0].link;
    for place in 0..cycle.len() {
        cycle[place].link = cycle.get(place + 1).map_or(closing, |next| next.link).reversed();
    }
    cycle.rotate_right(1);
}
