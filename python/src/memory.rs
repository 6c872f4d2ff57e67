//! Rust ends the whole process if it cannot allocate, as under `ulimit -v`. So each large step first asks
//! whether the system has the room, and the library's budgets are held to what there is.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

/// Bytes at most, with what is only needed for a while.
pub const TO_READ_A_NUMBER: usize = 100;
pub const TO_READ_A_VALUE: usize = 32;
pub const TO_READ_A_BLOCK: usize = 200;
pub const TO_RESTRICT_AN_ITEM: usize = 250;
pub const TO_SEARCH_AN_ITEM: usize = 1500;

/// What a budget of memory has with an effort of 1.
const BUDGET: usize = 1 << 30;
/// Several methods may each fill their budget at once, and a table that grows is there twice.
const BUDGETS_AT_ONCE: usize = 3;
/// Linux refuses any one allocation that is larger than the machine, whatever the limits.
const PROBE: usize = 1 << 30;
/// Python itself would fail first.
const NEGLIGIBLE: usize = 1 << 20;

/// The pages are never touched, so this takes only some dozens of microseconds.
fn has_room(bytes: usize) -> bool {
    let mut parts = vec![Vec::<u8>::new(); bytes.div_ceil(PROBE)];
    let size = bytes.div_ceil(parts.len().max(1));
    let has_room = parts.iter_mut().all(|part| part.try_reserve_exact(size).is_ok());
    std::hint::black_box(parts);
    has_room
}

pub fn require(bytes: usize) -> PyResult<()> {
    if bytes < NEGLIGIBLE || has_room(bytes) {
        return Ok(());
    }
    let text = format!("this may take {} MiB more, and the system has no room", bytes >> 20);
    Err(PyMemoryError::new_err(text))
}

/// This is far quicker than a probe, which would cost a small family more than all its work. It fails on
/// a system that has no such limits.
fn is_limited(py: Python) -> PyResult<bool> {
    static RESOURCE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let resource =
        RESOURCE.get_or_try_init(py, || py.import("resource").map(Bound::unbind))?.bind(py);
    let is_set = |name: &str| {
        let limits = resource.call_method1("getrlimit", (resource.getattr(name)?,))?;
        limits.get_item(0)?.ne(resource.getattr("RLIM_INFINITY")?)
    };
    Ok(is_set("RLIMIT_AS")? || is_set("RLIMIT_DATA")?)
}

/// The largest budget that the system has room for, or `None` if it has room for a usual one.
pub fn narrow_budget() -> Option<usize> {
    if !Python::attach(is_limited).unwrap_or(false) {
        return None;
    }
    let mut budgets = std::iter::successors(Some(BUDGET), |bytes| Some(bytes / 8 * 7));
    budgets.find(|bytes| has_room(bytes * BUDGETS_AT_ONCE)).filter(|&bytes| bytes < BUDGET)
}
