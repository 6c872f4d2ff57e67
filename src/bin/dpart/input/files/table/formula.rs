//! Keeps a spreadsheet from running a cell as a formula: an apostrophe before it marks text.

use crate::input::text::{is_invisible, is_quantity, trim};

/// Whether `text` gets an apostrophe. So does text that looks as if it had been given one,
/// which lets [`unmarked`] undo exactly that.
pub fn needs_mark(text: &str) -> bool {
    let body = trim(text.trim_start_matches(|c| c == '\'' || is_invisible(c)));
    // A negative number, or a dash for "none", is no formula and must stay what it is.
    body.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && !is_quantity(body)
        && body != "-"
}

/// Whether a reader that splits at some other separator, and so misses the quotes around `text`,
/// would find a formula in it.
pub fn is_hidden_in(text: &str, separator: char) -> bool {
    let splits = |c: char| c != separator && matches!(c, ',' | ';' | '\t' | '\n');
    // A hyphen there mostly starts a line of a list.
    text.split(splits).skip(1).any(|part| needs_mark(part) && !part.trim_start().starts_with("- "))
}

pub fn unmarked(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_mark(rest)).unwrap_or(text)
}
