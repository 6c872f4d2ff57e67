//! The keywords that have been given, for the library to say whether they go together.

use dpart::Part;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

const KEYWORDS: [(Part, &str); 30] = [
    (Part::Delta, "delta"),
    (Part::MinSize, "min_size"),
    (Part::Sizes, "max_size"),
    (Part::Sizes, "sizes"),
    (Part::Sizes, "equal"),
    (Part::Blocks, "k"),
    (Part::Shape, "shape"),
    (Part::Groups, "groups"),
    (Part::Multiset, "multiset"),
    (Part::Noncrossing, "noncrossing"),
    (Part::Rule, "together"),
    (Part::Rule, "apart"),
    (Part::Rule, "quota"),
    (Part::Spread, "spread"),
    (Part::Rule, "within"),
    (Part::Weights, "weights"),
    (Part::Sum, "sum"),
    (Part::Rule, "mean"),
    (Part::Pin, "in_"),
    (Part::Pin, "not_in"),
    (Part::Rule, "avoid"),
    (Part::Rule, "avoid_column"),
    (Part::Rule, "connected"),
    (Part::Scores, "scores"),
    (Part::Wishes, "wishes"),
    (Part::Choices, "choices"),
    (Part::Similar, "similar"),
    (Part::Level, "level"),
    (Part::Factors, "factors"),
    (Part::SizeFactors, "size_factors"),
];

#[pyclass(frozen, module = "dpartition._native")]
pub struct Outline(pub dpart::Outline);

#[pymethods]
impl Outline {
    /// `ranges` are those of `sum` and `mean` that are for the weights. `values` may be blocks alone.
    #[new]
    fn new(given: Vec<String>, ranges: Vec<String>, has_values: bool) -> PyResult<Self> {
        let is_in = |all: &[String], keyword: &str| all.iter().any(|one| one == keyword);
        let is_list = is_in(&given, "values") && !has_values;
        let others = [
            (Part::Range, "a range for sum", is_in(&ranges, "sum")),
            (Part::Range, "a range for mean", is_in(&ranges, "mean")),
            (Part::List, "values", is_list),
            (Part::Values, if is_list { "values that have numbers" } else { "values" }, has_values),
            (Part::Balance, "balance", is_in(&given, "balance")),
            (Part::Weighted, "weighted", is_in(&given, "weighted")),
        ];
        let parts = KEYWORDS.map(|(part, keyword)| (part, keyword, is_in(&given, keyword)));
        let outline = dpart::Outline::new(parts.into_iter().chain(others));
        outline.map(Self).map_err(|error| PyValueError::new_err(error.to_string()))
    }
}
