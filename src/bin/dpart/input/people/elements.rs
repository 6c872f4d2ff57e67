//! The set being partitioned, and what users call its elements.

use std::ops::Range;

use anyhow::{Result, anyhow, bail};

use super::roster::Roster;
use crate::failure::{Refusal, quoted};
use crate::input::doubts::Report;
use crate::input::table::Table;
use crate::input::text::{self, is_number, key, nearest};

pub struct Elements {
    pub count: usize,
    /// The number of the first element and of the first label.
    pub base: usize,
    /// `None` if the elements are only numbers.
    pub roster: Option<Roster>,
    /// The roster's entry for each element, and the element of each entry that has one.
    entries: Vec<u32>,
    element_of: Vec<Option<u32>>,
    /// In a multiset: all the entries, also those that are left out, with copies side by side.
    gathered: Vec<u32>,
    /// Elements with one name are copies, and stand side by side.
    pub is_multiset: bool,
}

/// Someone whom a word stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Member {
    Element(usize),
    /// This entry of the roster, which is left out.
    Excluded(usize),
}

impl Member {
    pub fn element(self) -> Option<usize> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }
}

impl Elements {
    pub fn numbered(count: usize, base: usize) -> Self {
        Self {
            count,
            base,
            roster: None,
            entries: Vec::new(),
            element_of: Vec::new(),
            gathered: Vec::new(),
            is_multiset: false,
        }
    }

    pub fn named(roster: Roster, base: usize) -> Self {
        let entries = (0..roster.names.len() as u32).collect();
        let mut elements = Self { roster: Some(roster), ..Self::numbered(0, base) };
        elements.set_entries(entries);
        elements
    }

    fn set_entries(&mut self, entries: Vec<u32>) {
        self.element_of = vec![None; self.roster.as_ref().map_or(0, |roster| roster.names.len())];
        for (element, &entry) in (0..).zip(&entries) {
            self.element_of[entry as usize] = Some(element);
        }
        (self.count, self.entries) = (entries.len(), entries);
    }

    /// Makes this a multiset, and moves each copy up beside the first.
    pub fn gather_copies(&mut self) {
        let mut first_copy: Vec<u32> = (0..self.element_of.len() as u32).collect();
        for copies in self.roster.iter().flat_map(|roster| roster.names.repeats()) {
            for &entry in copies {
                first_copy[entry as usize] = copies[0];
            }
        }
        let mut entries = std::mem::take(&mut self.entries);
        entries.sort_by_key(|&entry| first_copy[entry as usize]);
        self.gathered = entries.clone();
        self.set_entries(entries);
        self.is_multiset = true;
    }

    /// For one name after the other.
    pub fn counts_of_copies(&self) -> Vec<usize> {
        Vec::from_iter(self.names()).chunk_by(|a, b| a == b).map(<[&str]>::len).collect()
    }

    /// An element, with those that are copies of it.
    pub fn copies_of(&self, element: usize) -> Range<usize> {
        let is_copy = |other: &usize| self.is_multiset && self.name(*other) == self.name(element);
        let first = (0..element).rev().take_while(is_copy).last().unwrap_or(element);
        first..(element + 1..self.count).take_while(is_copy).last().unwrap_or(element) + 1
    }

    /// Leaves out these elements and the roster's outsiders, and numbers the rest afresh.
    pub fn exclude(&mut self, mut elements: Vec<usize>) {
        elements.sort_unstable();
        let is_kept = |element: &usize| {
            elements.binary_search(element).is_err() && !self.is_outsider(self.entry(*element))
        };
        self.set_entries(
            (0..self.count).filter(is_kept).map(|element| self.entries[element]).collect(),
        );
    }

    /// Also those that are left out, in the order of the elements.
    pub fn all_entries(&self) -> impl Iterator<Item = usize> {
        (0..self.element_of.len())
            .map(|place| self.gathered.get(place).map_or(place, |&entry| entry as usize))
    }

    fn is_outsider(&self, entry: usize) -> bool {
        self.roster.as_ref().is_some_and(|roster| roster.is_outsider(entry))
    }

    /// The entries that are members unless `--exclude` leaves them out.
    pub fn listed(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.element_of.len()).filter(|&entry| !self.is_outsider(entry))
    }

    /// The element at each place of a list, a grid or a matrix of this size. That may still have
    /// places for those who are left out.
    pub fn by_place(&self, size: usize) -> Option<Vec<Option<usize>>> {
        let element = |entry| self.member(entry).element();
        if size == self.count {
            Some((0..size).map(Some).collect())
        } else if size == 0 {
            None
        } else if size == self.element_of.len() {
            Some((0..size).map(element).collect())
        } else {
            (size == self.listed().count()).then(|| self.listed().map(element).collect())
        }
    }

    /// That of `--items`, if it has columns.
    pub fn table(&self) -> Option<&Table> {
        self.roster.as_ref().filter(|roster| !roster.is_list)?.file.as_ref()
    }

    pub fn entry(&self, element: usize) -> usize {
        self.entries[element] as usize
    }

    pub fn member(&self, entry: usize) -> Member {
        self.element_of[entry]
            .map_or(Member::Excluded(entry), |element| Member::Element(element as usize))
    }

    pub fn name(&self, element: usize) -> Option<&str> {
        Some(self.roster.as_ref()?.names.get(*self.entries.get(element)? as usize))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.count).map_while(|element| self.name(element))
    }

    /// The entries at which the first name to recur stands, both times, unless it may recur.
    pub fn first_repeat(&self) -> Option<[usize; 2]> {
        if self.is_multiset {
            return None;
        }
        let pairs = self.roster.as_ref()?.names.repeats().filter_map(|entries| {
            let mut present = self.present(entries);
            Some([present.next()?, present.next()?])
        });
        pairs.min_by_key(|[_, second]| *second)
    }

    fn present(&self, entries: &[u32]) -> impl Iterator<Item = usize> {
        entries
            .iter()
            .filter(|entry| self.element_of[**entry as usize].is_some())
            .map(|&entry| entry as usize)
    }

    /// Whether a number gives an element's place, as it does unless a name is a number.
    pub fn takes_numbers(&self) -> bool {
        self.roster.as_ref().is_none_or(|roster| !roster.has_numeric_name)
    }

    /// The element with this name or number.
    pub fn find(&self, word: &str) -> Result<usize> {
        match self.lookup(word)? {
            Some(Member::Element(element)) => Ok(element),
            Some(Member::Excluded(_)) => bail!("{} is left out by --exclude", quoted(word)),
            None => Err(self.unknown(word)),
        }
    }

    /// Whether someone has this name or number, be it several or one who is left out.
    pub fn knows(&self, word: &str) -> bool {
        !matches!(self.lookup(word), Ok(None))
    }

    /// Whoever has this name or number. Fails if the name fits several.
    pub fn lookup(&self, word: &str) -> Result<Option<Member>> {
        let is_place = self.takes_numbers() && is_number(word);
        let (Some(roster), false) = (&self.roster, is_place) else {
            return Ok(self
                .number(word)
                .filter(|&element| element < self.count)
                .map(Member::Element));
        };
        let entries = match roster.names.places(word) {
            [] => roster.keys().places(&key(word)),
            exact => exact,
        };
        match *entries {
            [] => Ok(None),
            [entry] => Ok(Some(self.member(entry as usize))),
            _ => self.one_of(roster, entries, word).map(Some),
        }
    }

    fn one_of(&self, roster: &Roster, entries: &[u32], word: &str) -> Result<Member> {
        let mut present: Vec<usize> = self.present(entries).collect();
        if self.is_multiset {
            present.sort_by_key(|&entry| self.element_of[entry]);
            present.dedup_by_key(|entry| roster.names.get(*entry));
        }
        // Nobody can see, or easily type, a no-break space inside a name.
        let looks_same = |entry: &&usize| {
            roster.names.get(**entry).split_whitespace().eq(word.split_whitespace())
        };
        match (&present[..], &present.iter().filter(looks_same).collect::<Vec<_>>()[..]) {
            ([], _) => Ok(self.member(entries[0] as usize)),
            (&[entry], _) | (_, &[&entry]) => Ok(self.member(entry)),
            (&[first, second, ..], _) => {
                let [first, second] = [first, second].map(|entry| {
                    format!("{} (number {})", quoted(roster.names.get(entry)), self.place(entry))
                });
                bail!("{} could be {first} or {second}; give the number", quoted(word))
            }
        }
    }

    fn place(&self, entry: usize) -> usize {
        self.element_of[entry].map_or(0, |element| element as usize) + self.base
    }

    /// The error for a word that [`Self::lookup`] does not know.
    pub fn unknown(&self, word: &str) -> anyhow::Error {
        let shown = quoted(word);
        if self.count == 0 {
            return anyhow!("{shown} is not an element: the set is empty");
        } else if word == "0" && self.takes_numbers() {
            return anyhow!(
                "'0' is not an element: they run from 1 to {}; \
                 for numbers from 0, add --zero-based",
                self.count
            );
        }
        if self.roster.is_none() || self.takes_numbers() && is_number(word) {
            let last = self.count - 1 + self.base;
            return anyhow!("{shown} is not an element: they run from {} to {last}", self.base);
        }
        match nearest(word, self.names()) {
            Some(name) => {
                anyhow!("{shown} is not one of the names; did you mean {}?", quoted(name))
            }
            None => anyhow!("{shown} is not one of the names"),
        }
    }

    /// For a name on a line of a file, which [`Self::lookup`] does not know.
    pub fn doubt_stranger(&self, name: &str, line: u32, report: &Report) {
        report.doubt(|| format!("line {line}: {}", self.unknown(name)));
    }

    /// An element's or a label's number, counted from 0.
    pub fn number(&self, word: &str) -> Option<usize> {
        text::number::<usize>(word)?.checked_sub(self.base)
    }

    /// An element as a message calls it.
    pub fn mention(&self, element: usize) -> String {
        self.name(element).map_or_else(|| format!("element {}", element + self.base), quoted)
    }

    /// As [`Self::explain`], for a fault in a file and not in the arguments.
    pub fn in_words(&self, error: anyhow::Error) -> anyhow::Error {
        anyhow!("{}", self.explain(error))
    }

    /// Puts an error of the library in the user's terms. Others pass unchanged.
    pub fn explain(&self, error: anyhow::Error) -> anyhow::Error {
        match error.downcast_ref::<dpart::Error>() {
            Some(error) => Refusal(error.describe(|element| self.mention(element))).into(),
            None => error,
        }
    }
}
