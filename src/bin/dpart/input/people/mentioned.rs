//! The names in a file of pairs or of values, and the set that they make if no other is given.

use std::hash::BuildHasher;

use anyhow::{Context, Result};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::elements::{Elements, Member};
use super::roster::Roster;
use crate::failure::refuse;
use crate::input::doubts::Report;
use crate::input::text::{check_no_spreadsheet_error, key, whole};
use crate::input::values::categories::{Value, doubt_punctuation};

/// As many as any set may have.
const MOST_NAMES: usize = 1_000_000;

pub struct NameMention {
    pub name: String,
    /// The first that has it.
    pub line: u32,
}

/// Numbers the names of a file in order of first mention.
#[derive(Default)]
pub struct Mentions {
    pub all: Vec<NameMention>,
    /// Found by their names, which a map would hold a second time.
    places: HashTable<u32>,
}

impl Mentions {
    pub fn place(&mut self, name: &str, line: u32) -> Result<usize> {
        let hash = |name: &str| FxBuildHasher.hash_one(name);
        if let Some(&place) =
            self.places.find(hash(name), |&place| self.all[place as usize].name == name)
        {
            return Ok(place as usize);
        } else if self.all.len() == MOST_NAMES {
            refuse!("this passes the limit of {MOST_NAMES} names for a file");
        }
        check_no_spreadsheet_error(name).with_context(|| format!("line {line}"))?;
        self.places.insert_unique(hash(name), self.all.len() as u32, |&place| {
            hash(&self.all[place as usize].name)
        });
        self.all.push(NameMention { name: name.into(), line });
        Ok(self.all.len() - 1)
    }
}

impl NameMention {
    /// Whom it stands for. Programs write the element 3 as `3.0` too.
    pub fn member(&self, elements: &Elements) -> Result<Option<Member>> {
        let found = match (elements.lookup(&self.name), whole(&self.name)) {
            (Ok(None), Some(number)) => elements.lookup(&number.to_string()),
            (found, _) => found,
        };
        found.with_context(|| format!("line {}", self.line))
    }

    /// The least number below the greatest that none of these is.
    pub fn unnamed_number(all: &[Self], base: usize) -> Option<usize> {
        let numbers = FxHashSet::from_iter(all.iter().filter_map(|mention| whole(&mention.name)));
        let last = numbers.iter().copied().max()?;
        (base..last).find(|number| !numbers.contains(number))
    }
}

/// From the first number to the greatest of these.
pub fn numbered_set(all: &[NameMention], base: usize, report: &Report) -> Elements {
    let last = all.iter().filter_map(|mention| whole(&mention.name)).max();
    let count = last.map_or(0, |last| last.saturating_add(1) - base);
    if let Some(unnamed) = NameMention::unnamed_number(all, base) {
        report.doubt(|| {
            format!(
                "its numbers would make a set of {count}, but no line has {unnamed}; if that is \
                 meant, add -n {count}, and otherwise give the names with --items"
            )
        });
    }
    Elements::numbered(count, base)
}

/// In order of first mention. Names that differ only in letter case are one, unless they are letters.
pub fn named_set(all: &[NameMention], base: usize, report: &Report) -> Elements {
    let mut keys = FxHashSet::default();
    let own = all
        .iter()
        .filter(|mention| keys.insert(key(&mention.name)) || mention.name.chars().count() == 1);
    let names = Vec::from_iter(own.map(|mention| Value {
        text: &mention.name,
        line: mention.line,
        rows: 1,
    }));
    doubt_punctuation(&names, report);
    Elements::named(Roster::of_names(names.iter().map(|name| name.text)), base)
}
