//! Why a question could not be put. A problem without a solution is an answer, not an error.

/// The result of anything that checks its input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A fault in the input or in the way it was asked about.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The instance contradicts itself, for example by naming a vertex that it does not have.
    #[error("{0}")]
    Invalid(String),

    /// The chosen method does not apply to this instance, or the instance is too large for it.
    #[error("{0}")]
    Unsupported(String),

    /// The costs are too large to add up exactly.
    #[error("the costs are too large to add up exactly; use a coarser unit")]
    Overflow,

    /// A fault of this program and not of its input, such as an answer that failed its check.
    #[error("internal error: {0}; please report this, with the input")]
    Internal(String),

    /// A file cannot be read or written, or does not hold what it should.
    #[error("{file}{}: {cause}", line.map_or(String::new(), |line| format!(", line {line}")))]
    File {
        /// The name of the file.
        file: String,
        /// The line at fault, counted from 1, if the fault lies on one.
        line: Option<usize>,
        /// What is wrong.
        cause: String,
    },
}

impl Error {
    /// The error for a panic that was caught.
    pub(crate) fn of_panic(payload: Box<dyn std::any::Any + Send>) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Self::Internal(text.unwrap_or("a thread panicked").into())
    }
}
