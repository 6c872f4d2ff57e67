//! `--weights`, and what is asked of a block's numbers: `--sum`, `--mean` and `--balance`.

use anyhow::Result;
use dpart::decimals::{Decimal, Numbers};
use dpart::{Builder, Restriction, Tag};

use super::groups_file::GroupSums;
use super::restrictions::{Scope, called};
use crate::cli::syntax::ranges::Totals;
use crate::input::values::columns::TableColumn;
use crate::input::values::numbers::{self, Blanks, Signs};
use crate::request::{Figure, FigureKind};

impl Scope<'_> {
    /// Adds to `figures` what is worth showing of each block.
    pub fn add_totals(&self, mut family: Builder, figures: &mut Vec<Figure>) -> Result<Builder> {
        let Self { args, elements, .. } = *self;
        let summed = |word: &str| {
            let column = TableColumn::find(word, elements)?;
            Ok(Numbers::scaled(&numbers::in_column(&column, Signs::NotNegative)?)?)
        };
        for (sums, word) in of_columns(&args.sum) {
            let values = self.about("--sum", &sums.text, |_| summed(word))?;
            family = family.tag_next(Restriction::SumOf, called("--sum", &sums.text));
            family = family.exact_sum_of(&values, sums.ends())?;
            figures.push(Figure::new(word, FigureKind::Sum, values));
        }
        for GroupSums { column, ranges } in self.group_sums {
            let values = self.about("--groups-file", column, |_| summed(column))?;
            family = family.tag_next(
                Restriction::SumOf,
                Tag::new(format!("the range of {column} in --groups-file")),
            );
            family = family.exact_sums_by_group(&values, ranges)?;
            figures.push(Figure::new(column, FigureKind::Sum, values));
        }
        for (means, word) in of_columns(&args.mean) {
            family = self.about("--mean", &means.text, |report| {
                let column = TableColumn::find(word, elements)?;
                let cells = numbers::with_blanks(&column, Signs::Any, Blanks::Allowed)?;
                column.note_empty_cells(elements, "and so no part in a mean", report);
                let (family, values) =
                    with_tag_of(means, family).exact_mean_of(&cells, means.ends())?;
                figures.push(Figure::new(word, FigureKind::Mean, values).with_blanks_of(&cells));
                Ok(family)
            })?;
        }
        match &args.weights {
            Some(text) => {
                self.about("--weights", text, |_| self.add_weights(text, family, figures))
            }
            None => Ok(family),
        }
    }

    fn add_weights(
        &self,
        text: &str,
        mut family: Builder,
        figures: &mut Vec<Figure>,
    ) -> Result<Builder> {
        let Self { args, elements, .. } = *self;
        let [sums, means] =
            [&args.sum, &args.mean].map(|all| all.iter().find(|one| one.column.is_none()));
        let are_summed = sums.is_some() || args.balance;
        let signs = if are_summed { Signs::NotNegative } else { Signs::Any };
        let cells = numbers::read(text, signs, Blanks::Refused, elements)?;
        let weights: Vec<Decimal> = cells.iter().flatten().copied().collect();
        let (mut values, mut kind) = (Numbers::scaled(&weights)?, FigureKind::Mean);
        if let Some(means) = means {
            (family, values) = with_tag_of(means, family).exact_mean_of(&cells, means.ends())?;
        }
        if let Some(sums) = sums {
            family = family.tag(Restriction::Sum, called("--sum", &sums.text));
        }
        if are_summed {
            (family, kind) =
                (family.exact_weights(&values, sums.map(Totals::ends))?, FigureKind::Sum);
        }
        if args.balance {
            (family, kind) = (family.balance(), FigureKind::BalancedSum);
        }
        let name = if numbers::is_list(text) { "" } else { text };
        figures.push(Figure::new(name, kind, values));
        Ok(family)
    }
}

/// Those that have a column of their own, with its name.
fn of_columns(all: &[Totals]) -> impl Iterator<Item = (&Totals, &String)> {
    all.iter().filter_map(|one| Some((one, one.column.as_ref()?)))
}

fn with_tag_of(means: &Totals, family: Builder) -> Builder {
    family.tag_next(Restriction::MeanOf, called("--mean", &means.text))
}
