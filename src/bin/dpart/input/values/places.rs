//! Which columns of the table a flag's value names. They are given by their places, from 0.

use anyhow::Result;

use crate::failure::{quoted, refuse};
use crate::input::people::elements::Elements;
use crate::input::table::Table;
use crate::input::text::{is_alike, trim};

fn table(elements: &Elements) -> Result<&Table> {
    match elements.table() {
        Some(table) => Ok(table),
        None => refuse!("a column needs a table, read with --items and --column"),
    }
}

pub fn is_header(word: &str, elements: &Elements) -> Result<bool> {
    Ok(!table(elements)?.columns_headed(word).is_empty())
}

/// One column, by its header or its number.
pub fn of_column(word: &str, elements: &Elements) -> Result<usize> {
    let table = table(elements)?;
    if let Some(column) = table.column(word)? {
        return Ok(column);
    }
    let is_column = |part: &str| table.column(part.trim()).is_ok_and(|column| column.is_some());
    if word.split(',').all(is_column) {
        refuse!("this takes one column; the flag may be given once for each");
    }
    refuse!("{}", table.lacks(word))
}

/// A value has commas between its words, unless it is a header itself.
pub fn words<'a>(value: &'a str, elements: &Elements) -> Result<Vec<&'a str>> {
    let inside = value.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')'));
    let has_one_header =
        |inside: &str| inside.contains(',') && is_header(inside, elements).unwrap_or(false);
    Ok(match is_header(value, elements)? || inside.is_some_and(has_one_header) {
        true => vec![value],
        false => value.split(',').map(str::trim).collect(),
    })
}

/// A word is a header, which several columns may share, or the question that a form puts before several, as in `Project [1st choice]`,
/// or a span such as `First..Fifth`, or a number.
pub fn of_word(word: &str, elements: &Elements) -> Result<Vec<usize>> {
    let table = table(elements)?;
    let headed = table.columns_headed(word);
    let is_under = |&column: &usize| {
        table.heading(column).split_once('[').is_some_and(|(start, _)| is_alike(trim(start), word))
    };
    let all = 0..table.header.as_ref().map_or(0, |header| header.headings.len());
    let under_question =
        Vec::from_iter(all.filter(is_under).filter(|&column| !table.is_private(column)));
    if !headed.is_empty() {
        Ok(headed)
    } else if !under_question.is_empty() {
        Ok(under_question)
    } else if word.contains("..") {
        of_span(word, table)
    } else {
        Ok(vec![of_column(word, elements)?])
    }
}

/// A header may have dots of its own, as in `No...Total`, so each pair of dots is tried.
fn of_span(word: &str, table: &Table) -> Result<Vec<usize>> {
    let mut unknown = None;
    for (at, _) in word.match_indices('.').filter(|&(at, _)| word[at + 1..].starts_with('.')) {
        let ends = [word[..at].trim(), word[at + 2..].trim()];
        match [table.column(ends[0])?, table.column(ends[1])?] {
            [Some(first), Some(last)] if first <= last => {
                // Nobody means a column that is hidden between the two.
                let is_meant =
                    |column: &usize| [first, last].contains(column) || !table.is_private(*column);
                return Ok((first..=last).filter(is_meant).collect());
            }
            [Some(_), Some(_)] => {
                refuse!("{} comes after {} in the table", quoted(ends[0]), quoted(ends[1]))
            }
            [first, _] => unknown = unknown.or(Some(ends[usize::from(first.is_some())])),
        }
    }
    match unknown {
        Some("") | None => refuse!("{} needs a column on each side of its dots", quoted(word)),
        Some(end) => refuse!("{}", table.lacks(end)),
    }
}
