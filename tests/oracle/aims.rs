//! Scores, worked out as their definitions say.

use dpart::{Aim, Column};
use proptest::collection::vec;
use proptest::prelude::*;

use super::values::{Values, values};

#[derive(Clone, Debug)]
pub enum Goal {
    Scores(Vec<(usize, usize, i64)>),
    Wishes(Vec<Vec<usize>>),
    Choices(Vec<Vec<(usize, u16)>>),
    Similar(Vec<Vec<f64>>),
    Level(Vec<Vec<f64>>),
    /// Level or else similar, in a column of numbers, its deviations, and a column of categories.
    Mixed {
        is_level: bool,
        numbers: Vec<f64>,
        categories: Vec<Option<usize>>,
    },
    Values(Values),
}

/// More is better, and the first part counts first.
pub type Merit = (i64, f64);

fn squares(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter().map(|value| (value - mean).powi(2)).sum()
}

fn standard_squares(columns: &[Vec<f64>], blocks: &[Vec<usize>]) -> f64 {
    let mut total = 0.0;
    for column in columns.iter().filter(|column| column.iter().any(|&value| value != column[0])) {
        for block in blocks {
            let values = Vec::from_iter(block.iter().map(|&element| column[element]));
            total += squares(&values) / (squares(column) / column.len() as f64);
        }
    }
    total
}

/// Of a column of 0 and 1 for each category, all divided by the sum of their variances.
fn squares_of_categories(cells: &[Option<usize>], blocks: &[Vec<usize>]) -> f64 {
    let of_block = |block: &Vec<usize>| -> f64 {
        let is_of = |category| {
            Vec::from_iter(block.iter().map(|&one| f64::from(cells[one] == Some(category))))
        };
        (0..=cells.iter().flatten().copied().max().unwrap_or(0))
            .map(|one| squares(&is_of(one)))
            .sum()
    };
    let of_all = of_block(&Vec::from_iter(0..cells.len()));
    if of_all > 0.0 {
        blocks.iter().map(of_block).sum::<f64>() / of_all * cells.len() as f64
    } else {
        0.0
    }
}

impl Goal {
    pub fn aim(&self, n: usize) -> Aim {
        let aim = match self {
            Self::Scores(pairs) => Aim::scores(n, pairs.iter().copied()),
            Self::Wishes(wishes) => Aim::wishes(wishes),
            Self::Choices(choices) => Aim::choices(choices),
            Self::Similar(columns) => Aim::similar(columns),
            Self::Level(columns) => Aim::level(columns),
            Self::Mixed { is_level, numbers, categories } => {
                let categories = Column::categories(categories.iter().copied());
                let columns = [numbers.into(), Column::deviations(numbers), categories];
                if *is_level { Aim::level(columns) } else { Aim::similar(columns) }
            }
            Self::Values(values) => Ok(Aim::values(&values.table)),
        };
        aim.unwrap()
    }

    pub fn merit(&self, blocks: &[Vec<usize>]) -> Merit {
        let mut labels = vec![0; blocks.concat().len()];
        for (label, block) in blocks.iter().enumerate() {
            block.iter().for_each(|&element| labels[element] = label);
        }
        let block_of = |element: usize| labels[element];
        let meet = |a, b| a != b && block_of(a) == block_of(b);
        let (mut first, mut second) = (0, 0.0);
        match self {
            Self::Scores(pairs) => {
                first = pairs.iter().filter(|pair| meet(pair.0, pair.1)).map(|pair| pair.2).sum();
            }
            Self::Wishes(wishes) => {
                for (a, wished) in wishes.iter().enumerate() {
                    let met =
                        (0..wishes.len()).filter(|&b| wished.contains(&b) && meet(a, b)).count();
                    (first, second) = (first + i64::from(met > 0), second + met as f64);
                }
            }
            Self::Choices(choices) => {
                for (element, chosen) in choices.iter().enumerate() {
                    let ranks = chosen.iter().filter(|(group, _)| *group == block_of(element));
                    match ranks.map(|(_, rank)| *rank).min() {
                        Some(rank) => second -= f64::from(rank),
                        None => first -= i64::from(!chosen.is_empty()),
                    }
                }
            }
            Self::Similar(columns) => second = -standard_squares(columns, blocks),
            Self::Level(columns) => second = standard_squares(columns, blocks),
            Self::Mixed { is_level, numbers, categories } => {
                // Each is n times too far from the mean, which keeps it whole.
                let (n, sum) = (numbers.len() as f64, numbers.iter().sum::<f64>());
                let deviations = numbers.iter().map(|number| (n * number - sum).powi(2)).collect();
                let total = standard_squares(&[numbers.clone(), deviations], blocks)
                    + squares_of_categories(categories, blocks);
                second = if *is_level { total } else { -total };
            }
            Self::Values(values) => first = values.total(blocks),
        }
        (first, second)
    }
}

pub fn ties(merit: Merit, best: Merit) -> bool {
    merit.0 == best.0 && (merit.1 - best.1).abs() <= 1e-9 * best.1.abs()
}

/// Most have few values, so that many partitions tie and many elements are alike.
pub fn goals(n: usize, groups: usize) -> BoxedStrategy<Goal> {
    let element = move || 0..n.max(1);
    let scores = prop::sample::select(vec![
        (0i64, 1i64),
        (-1, 1),
        (-2, 0),
        (-99, 99),
        (-(1 << 50), 1 << 50),
    ])
    .prop_flat_map(move |(least, most)| vec((element(), element(), least..=most), 0..=n * n));
    let wishes = (1..5usize).prop_flat_map(move |most| vec(vec(element(), 0..most), n));
    let choices = vec(vec((0..groups.max(1), 1..4u16), 0..4), n);
    let columns = move || {
        let column = prop::sample::select(vec![2, 3, 6, 100])
            .prop_flat_map(move |values| vec((0..values).prop_map(f64::from), n));
        vec(column, 1..3)
    };
    let others = prop_oneof![
        2 => scores.prop_map(Goal::Scores),
        2 => wishes.prop_map(Goal::Wishes),
        2 => columns().prop_map(Goal::Similar),
        2 => columns().prop_map(Goal::Level),
        2 => (any::<bool>(), columns(), vec(prop::option::weighted(0.8, 0..3usize), n)).prop_map(
            |(is_level, mut columns, categories)| Goal::Mixed { is_level, numbers: columns.remove(0), categories }
        ),
        3 => values(n).prop_map(Goal::Values),
    ];
    match groups {
        0 => others.boxed(),
        _ => prop_oneof![others, choices.prop_map(Goal::Choices)].boxed(),
    }
}
