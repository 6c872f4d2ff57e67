//! Finds the rows of a table that are no members: totals, averages, titles and footnotes.
//!
//! No one sign shows that, as a real last pupil often has the mean, or lacks a mark. Two signs
//! raise a doubt. A row is passed over only for a label and another sign, or for all the signs.

use std::cell::OnceCell;
use std::ops::Range;

use dpart::decimals::Decimal;

use super::{Table, group_number, heads_figures};
use crate::input::people::names::NameList;
use crate::input::text::{any_decimal, is_fence, is_missing, is_one_of, words};

/// Outsiders are sought by their structure among so many rows at each end, in so many columns.
const EDGE: usize = 10;
const COLUMNS: usize = 64;

/// A label has one of these words, and no others but the fillers.
const LABELS: &str = "total totals subtotal sum average averages avg mean median mode maximum \
    minimum highest lowest deviation stdev possible count out test";
const FILLERS: &str =
    "class grand overall points standard max min std of student score scores mark marks";

#[derive(Clone, Copy, PartialEq)]
pub enum Judgement {
    Outsider,
    Doubtful,
}

/// The entries that are not plainly members, ascending. A row without a name is never plainly one.
pub fn find(table: &Table, names: &NameList) -> Vec<(usize, Judgement)> {
    let count = names.len();
    let mut is_labelled = Vec::from_iter(names.iter().map(is_label));
    // If all are such words, they are what is being partitioned.
    if is_labelled.iter().all(|&is_label| is_label) && count > 1 {
        return Vec::new();
    }
    // Max and Min are people too, unless they follow a label.
    for entry in count.saturating_sub(EDGE).max(3)..count {
        is_labelled[entry] |= is_labelled[entry - 1] && is_one_of(names.get(entry), "max min");
    }
    let width = table.rows().take(EDGE).iter().map(|row| row.length).max().unwrap_or(0);
    let is_data = |column: &usize| {
        !table.name_columns.contains(column) && group_number(&table.heading(*column)).is_none()
    };
    let survey = Survey {
        table,
        names,
        columns: (0..width.min(COLUMNS)).filter(is_data).map(|at| (at, OnceCell::new())).collect(),
        plain: (0..count).filter(|&at| !is_labelled[at] && !names.get(at).is_empty()).count(),
        gaps: (1..count).filter(|&entry| table.row(entry).gap > 0).collect(),
        is_labelled,
    };
    // The longest run of rows at each end, all of which stand out from the rest.
    let footer =
        (count.saturating_sub(EDGE).max(1)..count).find_map(|at| survey.run(at..count, 0..at));
    let end = count - footer.as_ref().map_or(0, Vec::len);
    let top = (1..end.min(EDGE + 1)).rev().find_map(|at| survey.run(0..at, at..end));
    let start = top.as_ref().map_or(0, Vec::len);
    let inner = (start..end).filter_map(|entry| Some((entry, survey.inside(entry)?)));
    top.into_iter().flatten().chain(inner).chain(footer.into_iter().flatten()).collect()
}

/// Such as `Class Average`, `Points Possible`, `Year 7:` or a ruled line.
fn is_label(name: &str) -> bool {
    let is_rule = name.len() > 2 && name.chars().all(|c| "-=_*".contains(c));
    let is_title = name.starts_with("# ") || is_fence(name) || name.ends_with(':');
    let is_known = |word| is_one_of(word, LABELS) || is_one_of(word, FILLERS);
    let has_label = || {
        words(name)
            .any(|word| is_one_of(word, LABELS) || is_one_of(word, "max min") && word != name)
    };
    let has_words = || words(name).all(is_known) && has_label();
    let is_wordy = name.len() > 2
        && name.bytes().all(|byte| byte.is_ascii_alphabetic() || b" ,.".contains(&byte));
    is_rule || is_title || is_wordy && !is_one_of(name, "out test") && has_words()
}

struct Survey<'a> {
    table: &'a Table,
    names: &'a NameList,
    is_labelled: Vec<bool>,
    /// How many entries are *plain*: they have a name, which is no label.
    plain: usize,
    /// The entries that follow an empty row.
    gaps: Vec<usize>,
    /// Each column of data, with its totals over the plain entries.
    columns: Vec<(usize, OnceCell<ColumnTotals>)>,
}

#[derive(Clone, Copy)]
struct ColumnTotals {
    filled: usize,
    numbers: usize,
    sum: f64,
    least: f64,
    most: f64,
}

impl Survey<'_> {
    fn is_plain(&self, entry: usize) -> bool {
        !self.is_labelled[entry] && !self.names.get(entry).is_empty()
    }

    /// For a row among the members. A name alone below an empty row may head a section.
    fn inside(&self, entry: usize) -> Option<Judgement> {
        let row = self.table.row(entry);
        let is_full = |entry| entry < self.names.len() && !self.table.row(entry).has_one_cell();
        let is_section = row.gap > 0
            && row.has_one_cell()
            && entry > 0
            && [entry - 1, entry + 1].into_iter().all(is_full)
            && self.table.row(entry + 1).gap == 0;
        (!self.is_plain(entry) || is_section).then_some(Judgement::Doubtful)
    }

    /// The verdicts on a run of rows at one end, if each stands out from the `body` beside it.
    fn run(&self, run: Range<usize>, body: Range<usize>) -> Option<Vec<(usize, Judgement)>> {
        run.clone().map(|entry| Some((entry, self.verdict(entry, &run, &body)?))).collect()
    }

    fn verdict(&self, entry: usize, run: &Range<usize>, body: &Range<usize>) -> Option<Judgement> {
        let (row, is_top) = (self.table.row(entry), run.start == 0);
        let between = if is_top { entry + 1..body.start + 1 } else { body.end..entry + 1 };
        let is_set_off = self.gaps.iter().any(|gap| between.contains(gap))
            && self.gaps.iter().all(|gap| !(body.start + 1..body.end).contains(gap));
        let others = self.plain - run.clone().filter(|&entry| self.is_plain(entry)).count();
        let lacks_cell = self.columns.iter().any(|column| {
            row.cell(column.0).is_empty()
                && others > 0
                && self.totals_without(column, run).filled == others
        });
        let figures = self.figures(entry, run);
        let is_sure = if self.is_labelled[entry] {
            figures > 0 || lacks_cell || is_set_off || is_fence(self.names.get(entry))
        } else if self.names.get(entry).is_empty() {
            let below = self.table.rows().skip(body.start);
            let is_text = row.has_one_cell() && row.cells().all(|cell| any_decimal(cell).is_none());
            figures > 0 || is_top && heads_figures(row, below) || is_set_off && is_text
        } else {
            let is_odd = self.is_odd(entry, body);
            let is_note = is_odd && words(self.names.get(entry)).count() > 2
                || is_top && lacks_cell && self.table.header.is_none();
            // As under "Points Possible", in any language.
            let has_maxima = is_top && self.has_maxima(entry);
            let is_lacking = lacks_cell && others > 2 - usize::from(is_set_off || has_maxima);
            let signs = [is_set_off, is_lacking, is_lacking && has_maxima, is_odd];
            let signs = figures + signs.into_iter().filter(|&sign| sign).count();
            if signs < 2 || self.has_category(entry, body) {
                return None;
            }
            figures > 1 && is_set_off && lacks_cell || is_set_off && row.has_one_cell() && is_note
        };
        Some(if is_sure { Judgement::Outsider } else { Judgement::Doubtful })
    }

    /// Whether it has numbers, and no member has a greater one in any of those columns.
    fn has_maxima(&self, entry: usize) -> bool {
        let own =
            |column: &(usize, _)| Some(float(any_decimal(self.table.row(entry).cell(column.0))?));
        let mut numbers =
            self.columns.iter().filter_map(|column| Some((own(column)?, column))).peekable();
        numbers.peek().is_some() && numbers.all(|(own, column)| own >= self.totals(column).most)
    }

    /// Whether it shares a word with some member, as a club or a class. A total has none.
    fn has_category(&self, entry: usize, body: &Range<usize>) -> bool {
        self.columns.iter().any(|&(column, _)| {
            let own = self.table.row(entry).cell(column);
            own.contains(char::is_alphabetic)
                && !is_missing(own)
                && body.clone().any(|other| self.table.row(other).cell(column) == own)
        })
    }

    /// Whether its name has a digit or a colon, as a date or a title has, and no other has one.
    fn is_odd(&self, entry: usize, body: &Range<usize>) -> bool {
        let has_mark =
            |entry| self.names.get(entry).contains(|c: char| c.is_ascii_digit() || c == ':');
        has_mark(entry) && body.len() > 1 && !body.clone().any(has_mark)
    }

    /// How many signs its numbers give: one if each is its column's sum or mean, and two if that
    /// could hardly be chance. Beside a label, the least and the most count too.
    fn figures(&self, entry: usize, run: &Range<usize>) -> usize {
        let (mut matches, mut is_striking) = (0, false);
        for column in &self.columns {
            let Some(own) = any_decimal(self.table.row(entry).cell(column.0)) else {
                continue;
            };
            let ColumnTotals { numbers, sum, least, most, .. } = self.totals_without(column, run);
            let (value, mean) = (float(own), sum / numbers as f64);
            // A spreadsheet saves a number as it shows it, which may be rounded.
            let rounding = match own.places {
                0 if self.is_plain(entry) => 0.0,
                places => 0.5 / 10f64.powi(places as i32),
            };
            let is_near = |wanted: f64| (value - wanted).abs() <= rounding + 1e-9 * wanted.abs();
            let is_extreme = self.is_labelled[entry] && (value >= most || value == least);
            if numbers == 0 || !(is_near(sum) || is_near(mean) || is_extreme) {
                return 0;
            }
            // Among few numbers, or equal ones, a sum or a mean is often chance.
            let enough = if self.is_plain(entry) { 3 } else { 2 };
            matches += usize::from(least < most && numbers >= enough || self.is_labelled[entry]);
            let is_large_sum = is_near(sum) && value >= 10.0 && value > 2.0 * sum / numbers as f64;
            let is_fine_mean = own.places > 0 && [sum, least].iter().all(|one| one.fract() == 0.0);
            is_striking |= numbers > 2 && (is_large_sum || is_fine_mean || matches > 1);
        }
        matches.min(1) + usize::from(is_striking)
    }

    fn totals(&self, (column, totals): &(usize, OnceCell<ColumnTotals>)) -> ColumnTotals {
        *totals.get_or_init(|| self.add_up(*column, 0..self.names.len()))
    }

    /// Its least and its most are still those of all the plain entries.
    fn totals_without(
        &self,
        column: &(usize, OnceCell<ColumnTotals>),
        run: &Range<usize>,
    ) -> ColumnTotals {
        let (all, own) = (self.totals(column), self.add_up(column.0, run.clone()));
        let (filled, numbers) = (all.filled - own.filled, all.numbers - own.numbers);
        ColumnTotals { filled, numbers, sum: all.sum - own.sum, ..all }
    }

    fn add_up(&self, column: usize, entries: Range<usize>) -> ColumnTotals {
        let mut totals = ColumnTotals {
            filled: 0,
            numbers: 0,
            sum: 0.0,
            least: f64::INFINITY,
            most: f64::NEG_INFINITY,
        };
        for entry in entries.filter(|&entry| self.is_plain(entry)) {
            let cell = self.table.row(entry).cell(column);
            totals.filled += usize::from(!cell.is_empty());
            if let Some(value) = any_decimal(cell).map(float) {
                totals.numbers += 1;
                totals.sum += value;
                (totals.least, totals.most) = (totals.least.min(value), totals.most.max(value));
            }
        }
        totals
    }
}

fn float(number: Decimal) -> f64 {
    number.digits as f64 / 10f64.powi(number.places as i32)
}
