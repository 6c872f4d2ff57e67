//! `--weights`, and what is asked of a block's numbers: `--sum`, `--mean` and `--balance`.

use anyhow::Result;
use dpart::decimals::{Numbers, scaled_with_means};
use dpart::{Builder, Label, Restriction};

use super::restrictions::{Scope, called};
use crate::input::doubts::Report;
use crate::input::values::columns::Column;
use crate::input::values::numbers::{self, Signs};
use crate::request::{Figure, FigureKind};

impl Scope<'_> {
    /// Adds to `figures` what is worth showing of each block.
    pub fn add_totals(&self, mut family: Builder, figures: &mut Vec<Figure>) -> Result<Builder> {
        let Self { args, elements, .. } = *self;
        let label = |flag: &str, text: &str, values: &Numbers| Label {
            places: values.places,
            ..called(flag, text)
        };
        let in_column =
            |word: &str, signs| numbers::in_column(&Column::find(word, elements)?, signs);
        for (sums, word) in args.sum.iter().filter_map(|sums| Some((sums, sums.column.as_ref()?))) {
            let read = |_: &Report| Ok(Numbers::scaled(&in_column(word, Signs::NotNegative)?)?);
            let values = self.about("--sum", &sums.text, read)?;
            family = family.call_next(Restriction::SumOf, label("--sum", &sums.text, &values));
            family = family.sum_of(values.unsigned(), values.sum_range(sums.ends()));
            figures.push(Figure { name: word.clone(), kind: FigureKind::Sum, values });
        }
        for (means, word) in
            args.mean.iter().filter_map(|means| Some((means, means.column.as_ref()?)))
        {
            let read =
                |_: &Report| Ok(scaled_with_means(&in_column(word, Signs::Any)?, means.ends())?);
            let (values, range) = self.about("--mean", &means.text, read)?;
            family = family.call_next(Restriction::MeanOf, label("--mean", &means.text, &values));
            family = family.mean_of(&values.units, range);
            figures.push(Figure { name: word.clone(), kind: FigureKind::Mean, values });
        }
        let Some(text) = &args.weights else {
            return Ok(family);
        };
        let [sums, means] =
            [&args.sum, &args.mean].map(|all| all.iter().find(|one| one.column.is_none()));
        let signs = if sums.is_some() || args.balance { Signs::NotNegative } else { Signs::Any };
        let (weights, mean_range) = self.about("--weights", text, |_| {
            let weights = numbers::read(text, signs, elements)?;
            match means {
                Some(means) => {
                    let (weights, range) = scaled_with_means(&weights, means.ends())?;
                    Ok((weights, Some(range)))
                }
                None => Ok((Numbers::scaled(&weights)?, None)),
            }
        })?;
        if let Some((range, means)) = mean_range.zip(means) {
            family = family.call_next(Restriction::MeanOf, label("--mean", &means.text, &weights));
            family = family.mean_of(&weights.units, range);
        }
        if let Some(sums) = sums {
            family = family.call(Restriction::Sum, label("--sum", &sums.text, &weights));
            family = family.sum(weights.sum_range(sums.ends()));
        }
        if signs == Signs::NotNegative {
            family = family.weights(weights.unsigned());
        }
        let kind = match signs {
            _ if args.balance => FigureKind::BalancedSum,
            Signs::NotNegative => FigureKind::Sum,
            Signs::Any => FigureKind::Mean,
        };
        figures.push(Figure {
            name: if numbers::is_list(text) { String::new() } else { text.clone() },
            kind,
            values: weights,
        });
        Ok(if args.balance { family.balance() } else { family })
    }
}
