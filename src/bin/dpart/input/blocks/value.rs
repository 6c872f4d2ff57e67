//! The text of one block's value or factor.

use anyhow::{Result, bail};
use dpart::Factor;
use dpart::decimals::Decimal;

use crate::failure::{Refusal, quoted};
use crate::input::text::{
    decimal, is_decimal, is_fence, is_missing, is_one_of, is_spreadsheet_error,
};

pub fn is_comment(line: &str) -> bool {
    let is_name = line.contains([',', ';', '\t']) && !line.starts_with("# ");
    line.starts_with('#') && !is_name && !is_spreadsheet_error(line) || is_fence(line)
}

fn is_infinite(text: &str) -> bool {
    is_one_of(text.trim_start_matches(['+', '-', '−']), "inf infinity ∞")
}

/// Whether it is meant as a value, be that a good one or not.
pub fn is_value(text: &str) -> bool {
    is_one_number(text) || is_fraction(text)
}

/// As [`is_value`], without the fractions, which may be names such as that of the class 3/4.
pub fn is_one_number(text: &str) -> bool {
    is_decimal(text) || is_infinite(text) || is_missing(text) || is_spreadsheet_error(text)
}

fn is_fraction(text: &str) -> bool {
    text.split_once('/')
        .is_some_and(|(above, below)| is_decimal(above.trim()) && is_decimal(below.trim()))
}

pub fn factor(text: &str, point: char) -> Result<Factor> {
    let parsed = match text.strip_suffix('%') {
        Some(percent) => Factor::parse(&format!("{}e-2", percent.trim()), point),
        None => Factor::parse(text, point),
    };
    match parsed {
        Ok(factor) => Ok(factor),
        Err(_) if text.is_empty() => bail!("the factor is missing"),
        Err(_) if is_infinite(text) || is_missing(text) => {
            bail!("{} is no number; to rule a block out, write 0", quoted(text))
        }
        Err(dpart::Error::Limit(reason)) => Err(Refusal(format!("the factor {reason}")).into()),
        Err(error) => bail!("{} {error}", quoted(text)),
    }
}

/// `None` for minus infinity, which rules a block out.
#[inline]
pub fn parse(text: &str, point: char) -> Result<Option<Decimal>> {
    match plain(text.as_bytes(), point as u8) {
        Some(number) => Ok(Some(number)),
        None => parse_any(text, point),
    }
}

fn parse_any(text: &str, point: char) -> Result<Option<Decimal>> {
    match decimal(text, point) {
        Some(number) => Ok(Some(number)),
        None if is_infinite(text) && text.starts_with(['-', '−']) => Ok(None),
        None if is_infinite(text) => {
            bail!("no total could be compared with {}; only -inf is taken", quoted(text))
        }
        None if is_fraction(text) => {
            bail!("{} is no decimal; only factors may be fractions", quoted(text))
        }
        None if text.is_empty() => bail!("the value is missing"),
        None if is_missing(text) => {
            bail!("{} is no number; to rule a block out, write -inf", quoted(text))
        }
        None => bail!("{} is no number", quoted(text)),
    }
}

/// The common case, and several times as fast: digits that fit a word, perhaps with a minus sign and
/// a decimal mark.
#[inline]
fn plain(text: &[u8], point: u8) -> Option<Decimal> {
    let (sign, text) = text.strip_prefix(b"-").map_or((1, text), |text| (-1, text));
    if !text.first()?.is_ascii_digit() || text.len() > 18 {
        return None;
    }
    let (mut digits, mut mark) = (0i64, None);
    for (place, &byte) in text.iter().enumerate() {
        if byte.is_ascii_digit() {
            digits = 10 * digits + i64::from(byte - b'0');
        } else if byte != point || mark.replace(place).is_some() {
            return None;
        }
    }
    let mut places = mark.map_or(0, |mark| text.len() - mark - 1) as u32;
    while places > 0 && digits % 10 == 0 {
        (digits, places) = (digits / 10, places - 1);
    }
    Some(Decimal { digits: (sign * digits).into(), places })
}

#[test]
fn the_quick_reading_of_a_number_agrees_with_the_general_one() {
    let pieces = ["", "-", "0", "7", "10", ".", ",", "e", "123456789"];
    let longer = |texts: Vec<String>, _| {
        Vec::from_iter(texts.iter().flat_map(|text| pieces.map(|piece| format!("{text}{piece}"))))
    };
    let mut taken = 0;
    for text in (0..5).fold(vec![String::new()], longer) {
        for point in ['.', ','] {
            if let Some(number) = plain(text.as_bytes(), point as u8) {
                assert!(Decimal::parse(&text, point) == Some(number), "{text}");
                taken += 1;
            }
        }
    }
    assert!(taken > 1000);
}
