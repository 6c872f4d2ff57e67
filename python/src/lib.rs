//! The compiled part of the Python package. It takes elements by their places, and the Python files
//! beside it turn the caller's items and keywords into those.

mod arrays;
mod builder;
mod calls;
mod cells;
mod checks;
mod columns;
mod cursor;
mod factors;
mod family;
mod memory;
mod numbers;
mod objects;
mod outline;
mod pruned;
mod scores;
mod values;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::arrays::Arrays;
    #[pymodule_export]
    use super::builder::Builder;
    #[pymodule_export]
    use super::calls::LimitError;
    #[pymodule_export]
    use super::columns::places_of_values;
    #[pymodule_export]
    use super::family::Family;
    #[pymodule_export]
    use super::objects::Objects;
    #[pymodule_export]
    use super::outline::Outline;
    #[pymodule_export]
    use super::pruned::Pruned;
    #[pymodule_export]
    use super::values::Candidates;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The hook is this module's own, as each extension has its own copy of Rust's runtime.
    #[pymodule_init]
    fn init(_module: &pyo3::Bound<pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        dpart::panics::hush_caught();
        Ok(())
    }
}
