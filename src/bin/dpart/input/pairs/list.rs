//! A list: a pair to a line, perhaps with a number. It may stand under a header or under its sizes,
//! and its first column may number the rows.

use anyhow::{Result, anyhow, bail};

use super::headings::{self, PairColumns, are_made_up};
use super::reading::{Meaning, PairEntry, PairMembers, PairRequest, Reading, is_entry, sizes_in};
use crate::failure::{is_refusal, quoted};
use crate::input::files::grid::{Row, Rows};
use crate::input::people::mentioned::{Mentions, NameMention};
use crate::input::text::{is_decimal, is_heading, is_number, whole};

/// Each way in which the rows could be a list. The first is the one whose fault is worth naming.
pub fn readings(rows: Rows, wanted: PairRequest) -> Vec<Result<Reading>> {
    let (top, body) = (rows.get(0), rows.skip(1));
    if let Some(readings) = with_header_and_row_numbers(rows, wanted) {
        return readings;
    } else if headings::is_header(top, body, wanted) {
        return vec![under_header(top, body, false, wanted)];
    } else if has_row_numbers(rows) {
        let pairs = rows.without_columns(1);
        return vec![list("a list with row numbers", pairs, &PairColumns::PLAIN, wanted)];
    }
    let mut readings = vec![without_header(rows, wanted)];
    // Under --zero-based, the numbers that pandas puts over three columns would also be a pair.
    if top.cells().eq(["0", "1", "2"])
        && rows.grid.separator != Some(' ')
        && wanted.base == 0
        && !body.is_empty()
    {
        readings.push(under_header(top, body, false, wanted));
    }
    readings.extend(under_sizes(rows, wanted));
    readings
}

fn start_with_numbers(rows: Rows) -> bool {
    !rows.is_empty() && rows.iter().all(|row| is_number(row.cell(0)) && row.width() > 2)
}

/// Whether the first column counts the rows, as 1, 2, 3 or 0, 1, 2.
fn are_counted(rows: Rows) -> bool {
    start_with_numbers(rows) && are_made_up(rows.iter().map(|row| row.cell(0)))
}

/// With row numbers, the third cell is a name or there is a fourth.
fn have_extra_column(rows: Rows) -> bool {
    let ends_in_name =
        |row: Row| !is_entry(row.cell(2)) && is_heading(row.cell(2)) && !is_decimal(row.cell(1));
    rows.iter().any(|row| row.width() > 3 || ends_in_name(row))
}

/// For a list without a header.
fn has_row_numbers(rows: Rows) -> bool {
    let is_even = || rows.iter().all(|row| row.width() == rows.get(0).width());
    // R puts its row numbers in quotes, and no other number.
    let is_from_r = || rows.iter().all(|row| row.has_row_name && whole(row.cell(2)).is_some());
    are_counted(rows) && (have_extra_column(rows) && is_even() || rows.len() > 3 && is_from_r())
}

/// `None` unless there is a header, and the first column below it may number the rows.
fn with_header_and_row_numbers(rows: Rows, wanted: PairRequest) -> Option<Vec<Result<Reading>>> {
    let (top, body) = (rows.get(0), rows.skip(1));
    if !start_with_numbers(body) {
        return None;
    }
    let plain = || under_header(top, body, false, wanted);
    let numbered = |header| under_header(header, body.without_columns(1), true, wanted);
    let later_headings = rows.without_columns(1).get(0);

    // pandas leaves the heading of its row numbers blank.
    let is_blank = ["", "Unnamed: 0"].contains(&top.cell(0)) && !top.cell(1).is_empty();
    if is_blank && top.width() > 2 && !headings::heads_numbers(top.cell(2)) {
        return Some(vec![numbered(later_headings)]);
    } else if top.cells().any(is_decimal) {
        return None;
    }
    // R leaves it out. So does someone who heads the names, and not the scores.
    let is_short = body.iter().all(|row| row.width() == top.width() + 1);
    if is_short && headings::is_header(top, body.without_columns(1), wanted) {
        if body.iter().all(|row| row.has_row_name) || have_extra_column(body) {
            return Some(vec![numbered(top)]);
        } else if are_counted(body) {
            return Some(vec![plain(), numbered(top)]);
        }
    }
    // It may also have a heading of its own, such as No.
    (are_counted(body) && have_extra_column(body) && top.width() > 2).then(|| {
        let stated = headings::is_stated(top, body, wanted).then(plain).filter(Result::is_ok);
        vec![stated.unwrap_or_else(|| numbered(later_headings))]
    })
}

fn without_header(rows: Rows, wanted: PairRequest) -> Result<Reading> {
    let may_be_header = rows.get(0).width() == 3 && rows.get(0).cells().all(is_heading);
    let mut reading =
        list("a list without a header", rows, &PairColumns::PLAIN, wanted).map_err(|fault| {
            match may_be_header {
                true if !is_refusal(&fault) => {
                    anyhow!("{fault:#}; if that line is a header, write from,to,score in its place")
                }
                _ => fault,
            }
        })?;
    let headings = &["from", "to", "score"][..rows.get(0).width().clamp(2, 3)];
    reading.remedy = format!(
        "add a first line '{}'",
        headings.join(&rows.grid.separator.unwrap_or(',').to_string())
    );
    // The first two names have the places 0 and 1, and each later one the next place.
    if let (PairMembers::Names(names), None, [first, later @ ..]) =
        (&reading.members, wanted.set, &reading.entries[..])
        && first.cell().is_none()
        && later.iter().all(|entry| entry.ends.iter().all(|&end| end > 1))
        && names.len() < 2 * reading.entries.len()
    {
        let (line, shown) = (first.line, rows.get(0).shown());
        reading.doubts.push(format!(
            "line {line}, {shown}, may be a header, as no other line has its names; if it is, \
             write from,to in its place, and otherwise above it"
        ));
    }
    Ok(reading)
}

fn under_header(top: Row, body: Rows, has_index: bool, wanted: PairRequest) -> Result<Reading> {
    let description =
        if has_index { "a list with a header and row numbers" } else { "a list with a header" };
    let columns = PairColumns::under(top, body, wanted.meaning)?;
    let mut reading = list(description, body, &columns, wanted)?;
    reading.is_stated = headings::is_stated(top, body, wanted);
    reading.remedy =
        if has_index { "delete its first column" } else { "head its columns from, to and score" }
            .into();
    if let Some(column) = columns.number.filter(|_| top.width() > 3) {
        reading.notes.push(format!("the numbers are those under {}", quoted(top.cell(column))));
    }
    Ok(reading)
}

/// Textbooks and contests put the numbers of elements and of pairs first, on one line or on two.
fn under_sizes(rows: Rows, wanted: PairRequest) -> Option<Result<Reading>> {
    let (mut sizes, mut body) = (sizes_in(rows.get(0))?, rows.skip(1));
    if sizes.len() == 1 && body.first()?.width() == 1 {
        sizes.extend(sizes_in(body.get(0))?);
        body = body.skip(1);
    }
    let size = match sizes[..] {
        [size] => size,
        [size, pairs] if pairs == body.len() => size,
        [size, again, pairs] if size == again && pairs == body.len() => size,
        _ => return None,
    };
    let is_within =
        |cell: &str| whole(cell).is_some_and(|number| number < size.saturating_add(wanted.base));
    if body.is_empty() || !body.iter().all(|row| is_within(row.cell(0)) && is_within(row.cell(1))) {
        return None;
    }
    Some(list("a list under its sizes", body, &PairColumns::PLAIN, wanted).map(|mut reading| {
        if let PairMembers::Numbers(_, own) = &mut reading.members {
            *own = Some(size);
        }
        Reading { remedy: format!("delete line {} and add -n {size}", rows.get(0).line), ..reading }
    }))
}

pub fn list(
    description: &str,
    rows: Rows,
    columns: &PairColumns,
    wanted: PairRequest,
) -> Result<Reading> {
    let (mut mentions, mut entries) = (Mentions::default(), Vec::with_capacity(rows.len()));
    for row in rows.iter() {
        let [a, b] = columns.ends.map(|column| row.cell(column));
        if a.is_empty() || b.is_empty() || row.length > columns.width && row.width() > columns.width
        {
            bail!(
                "line {}: expected two names and perhaps a number, as in Ann,Bob or 1 2 5",
                row.line
            );
        }
        let ends = [mentions.place(a, row.line)?, mentions.place(b, row.line)?];
        entries.push(PairEntry::new(ends, row, columns.number)?);
    }
    let has_numbers = columns.needs_number || entries.iter().any(|entry| entry.cell().is_some());
    if let Some(bare) = entries.iter().find(|entry| entry.cell().is_none())
        && has_numbers
        && wanted.meaning == Meaning::Scores
    {
        bail!("line {}: the score is missing; for no score, write 0", bare.line);
    }
    Ok(Reading::new(description, members(mentions.all, &entries, wanted)?, entries))
}

/// The ends are all numbers or all names, unless the set itself has both kinds.
fn members(
    all: Vec<NameMention>,
    entries: &[PairEntry],
    wanted: PairRequest,
) -> Result<PairMembers> {
    let has_numeric_names = wanted.set.is_some_and(|set| !set.takes_numbers());
    let is_name = |word: &str| {
        wanted.set.is_some_and(|set| {
            set.names().next().is_some()
                && set.knows(word)
                && (has_numeric_names || !is_number(word))
        })
    };
    for NameMention { name, line } in &all {
        if whole(name) == Some(0) && wanted.base == 1 && !is_name(name) {
            bail!("line {line}: elements count from 1; for numbers from 0, add --zero-based");
        } else if is_decimal(name)
            && whole(name).is_none()
            && !name.contains(['e', 'E'])
            && !is_name(name)
        {
            bail!(
                "line {line}: {} is no element; expected two names and perhaps a number",
                quoted(name)
            );
        }
    }
    let are_numbers = Vec::from_iter(all.iter().map(|mention| {
        whole(&mention.name).is_some() && (has_numeric_names || !is_name(&mention.name))
    }));
    if are_numbers.iter().all(|&is_number| is_number) {
        return Ok(PairMembers::Numbers(all, None));
    }
    match entries
        .iter()
        .find(|entry| are_numbers[entry.ends[0] as usize] != are_numbers[entry.ends[1] as usize])
    {
        Some(&PairEntry { ends, line, .. }) if !has_numeric_names => {
            let [a, b] = ends.map(|end| quoted(&all[end as usize].name));
            bail!(
                "line {line}: {a} and {b} are a name and a number, which is no pair; a value for \
                 each block goes to --values, and a set that has both kinds of name to --items"
            )
        }
        _ => Ok(PairMembers::Names(all)),
    }
}
