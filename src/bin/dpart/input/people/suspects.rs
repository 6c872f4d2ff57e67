//! The doubts about the names of a file. One about a single row is settled by `--exclude`.

use anyhow::{Context, Result};

use super::elements::Elements;
use super::roster::Roster;
use crate::failure::{listed, quoted, typed};
use crate::input::doubts::Report;
use crate::input::table::outsiders::Judgement;
use crate::input::table::{Table, heads_figures};
use crate::input::text::{check_no_spreadsheet_error, is_figure, is_made_of, is_quantity};
use crate::input::values::categories::same_values;

/// What a column of names is commonly headed.
const HEADINGS: &str = "name names your first last full given family surname firstname lastname \
    student students pupil pupils participant participants player players member members employee \
    employees person people list email id nom prénom nombre nome naam namn vorname nachname";

/// Fails if a formula has lost someone's name.
pub fn check(elements: &Elements, report: &Report) -> Result<()> {
    let Some(roster @ Roster { file: Some(table), .. }) = &elements.roster else {
        return Ok(());
    };
    for element in 0..elements.count {
        let row = table.row(elements.entry(element));
        for &column in &table.name_columns {
            row.check_calculated(column)?;
            check_no_spreadsheet_error(row.cell(column))
                .with_context(|| format!("line {}", row.line))?;
        }
        if table.grid.is_hidden_row(row.line) {
            row.doubt_if_hidden(
                &format!("add {}", exclusion(roster, elements.entry(element))),
                report,
            );
        }
    }
    check_rows(elements, roster, table, report);
    let has_whole_lines = table.grid.separator.is_none() && table.grid.sheet.is_none();
    match has_whole_lines.then(|| odd_line(elements)).flatten() {
        Some((element, fault)) => {
            let line = table.row(elements.entry(element)).line;
            report.doubt(|| format!("{} on line {line} {fault}", elements.mention(element)));
        }
        None => check_header(elements, roster, table, report),
    }
    check_repeats(elements, roster, table, report);
    Ok(())
}

/// The flag that leaves an entry out.
fn exclusion(roster: &Roster, entry: usize) -> String {
    let table = roster.file.as_ref().filter(|table| table.name(entry).is_empty());
    let who = table
        .map_or(roster.names.get(entry).into(), |table| table.heading(table.name_columns[0]) + "=");
    format!("--exclude{}{}", if who.starts_with('-') { '=' } else { ' ' }, typed(&who))
}

fn check_rows(elements: &Elements, roster: &Roster, table: &Table, report: &Report) {
    for &(entry, verdict) in &roster.verdicts {
        let (row, name) = (table.row(entry), roster.names.get(entry));
        if verdict == Judgement::Outsider {
            report.note(&format!("line {} is no member: {}", row.line, row.shown()));
        } else if elements.member(entry).element().is_some() {
            report.doubt(|| {
                let fault = match table.name(entry).is_empty() {
                    true => format!("line {} has no name; give it one", row.line),
                    false => format!(
                        "{} on line {} may be a total or a heading; delete it",
                        quoted(name),
                        row.line
                    ),
                };
                format!("{fault}, or add {}", exclusion(roster, entry))
            });
        }
    }
}

/// Where the columns are given by number, the first row may be a header all the same.
fn check_header(elements: &Elements, roster: &Roster, table: &Table, report: &Report) {
    let (entry, Some(name)) = (elements.entry(0), elements.name(0)) else {
        return;
    };
    let (top, below) = (table.row(entry), table.rows().skip(entry + 1));
    let is_question = |text: &str| text.ends_with('?') && text.contains(' ');
    // Below a heading, a column of categories has its few values again and again.
    let is_over_categories = |column: usize| {
        let values =
            same_values(table.rows().skip(entry).take(100).iter().map(|row| row.cell(column)));
        values.len() > 1
            && values[0] == [0]
            && values[1..].iter().all(|rows| rows.len() > 1)
            && below.len() > 3
    };
    let mut others =
        (0..top.width().min(20)).filter(|column| !table.name_columns.contains(column)).peekable();
    let is_header = match &table.header {
        _ if below.is_empty() => false,
        Some(_) => {
            let is_lower_half = (0..top.width()).any(|column| {
                table.heading(column).is_empty() && is_made_of(top.cell(column), HEADINGS)
            });
            is_made_of(name, HEADINGS) && (is_lower_half || heads_figures(top, below))
        }
        None => {
            is_made_of(name, HEADINGS)
                && !elements.names().skip(1).any(|name| is_made_of(name, HEADINGS))
                || is_question(name) && !elements.names().skip(1).any(is_question)
                || heads_figures(top, below)
                || others.peek().is_some() && others.all(is_over_categories)
        }
    };
    if is_header {
        let headings = Vec::from_iter(table.name_columns.iter().map(|&column| top.cell(column)));
        let remedy = match roster.is_list {
            true => format!("add {}", exclusion(roster, entry)),
            false => format!("use --column {}", typed(&headings.join(","))),
        };
        report.doubt(|| {
            format!("{} on line {} may be a header; if it is, {remedy}", quoted(name), top.line)
        });
    }
}

/// As when a form is sent twice. Single letters that differ in case are two symbols.
fn check_repeats(elements: &Elements, roster: &Roster, table: &Table, report: &Report) {
    let is_present = |entry: &usize| elements.member(*entry).element().is_some();
    let mut repeats = Vec::new();
    for entries in roster.keys().repeats() {
        let entries =
            Vec::from_iter(entries.iter().map(|&entry| entry as usize).filter(is_present));
        let spellings = same_spellings(&entries, roster);
        let are_symbols =
            entries.first().is_some_and(|&entry| roster.names.get(entry).chars().count() == 1);
        match (elements.is_multiset, are_symbols) {
            (true, true) => {}
            (true, false) => repeats.push(Vec::from_iter(spellings.iter().map(|same| same[0]))),
            (false, true) => repeats.extend(spellings),
            (false, false) => repeats.push(entries),
        }
    }
    repeats.retain(|entries| entries.len() > 1);
    repeats.sort_unstable();
    for entries in repeats {
        let name = roster.names.get(entries[0]);
        report.doubt(|| {
            let lines =
                Vec::from_iter(entries.iter().map(|&entry| table.row(entry).line.to_string()));
            let lines = match &lines[..] {
                [first, second] => format!("both line {first} and line {second}"),
                _ => format!("lines {}", listed(lines.into_iter())),
            };
            let remedy = match roster.is_list {
                _ if elements.is_multiset => "if they are copies, spell them alike",
                _ if is_figure(name) && roster.is_list || name.len() == 1 => {
                    "for interchangeable copies, add --multiset"
                }
                true => "if that is one person, keep one line, and otherwise make the names differ",
                false => {
                    "if that is one person, keep one line, and otherwise make the names differ, \
                     or join columns with --column A,B"
                }
            };
            format!("{} is on {lines}; {remedy}", quoted(name))
        });
    }
}

/// The entries that have each spelling.
fn same_spellings(entries: &[usize], roster: &Roster) -> Vec<Vec<usize>> {
    let mut sorted = entries.to_vec();
    sorted.sort_by_key(|&entry| roster.names.get(entry));
    sorted.chunk_by(|&a, &b| roster.names.get(a) == roster.names.get(b)).map(Vec::from).collect()
}

/// For a file in which each whole line is a name: an element that is likely none, and why.
fn odd_line(elements: &Elements) -> Option<(usize, &'static str)> {
    let first = |test: fn(&str) -> bool| elements.names().position(test);
    let most = |test: fn(&str) -> bool| {
        first(test)
            .filter(|_| 2 * elements.names().filter(|name| test(name)).count() > elements.count)
    };
    let is_crowded = |name: &str| {
        name.replace(", ", " ").contains([',', ';', '、', '，'])
            || name.split_whitespace().count() > 2
    };
    if elements.count == 1 && elements.names().all(is_crowded) {
        Some((0, "would be the only name; write one name a line"))
    } else if let Some(row) = first(has_cells).or_else(|| most(is_in_quotes)) {
        Some((
            row,
            "may be a row of a table; add --column, with a heading for each column, or else write \
             one name a line",
        ))
    } else {
        Some((most(has_bullet)?, "starts with a number or a bullet; write just one name a line"))
    }
}

/// A comma and a space is how people write `Lee, Ann`, and `(1,2)` is one thing.
fn has_cells(name: &str) -> bool {
    let is_cut = |after: &str| !after.starts_with(' ') || is_quantity(after.trim());
    let is_one =
        is_quantity(name) || name.starts_with(['(', '[', '{']) && name.ends_with([')', ']', '}']);
    !is_one && (name.contains(['\t', ';', '|']) || name.split(',').skip(1).any(is_cut))
}

fn is_in_quotes(name: &str) -> bool {
    name.len() > 1 && name.starts_with('"') && name.ends_with('"')
}

fn has_bullet(name: &str) -> bool {
    let bare = name.trim_start_matches(['(', '#']);
    let after_number = bare.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_numbered = after_number.len() < bare.len()
        && after_number.starts_with(['.', ')'])
        && after_number[1..].trim_start().starts_with(char::is_alphabetic);
    is_numbered || ["•", "·", "◦", "▪", "- ", "* ", "– "].iter().any(|mark| name.starts_with(mark))
}
