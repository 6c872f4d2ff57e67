//! The rounds that the columns of a table add to a history.

use anyhow::{Context, Result, bail};
use rustc_hash::FxHashMap;

use super::reader::{History, HistoryReader};
use super::strangers::Strangers;
use crate::failure::{quoted, refuse, typed};
use crate::input::people::elements::Member;
use crate::input::table::Table;
use crate::input::text::{self, is_number, is_one_of, words};
use crate::input::values::categories::{self, Value};

/// What people write for someone who was in no group.
pub const ABSENT: &str = "- – — / ? n/a na nan abs absent away sick";

impl HistoryReader<'_> {
    /// For `--avoid-column` with no `--avoid`.
    pub fn of_own_table(self, table: &Table) -> Result<History> {
        let (mut history, mut rounds) = (History::default(), Vec::new());
        for word in self.columns.rounds {
            let Some(column) = table.column(word)? else {
                refuse!("--avoid-column {}: {}", quoted(word), table.lacks(word));
            };
            rounds.push(column);
        }
        let elements = (0..table.rows().len()).map(|entry| self.elements.member(entry).element());
        self.add_rounds(table, &rounds, &Vec::from_iter(elements), &mut history)?;
        Ok(history)
    }

    pub(super) fn add_table(
        self,
        table: &Table,
        history: &mut History,
        strangers: &mut Strangers,
    ) -> Result<()> {
        let (rounds, mut elements) = (self.columns.rounds_in(table), Vec::new());
        let mut earlier = FxHashMap::default();
        for (entry, row) in table.rows().iter().enumerate() {
            table.name_columns.iter().try_for_each(|&column| row.check_calculated(column))?;
            let (name, has_group) =
                (table.name(entry), rounds.iter().any(|&at| !row.cell(at).is_empty()));
            let member =
                self.elements.lookup(&name).with_context(|| format!("line {}", row.line))?;
            if has_group && name.is_empty() && member.is_none() {
                self.report.doubt(|| {
                    format!(
                        "line {} has a group but no name; add the name, or delete the row",
                        row.line
                    )
                });
            } else if member.is_some() || has_group {
                strangers.mention(&name, row.line, member)?;
            }
            let element = *elements.push_mut(member.and_then(Member::element));
            // Two weeks under one header would be read as one, with groups of twice the size.
            if let Some(first) =
                element.filter(|_| has_group).and_then(|element| earlier.insert(element, row))
                && rounds.iter().any(|&at| first.cell(at) != row.cell(at))
            {
                bail!(
                    "{} is on both line {} and line {}; if a new round starts between them, \
                     repeat the header there",
                    quoted(&name),
                    first.line,
                    row.line
                );
            }
        }
        self.doubt_unread_rounds(table);
        self.add_rounds(table, &rounds, &elements, history)
    }

    /// `elements` is by row.
    fn add_rounds(
        self,
        table: &Table,
        rounds: &[usize],
        elements: &[Option<usize>],
        history: &mut History,
    ) -> Result<()> {
        for &column in rounds {
            table.use_column(
                column,
                (0..elements.len()).filter(|&entry| elements[entry].is_some()),
            )?;
            let heading = table.heading(column);
            let groups = self.groups_in(table, column);
            let blocks =
                groups.iter().map(|rows| rows.iter().filter_map(|&row| elements[row]).collect());
            let round =
                history.add_round(blocks.collect(), || format!("column {}", quoted(&heading)));
            (round.heading, round.may_be_copy) = (Some(heading), rounds.last() != Some(&column));
        }
        Ok(())
    }

    /// The rows that share each label of a column.
    fn groups_in(self, table: &Table, column: usize) -> Vec<Vec<usize>> {
        let report = self.report.about(&format!("column {}", quoted(&table.heading(column))));
        let cells = Vec::from_iter((0..table.rows().len()).map(|entry| table.cell(entry, column)));
        let is_group = |cell: &str| self.group_names.iter().any(|name| name == cell);
        // Groups may be called a and A.
        let key = |cell: &str| {
            if is_group(cell) || cell.len() == 1 { cell.into() } else { categories::key(cell) }
        };
        let mut groups = categories::same_by(cells.iter().map(|cell| &**cell), key);
        let label = |rows: &Vec<usize>| &*cells[rows[0]];
        groups.retain(|rows| {
            is_group(label(rows))
                || !is_one_of(label(rows), ABSENT) && !text::is_spreadsheet_error(label(rows))
        });
        let value = |rows: &Vec<usize>| Value {
            text: label(rows),
            line: table.row(rows[0]).line,
            rows: rows.len(),
        };
        let values = Vec::from_iter(groups.iter().map(value));
        categories::doubt_spellings(&values, |at| !is_group(values[at].text), &report);
        // One word among numbers, such as "ill", is no group's name.
        let mut words = values.iter().filter(|value| text::whole(value.text).is_none());
        if let (Some(word), None) = (words.next(), words.next())
            && word.rows > 1
            && values.len() > 1
            && !is_group(word.text)
        {
            report.doubt(|| {
                format!(
                    "{} on line {} is the only group that is no number; \
                     if it means absent, empty those cells",
                    quoted(word.text),
                    word.line
                )
            });
        }
        // Cells that were merged are saved with the label in their first row only.
        let is_merged = cells.first().is_some_and(|cell| !cell.is_empty())
            && groups.iter().all(|rows| {
                rows.len() == 1 && cells.get(rows[0] + 1).is_none_or(|next| next.is_empty())
            });
        if let Some(blank) =
            cells.iter().position(|cell| cell.is_empty()).filter(|_| is_merged && groups.len() > 1)
        {
            report.doubt(|| {
                format!(
                    "it is empty on line {}, and no label stands twice; \
                 if cells were merged, fill them in",
                    table.row(blank).line
                )
            });
        }
        groups
    }

    /// A column such as `Week 1`, unless it has only come along from the table of `--items`.
    fn doubt_unread_rounds(self, table: &Table) {
        let headings = table.header.iter().filter(|_| self.columns.rounds.is_empty());
        for (line, heading) in headings
            .flat_map(|header| header.headings.iter().map(|heading| (header.line, heading.trim())))
        {
            let is_round = |word: &str| {
                is_one_of(word.trim_end_matches(char::is_numeric), "week round session team table")
            };
            let is_numbered = heading.ends_with(char::is_numeric) && !is_number(heading);
            let is_own =
                self.elements.table().is_some_and(|own| !own.columns_headed(heading).is_empty());
            if is_numbered && words(heading).any(is_round) && !is_own {
                self.report.doubt(|| {
                    format!(
                        "{} on line {line} may be a past round too; \
                         name each round, as in --avoid-column {} --avoid-column Group",
                        quoted(heading),
                        typed(heading)
                    )
                });
            }
        }
    }
}
