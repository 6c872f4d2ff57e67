//! What every reader does to text: trimming it, comparing it, and telling numbers from words.

use std::str::FromStr;

use anyhow::{Result, bail};
use dpart::BigUint;
use dpart::decimals::Decimal;
use unicode_normalization::UnicodeNormalization;

use crate::failure::quoted;

/// Spaces of any kind, a byte-order mark left by joining files, and DOS's end-of-file mark.
pub fn is_invisible(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

pub fn trim(text: &str) -> &str {
    // The common case, which needs no character decoded.
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last()) {
        return text;
    }
    text.trim_matches(is_invisible)
}

/// As `str::lines` for a text with line feeds, and quicker where the lines are short.
pub fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let unfinished = (!text.is_empty() && !text.ends_with('\n')).then_some(text.len());
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain(unfinished);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// The lines with something on them, each with its number.
pub fn filled_lines(text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    (1..).zip(lines(text).map(trim)).filter(|(_, line)| !line.is_empty())
}

pub fn with_line_feeds(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    // In place, as a file can be large.
    let (mut bytes, mut after_return) = (text.into_bytes(), false);
    bytes.retain_mut(|byte| {
        let is_kept = !(after_return && *byte == b'\n');
        after_return = *byte == b'\r';
        *byte = if after_return { b'\n' } else { *byte };
        is_kept
    });
    String::from_utf8(bytes).expect("only ASCII has changed")
}

/// The line that opens or closes a block of code in Markdown.
pub fn is_fence(line: &str) -> bool {
    line.starts_with("```")
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits only: `parse` alone would take a plus sign too.
pub fn number<N: FromStr>(text: &str) -> Option<N> {
    is_number(text).then(|| text.parse().ok())?
}

/// A whole number from 0, also as programs write it from a float: `3.0` or `3.000e+00`.
pub fn whole(cell: &str) -> Option<usize> {
    if is_number(cell) {
        return Some(number(cell).unwrap_or(usize::MAX));
    }
    // A name such as 7E1 is no float, and 1,000 is not 1.
    let is_float = cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.contains(['.', ',', '+'])
        && !cell.ends_with(",000");
    if !is_float {
        return None;
    }
    let value: f64 = cell.replace(',', ".").parse().ok()?;
    (value.fract() == 0.0).then_some(value as usize)
}

/// Digits only, of any length.
pub fn big_number(text: &str) -> Result<BigUint, &'static str> {
    let number = number::<u64>(text).map(BigUint::from).or_else(|| number(text));
    number.ok_or("expected a whole number, 0 or more, in digits")
}

/// A number with `point` as its decimal mark. A percentage is its hundredth, as in a workbook.
pub fn decimal(text: &str, point: char) -> Option<Decimal> {
    match text.strip_suffix('%') {
        Some(percent) => Decimal::parse(&format!("{}e-2", trim(percent)), point),
        None => Decimal::parse(text, point),
    }
}

/// With a decimal point if that makes it a number, and otherwise with a decimal comma.
pub fn any_decimal(text: &str) -> Option<Decimal> {
    decimal(text, '.').or_else(|| decimal(text, ','))
}

pub fn is_decimal(text: &str) -> bool {
    // The common case, which needs no arithmetic.
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    is_number(whole) && is_number(fraction) || any_decimal(text).is_some()
}

/// What R, pandas and spreadsheets write for a number that is missing.
pub fn is_missing(text: &str) -> bool {
    is_one_of(text, "na nan n/a <na> none null")
}

/// Whether it could head a column of numbers. `1O` could not, as it is likelier a slip for one.
pub fn is_heading(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let is_numbered = text.starts_with(['V', 'X']) && is_number(&text[1..]);
    let is_wordy = letters > 2 || letters > 0 && !text.contains(|c: char| c.is_ascii_digit());
    (is_wordy || is_numbered)
        && !is_missing(text)
        && !is_spreadsheet_error(text)
        && !is_one_of(text, "inf -inf true false l o")
}

/// Digits with a sign, points or commas, as a spreadsheet shows a quantity.
pub fn is_quantity(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let digits = digits.strip_suffix('%').unwrap_or(digits);
    digits.contains(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',')
}

/// What a spreadsheet shows in place of a formula's result, when that has failed.
pub fn is_spreadsheet_error(text: &str) -> bool {
    const ERRORS: &str = "#N/A #REF! #NAME? #VALUE! #DIV/0! #NULL! #NUM! #SPILL! #CALC! #ERROR! \
        #NV #BEZUG! #WERT! #N/D #N/B";
    text.starts_with('#') && ERRORS.split(' ').any(|error| error == text)
}

pub fn check_no_spreadsheet_error(name: &str) -> Result<()> {
    if is_spreadsheet_error(name) {
        bail!("{} is a spreadsheet's error and no name; mend that cell's formula", quoted(name));
    }
    Ok(())
}

/// A quantity, a date or a time.
pub fn is_figure(text: &str) -> bool {
    let is_moment = text.starts_with(|c: char| c.is_ascii_digit())
        && text.contains([':', '/', '-'])
        && text
            .split([':', '/', '-', '.', ' ', 'T', '+'])
            .take(3)
            .take_while(|part| is_number(part))
            .count()
            > 1;
    is_moment || is_quantity(text)
}

/// The text without the differences that people cannot see or do not mean: letter case,
/// Unicode normal form, the shape of apostrophes, and the kind and number of spaces.
pub fn folded(text: &str) -> impl Iterator<Item = char> {
    let spaced = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars()));
    let apostrophe = |c| if "’‘‛ʼʻ`´′".contains(c) { '\'' } else { c };
    // Down and then up, so that ß, ẞ and SS meet, and so do both small sigmas.
    spaced.skip(1).map(apostrophe).nfkd().flat_map(char::to_lowercase).flat_map(char::to_uppercase)
}

/// [`folded`] as a string, by which to look a text up.
pub fn key(text: &str) -> String {
    if is_plain(text) { text.to_ascii_uppercase() } else { folded(text).collect() }
}

/// Whether folding only changes its letter case. That is the common case, and many times as fast.
fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| (byte.is_ascii_graphic() || byte == b' ') && byte != b'`')
        && !(text.starts_with(' ') || text.ends_with(' ') || text.contains("  "))
}

pub fn is_alike(a: &str, b: &str) -> bool {
    if is_plain(a) && is_plain(b) { a.eq_ignore_ascii_case(b) } else { folded(a).eq(folded(b)) }
}

/// The option that `word` is likeliest a slip for, if any is near enough to suggest.
pub fn nearest<'a>(word: &str, options: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let start = |text: &str| folded(text).take(64).collect::<String>();
    let word = start(word);
    let length = word.chars().count();
    let mut best = None;
    for option in options {
        let text = start(option);
        let edits = strsim::osa_distance(&word, &text);
        // A first name alone is closer to its full name than to another short name.
        let is_part = text.split([' ', ',', '-']).any(|part| part == word);
        let is_start = length >= 3 && text.starts_with(&word);
        let is_near = is_part || is_start || edits <= (length + 1) / 4;
        if is_near && best.is_none_or(|(least, _)| (!is_part, edits) < least) {
            best = Some(((!is_part, edits), option));
        }
    }
    best.map(|(_, option)| option)
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// A vocabulary has spaces between its words.
pub fn is_one_of(word: &str, vocabulary: &str) -> bool {
    vocabulary.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

pub fn is_made_of(text: &str, vocabulary: &str) -> bool {
    words(text).next().is_some() && words(text).all(|word| is_one_of(word, vocabulary))
}
