//! What a search has done, for those who ask where the time went.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde::{Serialize, Serializer};

/// What the main thread is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Reading,
    /// From a network to the solver's instance, and back.
    Modelling,
    Presolve,
    Relaxation,
    FirstRoute,
    FirstOrderRoot,
    Root,
    Tree,
    /// Any method but branch-and-cut.
    Search,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Modelling => "modelling",
            Self::Presolve => "presolve",
            Self::Relaxation => "relaxation",
            Self::FirstRoute => "first_route",
            Self::FirstOrderRoot => "first_order_root",
            Self::Root => "root",
            Self::Tree => "tree",
            Self::Search => "search",
        }
    }
}

/// The size of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Size {
    pub vertices: usize,
    pub arcs: usize,
    pub flips: usize,
    pub components: usize,
}

/// The last instance that was presolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Presolving {
    pub before: Size,
    pub after: Size,
    pub terminals: usize,
}

/// A series of relaxations under turn rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Enforcing {
    pub relaxations: usize,
    /// How many junctions have rules, and how many of these the last relaxation enforces.
    pub junctions: usize,
    pub enforced: usize,
}

/// How many cuts of each family have been added to an LP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct CutCounts {
    pub connectivity: usize,
    pub odd: usize,
    pub zero_half: usize,
    pub sign: usize,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Statistics {
    /// The seconds of each phase, in the order in which they first began.
    #[serde(serialize_with = "by_name", skip_serializing_if = "Vec::is_empty")]
    pub phases: Vec<(Phase, f64)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub presolve: Option<Presolving>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turns: Option<Enforcing>,
    pub nodes: usize,
    pub cuts: CutCounts,
    /// How many neighbourhoods LNS has searched, and how many of them held a better route.
    pub neighbourhoods: usize,
    pub improvements: usize,
}

fn by_name<S: Serializer>(phases: &[(Phase, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(
        phases.iter().map(|&(phase, seconds)| (phase.name(), (seconds * 1e6).round() / 1e6)),
    )
}

/// Statistics that a search keeps up to date.
pub struct Log(Mutex<Running>);

struct Running {
    statistics: Statistics,
    /// The present phase, and since when its time has not been counted.
    phase: (Phase, Instant),
}

impl Log {
    /// Begins with reading.
    pub fn new() -> Self {
        Self(Mutex::new(Running {
            statistics: Statistics::default(),
            phase: (Phase::Reading, Instant::now()),
        }))
    }

    /// Ends the present phase, and returns it.
    pub fn enter(&self, next: Phase) -> Phase {
        let Running { statistics: Statistics { phases, .. }, phase } = &mut *self.lock();
        let (last, since) = std::mem::replace(phase, (next, Instant::now()));
        let seconds = (phase.1 - since).as_secs_f64();
        match phases.iter_mut().find(|known| known.0 == last) {
            Some(known) => known.1 += seconds,
            // A phase that only hands over to the next is left out.
            None => phases.extend(
                (last != Phase::Search || next != Phase::Modelling).then_some((last, seconds)),
            ),
        }
        last
    }

    pub fn update(&self, change: impl FnOnce(&mut Statistics)) {
        change(&mut self.lock().statistics);
    }

    pub fn phase(&self) -> Phase {
        self.lock().phase.0
    }

    /// As of the end of the last phase, for the times, and otherwise as of now.
    pub fn statistics(&self) -> Statistics {
        self.lock().statistics.clone()
    }

    fn lock(&self) -> MutexGuard<'_, Running> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
