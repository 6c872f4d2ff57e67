//! A balance keeps the partitions with the least gap between the heaviest and the lightest block.
//!
//! They are those whose blocks all lie in some *window* of that width. So once a search has found
//! the windows, a balance is only a choice among narrower [`Ranges`].

use std::sync::OnceLock;

use super::Ranges;
use crate::enumerate::Span;

#[derive(Debug)]
pub struct Balance {
    /// The number of the measure.
    pub measure: usize,
    pub windows: OnceLock<Windows>,
}

#[derive(Debug)]
pub struct Windows {
    /// Each holds all blocks of some partition, and no partition fits two.
    pub each: Vec<Ranges>,
    /// Ranges that hold every window.
    pub around: Ranges,
}

impl Balance {
    pub fn new(measure: usize) -> Self {
        Self { measure, windows: OnceLock::new() }
    }

    /// Takes the weights that each window spans, within the family's `ranges`.
    pub fn set_windows(&self, ranges: &Ranges, spans: &[Span]) {
        let narrowed = |&span: &Span| ranges.narrowed(self.measure, span);
        let around = spans.iter().fold(Span::NONE, |all, &span| all.or(span));
        self.windows.get_or_init(|| Windows {
            each: spans.iter().map(narrowed).collect(),
            around: narrowed(&around),
        });
    }
}
