//! Lets a test make the LP solver fail on its own thread.

use std::cell::Cell;

use super::LpSolution;

/// Clp's status after numerical trouble.
const ABANDONED: i32 = 4;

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

pub(super) fn inject(status: i32, solution: &mut LpSolution) -> i32 {
    let Some(mut sabotage) = SABOTAGE.get() else { return status };
    match sabotage {
        Sabotage { sound: 1.., .. } => sabotage.sound -= 1,
        Sabotage { wrong: 1.., factor, .. } => {
            solution.duals.iter_mut().for_each(|dual| *dual *= factor);
            sabotage.wrong -= 1;
        }
        _ => return ABANDONED,
    }
    SABOTAGE.set(Some(sabotage));
    status
}
