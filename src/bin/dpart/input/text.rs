//! What every reader does to text.

/// Drops what cannot be seen from both ends: spaces of any kind, a byte-order mark left by
/// joining files, and the end-of-file mark of DOS.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
