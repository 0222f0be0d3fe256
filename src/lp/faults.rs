//! Lets a test make the LP solver fail on its own thread.

use std::cell::Cell;

use super::Solution;

/// Clp's status after numerical trouble.
const ABANDONED: i32 = 4;

#[derive(Clone, Copy, Debug)]
pub struct Fault {
    /// So many solves are sound.
    pub sound: u32,
    /// So many then have their duals multiplied by `factor`. All later ones give up.
    pub wrong: u32,
    pub factor: f64,
}

thread_local! {
    pub static FAULT: Cell<Option<Fault>> = const { Cell::new(None) };
}

pub(super) fn inject(status: i32, solution: &mut Solution) -> i32 {
    let Some(mut fault) = FAULT.get() else { return status };
    match fault {
        Fault { sound: 1.., .. } => fault.sound -= 1,
        Fault { wrong: 1.., factor, .. } => {
            solution.duals.iter_mut().for_each(|dual| *dual *= factor);
            fault.wrong -= 1;
        }
        _ => return ABANDONED,
    }
    FAULT.set(Some(fault));
    status
}
