//! Keeps a spreadsheet from running a cell as a formula: an apostrophe before it marks text.
//!
//! A spreadsheet that splits at the wrong separator misses the quotes around a cell. So whatever
//! follows a separator or a line break inside a cell is marked as a cell of its own would be.

use std::borrow::Cow;

use crate::input::text::{is_invisible, is_quantity, trim};

const BREAKS: [char; 5] = [',', ';', '\t', '|', '\n'];
const SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub fn marked(text: &str) -> Cow<'_, str> {
    with_each_part(text, |rest, is_first| match needs_mark(rest, is_first) {
        true => ("'", 0),
        false => ("", 0),
    })
}

/// Undoes [`marked`].
pub fn unmarked(text: &str) -> Cow<'_, str> {
    with_each_part(text, |rest, is_first| {
        ("", usize::from(rest.strip_prefix('\'').is_some_and(|rest| needs_mark(rest, is_first))))
    })
}

/// `change` gets each later part, and for the first the whole text. It says what to put before
/// that part, and how many bytes to drop from its start.
fn with_each_part(
    text: &str,
    change: impl Fn(&str, bool) -> (&'static str, usize),
) -> Cow<'_, str> {
    if !text.contains(SIGNS) {
        return text.into();
    }
    let mut changed = String::new();
    for (place, part) in text.split_inclusive(BREAKS).enumerate() {
        let judged = if place == 0 { text } else { part.trim_end_matches(BREAKS) };
        let (added, dropped) = change(judged, place == 0);
        changed.extend([added, &part[dropped..]]);
    }
    changed.into()
}

/// Text that looks as if it had been marked is marked again, so that the mark can be undone.
fn needs_mark(text: &str, is_first: bool) -> bool {
    // Inside a cell a quote is written twice, and a reader that starts there drops the two.
    let is_passed = |c: char| c == '\'' || is_invisible(c) || c == '"' && !is_first;
    let body = trim(text.trim_start_matches(is_passed));
    // A negative number, or a dash for "none", is no formula and must stay what it is.
    body.starts_with(SIGNS) && !is_quantity(body) && body != "-"
}
