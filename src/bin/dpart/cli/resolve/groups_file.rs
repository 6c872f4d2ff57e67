//! `--groups-file`: the groups, from a table with a row for each.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};

use super::files::Files;
use crate::cli::syntax::groups::{Group, Groups};
use crate::cli::syntax::ranges::{self, SizeList};
use crate::failure::{listed, quoted};
use crate::input::Note;
use crate::input::files::file::{Source, Text};
use crate::input::files::limits::Limits;
use crate::input::files::table::{self, NameColumns, Table};
use crate::input::people::doubts::is_no_name;
use crate::input::people::roster::Roster;
use crate::input::text::{check_no_spreadsheet_error, is_figure, is_made_of, trim};
use crate::output::progress::Progress;

const SIZE: &str = "Size";
const LEAST: &str = "Min";
const MOST: [&str; 2] = ["Max", "Capacity"];
/// What a column of groups is commonly headed, where no column of sizes shows the header.
const NAME_WORDS: &str = "group groups name names team teams project projects class room table";

pub fn read(path: &Path, files: &Files, progress: &Progress) -> Result<Groups> {
    let source = Source { path, encoding: None, sheet: &files.sheet, limits: Limits::OF_GROUPS };
    let note = |text: &str| progress.note(&format!("{}: {text}", source.name()));
    progress.start_reading(path);
    let text = source.text(&note)?;
    let groups = roster(&source, text, &note).and_then(|roster| groups(&roster, &note));
    groups.with_context(|| source.name())
}

/// The names are in the first column, under the row that heads some column of sizes.
fn roster(source: &Source, text: Text, note: Note) -> Result<Roster> {
    let read = |heading: &str, note: Note| {
        source.parse(text.clone(), Some(&NameColumns::new(&[heading.into()])), note)
    };
    let is_there = |heading: &&str| Table::has(&text.text, &NameColumns::new(&[(*heading).into()]));
    let Some(heading) = [SIZE, LEAST].into_iter().chain(MOST).find(is_there) else {
        let bare = read("1", &|_| {})?;
        let first = bare.names.get(0);
        let table = bare.table.as_ref().expect("it was read as one");
        let has_figure = |row| table.row(row).cells().skip(1).any(|cell| is_figure(&cell.value()));
        if (0..bare.names.len()).any(has_figure) {
            bail!("it has numbers, but no column is headed Size, Min, Max or Capacity");
        }
        return read(if is_made_of(first, NAME_WORDS) { first } else { "1" }, note);
    };
    let header = table::header_with(&text.text, &NameColumns::new(&[heading.into()]));
    let first = header.and_then(|row| row.cells().find(|cell| !cell.is_blank()));
    match first.map(|cell| cell.value()) {
        Some(first)
            if ![SIZE, LEAST, MOST[0], MOST[1]]
                .iter()
                .any(|own| first.eq_ignore_ascii_case(own)) =>
        {
            read(&first, note)
        }
        _ => bail!("its first column should have the groups' names, under a heading such as Group"),
    }
}

fn groups(roster: &Roster, note: Note) -> Result<Groups> {
    let table = roster.table.as_ref().expect("it was read as one");
    let (size, least) = (table.column_headed(SIZE)?, table.column_headed(LEAST)?);
    let most = match (table.column_headed(MOST[0])?, table.column_headed(MOST[1])?) {
        (Some(_), Some(_)) => bail!("it has both Max and Capacity; remove one"),
        (one, other) => one.or(other),
    };
    let (mut groups, mut seen) = (Vec::new(), HashSet::new());
    for (entry, name) in roster.names.iter().enumerate() {
        let row = table.row(entry);
        let cell = |column: Option<usize>| column.map_or("".into(), |at| row.cell(at).value());
        let sizes = check_no_spreadsheet_error(name)
            .and_then(|()| sizes(&cell(size), &cell(least), &cell(most)))
            .with_context(|| format!("line {}", row.line))?;
        if !seen.insert(name) {
            bail!("line {}: {} names two groups", row.line, quoted(name));
        }
        groups.push(Group { name: name.into(), sizes });
    }
    if let Some(entry) = roster.names.iter().position(is_no_name) {
        let (name, line) = (quoted(roster.names.get(entry)), table.row(entry).line);
        note(&format!("{name} on line {line} is read as a group; if it is none, delete that line"));
    }
    let is_read = |column: usize| {
        [size, least, most].contains(&Some(column)) || table.name_columns.contains(&column)
    };
    let headings = table.header().into_iter().flat_map(|row| row.cells().enumerate());
    let unread = headings.filter(|(column, cell)| !is_read(*column) && !cell.is_blank());
    let unread = Vec::from_iter(unread.map(|(_, cell)| quoted(&cell.value())));
    if !unread.is_empty() {
        note(&format!(
            "passed over {}; sizes are read from Size, Min, Max and Capacity",
            listed(unread.into_iter())
        ));
    }
    Ok(Groups::Named(groups))
}

/// A group with a most but no least may be empty. One with no sizes obeys the size flags.
fn sizes(size: &str, least: &str, most: &str) -> Result<Option<SizeList>> {
    // pandas writes a column with gaps as floats.
    let [size, least, most] =
        [size, least, most].map(|cell| trim(cell.strip_suffix(".0").unwrap_or(cell)));
    let text = match (size, least, most) {
        ("", "", "") => return Ok(None),
        (_, "", "") => size.into(),
        ("", ..) => {
            let is_faulty = |cell: &&str| !cell.bytes().all(|byte| byte.is_ascii_digit());
            if let Some(cell) = [least, most].into_iter().find(is_faulty) {
                bail!("{} is no whole number", quoted(cell));
            }
            format!("{}-{most}", if least.is_empty() { "0" } else { least })
        }
        _ => bail!("it has both a size and a least or a most; give one or the other"),
    };
    ranges::sizes(&text).map(Some).map_err(|why| anyhow!("{}: {why}", quoted(&text)))
}
