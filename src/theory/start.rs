//! Where the functions begin that run one algorithm, and no other.

use crate::model::{Error, Method, Monitor, Options, Result};

/// Starts the monitor of an algorithm that goes by the name `own`, or by none if that is `Auto`.
/// Refuses options that name another.
pub fn start(own: Method, options: &Options) -> Result<Monitor> {
    match options.method {
        named if named == Method::Auto || named == own => Ok(Monitor::new(options)),
        named => Err(Error::Unsupported(format!(
            "the method `{named:?}` does not apply to this function; leave it at `Auto`"
        ))),
    }
}
