//! Python's arguments as the inputs of a job.

use std::path::PathBuf;
use std::sync::Arc;

use eulerize::job::{self, Column, Columns};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::PyList;

use crate::errors::exception;

/// A path; or a name for messages, with the bytes of a file or the titled columns of a table.
pub struct Input(pub job::Input);

#[derive(FromPyObject)]
enum Given<'py> {
    Bytes(String, PyBackedBytes),
    Columns(String, Vec<(String, Bound<'py, PyAny>)>),
    File(PathBuf),
}

impl<'py> FromPyObject<'_, 'py> for Input {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(match object.extract()? {
            Given::File(path) => job::Input::File(path),
            Given::Bytes(name, bytes) => job::Input::Bytes(name, bytes.to_vec()),
            Given::Columns(name, titled) => {
                let titled = titled.into_iter().map(|(title, cells)| Ok((title, column(&cells)?)));
                let columns = Columns::new(titled.collect::<PyResult<_>>()?).map_err(exception)?;
                job::Input::Columns(name, Arc::new(columns))
            }
        }))
    }
}

/// A list of text, or a buffer of 64-bit integers or floats.
fn column(cells: &Bound<'_, PyAny>) -> PyResult<Column> {
    if let Ok(list) = cells.cast::<PyList>() {
        Column::of_text(list.iter().map(|cell| cell.extract::<PyBackedStr>()))
    } else if let Ok(buffer) = PyBuffer::<i64>::get(cells) {
        buffer.to_vec(cells.py()).map(Column::Whole)
    } else {
        PyBuffer::<f64>::get(cells)?.to_vec(cells.py()).map(Column::Real)
    }
}

/// What Python has as text, such as an exact number.
pub struct Parsed<T>(pub T);

impl<T: std::str::FromStr<Err = eulerize::Error>> FromPyObject<'_, '_> for Parsed<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        object.extract::<&str>()?.parse().map(Self).map_err(exception)
    }
}
