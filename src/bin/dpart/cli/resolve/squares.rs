//! `--similar` and `--level`: lists, and columns of numbers or of categories.

use anyhow::{Context, Result, bail};
use dpart::Aim;
use dpart::decimals::{Decimal, Numbers};

use super::restrictions::Scope;
use crate::failure::{quoted, refuse};
use crate::input::Note;
use crate::input::values::columns::Column;
use crate::input::values::numbers::{self, Signs};
use crate::input::values::places;
use crate::request::{Figure, FigureKind, Goal, Tally};

/// The note on a score describes so many columns of numbers.
const MOST_DESCRIBED: usize = 4;
/// Sums of squares are compared to about twice as many digits as this has.
const FARTHEST: u64 = 100_000_000_000;

/// What has been read so far.
#[derive(Default)]
struct Gathered {
    columns: Vec<dpart::Column>,
    /// How many of them are not the same for all.
    varied: usize,
    figures: Vec<Figure>,
}

impl Scope<'_> {
    /// Adds to `figures` what is worth showing of each block.
    pub fn squares(&self, flag: &str, texts: &[String], figures: &mut Vec<Figure>) -> Result<Goal> {
        let mut gathered = Gathered::default();
        self.about(flag, &texts.join(","), |note| {
            texts.iter().try_for_each(|text| self.gather(text, &mut gathered, note))
        })?;
        let Gathered { columns, varied, figures: own } = gathered;
        let is_described = |one: &&Figure| flag == "--level" || one.kind == FigureKind::Mean;
        let described = own.iter().filter(is_described).take(MOST_DESCRIBED).cloned().collect();
        figures.extend(own);
        let (aim, most_squares) = match flag {
            "--level" => (Aim::level(columns)?, Some(varied * self.elements.count)),
            _ => (Aim::similar(columns)?, None),
        };
        Ok(Goal { columns: described, most_squares, ..Goal::new(aim) })
    }

    fn gather(&self, text: &str, gathered: &mut Gathered, note: Note) -> Result<()> {
        let elements = self.elements;
        // Numbers are those of columns only if they are too few to be a list.
        let is_list = text.split(',').all(numbers::is_list)
            && (elements.table().is_none() || elements.has_places(text.split(',').count()));
        if is_list || elements.table().is_none() {
            let numbers = numbers::read(text, Signs::Any, elements)?;
            return gathered.add_numbers(String::new(), FigureKind::Mean, &numbers, note);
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
        let columns = Column::each(wanted.iter().map(|&(place, _)| place), elements);
        for (done, (column, &(place, kind))) in columns.zip(&wanted).enumerate() {
            if wanted[..done].contains(&(place, kind)) {
                refuse!("it names {} twice", quoted(&column.heading));
            }
            let under = || format!("under {}", quoted(&column.heading));
            match numbers::in_column(&column, Signs::Any) {
                Ok(numbers) => gathered.add_numbers(column.heading, kind, &numbers, note)?,
                Err(_) if kind == FigureKind::Mean && is_of_categories(&column) => {
                    self.add_categories(&column, gathered, note).with_context(under)?;
                }
                Err(error) => bail!("{}, {error}", under()),
            }
        }
        Ok(())
    }

    fn add_categories(&self, column: &Column, gathered: &mut Gathered, note: Note) -> Result<()> {
        let (n, subject) = (self.elements.count, quoted(&column.heading));
        let classes = column.classes(self.elements, "and so no category", &|text| {
            note(&format!("under {subject}, {text}"))
        });
        if classes.len() == n && n > 2 {
            bail!("{} is no number, and no two rows have one category", quoted(&column.cells[0]));
        }
        let mut cells = vec![None; n];
        for (number, class) in classes.iter().enumerate() {
            class.iter().for_each(|&element| cells[element] = Some(number));
        }
        let values = Vec::from_iter(classes.iter().map(|class| column.cells[class[0]].clone()));
        if classes[0].len() == n {
            note(&format!("{subject} is the same for all, and so counts for nothing"));
        } else {
            gathered.varied += 1;
            note(&format!("{subject} is read as categories, of which it has {}", classes.len()));
        }
        gathered.columns.push(dpart::Column::categories(cells));
        self.tally(Tally::new(column.heading.clone(), values, &classes, n));
        Ok(())
    }
}

/// Whether most of its cells that are filled are no numbers. Otherwise the few are likely slips.
fn is_of_categories(column: &Column) -> bool {
    let filled = || column.cells.iter().filter(|cell| !cell.is_empty());
    let is_number =
        |cell: &&String| ['.', ','].iter().any(|&point| Decimal::parse(cell, point).is_some());
    2 * filled().filter(is_number).count() < filled().count()
}

impl Gathered {
    fn add_numbers(
        &mut self,
        name: String,
        kind: FigureKind,
        numbers: &[Decimal],
        note: Note,
    ) -> Result<()> {
        let values = Numbers::scaled(numbers, note)?;
        let (least, most) = (values.units.iter().min(), values.units.iter().max());
        let count =
            |end: Option<&i64>| values.units.iter().filter(|&units| Some(units) == end).count();
        let (subject, is_constant) = match kind {
            FigureKind::Deviation => {
                let is_in_halves = [least, most].iter().all(|&end| 2 * count(end) == numbers.len());
                (quoted(&format!("sd({name})")), least == most || is_in_halves)
            }
            _ if name.is_empty() => ("the list".into(), least == most),
            _ => (quoted(&name), least == most),
        };
        if is_constant {
            note(&format!("{subject} is the same for all, and so counts for nothing"));
        } else if has_far_outlier(&values.units) {
            note(&format!(
                "{subject} spans more than {FARTHEST:e} times the usual distance between its values, so partitions that differ only in the close ones may tie"
            ));
        }
        self.varied += usize::from(!is_constant);
        self.columns.push(match kind {
            FigureKind::Deviation => dpart::Column::deviations(values.above_least()),
            _ => values.above_least().into(),
        });
        self.figures.push(Figure { name, kind, values });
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
