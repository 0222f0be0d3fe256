//! The best plan so far, shared by the threads of a search.

use std::sync::{Mutex, MutexGuard};

use super::instance::{Instance, Outing, Score};
use crate::model::Monitor;
use crate::route::tasks::MAX_COST;

/// Until there is a valid plan, it holds the one that is least over its limits.
pub struct Incumbent<'a> {
    pub instance: &'a Instance<'a>,
    monitor: &'a Monitor,
    best: Mutex<(Score, Vec<Outing>)>,
}

impl<'a> Incumbent<'a> {
    pub fn new(instance: &'a Instance<'a>, monitor: &'a Monitor) -> Self {
        let worst = Score { excess: i64::MAX, cost: i64::MAX, total: i64::MAX };
        Self { instance, monitor, best: Mutex::new((worst, Vec::new())) }
    }

    /// Takes a plan that serves every task with no more than the vehicles, and returns its score.
    /// Of two equal plans the later one is kept.
    pub fn offer(&self, plan: &[Outing]) -> Score {
        let score = self.instance.score(plan);
        let mut best = self.best();
        if score <= best.0 {
            *best = (score, plan.to_vec());
            if score.excess == 0 && score.total < MAX_COST {
                self.monitor.offer(score.cost);
            }
        }
        score
    }

    pub fn score(&self) -> Score {
        self.best().0
    }

    pub fn plan(&self) -> Vec<Outing> {
        self.best().1.clone()
    }

    fn best(&self) -> MutexGuard<'_, (Score, Vec<Outing>)> {
        self.best.lock().expect("panics end the search")
    }
}
