//! The value of `--groups`: `3`, `Red,Green` or `Bus:0-8,Car:0/2-4`.

use std::collections::HashSet;

use super::ranges::{self, SizeList};
use super::values::{Parsed, number};
use crate::failure::{quoted, typed};
use crate::input::text::{is_number, trim};

const MOST_NAMES: usize = 10_000;

#[derive(Clone)]
pub enum GroupList {
    Numbered(usize),
    Named(Vec<Group>),
}

#[derive(Clone)]
pub struct Group {
    pub name: String,
    /// In place of the size flags.
    pub sizes: Option<SizeList>,
    /// It was typed without quotes or sizes, and so may be a slip for something else.
    pub is_bare: bool,
}

impl GroupList {
    pub fn count(&self) -> usize {
        match self {
            Self::Numbered(count) => *count,
            Self::Named(groups) => groups.len(),
        }
    }

    /// `base` is the first number.
    pub fn names(&self, base: usize) -> Vec<String> {
        match self {
            // Past the library's limit they are refused, and need no names.
            Self::Numbered(count) => {
                (base..).take(MOST_NAMES.min(*count)).map(|name| name.to_string()).collect()
            }
            Self::Named(groups) => groups.iter().map(|group| group.name.clone()).collect(),
        }
    }

    /// The groups that have their own sizes, by number.
    pub fn own_sizes(&self) -> Vec<(usize, SizeList)> {
        let Self::Named(groups) = self else {
            return Vec::new();
        };
        groups
            .iter()
            .enumerate()
            .filter_map(|(place, group)| Some((place, group.sizes.clone()?)))
            .collect()
    }
}

pub fn parse(text: &str) -> Parsed<GroupList> {
    if is_number(trim(text)) {
        return match number(trim(text))? {
            0 => Err("expected a number of groups from 1, or names such as Red,Green".into()),
            count => Ok(GroupList::Numbered(count)),
        };
    }
    let (mut groups, mut names) = (Vec::new(), HashSet::new());
    let mut rest = Some(text);
    while let Some(text) = rest {
        let group;
        (group, rest) = first_group(trim(text))?;
        if trim(&group.name).is_empty() {
            return Err(format!("group {} has no name", groups.len() + 1));
        }
        if !names.insert(group.name.clone()) {
            return Err(format!("{} names two groups", quoted(&group.name)));
        }
        groups.push(group);
    }
    Ok(GroupList::Named(groups))
}

/// Also returns what follows its comma, if it has one.
fn first_group(text: &str) -> Parsed<(Group, Option<&str>)> {
    let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
    let name = match text.starts_with('"').then(|| strings.next()).flatten() {
        Some(Ok(name)) => Some(name),
        Some(Err(_)) => return Err(format!("expected a JSON string at {}", quoted(text))),
        None => None,
    };
    let text = &text[strings.byte_offset()..];
    let (word, rest) = text.split_once(',').map_or((text, None), |(word, rest)| (word, Some(rest)));
    let group = match (name, trim(word)) {
        (None, word) => bare_group(word)?,
        (Some(name), "") => Group { name, sizes: None, is_bare: false },
        (Some(name), word) => match word.strip_prefix(':') {
            Some(sizes) => Group {
                name,
                is_bare: false,
                sizes: Some(
                    ranges::sizes(trim(sizes)).map_err(|why| format!("after the colon, {why}"))?,
                ),
            },
            None => return Err(format!("unexpected {} after a quoted name", quoted(word))),
        },
    };
    Ok((group, rest))
}

/// A colon is part of the name, unless what follows the last one looks like sizes.
fn bare_group(word: &str) -> Parsed<Group> {
    let looks_like_sizes = |text: &str| {
        text.chars().next().is_none_or(|c| c.is_ascii_digit() || "-–<>".contains(c))
            || ["even", "odd"].contains(&text)
    };
    let parts = word.rsplit_once(':').map(|(name, sizes)| (trim(name), trim(sizes)));
    let Some((name, sizes)) = parts.filter(|(_, sizes)| looks_like_sizes(sizes)) else {
        return Ok(Group { name: word.into(), sizes: None, is_bare: true });
    };
    // As in 9:00 or 10:05. No size is written with a leading zero.
    let is_time = is_number(sizes) && sizes.len() > 1 && sizes.starts_with('0');
    if is_time || !ranges::is_list(sizes) {
        let name = typed(&format!("\"{word}\""));
        return Err(format!(
            "after a colon come sizes such as 3, 0-8, 2- or 0/3-4; \
             if {} is all a name, put it in double quotes: {name}",
            quoted(word)
        ));
    }
    Ok(Group { name: name.into(), sizes: Some(ranges::sizes(sizes)?), is_bare: false })
}
