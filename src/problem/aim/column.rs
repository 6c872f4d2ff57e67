//! What a sum of squares is taken over.

use crate::support::error::several;

/// Something about each element, for [`Aim::similar`](crate::Aim::similar) and
/// [`Aim::level`](crate::Aim::level). Any slice or vector of `f64` turns into one.
///
/// ```
/// use dpart::{Aim, Column, Family};
///
/// let ages = [20.0, 30.0, 40.0, 50.0, 29.0, 41.0];
/// let towns = Column::categories(["Ayr", "Ayr", "Rye", "Rye", "Ayr", "Rye"].map(Some));
/// let aim = Aim::level([Column::from(ages), Column::deviations(ages), towns])?;
/// let best = Family::builder(6).shape([3, 3]).build()?.best(&aim)?;
/// assert_eq!(best.iter().next().unwrap().blocks(), [[0, 2, 5], [1, 3, 4]]);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Column {
    pub(super) cells: Cells,
    /// Ascending.
    pub(super) blanks: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Cells {
    Numbers(Vec<f64>),
    Deviations(Vec<f64>),
    /// Categories are numbered from 0, without gaps.
    Categories(Vec<Option<u32>>),
}

impl<Values: AsRef<[f64]>> From<Values> for Column {
    fn from(values: Values) -> Self {
        Self::of(Cells::Numbers(values.as_ref().to_vec()))
    }
}

impl Column {
    fn of(cells: Cells) -> Self {
        Self { cells, blanks: Vec::new() }
    }

    /// These elements have no number, and each counts as the mean of the others. That is only for
    /// [`Aim::level`](crate::Aim::level).
    pub fn with_blanks(mut self, elements: impl IntoIterator<Item = usize>) -> Self {
        self.blanks = elements.into_iter().collect();
        self.blanks.sort_unstable();
        if let Cells::Numbers(values) | Cells::Deviations(values) = &mut self.cells {
            self.blanks
                .iter()
                .for_each(|&blank| _ = values.get_mut(blank).map(|value| *value = 0.0));
        }
        self
    }

    pub(super) fn has_blanks(&self) -> bool {
        !self.blanks.is_empty()
    }

    /// The squared distances of these values from their mean. Blocks that are level in both the
    /// values and these have the same standard deviation too.
    pub fn deviations(values: impl AsRef<[f64]>) -> Self {
        Self::of(Cells::Deviations(values.as_ref().to_vec()))
    }

    /// Each element's category, or `None` if it has none. This stands for a column of 0 and 1 for each
    /// category. Those are scaled alike, so that together they weigh as much as one column of numbers.
    pub fn categories<C: Eq + std::hash::Hash>(cells: impl IntoIterator<Item = Option<C>>) -> Self {
        let mut numbers = std::collections::HashMap::new();
        let number = |cell: Option<C>| {
            let next = numbers.len() as u32;
            cell.map(|category| *numbers.entry(category).or_insert(next))
        };
        Self::of(Cells::Categories(cells.into_iter().map(number).collect()))
    }

    pub(super) fn len(&self) -> usize {
        match &self.cells {
            Cells::Numbers(values) | Cells::Deviations(values) => values.len(),
            Cells::Categories(cells) => cells.len(),
        }
    }

    /// What is wrong with it, as a column for n elements.
    pub(super) fn fault(&self, n: usize) -> Option<String> {
        if self.len() != n {
            return Some(format!("has {}, not {n}", several(self.len(), "value")));
        }
        if self.blanks.last().is_some_and(|&blank| blank >= n) {
            return Some("has a blank that is not in the set".into());
        }
        let (Cells::Numbers(values) | Cells::Deviations(values)) = &self.cells else {
            return None;
        };
        let mean = values.iter().sum::<f64>() / n as f64;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        (!squares.is_finite()).then(|| "has a value that is too large or no number".into())
    }
}
