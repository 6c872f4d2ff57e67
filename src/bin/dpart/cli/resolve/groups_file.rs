//! `--groups-file`: the groups, from a table with a row for each.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use dpart::decimals::Ends;

use super::files::Files;
use crate::cli::syntax::groups::{Group, GroupList};
use crate::cli::syntax::ranges::{self, SizeList};
use crate::failure::quoted;
use crate::input::doubts::Report;
use crate::input::files::file::{Content, ending_of};
use crate::input::files::grid::{Grid, Row};
use crate::input::files::limits::Limits;
use crate::input::files::separator::{self, Hints};
use crate::input::people::elements::Elements;
use crate::input::people::roster::Roster;
use crate::input::table::outsiders::Judgement;
use crate::input::table::{NameColumns, Table, heads_figures};
use crate::input::text::{
    check_no_spreadsheet_error, is_alike, is_figure, is_made_of, is_one_of, whole, words,
};
use crate::input::values::columns::TableColumn;
use crate::input::values::numbers::{self, Blanks, Signs};

/// The words that head a column of sizes, of the least, and of the most. `Max size` is the last.
const SIZES: [&str; 3] = ["size sizes", "min minimum", "max maximum capacity"];
/// What a column of groups is commonly headed, where no other column shows the header.
const NAMES: &str = "group groups name names team teams project projects class room table";

/// From headings such as `Min Pop` and `Max Pop`.
pub struct GroupSums {
    /// That of the table of the set.
    pub column: String,
    /// By group.
    pub ranges: Vec<Ends>,
}

pub fn read(
    path: &Path,
    elements: &Elements,
    files: &Files,
) -> Result<(GroupList, Vec<GroupSums>)> {
    let is_known = |cell: &str| kind_of(cell).is_some() || end_of_sums(cell, elements).is_some();
    let fit = |row: Row| row.cells().any(is_known).then_some(row.length);
    let suits = |grid: &Grid| {
        grid.rows().iter().any(|row| fit(row).is_some()) && files.is_other_sheet(path, grid)
    };
    files.read(files.source(path, Limits::OF_GROUPS), &suits, |content, report| {
        let hints = Hints {
            ending: &ending_of(path),
            header: &|row| fit(row).filter(|&cells| cells > 1),
            allows_spaces: false,
        };
        let grid = match content {
            Content::Text(text) => separator::grid_of(&text, hints, report)?,
            Content::Sheet(grid) => grid,
        };
        let columns = name_column(&grid, &is_known)?;
        let roster = Roster::of_table(Table::new(grid, &columns, report)?)?;
        Ok((groups(&roster, elements, report)?, group_sums(&roster, elements)?))
    })
}

/// Its place in [`SIZES`].
fn kind_of(heading: &str) -> Option<usize> {
    let is_known = |word| SIZES.iter().any(|own| is_one_of(word, own));
    let has = |kind: &usize| words(heading).any(|word| is_one_of(word, SIZES[*kind]));
    (0..SIZES.len()).rfind(has).filter(|_| words(heading).all(is_known))
}

/// For a heading such as `Max Pop` or `pop_min`: the set's column, and 0 for a least or 1 for a most.
fn end_of_sums(heading: &str, elements: &Elements) -> Option<(String, usize)> {
    const BETWEEN: [char; 4] = [' ', '_', '.', '-'];
    let last_first = heading.rsplit_once(BETWEEN).map(|(column, word)| (word, column));
    heading.split_once(BETWEEN).into_iter().chain(last_first).find_map(|(word, column)| {
        let end = ["min minimum", "max maximum"].iter().position(|own| is_one_of(word, own))?;
        let columns = TableColumn::headed(column.trim_matches(BETWEEN), elements).ok()?;
        Some((columns.into_iter().next()?.heading, end)).filter(|_| kind_of(heading).is_none())
    })
}

/// An empty cell leaves that end open.
fn group_sums(roster: &Roster, elements: &Elements) -> Result<Vec<GroupSums>> {
    let table = roster.file.as_ref().expect("it was read as one");
    let entries =
        Vec::from_iter((0..roster.names.len()).filter(|&entry| !roster.is_outsider(entry)));
    let (mut all, mut seen) = (Vec::<GroupSums>::new(), Vec::new());
    for place in 0..table.header.as_ref().map_or(0, |header| header.headings.len()) {
        let heading = table.heading(place);
        let Some((column, end)) = end_of_sums(&heading, elements) else { continue };
        if seen.contains(&(column.clone(), end)) {
            bail!("it has {} twice; remove one", quoted(&heading));
        }
        seen.push((column.clone(), end));
        table.use_column(place, entries.iter().copied())?;
        let cells = Vec::from_iter(entries.iter().map(|&entry| table.cell(entry, place)));
        if cells.iter().all(|cell| cell.is_empty()) {
            continue;
        }
        let lines = entries.iter().map(|&entry| table.row(entry).line).collect();
        let under = format!("under {}", quoted(&heading));
        let own = TableColumn { table, heading, cells, lines };
        let ends =
            numbers::with_blanks(&own, Signs::NotNegative, Blanks::Allowed).context(under)?;
        let known = all.iter().position(|sums| sums.column == column).unwrap_or(all.len());
        all.resize_with(all.len().max(known + 1), || GroupSums {
            column: column.clone(),
            ranges: vec![[None; 2]; entries.len()],
        });
        for ((range, number), line) in all[known].ranges.iter_mut().zip(ends).zip(own.lines) {
            range[end] = number;
            if matches!(*range, [Some(least), Some(most)] if most.is_below(least)) {
                bail!("line {line}: the range of {column} runs backwards");
            }
        }
    }
    Ok(all)
}

/// The names are in the first column, unless its heading `is_known` as one of sizes or sums.
fn name_column(grid: &Grid, is_known: &dyn Fn(&str) -> bool) -> Result<NameColumns> {
    let rows = grid.rows().flush_left();
    let has_sizes = |row: &Row| row.width() > 1 && row.cells().any(is_known);
    let has_other_headings = |&(place, row): &(usize, Row)| {
        is_made_of(row.cell(0), NAMES) || heads_figures(row, rows.skip(place + 1))
    };
    let other_header = || Some(rows.take(3).iter().enumerate().find(has_other_headings)?.1);
    let Some(header) = rows.iter().find(has_sizes).or_else(other_header) else {
        if rows.iter().any(|row| row.cells().skip(1).any(is_figure)) {
            bail!("it has numbers, but no column is headed Size, Min, Max or Capacity");
        }
        return Ok(NameColumns(vec![(rows.margin + 1).to_string()]));
    };
    let others = || header.cells().filter(|cell| !cell.is_empty() && !is_known(cell));
    let heading = match others().collect::<Vec<_>>()[..] {
        [first, ..] if first == header.cell(header.leading_blanks()) => Some(first),
        [only] => Some(only),
        _ => others().find(|cell| is_made_of(cell, NAMES)),
    };
    let heading = heading.context("it needs a column of the groups' names, headed Group")?;
    Ok(NameColumns(vec![heading.into()]))
}

fn groups(roster: &Roster, elements: &Elements, report: &Report) -> Result<GroupList> {
    let table = roster.file.as_ref().expect("it was read as one");
    let entries = || (0..roster.names.len()).filter(|&entry| !roster.is_outsider(entry));
    let mut columns = [None; 3];
    for column in 0..table.header.as_ref().map_or(0, |header| header.headings.len()) {
        let heading = table.heading(column);
        let has_numbers = || entries().any(|entry| is_figure(&table.cell(entry, column)));
        if let Some(kind) = kind_of(&heading) {
            if let Some(other) = columns[kind].replace(column) {
                bail!("it has both {} and {heading}; remove one", table.heading(other));
            }
            table.use_column(column, entries())?;
        } else if table.name_columns != [column]
            && end_of_sums(&heading, elements).is_none()
            && has_numbers()
        {
            report.doubt(|| {
                format!(
                    "the numbers under {} would not be read; for sizes head it Size, Min or Max, \
                     for sums add the column of --items, as in Max Pop, and otherwise delete it",
                    quoted(&heading)
                )
            });
        }
    }
    for &(entry, verdict) in &roster.verdicts {
        let row = table.row(entry);
        match verdict {
            Judgement::Outsider => {
                report.note(&format!("line {} is no group: {}", row.line, row.shown()))
            }
            // Above a class it could hold the points possible, but a group may well lack a size.
            Judgement::Doubtful
                if entry == 0 && !row.has_one_cell() && !roster.names.get(0).is_empty() => {}
            Judgement::Doubtful => report.doubt(|| {
                format!(
                    "line {}, {}, may be no group; name it otherwise, or delete it",
                    row.line,
                    row.shown()
                )
            }),
        }
    }
    let mut groups: Vec<Group> = Vec::new();
    for entry in entries() {
        let (row, name) = (table.row(entry), roster.names.get(entry));
        row.doubt_if_hidden("delete it", report);
        row.check_calculated(table.name_columns[0])?;
        let [size, least, most] = columns.map(|column| column.map_or("", |at| row.cell(at)));
        let sizes = check_no_spreadsheet_error(name).and_then(|()| sizes(size, least, most));
        match groups.iter().find(|other| is_alike(&other.name, name)) {
            Some(other) if other.name == name => {
                bail!("line {}: {} names two groups", row.line, quoted(name))
            }
            Some(other) if name.len() > 1 => report.doubt(|| {
                format!(
                    "line {}: {} may be {} again; keep one",
                    row.line,
                    quoted(name),
                    quoted(&other.name)
                )
            }),
            _ => {}
        }
        groups.push(Group {
            name: name.into(),
            sizes: sizes.with_context(|| format!("line {}", row.line))?,
            is_bare: false,
        });
    }
    Ok(GroupList::Named(groups))
}

/// A group with a most but no least may be empty. One with no sizes obeys the size flags.
fn sizes(size: &str, least: &str, most: &str) -> Result<Option<SizeList>> {
    // pandas writes a column with gaps as floats.
    let bound =
        |cell: &str| whole(cell).with_context(|| format!("{} is no whole number", quoted(cell)));
    let text = match (size, least, most) {
        ("", "", "") => return Ok(None),
        (_, "", "") => size.strip_suffix(".0").unwrap_or(size).into(),
        ("", "", _) => format!("0-{}", bound(most)?),
        ("", _, "") => format!("{}-", bound(least)?),
        ("", ..) => format!("{}-{}", bound(least)?, bound(most)?),
        _ => bail!("it has both a size and a least or a most; give one or the other"),
    };
    ranges::sizes(&text).map(Some).map_err(|why| anyhow!("{}: {why}", quoted(&text)))
}
