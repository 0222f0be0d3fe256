//! What it costs to realise hints, in reduced costs, remembered within a fixed amount of memory.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Hint;
use super::enumerate::Route;
use super::layers::{Layer, Walker, start};
use super::realize::lightest_cycle;
use super::returns::{End, Returns};
use crate::graph::Arc;
use crate::theory::extension::Trail;
use crate::theory::extension::relaxation::Relaxation;
use crate::theory::extension::search::FAR;

/// The cache is emptied when it holds about this many bytes.
const CACHE_BYTES: usize = 96 << 20;
const ENTRY_BYTES: usize = 160;

/// The most realisations to keep for one path hint.
const MOST_CANDIDATES: usize = 8_000_000;

/// Lower bounds on the reduced cost of the realisations along a route.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// For any hint that begins with the route.
    pub begun: i64,
    /// For the route as a whole hint; exact for a path.
    pub ended: i64,
}

/// Knows only the realisations that an extension below `limit` can afford.
pub struct Routes<'a> {
    relaxation: &'a Relaxation<'a>,
    limit: i64,
    walker: Walker<'a>,
    returns: Returns<'a>,
    layers: FxHashMap<Route, (Bounds, Layer)>,
    cycles: FxHashMap<Hint, Option<Trail>>,
    candidates: FxHashMap<Vec<usize>, Rc<[Arc]>>,
    bytes: usize,
}

impl<'a> Routes<'a> {
    pub fn new(relaxation: &'a Relaxation<'a>, limit: i64) -> Self {
        let walker = Walker::new(&relaxation.reduced, relaxation.closure.components());
        let (layers, cycles, candidates) = Default::default();
        let returns = Returns::new(relaxation);
        Self { relaxation, limit, walker, returns, layers, cycles, candidates, bytes: 0 }
    }

    pub fn slack(&self) -> i64 {
        self.relaxation.slack(self.limit)
    }

    /// Costs one search from all + vertices at once, given the route without its last step.
    pub fn bounds(&mut self, route: &Route) -> Bounds {
        if let Some((bounds, _)) = self.layers.get(route) {
            return *bounds;
        }
        let components = self.relaxation.closure.components();
        let balance = |vertex: u32| components.balances()[vertex as usize];
        let mut before = route.clone();
        let last = before.components.pop().expect("a route has a start");
        let layer = if before.components.is_empty() {
            let members = components.members(last).iter().copied();
            start(members.filter(|vertex| route.is_cycle || balance(vertex.0) > 0))
        } else {
            self.bounds(&before);
            self.walker.step(&self.layers[&before].1, last, self.relaxation.slack(self.limit))
        };
        let end = layer.iter().find(|label| route.is_cycle || balance(label.vertex) < 0);
        let [begun, ended] = [layer.first(), end].map(|label| label.map_or(FAR, |l| l.distance));
        self.make_room(size_of_val(&layer[..]) + size_of_val(&route.components[..]));
        self.layers.insert(route.clone(), (Bounds { begun, ended }, layer));
        Bounds { begun, ended }
    }

    /// The least reduced cost of coming back from paths with these starts and ends.
    pub fn way_back(&mut self, paths: &[[End; 2]]) -> i64 {
        self.returns.bound(paths, self.relaxation.slack(self.limit))
    }

    /// DetermineCycle. A cycle's reduced cost is its weight.
    pub fn cycle(&mut self, hint: &Hint) -> Option<Trail> {
        if let Some(cycle) = self.cycles.get(hint) {
            return cycle.clone();
        }
        let (relaxation, slack) = (self.relaxation, self.slack());
        let components = relaxation.closure.components();
        let stop = || relaxation.should_stop();
        let cycle = lightest_cycle(&mut self.walker, components, hint, slack, stop);
        self.make_room(2 * size_of_val(hint.components()));
        self.cycles.insert(hint.clone(), cycle.clone());
        cycle
    }

    /// MinPath along a route for each pair of a + and a − vertex, as an arc of that weight.
    pub fn candidates(&mut self, route: &[usize]) -> Rc<[Arc]> {
        if let Some(candidates) = self.candidates.get(route) {
            return Rc::clone(candidates);
        }
        let components = self.relaxation.closure.components();
        let balance = |vertex: u32| components.balances()[vertex as usize];
        let mut candidates = Vec::new();
        for &tail in components.members(route[0]).iter().filter(|tail| balance(tail.0) > 0) {
            if candidates.len() > MOST_CANDIDATES {
                self.relaxation.give_up("the realisations of a hint");
            }
            if self.relaxation.should_stop() {
                break;
            }
            let ends = self.walker.layers([tail], &route[1..], self.slack()).pop();
            let ends = ends.into_iter().flatten().filter(|end| balance(end.vertex) < 0);
            candidates.extend(
                ends.map(|end| self.relaxation.unreduced(tail.0, end.vertex, end.distance)),
            );
        }
        self.make_room(size_of_val(&candidates[..]) + size_of_val(route));
        Rc::clone(self.candidates.entry(route.to_vec()).or_insert(candidates.into()))
    }

    fn make_room(&mut self, bytes: usize) {
        if self.bytes > CACHE_BYTES {
            (self.layers, self.cycles, self.candidates, self.bytes) = Default::default();
        }
        self.bytes += bytes + ENTRY_BYTES;
    }
}
