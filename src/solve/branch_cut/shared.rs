//! What the workers of one branch-and-cut share.

use std::sync::{Arc as Shared, Mutex};

use super::cuts::CutPool;
use super::first_lp::first_lp;
use super::first_order::FirstOrderRoot;
use super::fixing::ReducedCostFixing;
use super::pricing_graph::PricingGraph;
use super::terminal_graph::TerminalGraph;
use super::tree::{Node, NodeId, Tree};
use crate::solve::incumbent::Incumbent;
use crate::solve::relax::Relaxation;
use crate::solve::tuning::CHARGE;
use crate::solve::work::{Deadline, work};

pub struct BranchAndCut<'a> {
    pub(super) incumbent: &'a Incumbent<'a>,
    pub(super) graph: TerminalGraph<'a>,
    pub(super) tree: Tree<'a>,
    pub(super) fixing: Mutex<ReducedCostFixing>,
    pub(super) pool: CutPool,
    /// A root that is to get the first-order method, until a worker takes it.
    pub(super) held_root: Mutex<Option<(Node, NodeId)>>,
}

impl<'a> BranchAndCut<'a> {
    /// Opens the root, unless the monitor says to stop. The incumbent's instance must be presolved,
    /// with so many terminals first.
    pub fn new(
        incumbent: &'a Incumbent<'a>,
        terminal_count: usize,
        relaxed: Relaxation,
    ) -> Option<Self> {
        let (instance, deadline) = (incumbent.instance, &Deadline::strict(incumbent.monitor));
        deadline.admit(work(2 * CHARGE.index_arc, instance.arcs.len()))?;
        let graph = TerminalGraph::new(instance, terminal_count);
        let pricing_graph = PricingGraph::new(&graph);
        deadline.check()?;
        let best = incumbent.best();
        let snapshot = first_lp(&graph, &pricing_graph, &relaxed, best.as_ref(), deadline)?;
        let (tree, bound) = (Tree::new(incumbent.monitor, graph.ceiling), relaxed.bound);
        let is_large = FirstOrderRoot::suits(&snapshot);
        tree.push(Node {
            snapshot: Shared::new(snapshot),
            branch: None,
            bound,
            estimate: bound as f64,
        });
        let held_root = Mutex::new(is_large.then(|| tree.pop()).flatten());
        let fixing = Mutex::new(ReducedCostFixing::new(pricing_graph));
        Some(Self { incumbent, graph, tree, fixing, pool: CutPool::default(), held_root })
    }

    /// Whether there is nothing left to search.
    pub fn is_exhausted(&self) -> bool {
        self.tree.is_exhausted()
    }
}
