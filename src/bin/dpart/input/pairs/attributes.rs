//! The attributes with which networkx ends a line, as in `1 2 {'weight': 5, 'colour': 'red'}`.

use std::borrow::Cow;

use anyhow::{Result, bail};

use super::headings::heads_numbers;
use super::reading::Meaning;
use crate::failure::{listed, quoted};
use crate::input::doubts::Report;
use crate::input::text::{is_decimal, lines};

/// No writer has more keys, and this keeps the search among them short.
const MOST_KEYS: usize = 64;

/// The text with each line's number in place of its attributes.
pub fn as_numbers<'a>(text: &'a str, meaning: Meaning, report: &Report) -> Result<Cow<'a, str>> {
    let all = || lines(text).map(split);
    if !text.contains('{') || all().all(|(_, attributes)| attributes.is_none()) {
        return Ok(text.into());
    }
    // In order of first mention, each with whether it ever has a number.
    let mut keys: Vec<(&str, bool)> = Vec::new();
    for (key, value) in all().filter_map(|(_, attributes)| attributes).flat_map(pairs) {
        match keys.iter().position(|&(known, _)| known == key) {
            Some(place) => keys[place].1 |= is_decimal(value),
            None if keys.len() < MOST_KEYS || key == "weight" => {
                keys.push((key, is_decimal(value)))
            }
            None => {}
        }
    }
    let key = number_key(&keys, meaning)?;
    match key {
        Some(key) if key != "weight" || keys.len() > 1 => {
            report.note(&format!("the attribute {} is read", quoted(key)))
        }
        None if meaning == Meaning::Scores && !keys.is_empty() => report.doubt(|| {
            "none of its attributes is a number, so each pair would score 1; give each a weight"
                .into()
        }),
        _ => {}
    }
    let number =
        |attributes| pairs(attributes).find(|&(own, _)| Some(own) == key).map(|(_, value)| value);
    Ok(all()
        .flat_map(|(ends, attributes)| [ends, attributes.and_then(number).unwrap_or(""), "\n"])
        .collect())
}

/// The attribute that is a pair's number: `weight`, or for a score the only one that could be.
fn number_key<'a>(keys: &[(&'a str, bool)], meaning: Meaning) -> Result<Option<&'a str>> {
    let numeric =
        Vec::from_iter(keys.iter().filter(|(_, is_numeric)| *is_numeric).map(|(key, _)| *key));
    let scores = Vec::from_iter(numeric.iter().copied().filter(|key| heads_numbers(key)));
    match (&numeric[..], &scores[..]) {
        _ if keys.iter().any(|&(key, _)| key == "weight") => Ok(Some("weight")),
        _ if meaning == Meaning::Links || numeric.is_empty() => Ok(None),
        (&[only], _) | (_, &[only]) => Ok(Some(only)),
        _ => bail!(
            "the score could be any of the attributes {}; name one of them weight",
            listed(numeric.iter().map(|key| quoted(key)))
        ),
    }
}

/// The line before its attributes, and what stands between their braces.
fn split(line: &str) -> (&str, Option<&str>) {
    let Some(open) = line.trim_end().strip_suffix('}') else {
        return (line, None);
    };
    let start = open.find("{'").or_else(|| open.find("{\""));
    match start.or(open.strip_suffix('{').map(str::len)) {
        Some(start) => (&open[..start], Some(&open[start + 1..])),
        None => (line, None),
    }
}

/// Each key with its value. A number is given bare, without quotes or a type around it.
fn pairs(attributes: &str) -> impl Iterator<Item = (&str, &str)> {
    // Only a comma outside all quotes and brackets ends a value.
    let (mut depth, mut quote) = (0, None);
    let ends_value = move |c: char| {
        match (quote, c) {
            (Some(open), _) if c == open => quote = None,
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && quote.is_none()
    };
    attributes.split(ends_value).filter_map(|item| {
        let (key, value) = item.split_once("':").or_else(|| item.split_once("\":"))?;
        Some((key.trim().trim_start_matches(['\'', '"']), bare(value.trim())))
    })
}

/// Newer versions of numpy write a number as `np.float64(2.5)`.
fn bare(value: &str) -> &str {
    let in_type = value.strip_suffix(')').and_then(|rest| rest.split_once('('));
    let inner = in_type.filter(|(name, _)| !name.is_empty()).map_or(value, |(_, inner)| inner);
    let inner = inner.trim_matches(['\'', '"']);
    if is_decimal(inner) { inner } else { value }
}
