//! Lets a test make the LP solver fail on its own thread.

use std::cell::Cell;

use super::{LpSolution, Outcome};

#[derive(Clone, Copy, Debug)]
pub struct Sabotage {
    /// So many solves are sound.
    pub sound: u32,
    /// So many then have their duals multiplied by `factor`. All later ones give up.
    pub wrong: u32,
    pub factor: f64,
}

thread_local! {
    pub static SABOTAGE: Cell<Option<Sabotage>> = const { Cell::new(None) };
}

pub(super) fn inject(outcome: Outcome, solution: &mut LpSolution) -> Outcome {
    let Some(mut sabotage) = SABOTAGE.get() else { return outcome };
    match sabotage {
        Sabotage { sound: 1.., .. } => sabotage.sound -= 1,
        Sabotage { wrong: 1.., factor, .. } => {
            solution.duals.iter_mut().for_each(|dual| *dual *= factor);
            sabotage.wrong -= 1;
        }
        _ => return Outcome::Failed,
    }
    SABOTAGE.set(Some(sabotage));
    outcome
}
