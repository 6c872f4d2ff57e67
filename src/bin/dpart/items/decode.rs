//! From a file's bytes to its text.

use anyhow::{Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Note, with_line_feeds};

/// How some files that people mistake for lists begin.
const SIGNATURES: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "a workbook or other zip archive"),
    (b"\xd0\xcf\x11\xe0", "a workbook or other Office file"),
    (b"%PDF-", "a PDF"),
    (b"{\\rtf", "rich text"),
    (b"\x1f\x8b", "compressed"),
    (b"\xff\xfe\0\0", "UTF-32"),
    (b"\0\0\xfe\xff", "UTF-32"),
];

pub fn text(bytes: &[u8], declared: Option<&'static Encoding>, note: Note) -> Result<String> {
    let not_text = |kind| bail!("this is {kind}; save the names as CSV or plain text, in UTF-8");
    if let Some((_, kind)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return not_text(*kind);
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(marked) =
        marked.filter(|&marked| declared.is_some_and(|declared| declared != marked))
    {
        note(&format!("read as {}, since its byte-order mark outranks --encoding", marked.name()));
    }
    let known = marked.or(declared).or_else(|| unmarked_utf16(bytes));
    let known = known.or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8));
    let (text, encoding, malformed) = known.unwrap_or(WINDOWS_1252).decode(bytes);

    // Any bytes are Windows-1252, so only control characters tell that they are not text.
    if text.contains('\0')
        || known.is_none() && text.contains(|c: char| c.is_ascii() && is_stray(c))
    {
        return not_text("a binary file");
    }
    if malformed {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = 1 + with_line_feeds(before).matches('\n').count();
        bail!(
            "line {line} is not valid {}; save the file as UTF-8, or check --encoding",
            encoding.name()
        );
    }
    if known.is_none() {
        note("not UTF-8, so read as Windows-1252; if names look wrong, set --encoding");
    }
    Ok(text.into_owned())
}

fn is_stray(c: char) -> bool {
    c.is_control() && !c.is_whitespace() && c != '\u{1a}'
}

/// UTF-16 shows in its zero bytes: those of line ends, or of every Latin letter.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    [UTF_16LE, UTF_16BE].into_iter().filter(|_| bytes.contains(&0)).find(|encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).is_some_and(|text| {
            !text.contains(is_stray)
                && (text.contains(['\n', '\r']) || text.chars().all(|c| c <= 'ÿ'))
        })
    })
}
