//! What it costs to realise hints, in reduced costs, remembered within a fixed amount of memory.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Hint;
use super::enumerate::DirectedHint;
use super::layers::{Layer, LayeredSearch, first_layer};
use super::realize::lightest_cycle;
use super::returns::{Endpoint, ReturnBound};
use super::tuning::TUNING;
use crate::graph::Arc;
use crate::theory::extension::Trail;
use crate::theory::extension::relaxation::Relaxation;
use crate::theory::poll::{Poller, Stopped};

/// Lower bounds on the reduced cost of the realisations through a series of components.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// For any hint that begins with the series.
    pub as_prefix: i64,
    /// For the series as a whole hint; exact for a path.
    pub as_whole: i64,
}

/// Knows only the realisations that an extension below `limit` can afford.
pub struct HintCosts<'a> {
    relaxation: &'a Relaxation<'a>,
    limit: i64,
    search: LayeredSearch<'a>,
    returns: ReturnBound<'a>,
    layers: FxHashMap<DirectedHint, (Bounds, Layer)>,
    cycles: FxHashMap<Hint, Option<Trail>>,
    candidates: FxHashMap<Vec<usize>, Rc<[Arc]>>,
    bytes: usize,
}

impl<'a> HintCosts<'a> {
    pub fn new(relaxation: &'a Relaxation<'a>, limit: i64) -> Self {
        let Relaxation { reduced, closure, monitor, .. } = relaxation;
        let search = LayeredSearch::new(reduced, closure.components(), Poller::new(monitor));
        let (layers, cycles, candidates) = Default::default();
        let returns = ReturnBound::new(relaxation);
        Self { relaxation, limit, search, returns, layers, cycles, candidates, bytes: 0 }
    }

    pub fn slack(&self) -> i64 {
        self.relaxation.slack(self.limit)
    }

    /// Takes one search from all + vertices at once, if the hint without its last step is known.
    pub fn bounds(&mut self, hint: &DirectedHint) -> Result<Bounds, Stopped> {
        if let Some((bounds, _)) = self.layers.get(hint) {
            return Ok(*bounds);
        }
        let components = self.relaxation.closure.components();
        let balance = |vertex: u32| components.balances()[vertex as usize];
        let mut before = hint.clone();
        let last = before.components.pop().expect("a hint has a start");
        let layer = if before.components.is_empty() {
            let members = components.members(last).iter().copied();
            first_layer(members.filter(|vertex| hint.is_cycle || balance(vertex.0) > 0))
        } else {
            self.bounds(&before)?;
            self.search.step(&self.layers[&before].1, last, self.relaxation.slack(self.limit))?
        };
        let end = layer.iter().find(|label| hint.is_cycle || balance(label.vertex) < 0);
        let [as_prefix, as_whole] =
            [layer.first(), end].map(|label| label.map_or(i64::MAX, |l| l.distance));
        self.make_room(size_of_val(&layer[..]) + size_of_val(&hint.components[..]));
        self.layers.insert(hint.clone(), (Bounds { as_prefix, as_whole }, layer));
        Ok(Bounds { as_prefix, as_whole })
    }

    /// The least reduced cost of coming back from paths with these starts and ends.
    pub fn return_bound(&mut self, paths: &[[Endpoint; 2]]) -> Result<i64, Stopped> {
        self.returns.bound(paths, self.relaxation.slack(self.limit))
    }

    /// DetermineCycle. A cycle's reduced cost is its weight.
    pub fn cycle(&mut self, hint: &Hint) -> Result<Option<Trail>, Stopped> {
        if let Some(cycle) = self.cycles.get(hint) {
            return Ok(cycle.clone());
        }
        let cycle = lightest_cycle(&mut self.search, hint, self.relaxation.slack(self.limit))?;
        self.make_room(2 * size_of_val(hint.components()));
        self.cycles.insert(hint.clone(), cycle.clone());
        Ok(cycle)
    }

    /// MinPath through components in this `order` for each pair of a + and a − vertex, as an arc of
    /// that weight.
    pub fn candidates(&mut self, order: &[usize]) -> Result<Rc<[Arc]>, Stopped> {
        if let Some(candidates) = self.candidates.get(order) {
            return Ok(Rc::clone(candidates));
        }
        let components = self.relaxation.closure.components();
        let balance = |vertex: u32| components.balances()[vertex as usize];
        let mut candidates = Vec::new();
        for &tail in components.members(order[0]).iter().filter(|tail| balance(tail.0) > 0) {
            if candidates.len() > TUNING.most_candidates {
                return Err(self.relaxation.give_up("the realisations of a hint"));
            }
            let ends = self.search.layers([tail], &order[1..], self.slack())?.pop();
            let ends = ends.into_iter().flatten().filter(|end| balance(end.vertex) < 0);
            candidates.extend(
                ends.map(|end| self.relaxation.unreduced(tail.0, end.vertex, end.distance)),
            );
        }
        self.make_room(size_of_val(&candidates[..]) + size_of_val(order));
        Ok(Rc::clone(self.candidates.entry(order.to_vec()).or_insert(candidates.into())))
    }

    fn make_room(&mut self, bytes: usize) {
        if self.bytes > TUNING.cache_bytes {
            (self.layers, self.cycles, self.candidates, self.bytes) = Default::default();
        }
        self.bytes += bytes + TUNING.entry_bytes;
    }
}
