//! The problems that constructions lead to: their solutions, and an instance of each that has none.

use super::reduction::sealed;
use super::{Advised, Heeding, Target};
use crate::model::{Cost, Error, Problem, Result, Step, VertexId, Way};
use crate::theory::advice::Advice;
use crate::theory::extension::{self, Instance, Weights};
use crate::theory::matching::ConjoiningMatching;
use crate::theory::switches::SwitchSetCover;

/// A solution is a list of edges.
impl Target for ConjoiningMatching {
    type Solution = [usize];

    fn cost_of(&self, matching: &[usize]) -> Result<Cost> {
        self.check(matching)
    }
}

impl sealed::Sealed for ConjoiningMatching {
    fn no_instance() -> Self {
        Self::unsolvable()
    }
}

/// A solution is a position for each switch.
impl Target for SwitchSetCover {
    type Solution = [usize];

    fn cost_of(&self, positions: &[usize]) -> Result<Cost> {
        self.check(positions)
    }
}

impl sealed::Sealed for SwitchSetCover {
    fn no_instance() -> Self {
        Self::new(1)
    }
}

/// A solution is a list of arcs to add.
impl Target for Instance {
    type Solution = [Way];

    fn cost_of(&self, added: &[Way]) -> Result<Cost> {
        extension::check(self, added)
    }
}

impl sealed::Sealed for Instance {
    /// Two points of which neither dominates, so that it serves in two dimensions as well.
    fn no_instance() -> Self {
        let points = extension::Points::new(2, vec![0, 1, 1, 0]).expect("these are two points");
        Self::new(2, Vec::new(), Weights::Points(points)).expect("each vertex has a point")
    }
}

impl Target for Advised {
    type Solution = Heeding;

    fn cost_of(&self, heeding: &Heeding) -> Result<Cost> {
        self.check(heeding)
    }
}

impl sealed::Sealed for Advised {
    /// One arc, and no way back. Its single component makes the empty advice minimal connecting.
    fn no_instance() -> Self {
        let instance = Instance::new(2, vec![(VertexId(0), VertexId(1))], Weights::Listed(vec![]));
        Self::new(instance.expect("the arc's ends exist"), Advice::default())
    }
}

/// A solution is a closed walk.
impl Target for Problem {
    type Solution = [Step];

    fn cost_of(&self, tour: &[Step]) -> Result<Cost> {
        cost_of_tour(self, tour)
    }
}

impl sealed::Sealed for Problem {
    fn no_instance() -> Self {
        let mut problem = Self::with_vertices(2);
        problem.add_task(Way::new(VertexId(0), VertexId(1), Cost::ZERO));
        problem
    }
}

/// The cost of a closed walk that does each task once.
fn cost_of_tour(problem: &Problem, tour: &[Step]) -> Result<Cost> {
    let mut is_done = vec![false; problem.tasks().len()];
    let way_of = |step: &Step| match *step {
        Step::Travel(arc) => problem.arcs().get(arc.index()),
        Step::Serve { task, way } => {
            let is_new = !std::mem::replace(is_done.get_mut(task.index())?, true);
            problem.tasks()[task.index()].ways().get(usize::from(way)).filter(|_| is_new)
        }
    };
    let ways: Option<Vec<_>> = tour.iter().map(way_of).collect();
    let is_closed = |ways: &Vec<&Way>| {
        ways.iter().zip(ways.iter().cycle().skip(1)).all(|(way, next)| way.head == next.tail)
    };
    let Some(ways) = ways.filter(|ways| is_closed(ways) && !is_done.contains(&false)) else {
        return Err(Error::Invalid("the tour is no closed walk that does each task once".into()));
    };
    let total = ways.iter().try_fold(0_i64, |sum, way| sum.checked_add(way.cost.units()));
    total.map(Cost::new).ok_or(Error::Overflow)
}
