//! The labels of `--encoding`, as the web, Python, iconv and Windows spell them.

use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16LE, X_MAC_CYRILLIC};

#[derive(Clone, Copy)]
pub enum Declared {
    Exactly(&'static Encoding),
    /// In whichever byte order the file has.
    Utf16,
}

pub fn from_label(label: &str) -> Option<Declared> {
    let bare = without_punctuation(label);
    let encoding = match bare.as_str() {
        "utf16" | "ucs2" | "unicode" => return Some(Declared::Utf16),
        "ucs2le" => UTF_16LE,
        "utf8sig" | "utf8bom" => UTF_8,
        "macroman" | "macosroman" => MACINTOSH,
        "maccyrillic" => X_MAC_CYRILLIC,
        _ => by_web_label(label)
            .or_else(|| by_web_label(&bare))
            .or_else(|| by_code_page(&bare))
            .or_else(|| by_name(&bare))?,
    };
    Some(Declared::Exactly(encoding))
}

fn without_punctuation(label: &str) -> String {
    label.trim().replace(['-', '_', ' '], "").to_ascii_lowercase()
}

fn by_web_label(label: &str) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes())
}

fn by_code_page(bare: &str) -> Option<&'static Encoding> {
    let prefixes = ["windows", "win", "cp", "ms", "ibm"];
    let number = prefixes.iter().find_map(|prefix| bare.strip_prefix(prefix)).unwrap_or(bare);
    codepage::to_encoding_no_replacement(number.parse().ok()?)
}

fn by_name(bare: &str) -> Option<&'static Encoding> {
    let mut all = (0..=u16::MAX).filter_map(codepage::to_encoding_no_replacement);
    all.find(|encoding| without_punctuation(encoding.name()) == bare)
}
