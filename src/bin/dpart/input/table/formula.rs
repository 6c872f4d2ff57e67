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

pub fn unmarked(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_mark(rest)).unwrap_or(text)
}
