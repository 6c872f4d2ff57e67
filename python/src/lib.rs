//! The compiled part of the Python package. It takes elements by their places, and the Python files
//! beside it turn the caller's items and keywords into those.

mod arrays;
mod builder;
mod calls;
mod checks;
mod columns;
mod cursor;
mod family;
mod numbers;
mod objects;
mod request;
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
    use super::values::Candidates;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
