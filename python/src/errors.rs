//! The library's errors as exceptions.

use pyo3::create_exception;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;

create_exception!(eulerize, Error, PyValueError, "The base of the package's exceptions.");
create_exception!(eulerize, InputError, Error, "A file, an instance or a setting has a fault.");
create_exception!(eulerize, UnsupportedError, Error, "The method does not take this instance.");
create_exception!(eulerize, InternalError, Error, "A fault of this package, not of its input.");

pub fn exception(error: eulerize::Error) -> PyErr {
    match error {
        eulerize::Error::Unsupported(cause) => UnsupportedError::new_err(cause),
        eulerize::Error::Overflow => PyOverflowError::new_err(error.to_string()),
        eulerize::Error::Internal(_) => InternalError::new_err(error.to_string()),
        _ => InputError::new_err(error.to_string()),
    }
}
