//! A bound on what it costs to come back from the ends of path hints.
//!
//! A path that is cheap in itself may lead far from where the flow had its + vertex go. The flow
//! then has to bring a unit back from the end of each path to the start of one, along residual
//! arcs. So the cheapest assignment of ends to starts, by residual distance, adds to the reduced
//! costs of the paths themselves. It needs no change to the flow, and a path whose vertices are
//! still open counts with the best ones of its components.

use rustc_hash::FxHashMap;

use super::tuning::TUNING;
use crate::graph::{Dijkstra, Then};
use crate::theory::extension::relaxation::Relaxation;
use crate::theory::poll::{Poller, Stopped};

const MOST_PATHS: usize = TUNING.most_paths;
/// Distances are capped here, so that the assignment cannot overflow.
const CAP: i64 = i64::MAX >> 6;

/// Where a path starts or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Endpoint {
    Vertex(u32),
    Component(usize),
}

pub struct ReturnBound<'a> {
    relaxation: &'a Relaxation<'a>,
    search: Dijkstra,
    poller: Poller,
    /// Where the distance to each + vertex stands in a row, after those to the components.
    columns: Vec<u32>,
    width: usize,
    /// The distances from an end to all starts.
    rows: FxHashMap<Endpoint, Vec<i64>>,
}

impl<'a> ReturnBound<'a> {
    pub fn new(relaxation: &'a Relaxation<'a>) -> Self {
        let closure = relaxation.closure;
        let mut width = closure.components().count();
        let column = |&balance: &i64| {
            width += usize::from(balance > 0);
            (width as u32).wrapping_sub(1)
        };
        let columns = closure.components().balances().iter().map(column).collect();
        let (search, poller) = (closure.search(), Poller::new(relaxation.monitor));
        Self { relaxation, search, poller, columns, width, rows: <_>::default() }
    }

    /// Takes the start and the end of each path. Distances need only be exact below `slack`.
    pub fn bound(&mut self, paths: &[[Endpoint; 2]], slack: i64) -> Result<i64, Stopped> {
        if paths.len() > MOST_PATHS {
            return Ok(0);
        }
        let mut costs = [[0; MOST_PATHS]; MOST_PATHS];
        for (costs, &[_, end]) in costs.iter_mut().zip(paths) {
            self.measure_from(end, slack.min(CAP))?;
            let row = &self.rows[&end];
            for (cost, &[start, _]) in costs.iter_mut().zip(paths) {
                *cost = match start {
                    Endpoint::Vertex(vertex) => row[self.columns[vertex as usize] as usize],
                    Endpoint::Component(component) => row[component],
                };
            }
        }
        Ok(cheapest_assignment(&costs[..paths.len()]))
    }

    fn measure_from(&mut self, end: Endpoint, limit: i64) -> Result<(), Stopped> {
        if self.rows.contains_key(&end) {
            return Ok(());
        }
        if self.rows.len() * self.width > TUNING.most_distances {
            self.rows.clear();
        }
        let components = self.relaxation.closure.components();
        let sources = match end {
            Endpoint::Vertex(vertex) => vec![vertex],
            Endpoint::Component(component) => components.minus(component).map(|v| v.0).collect(),
        };
        let mut row = vec![limit.max(0); self.width];
        let work = self.search.run(self.relaxation.residual(), sources, limit, |label| {
            let vertex = label.vertex as usize;
            if let Some(component) = components.label(label.vertex)
                && components.balances()[vertex] > 0
            {
                row[self.columns[vertex] as usize] = label.distance;
                row[component] = row[component].min(label.distance);
            }
            Then::Expand
        });
        self.rows.insert(end, row);
        self.poller.spend(work)
    }
}

/// The Hungarian method on the leading square of a table, without allocating.
fn cheapest_assignment(costs: &[[i64; MOST_PATHS]]) -> i64 {
    const FREE: usize = usize::MAX;
    let size = costs.len();
    // The extra column holds the row that is being assigned.
    let mut owner = [FREE; MOST_PATHS + 1];
    let mut column_price = [0; MOST_PATHS + 1];
    let mut row_price = [0; MOST_PATHS];
    for row in 0..size {
        let mut nearest = [(i64::MAX, size); MOST_PATHS];
        let mut visited = [false; MOST_PATHS + 1];
        let mut here = size;
        owner[here] = row;
        while owner[here] != FREE {
            visited[here] = true;
            let from = owner[here];
            let mut best = (i64::MAX, size);
            for column in (0..size).filter(|&column| !visited[column]) {
                let cost = costs[from][column] - row_price[from] - column_price[column];
                if cost < nearest[column].0 {
                    nearest[column] = (cost, here);
                }
                best = best.min((nearest[column].0, column));
            }
            for column in 0..=size {
                if visited[column] {
                    row_price[owner[column]] += best.0;
                    column_price[column] -= best.0;
                } else {
                    nearest[column].0 -= best.0;
                }
            }
            here = best.1;
        }
        while here != size {
            owner[here] = owner[nearest[here].1];
            here = nearest[here].1;
        }
    }
    (0..size).map(|column| costs[owner[column]][column]).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_trying_all(costs: &[[i64; MOST_PATHS]], free: u32) -> i64 {
        let [row, rest @ ..] = costs else { return 0 };
        let columns = (0..MOST_PATHS).filter(|column| free >> column & 1 == 1);
        columns.map(|c| row[c] + by_trying_all(rest, free ^ 1 << c)).min().unwrap()
    }

    #[test]
    fn the_assignment_is_the_cheapest() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let size = rng.usize(..7);
            let mut cost = |_| if rng.usize(..5) == 0 { CAP } else { rng.i64(0..20) };
            let costs: Vec<_> = (0..size).map(|_| std::array::from_fn(&mut cost)).collect();
            assert_eq!(cheapest_assignment(&costs), by_trying_all(&costs, (1 << size) - 1));
        }
    }
}
