//! Turns the entries of a file into pairs of elements, and says how the file was read.

use std::cell::OnceCell;

use anyhow::{Context, Result, anyhow, bail};
use dpart::decimals::{Decimal, PairList, Pairs};
use rustc_hash::FxHashMap;

use super::attributes::{self, Keys};
use super::decide::{Decision, decide};
use super::layout::{End, Entry, Layout, Members};
use super::layouts::headings::heads_numbers;
use super::tally::Tally;
use crate::failure::{is_refusal, listed, quoted, refuse};
use crate::input::Note;
use crate::input::files::file::Text;
use crate::input::people::elements::Elements;
use crate::input::text::{check_no_spreadsheet_error, is_number, whole};
use crate::input::values::marks::Marks;

/// A larger number is no count of meetings.
const MOST_LINKS: i128 = 1_000;
/// The search of a larger set takes time for each pair that has a score.
const MOST_IN_A_MATRIX: usize = 2_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Scores,
    /// All that matters of a number is that it is not 0, unless it is a count.
    Links,
}

/// What a file is read for.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub meaning: Meaning,
    pub elements: &'a Elements,
    /// The elements are those that this file gave, so they are no evidence of its layout.
    pub gave_set: bool,
}

/// What a name stands for. `None` passes over its pairs.
pub type Lookup<'a> = &'a mut dyn FnMut(&str) -> Result<Option<usize>>;

pub fn read(file: &Text, wanted: Wanted, lookup: Lookup, note: Note) -> Result<Pairs> {
    let elements = wanted.elements;
    let set = if wanted.gave_set { None } else { Some(elements) };
    let Decision { layout, rival, mut notes, separator } = decide(file, set, elements.base)?;
    if wanted.meaning == Meaning::Scores && layout.is_dense() && elements.count > MOST_IN_A_MATRIX {
        refuse!(
            "a score for every pair has a limit of {MOST_IN_A_MATRIX} elements, and this set has {}; \
             list only the pairs that matter, each on a line with its score",
            elements.count
        );
    }
    let mut reader = Reader {
        wanted,
        lookup,
        known: FxHashMap::default(),
        members: Vec::new(),
        point: '.',
        key: None,
        pairs: PairList::default(),
        tally: Tally::new(elements.count),
    };
    let outcome = reader.add_all(file, &*layout, separator, &mut notes);
    match (outcome, &rival) {
        (Err(error), Some(rival)) if !is_refusal(&error) => bail!("{error:#}; {rival}"),
        (outcome, _) => outcome?,
    }
    let rounding = OnceCell::new();
    let (pairs, joined) = reader.pairs.finish(&|text| _ = rounding.set(text.to_owned()))?;
    notes.extend(rounding.into_inner());
    let is_scored = wanted.meaning == Meaning::Scores;
    note(&reader.tally.summary(&*layout, pairs.pairs.len(), is_scored));
    notes.extend(layout.omissions());
    notes.extend(reader.tally.notes(joined, is_scored, elements));
    rival.iter().chain(&notes).for_each(|text| note(text));
    Ok(pairs)
}

/// For a file in which an unknown name is an error. Names that are left out are passed over.
pub fn read_known(file: &Text, wanted: Wanted, note: Note) -> Result<Pairs> {
    let elements = wanted.elements;
    let mut known =
        |word: &str| Ok(elements.lookup(word)?.ok_or_else(|| elements.unknown(word))?.element());
    read(file, wanted, &mut known, note)
}

struct Reader<'a, 'b> {
    wanted: Wanted<'a>,
    lookup: Lookup<'b>,
    known: FxHashMap<String, Named>,
    /// The element at each place of the layout's members.
    members: Vec<Option<u32>>,
    point: char,
    /// The attribute that is a pair's number.
    key: Option<String>,
    pairs: PairList,
    tally: Tally,
}

/// What a word of the file stands for.
#[derive(Clone, Copy)]
struct Named {
    element: Option<u32>,
    is_number: bool,
}

impl Reader<'_, '_> {
    fn add_all(
        &mut self,
        file: &Text,
        layout: &dyn Layout,
        separator: char,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let text = &file.text;
        let may_have_commas = text.contains(',') && (separator != ',' || text.contains('"'));
        if may_have_commas || separator == ';' || text.contains('{') {
            let (mut marks, mut keys) = (Marks::new(separator == ';'), Keys::default());
            layout.visit(&mut |entry| {
                entry.number.inspect(|cell| marks.add(entry.line, cell));
                entry.attributes.inspect(|attributes| keys.add(attributes));
                Ok(())
            })?;
            self.point = marks.decimal_mark()?;
            self.key = number_key(&keys, self.wanted.meaning, notes)?;
        }
        self.members = self.members_of(layout)?;
        self.members.iter().flatten().for_each(|&element| self.tally.mention(element));
        layout.visit(&mut |entry| self.add(&entry).with_context(|| format!("line {}", entry.line)))
    }

    fn members_of(&mut self, layout: &dyn Layout) -> Result<Vec<Option<u32>>> {
        let elements = self.wanted.elements;
        let (line, labels) = match layout.members() {
            Members::Mentioned | Members::Numbered(_) => return Ok(Vec::new()),
            Members::Places(size) if size == elements.count => {
                return Ok((0..size as u32).map(Some).collect());
            }
            // The file may still have those whom `--exclude` leaves out.
            Members::Places(size) if elements.has_places(size) => {
                let element = |place| elements.member(place).element().map(|own| own as u32);
                return Ok((0..size).map(element).collect());
            }
            Members::Places(size) => bail!(
                "this is {}, of {size} elements, and the set has {}",
                layout.description(),
                elements.count
            ),
            Members::Labels(line, labels) => (Some(line), labels),
            Members::Codes(codes) => (None, codes),
        };
        let named = labels.iter().map(|label| Ok(self.named(label)?.element));
        let members = match (named.collect::<Result<Vec<_>>>(), line) {
            (Err(error), Some(line)) => return Err(error.context(format!("line {line}"))),
            (members, _) => members?,
        };
        let mut present = Vec::from_iter(members.iter().flatten().copied());
        present.sort_unstable();
        if let Some(twice) = present.windows(2).find(|two| two[0] == two[1]) {
            bail!("the matrix has {} twice along an edge", elements.mention(twice[0] as usize));
        }
        self.tally.has_names = labels.iter().any(|label| whole(label).is_none());
        Ok(members)
    }

    fn named(&mut self, word: &str) -> Result<Named> {
        if let Some(&named) = self.known.get(word) {
            return Ok(named);
        }
        let elements = self.wanted.elements;
        let is_in_set = elements.lookup(word)?.is_some();
        if !is_in_set || self.wanted.gave_set {
            check_no_spreadsheet_error(word)?;
        }
        let number = if is_in_set || is_number(word) { None } else { whole(word) };
        let plain = number.map_or(word.into(), |number| number.to_string());
        if plain == "0" && elements.base == 1 && elements.lookup(&plain)?.is_none() {
            bail!("elements count from 1; for numbers from 0, add --zero-based");
        }
        let element = (self.lookup)(&plain)?.map(|element| element as u32);
        let named = Named { element, is_number: is_number(&plain) };
        element.inspect(|&element| self.tally.mention(element));
        self.tally.has_names |= !named.is_number;
        self.known.insert(word.into(), named);
        Ok(named)
    }

    fn elements_of(&mut self, ends: [End; 2]) -> Result<[Option<u32>; 2]> {
        let [a, b] = match ends {
            [End::Name(a), End::Name(b)] => [a, b],
            [End::Place(a), End::Place(b)] => return Ok([self.members[a], self.members[b]]),
            _ => unreachable!("a layout gives both ends alike"),
        };
        let named = [self.named(a), self.named(b)];
        let is_number = |named: &Result<Named>, word| {
            named.as_ref().map_or_else(|_| whole(word).is_some(), |named| named.is_number)
        };
        let are_numbers = [is_number(&named[0], a), is_number(&named[1], b)];
        if self.wanted.elements.takes_numbers() && are_numbers[0] != are_numbers[1] {
            bail!("{} and {} are a name and a number, which is no pair", quoted(a), quoted(b));
        }
        self.tally.add_names(are_numbers, b);
        let [a, b] = named;
        Ok([a?.element, b?.element])
    }

    fn add(&mut self, entry: &Entry) -> Result<()> {
        let attribute = || {
            let (key, attributes) = self.key.as_ref().zip(entry.attributes)?;
            attributes::pairs(attributes).find(|(own, _)| own == key).map(|(_, value)| value)
        };
        let cell = entry.number.or_else(attribute);
        let mut number = match cell {
            Some(cell) => Decimal::parse(cell, self.point)
                .ok_or_else(|| anyhow!("{} is no number", quoted(cell)))?,
            None => Decimal::ONE,
        };
        let [Some(a), Some(b)] = self.elements_of(entry.ends)? else {
            return Ok(());
        };
        self.tally.add(entry.line, a == b, cell.map(|_| number));
        if self.wanted.meaning == Meaning::Links
            && !(number.places == 0 && (0..=MOST_LINKS).contains(&number.digits))
        {
            number = Decimal::ONE;
        }
        Ok(self.pairs.push([a, b], number)?)
    }
}

/// The attribute that is a pair's number: `weight`, or for a score the only one that could be.
fn number_key(keys: &Keys, meaning: Meaning, notes: &mut Vec<String>) -> Result<Option<String>> {
    let all = || keys.0.iter().map(|(key, _)| key.as_str());
    let numeric = Vec::from_iter(keys.0.iter().filter(|key| key.1).map(|(key, _)| key.as_str()));
    let scores = Vec::from_iter(numeric.iter().copied().filter(|key| heads_numbers(key)));
    let key = match (&numeric[..], &scores[..]) {
        _ if all().any(|key| key == "weight") => Some("weight"),
        _ if meaning == Meaning::Links => None,
        ([], _) => None,
        (&[only], _) | (_, &[only]) => Some(only),
        _ => bail!(
            "the score could be any of the attributes {}; name one of them weight",
            listed(numeric.iter().map(|key| quoted(key)))
        ),
    };
    let unread = Vec::from_iter(all().filter(|&other| Some(other) != key).map(quoted));
    let others = listed(unread.iter().cloned());
    match (key, &unread[..]) {
        (None | Some("weight"), []) => {}
        (Some(key), []) => {
            notes.push(format!("the attribute {} is read as the score", quoted(key)))
        }
        (Some(key), _) => {
            notes.push(format!("of the attributes, {} is read, and not {others}", quoted(key)))
        }
        (None, _) => notes.push(format!("its attributes are not read: {others}")),
    }
    Ok(key.map(String::from))
}
