//! What is worth showing of each block, for the columns that flags name.

use std::collections::BTreeMap;

use dpart::decimals::{Decimal, Numbers};

use crate::output::json;

/// With more categories a summary leaves out the zeros, or it would grow as blocks times categories.
const MOST_WITH_ZEROS: usize = 20;

/// Numbers, whose sum, mean or standard deviation is shown.
#[derive(Clone)]
pub struct Figure {
    /// Empty for a list.
    pub name: String,
    pub kind: FigureKind,
    pub values: Numbers,
    /// The elements that have no number, ascending.
    pub blanks: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FigureKind {
    Sum,
    BalancedSum,
    Mean,
    Deviation,
}

impl FigureKind {
    /// What a heading calls it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Sum | Self::BalancedSum => "sum",
            Self::Mean => "mean",
            Self::Deviation => "sd",
        }
    }
}

impl Figure {
    pub fn new(name: &str, kind: FigureKind, values: Numbers) -> Self {
        Self { name: name.into(), kind, values, blanks: Vec::new() }
    }

    pub fn with_blanks_of(self, cells: &[Option<Decimal>]) -> Self {
        Self { blanks: (0..cells.len()).filter(|&at| cells[at].is_none()).collect(), ..self }
    }

    fn with_numbers(&self, block: &[usize]) -> Vec<usize> {
        block.iter().copied().filter(|member| self.blanks.binary_search(member).is_err()).collect()
    }

    /// `None` for a block without numbers.
    pub fn mean(&self, block: &[usize]) -> Option<f64> {
        let block = &self.with_numbers(block);
        let sum: f64 = self.values.sum(block).to_string().parse().ok()?;
        (!block.is_empty()).then(|| sum / block.len() as f64)
    }

    /// The mean, or for that kind of figure the standard deviation, taken over the block's size.
    pub fn statistic(&self, block: &[usize]) -> Option<f64> {
        if self.kind != FigureKind::Deviation {
            return self.mean(block);
        }
        let (Numbers { units, places }, block) = (&self.values, self.with_numbers(block));
        // From the first member, so that no offset uses up the digits of a float.
        let first = units[*block.first()?];
        let moved = || block.iter().map(|&member| (units[member] - first) as f64);
        let mean = moved().sum::<f64>() / block.len() as f64;
        let variance =
            moved().map(|value| (value - mean).powi(2)).sum::<f64>() / block.len() as f64;
        Some(variance.sqrt() / 10f64.powi(*places as i32))
    }

    /// What it comes to for a block, as a number that JSON takes too.
    pub fn of(&self, block: &[usize]) -> Option<String> {
        match self.kind {
            FigureKind::Mean | FigureKind::Deviation => {
                self.statistic(block).map(|one| rounded(one, 6))
            }
            _ => Some(self.values.sum(block).to_string()),
        }
    }
}

/// Categories, whose members are counted.
pub struct Tally {
    pub name: String,
    /// Empty if there is just one category, which the name says.
    pub values: Vec<String>,
    /// By element: the place of its value.
    categories: Vec<Option<usize>>,
}

impl Tally {
    pub fn new(name: String, values: Vec<String>, members: &[Vec<usize>], n: usize) -> Self {
        let mut categories = vec![None; n];
        for (place, category) in members.iter().enumerate() {
            category.iter().for_each(|&element| categories[element] = Some(place));
        }
        Self { name, values, categories }
    }

    /// The places of the values that a block has, ascending, each with its count.
    fn counts(&self, block: &[usize]) -> BTreeMap<usize, usize> {
        let mut counts = BTreeMap::new();
        block
            .iter()
            .flat_map(|&element| self.categories[element])
            .for_each(|at| *counts.entry(at).or_default() += 1);
        counts
    }

    /// Such as `F 2, M 1`. It leaves out the values that nobody has.
    pub fn in_words(&self, block: &[usize]) -> String {
        let counts = self.counts(block);
        if self.values.is_empty() {
            return counts.values().sum::<usize>().to_string();
        }
        Vec::from_iter(counts.iter().map(|(&at, count)| format!("{} {count}", self.values[at])))
            .join(", ")
    }

    pub fn json(&self, block: &[usize]) -> String {
        if self.values.is_empty() {
            return self.in_words(block);
        }
        let mut counts = self.counts(block);
        if self.values.len() <= MOST_WITH_ZEROS {
            (0..self.values.len()).for_each(|at| _ = counts.entry(at).or_default());
        }
        json::object(counts.iter().map(|(&at, count)| (&self.values[at], count.to_string())))
    }
}

/// To so many significant digits.
pub fn rounded(number: f64, digits: usize) -> String {
    let rounded = format!("{number:.*e}", digits - 1).parse().unwrap_or(number);
    if rounded != 0.0 && rounded.abs() < 1e-6 {
        format!("{rounded:e}")
    } else {
        rounded.to_string()
    }
}
