//! Messages on standard error, and exit statuses.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

pub const FAILED: u8 = 1;
pub const BAD_ARGUMENTS: u8 = 2;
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

/// Like `bail!`, with a [`Refusal`].
macro_rules! refuse {
    ($($text:tt)*) => {
        return Err($crate::failure::Refusal(format!($($text)*)).into())
    };
}
pub(crate) use refuse;

pub fn report(error: &anyhow::Error) -> ExitCode {
    if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::from(CLOSED_PIPE);
    }
    say(&format!("{error:#}"));
    ExitCode::from(if error.is::<Refusal>() { BAD_ARGUMENTS } else { FAILED })
}

/// Clap's message on one line, without its usage summary.
pub fn from_clap(error: &clap::Error) -> anyhow::Error {
    let text = error.to_string();
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let kept =
        paragraphs.filter(|text| !text.starts_with("Usage:") && !text.starts_with("For more"));
    let joined = kept.map(|text| text.lines().map(str::trim).collect::<Vec<_>>().join(" "));
    Refusal(joined.collect::<Vec<_>>().join("; ")).into()
}

/// Writes one line to standard error. Nothing that a user supplied can drive the terminal.
pub fn say(message: &str) {
    let mut line = String::from("dpart: ");
    for c in message.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    // With standard error gone, the exit status is all that is left to tell.
    let _ = io::stderr().write_all((line + "\n").as_bytes());
}

/// A user's text for a message: in quotes, and cut short if long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((end, _)) => format!("'{}…'", &text[..end]),
        None => format!("'{text}'"),
    }
}
