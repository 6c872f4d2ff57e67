//! All the names that were given, with where they came from. Each is an *entry*.

use std::cell::OnceCell;

use anyhow::{Result, bail};

use super::names::NameList;
use crate::failure::{quoted, refuse};
use crate::input::doubts::Report;
use crate::input::files::file::Content;
use crate::input::files::grid::Grid;
use crate::input::files::separator::{self, Hints};
use crate::input::table::outsiders::{self, Judgement};
use crate::input::table::{NameColumns, Table};
use crate::input::text::{filled_lines, is_number, key};

pub struct Roster {
    pub names: NameList,
    /// Has a row for each entry, if they came from a file.
    pub file: Option<Table>,
    /// The file has a name on each line, and no columns for flags to name.
    pub is_list: bool,
    /// The entries that are not plainly members, ascending.
    pub verdicts: Vec<(usize, Judgement)>,
    /// Some name is a number, so a number could mean two things and is read as a name.
    pub has_numeric_name: bool,
    /// Made when they are first needed.
    keys: OnceCell<NameList>,
}

impl Roster {
    pub fn of_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self::new(names.into_iter().collect())
    }

    fn new(names: NameList) -> Self {
        let has_numeric_name = names.iter().any(is_number);
        let (file, verdicts, keys) = Default::default();
        Self { names, file, is_list: false, verdicts, has_numeric_name, keys }
    }

    /// With `columns` the file is a table. `ending` is that of its name.
    pub fn of_file(
        content: Content,
        ending: &str,
        columns: Option<&NameColumns>,
        report: &Report,
    ) -> Result<Self> {
        let needs_column = |first: String| {
            refuse!(
                "a table needs --column, with a header or, if there is none, a number; \
                 its first row is {first}"
            )
        };
        let grid = match (content, columns) {
            (Content::Sheet(grid), Some(_)) => grid,
            (Content::Sheet(grid), None) => {
                return needs_column(
                    grid.rows().first().map(|row| row.shown()).unwrap_or_default(),
                );
            }
            (Content::Text(text), Some(columns)) => {
                let hints = Hints { ending, header: &|row| columns.fit(row), allows_spaces: false };
                separator::grid_of(&text, hints, report)?
            }
            (Content::Text(text), None) => {
                let mut grid = Grid::new(None);
                for (line, name) in filled_lines(&text) {
                    if ["csv", "tsv"].contains(&ending) {
                        return needs_column(quoted(name));
                    }
                    grid.push(line..=line, [name].into_iter(), false);
                }
                grid
            }
        };
        let table = Table::new(grid, columns.unwrap_or(&NameColumns(vec!["1".into()])), report)?;
        Ok(Self { is_list: columns.is_none(), ..Self::of_table(table)? })
    }

    /// A row without a name is called by its line.
    pub fn of_table(table: Table) -> Result<Self> {
        let mut names = NameList::from_iter((0..table.rows().len()).map(|entry| table.name(entry)));
        let verdicts = outsiders::find(&table, &names);
        let outsiders =
            verdicts.iter().filter(|(_, verdict)| *verdict == Judgement::Outsider).count();
        if outsiders == names.len() || names.iter().all(str::is_empty) {
            bail!("there are no names in it");
        } else if names.iter().any(str::is_empty) {
            let name = |(name, line): (&str, u32)| match name {
                "" => format!("line {line}"),
                name => name.into(),
            };
            names = names.iter().zip(table.rows().iter().map(|row| row.line)).map(name).collect();
        }
        Ok(Self { file: Some(table), verdicts, ..Self::new(names) })
    }

    /// A total, a title or the like. It is left out as if by `--exclude`.
    pub fn is_outsider(&self, entry: usize) -> bool {
        let found = self.verdicts.binary_search_by_key(&entry, |(entry, _)| *entry);
        found.is_ok_and(|place| self.verdicts[place].1 == Judgement::Outsider)
    }

    /// By entry: its name without letter case and the like.
    pub fn keys(&self) -> &NameList {
        self.keys.get_or_init(|| self.names.iter().map(key).collect())
    }
}
