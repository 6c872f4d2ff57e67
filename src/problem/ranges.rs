//! The totals that a block may have, by class of group and by measure.

use std::sync::Arc;

use super::Measure;
use crate::enumerate::{Classes, Span};

/// The engines work within whichever of these they are given, and know of no other range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ranges {
    measures: usize,
    classes: usize,
    /// By measure: first the ranges around those of all classes, and then class after class.
    spans: Arc<[Span]>,
}

impl Ranges {
    /// The ranges that the measures themselves set.
    pub fn of_measures(classes: &Classes, measures: &[Measure]) -> Self {
        let range = |class: usize, measure: usize| {
            measures[measure].range_in(classes.first_group(class), &classes.sizes[class])
        };
        Self::new(classes.len(), measures.len(), range)
    }

    pub fn new(classes: usize, measures: usize, range: impl Fn(usize, usize) -> Span) -> Self {
        let around =
            |measure| (0..classes).fold(Span::NONE, |all, class| all.or(range(class, measure)));
        let mut spans: Vec<Span> = (0..measures).map(around).collect();
        for class in 0..classes {
            spans.extend((0..measures).map(|measure| range(class, measure)));
        }
        Self { measures, classes, spans: spans.into() }
    }

    /// By measure: what holds for a block of any class.
    #[inline]
    pub fn of_any(&self) -> &[Span] {
        &self.spans[..self.measures]
    }

    /// By measure.
    #[inline]
    pub fn of(&self, class: usize) -> &[Span] {
        &self.spans[(class + 1) * self.measures..][..self.measures]
    }

    /// Takes a block's total of each measure.
    #[inline]
    pub fn allow(&self, class: usize, totals: &[u64]) -> bool {
        self.of(class).iter().zip(totals).all(|(range, &total)| range.contains(total))
    }

    /// With one measure kept within `span` in every class.
    pub fn narrowed(&self, measure: usize, span: Span) -> Self {
        Self::new(self.classes, self.measures, |class, other| {
            self.of(class)[other].and(if other == measure { span } else { Span::ANY })
        })
    }
}
