//! `--similar` and `--level`: lists, and columns of numbers or of categories.

use anyhow::{Context, Result, bail};
use dpart::Aim;
use dpart::decimals::{Decimal, Numbers};

use super::restrictions::Scope;
use crate::failure::{quoted, refuse};
use crate::input::doubts::Report;
use crate::input::text::is_missing;
use crate::input::values::columns::TableColumn;
use crate::input::values::numbers::{self, Blanks, Signs};
use crate::input::values::places;
use crate::request::{Figure, FigureKind, Goal, Tally};

/// The note on a score describes so many columns of numbers.
const MOST_DESCRIBED: usize = 4;
/// Sums of squares are compared to about twice as many digits as this has.
const FARTHEST: u64 = 200_000_000_000;

/// What has been read so far.
#[derive(Default)]
struct GatheredColumns {
    columns: Vec<dpart::Column>,
    /// How many of them are not the same for all.
    varied: usize,
    figures: Vec<Figure>,
}

impl Scope<'_> {
    /// Adds to `figures` what is worth showing of each block.
    pub fn squares(&self, flag: &str, texts: &[String], figures: &mut Vec<Figure>) -> Result<Goal> {
        let mut gathered = GatheredColumns::default();
        let blanks = if flag == "--level" { Blanks::Allowed } else { Blanks::Refused };
        self.about(flag, &texts.join(","), |report| {
            texts.iter().try_for_each(|text| self.gather(text, blanks, &mut gathered, report))
        })?;
        let GatheredColumns { columns, varied, figures: own } = gathered;
        let is_described = |one: &&Figure| flag == "--level" || one.kind == FigureKind::Mean;
        let described = own.iter().filter(is_described).take(MOST_DESCRIBED).cloned().collect();
        figures.extend(own);
        let (aim, most_squares) = match flag {
            "--level" => (Aim::level(columns)?, Some(varied * self.elements.count)),
            _ => (Aim::similar(columns)?, None),
        };
        Ok(Goal { columns: described, most_squares, ..Goal::new(&flag["--".len()..], aim) })
    }

    fn gather(
        &self,
        text: &str,
        blanks: Blanks,
        gathered: &mut GatheredColumns,
        report: &Report,
    ) -> Result<()> {
        let elements = self.elements;
        // Numbers are those of columns only if they are too few to be a list.
        let is_list = text.split(',').all(numbers::is_list)
            && (elements.table().is_none() || elements.by_place(text.split(',').count()).is_some());
        if is_list || elements.table().is_none() {
            let numbers = numbers::read(text, Signs::Any, blanks, elements)?;
            return gathered.add_numbers(String::new(), FigureKind::Mean, &numbers, report);
        }
        let mut wanted = Vec::new();
        for word in places::words(text, elements)? {
            let inner = word.strip_suffix(')').and_then(|rest| rest.split_at_checked("sd(".len()));
            let (word, kind) = match inner {
                Some((start, inner))
                    if start.eq_ignore_ascii_case("sd(") && !places::is_header(word, elements)? =>
                {
                    (inner.trim(), FigureKind::Deviation)
                }
                _ => (word, FigureKind::Mean),
            };
            wanted.extend(places::of_word(word, elements)?.into_iter().map(|place| (place, kind)));
        }
        for (done, &(place, kind)) in wanted.iter().enumerate() {
            let column = TableColumn::at(place, elements)?;
            if wanted[..done].contains(&(place, kind)) {
                refuse!("it names {} twice", quoted(&column.heading));
            }
            let under = || format!("under {}", quoted(&column.heading));
            match numbers::with_blanks(&column, Signs::Any, blanks) {
                Ok(numbers) => {
                    let under = report.about(&under());
                    column.note_empty_cells(elements, "which counts as the column's mean", &under);
                    gathered.add_numbers(column.heading, kind, &numbers, report)?
                }
                Err(_) if kind == FigureKind::Mean && !has_numbers(&column) => {
                    self.add_categories(&column, gathered, report).with_context(under)?;
                }
                Err(error) if has_words(&column) && has_numbers(&column) => {
                    bail!(
                        "{}, numbers and words are mixed: {error}; \
                         for categories, put a letter before each number",
                        under()
                    )
                }
                Err(error) => bail!("{}, {error}", under()),
            }
        }
        Ok(())
    }

    fn add_categories(
        &self,
        column: &TableColumn,
        gathered: &mut GatheredColumns,
        report: &Report,
    ) -> Result<()> {
        let (n, subject) = (self.elements.count, quoted(&column.heading));
        let under = report.about(&format!("under {subject}"));
        let (classes, values) = column.categories(&under)?;
        if classes.is_empty() {
            bail!("every cell is empty");
        } else if classes.len() == n && n > 2 {
            bail!(
                "{} is no number, and no two rows have one category; \
                 write bare numbers, or dates as in 2015-01-30",
                quoted(&column.cells[0])
            );
        } else if values.len() > 1 && are_amounts(&values) {
            under.doubt(|| format!(
                "cells such as {} would be unrelated categories; write bare numbers, or dates as \
                 in 2015-01-30, and for categories put a letter first",
                quoted(&values[0])
            ));
        }
        column.note_empty_cells(self.elements, "and so no category", &under);
        let mut cells = vec![None; n];
        for (number, class) in classes.iter().enumerate() {
            class.iter().for_each(|&element| cells[element] = Some(number));
        }
        if classes[0].len() == n {
            report.note(&format!("{subject} is the same for all, and so counts for nothing"));
        } else {
            gathered.varied += 1;
            report.note(&format!(
                "{subject} is read as categories, of which it has {}",
                classes.len()
            ));
        }
        gathered.columns.push(dpart::Column::categories(cells));
        self.tally(Tally::new(column.heading.clone(), values, &classes, n));
        Ok(())
    }
}

fn is_quantity(cell: &str) -> bool {
    ['.', ','].iter().any(|&point| numbers::quantity(cell, point).is_some())
}

fn has_numbers(column: &TableColumn) -> bool {
    column.iter().any(|(_, cell)| is_quantity(cell))
}

fn has_words(column: &TableColumn) -> bool {
    column.iter().any(|(_, cell)| {
        cell.contains(char::is_alphabetic) && !is_quantity(cell) && !is_missing(cell)
    })
}

/// Whether most are numbers with a unit, times, or dates in some other form: `$5`, `12 kg`, `9:30`.
/// Classes such as `7A` and `7B` are not, as their letters differ.
fn are_amounts(values: &[String]) -> bool {
    let unit = |value: &str| value.replace(|c: char| c.is_ascii_digit() || " .,-+".contains(c), "");
    let has_digit = |word: &&str| word.contains(|c: char| c.is_ascii_digit());
    let is_amount = |value: &&String| {
        let is_date = value.split([' ', '-', '/']).filter(has_digit).count() > 1
            && value.split([' ', '-', '/']).count() > 2;
        is_date
            || !value.starts_with(char::is_alphabetic)
                && has_digit(&value.as_str())
                && unit(value) == unit(&values[0])
    };
    4 * values.iter().filter(is_amount).count() > 3 * values.len()
}

impl GatheredColumns {
    fn add_numbers(
        &mut self,
        name: String,
        kind: FigureKind,
        numbers: &[Option<Decimal>],
        report: &Report,
    ) -> Result<()> {
        // Any of the numbers can stand in a blank until the library has it.
        let any = numbers.iter().flatten().next();
        let filled = Vec::from_iter(numbers.iter().filter_map(|number| number.or(any.copied())));
        let figure = Figure::new(&name, kind, Numbers::scaled(&filled)?).with_blanks_of(numbers);
        let values = &figure.values;
        let (least, most) = (values.units.iter().min(), values.units.iter().max());
        let count =
            |end: Option<&i64>| values.units.iter().filter(|&units| Some(units) == end).count();
        let (subject, is_constant) = match kind {
            FigureKind::Deviation => {
                let is_in_halves = [least, most].iter().all(|&end| 2 * count(end) == numbers.len());
                (
                    quoted(&format!("sd({name})")),
                    least == most || is_in_halves && figure.blanks.is_empty(),
                )
            }
            _ if name.is_empty() => ("the list".into(), least == most),
            _ => (quoted(&name), least == most),
        };
        if is_constant {
            report.note(&format!("{subject} is the same for all, and so counts for nothing"));
        } else if has_far_outlier(&values.units) {
            report.doubt(|| {
                format!(
                    "{subject} spans more than {FARTHEST:e} times the usual distance between its \
                 values, so the close ones could not be told apart; mend or exclude the outlier"
                )
            });
        }
        self.varied += usize::from(!is_constant);
        let column = match kind {
            FigureKind::Deviation => dpart::Column::deviations(values.above_least()?),
            _ => values.above_least()?.into(),
        };
        self.columns.push(column.with_blanks(figure.blanks.iter().copied()));
        self.figures.push(figure);
        Ok(())
    }
}

fn has_far_outlier(units: &[i64]) -> bool {
    let span = units.iter().min().zip(units.iter().max()).map_or(0, |(a, b)| a.abs_diff(*b));
    if span <= FARTHEST {
        return false;
    }
    let mut sorted = units.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    let mut distances = Vec::from_iter(sorted.windows(2).map(|pair| pair[0].abs_diff(pair[1])));
    distances.sort_unstable();
    span / distances[(distances.len() - 1) / 2] > FARTHEST
}
