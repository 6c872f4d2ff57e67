//! What to say when no method has finished within its budget.

use crate::problem::{Family, Kind};
use crate::support::error::Error;

/// `task` is a verb, such as "sample".
pub fn too_hard(family: &Family, task: &str) -> Error {
    let cause = match family.kind {
        Kind::Multiset(_) => "this multiset has too many different parts",
        Kind::Connected => "this graph is too wide, with these restrictions,",
        Kind::Listed => "these blocks fit together in too many ways",
        Kind::Best(_) => "the best partitions are too many",
        _ => "these restrictions leave too many cases",
    };
    Error::over_budget(format!("{cause} to {task} within the limit of {}", family.settings.budget))
}
