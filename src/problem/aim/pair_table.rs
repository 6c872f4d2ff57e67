//! An aim's terms for every two elements, for the methods that score very many small blocks.

use std::sync::Arc;

use super::{Terms, Total};

pub struct PairTable {
    pub terms: Arc<Terms>,
    /// By element and element: the score of the pair. Empty if no pair has one.
    scores: Vec<i64>,
    /// The same under squares, where a block's sum of these is divided by its size. They are negative
    /// if like belongs with like.
    distances: Vec<f64>,
}

/// The sums of a block that is still growing.
#[derive(Clone, Copy, Default)]
pub struct Partial {
    whole: i64,
    distances: f64,
}

impl PairTable {
    pub fn new(terms: &Arc<Terms>) -> Self {
        let n = terms.n;
        let mut scores = vec![0; if terms.links.is_empty() { 0 } else { n * n }];
        for (element, links) in terms.links.iter().enumerate() {
            links.iter().for_each(|&(other, score)| scores[element * n + other] = score);
        }
        let mut distances = terms.squares.as_ref().map_or(Vec::new(), |all| all.distances(n));
        if !terms.is_level() {
            distances.iter_mut().for_each(|distance| *distance = -*distance);
        }
        Self { terms: Arc::clone(terms), scores, distances }
    }

    /// The score of a pair, or their distance.
    pub fn of_pair(&self, a: usize, b: usize) -> f64 {
        let place = a * self.terms.n + b;
        *self.scores.get(place).unwrap_or(&0) as f64 + self.distances.get(place).unwrap_or(&0.0)
    }

    /// The scores that an element has with some others.
    #[inline]
    pub fn link(&self, element: usize, others: &[usize]) -> i64 {
        if self.scores.is_empty() {
            return 0;
        }
        let row = &self.scores[element * self.terms.n..];
        others.iter().map(|&other| row[other]).sum()
    }

    /// Adds one more element to the sums of a block that has these `members`.
    #[inline]
    pub fn with(
        &self,
        mut sums: Partial,
        members: &[usize],
        element: usize,
        group: usize,
    ) -> Partial {
        sums.whole += self.link(element, members) + self.terms.in_group(element, group);
        if !self.distances.is_empty() {
            let row = &self.distances[element * self.terms.n..];
            sums.distances += members.iter().map(|&other| row[other]).sum::<f64>();
        }
        sums
    }

    #[inline]
    pub fn finish(&self, sums: Partial, members: &[usize]) -> Total {
        let squares = match &self.terms.squares {
            Some(squares) if squares.is_level => -squares.between(members),
            _ => sums.distances / members.len().max(1) as f64,
        };
        let rest = self.terms.once_whole(members, |other| members.contains(other));
        Total { whole: sums.whole + rest, squares }
    }

    /// As [`Terms::of_block`], but for the rounding of a sum of squares.
    pub fn of_block(&self, members: &[usize], group: usize) -> Total {
        let with = |sums, place: usize| self.with(sums, &members[..place], members[place], group);
        self.finish((0..members.len()).fold(Partial::default(), with), members)
    }
}
