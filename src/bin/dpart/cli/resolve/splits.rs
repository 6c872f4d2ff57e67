//! `--check`.

use std::path::Path;

use anyhow::Result;
use dpart::Format;

use super::restrictions::Scope;
use crate::failure::{quoted, refuse};
use crate::input::files::grid::Grid;
use crate::input::files::limits::Limits;
use crate::input::history::Columns;
use crate::input::splits::{Split, SplitReader};
use crate::input::values::columns::TableColumn;

impl Scope<'_> {
    /// A header comes before a file of that name, and a file before any other way to give columns.
    pub fn splits(&self, declared: Option<Format>) -> Result<Vec<Split>> {
        let Self { args, elements, group_names, files, .. } = *self;
        let (mut splits, allows_absence) = (Vec::new(), args.rounds.is_some());
        for path in &args.check {
            let word = path.to_string_lossy();
            let is_file = TableColumn::headed(word.trim(), elements)?.is_empty()
                && (elements.table().is_none() || path == Path::new("-") || path.exists());
            if is_file {
                let columns = Columns { names: &args.column, rounds: &[] };
                let has_rounds = |grid: &Grid| !columns.headers(grid).is_empty();
                splits.extend(files.read(
                    files.source(path, Limits::OF_PAIRS),
                    &has_rounds,
                    |content, report| {
                        SplitReader { elements, group_names, allows_absence, report }
                            .of_file(content, columns, declared)
                    },
                )?);
                continue;
            }
            let columns = match TableColumn::find_all(&[word.to_string()], elements) {
                Ok(columns) => columns,
                Err(error) => {
                    refuse!("--check {}: there is no such file, and {error}", quoted(&word))
                }
            };
            for column in &columns {
                splits.push(self.about("--check", &column.heading, |report| {
                    SplitReader { elements, group_names, allows_absence, report }.of_column(column)
                })?);
            }
        }
        Ok(splits)
    }
}
