//! Messages on standard error, and exit statuses.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::system;

pub const FAILED: u8 = 1;
pub const BAD_ARGUMENTS: u8 = 2;
const BROKEN: u8 = 3;
/// What a shell reports for a process that SIGPIPE has ended.
pub const CLOSED_PIPE: u8 = 141;

/// An error for bad arguments or a passed limit. Any other is a failure while running.
#[derive(Debug)]
pub struct Refusal(pub String);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

/// `--check` has found something broken, and its output says what.
#[derive(Debug)]
pub struct Broken;

impl fmt::Display for Broken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a restriction is broken")
    }
}

impl std::error::Error for Broken {}

/// Input can be read as it stands, but is probably not meant so.
#[derive(Debug)]
pub struct Doubted {
    pub lines: Vec<String>,
    /// An error that came after the doubts, and may follow from one of them.
    pub error: Option<anyhow::Error>,
}

impl fmt::Display for Doubted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines.join("\n"))
    }
}

impl std::error::Error for Doubted {}

/// Like `bail!`, with a [`Refusal`].
macro_rules! refuse {
    ($($text:tt)*) => {
        return Err($crate::failure::Refusal(format!($($text)*)).into())
    };
}
pub(crate) use refuse;

pub fn is_refusal(error: &anyhow::Error) -> bool {
    error.is::<Refusal>() || error.is::<dpart::decimals::Unfit>()
}

pub fn report(error: &anyhow::Error) -> ExitCode {
    if error.downcast_ref::<io::Error>().is_some_and(system::is_closed_pipe) {
        return ExitCode::from(CLOSED_PIPE);
    } else if error.is::<Broken>() {
        return ExitCode::from(BROKEN);
    } else if let Some(Doubted { lines, error }) = error.downcast_ref() {
        lines.iter().for_each(|line| say(line));
        return error.as_ref().map_or(ExitCode::from(FAILED), report);
    }
    say(&format!("{error:#}"));
    ExitCode::from(if is_refusal(error) { BAD_ARGUMENTS } else { FAILED })
}

/// Writes one line to standard error. Nothing that a user supplied can drive the terminal.
pub fn say(message: &str) {
    // With standard error gone, the exit status is all that is left to tell.
    let _ = system::stderr().write_all(format!("dpart: {}\n", harmless(message)).as_bytes());
}

/// With escapes for control characters, and for those that break a line or reverse text.
pub fn harmless(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// The first few of some words for a message, and how many more there are.
pub fn listed(words: impl ExactSizeIterator<Item = String>) -> String {
    listed_up_to(8, words)
}

pub fn listed_up_to(most: usize, words: impl ExactSizeIterator<Item = String>) -> String {
    let more = words.len().saturating_sub(most);
    let shown = words.take(most).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{shown} and {more} more") } else { shown }
}

/// Such as `1 pair` or `2 pairs`.
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// A user's text as one word for a shell.
pub fn typed(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || ",.-_=/:+@%".contains(c)) {
        return text.into();
    }
    quoted(&text.replace('\'', "'\\''"))
}

/// A user's text for a message: in quotes, and cut short if long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((end, _)) => format!("'{}…'", &text[..end]),
        None => format!("'{text}'"),
    }
}
