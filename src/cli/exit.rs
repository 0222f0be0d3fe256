//! How a command ends.

use crate::model::{Error, Status};

/// The exit codes.
#[derive(Clone, Copy)]
pub enum Exit {
    Answer = 0,
    /// There is provably none, or a route that was checked is invalid.
    NoAnswer = 1,
    BadInput = 2,
    OutOfTime = 3,
    /// A fault of this program.
    Internal = 4,
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Self {
        if matches!(error, Error::Internal(_)) { Self::Internal } else { Self::BadInput }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Feasible => Self::Answer,
            Status::Infeasible => Self::NoAnswer,
            Status::Unknown => Self::OutOfTime,
        }
    }
}
