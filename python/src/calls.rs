//! Calls into the library that may be long, and their errors.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use dpart::Error;
use pyo3::exceptions::{PyException, PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::memory;

/// Looking for a signal takes the interpreter's lock, which another thread may hold for a while.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

pyo3::create_exception!(
    dpartition,
    LimitError,
    PyException,
    "The request passes a limit of size, or a budget of work or memory has been spent."
);

pyo3::import_exception!(dpartition._arguments, NoRoomError);

/// Runs `task` until a signal's handler raises an error, such as `KeyboardInterrupt`. Whatever the task
/// was changing must then be dropped.
pub fn interruptible<T>(task: impl FnOnce() -> T) -> PyResult<T> {
    let raised = Rc::new(Cell::new(None));
    let (slot, mut last_check) = (Rc::clone(&raised), Instant::now());
    let should_stop = move || {
        if last_check.elapsed() < SIGNAL_INTERVAL {
            return false;
        }
        // A task that holds the interpreter's lock gives the other threads a turn here.
        let check = |py: Python| py.detach(|| Ok(())).and_then(|()| py.check_signals());
        let error = Python::try_attach(check).and_then(Result::err);
        last_check = Instant::now();
        error.map(|error| slot.set(Some(error))).is_some()
    };
    dpart::cancellable(should_stop, task)
        .map_err(|_| raised.take().expect("only a handler's exception cancels a call"))
}

/// As [`interruptible`], without the interpreter's lock.
pub fn released<T: Send>(py: Python, task: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.check_signals()?;
    py.detach(|| interruptible(task))
}

/// As [`released`], for a task that may fail in the library.
pub fn served<T: Send>(
    items: &Bound<PyTuple>,
    task: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    released(items.py(), task)?.map_err(|error| exception(&error, items))
}

pub fn item_name(items: &Bound<PyTuple>, element: usize) -> String {
    let shown = items.get_item(element).and_then(|item| item.repr());
    shown.map_or_else(|_| format!("item {element}"), |text| text.to_string())
}

/// It calls each element by its item.
pub fn exception(error: &Error, items: &Bound<PyTuple>) -> PyErr {
    let text = error.describe(|element| item_name(items, element));
    match error {
        _ if error.is_over_budget() => match memory::narrow_budget() {
            None => LimitError::new_err(format!("{text}; effort=X multiplies the budget by X")),
            Some(_) => {
                NoRoomError::new_err(format!("{text}; the system limits this process's memory"))
            }
        },
        Error::Limit(_) => LimitError::new_err(text),
        Error::RankOutOfRange { .. } => PyIndexError::new_err(text),
        _ => PyValueError::new_err(text),
    }
}

/// Names what has an error in its value, before the message.
pub fn about(py: Python, what: &str, error: PyErr) -> PyErr {
    let text = format!("{what}: {}", error.value(py));
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(text)
    } else if error.is_instance_of::<PyValueError>(py) {
        PyValueError::new_err(text)
    } else if error.is_instance_of::<LimitError>(py) {
        LimitError::new_err(text)
    } else {
        error
    }
}
