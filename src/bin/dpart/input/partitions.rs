//! The one parser of a partition as text, in dpart's formats and in the notations of books and other
//! programs. `--rank`, `--check` and `--avoid` differ only in what they ask of the result.

use anyhow::{Result, anyhow, bail};
use dpart::{Format, Partition};

use super::people::elements::{Elements, Member};
use super::people::mentions;
use super::syntax::{self, InGroups};
use super::text::is_number;
use crate::failure::quoted;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// `1 2 1 2`, `1,2,1,2`, `[1, 2, 1, 2]` or `1212`.
    Labels,
    /// `{1,3} {2,4}`.
    Braces,
    /// `[[1,3],[2,4]]`, `{{1, 3}, {2, 4}}` or `[(1, 3), (2, 4)]`.
    Nested,
    /// `13|24` or `1 3 | 2 4`.
    Bars,
    /// `A={1,3} B={2,4}` or `{"A":[1,3],"B":[2,4]}`.
    Groups,
}

/// What a line says. It need not be a partition of the set.
pub enum Line {
    /// From 0, in any order and of any number.
    Labels(Vec<u32>),
    Blocks(Blocks),
}

#[derive(Default)]
pub struct Blocks {
    /// The members of all blocks, and where each block ends: a list for each would be slow.
    members: Vec<usize>,
    ends: Vec<usize>,
    /// By block, if they have names.
    pub names: Vec<String>,
    /// The words that stand for nobody, and those for someone who is left out.
    pub unknown: Vec<String>,
    pub excluded: Vec<String>,
}

/// Reads the lines of one stream.
pub struct Parser<'a> {
    elements: &'a Elements,
    /// The one format to accept.
    declared: Option<Format>,
    /// `1234` is four blocks as labels, but one among lines such as `13|24`. It is read as
    /// labels, so a stream must not have both. Likewise `1 2 3 4` and `1 3|2 4`.
    compact: Seen,
    spaced: Seen,
}

#[derive(Default)]
struct Seen {
    bars: bool,
    ascending_labels: bool,
}

impl<'a> Parser<'a> {
    pub fn new(elements: &'a Elements, declared: Option<Format>) -> Self {
        Self { elements, declared, compact: Seen::default(), spaced: Seen::default() }
    }

    #[inline]
    pub fn parse(&mut self, text: &str) -> Result<Line> {
        match plain_labels(text, self.elements) {
            Some(labels)
                if matches!(self.declared, None | Some(Format::Rgs)) && !ascend(&labels) =>
            {
                Ok(Line::Labels(labels))
            }
            _ => self.parse_any(text),
        }
    }

    fn parse_any(&mut self, text: &str) -> Result<Line> {
        if text.is_empty() {
            return Ok(Line::Labels(Vec::new()));
        }
        let notation = notation(text);
        if notation != Notation::Labels {
            self.check(text, notation, false)?;
            return self.blocks(text, notation).map(Line::Blocks);
        }
        if self.declared == Some(Format::Blocks)
            && let Ok(one) = self.blocks(text, Notation::Bars)
            && one.partition(self.elements, &[]).is_ok()
        {
            return Ok(Line::Blocks(one));
        }
        let labels = self.labels(text);
        self.check(text, notation, labels.as_deref().is_ok_and(ascend))?;
        labels.map(Line::Labels)
    }

    /// Fails if the line is not in the declared format, or leaves another line's meaning open.
    fn check(&mut self, text: &str, notation: Notation, ascends: bool) -> Result<()> {
        let (format, name) = match notation {
            Notation::Labels => (Format::Rgs, "rgs"),
            Notation::Nested if text.starts_with('[') => (Format::Json, "json"),
            Notation::Groups if text.starts_with('{') => (Format::Json, "json"),
            _ => (Format::Blocks, "blocks"),
        };
        if self.declared.is_some_and(|declared| declared != format) {
            bail!("this looks like the {name} format, which is not the one that --format names");
        }
        if ascends || notation == Notation::Bars {
            let is_spaced = text.split('|').any(|part| part.trim().contains([' ', '\t', ',']));
            let seen = if is_spaced { &mut self.spaced } else { &mut self.compact };
            seen.bars |= notation == Notation::Bars;
            seen.ascending_labels |= ascends;
            if seen.bars && seen.ascending_labels {
                bail!(
                    "among lines with bars, one such as 123 may be labels or a single block; \
                     add -f blocks"
                );
            }
        }
        Ok(())
    }

    pub fn labels(&self, text: &str) -> Result<Vec<u32>> {
        let inside = |(open, close)| text.strip_prefix::<char>(open)?.strip_suffix::<char>(close);
        let text = [('[', ']'), ('(', ')')].into_iter().find_map(inside).unwrap_or(text);
        if text.len() == self.elements.count && is_number(text) {
            characters(text).map(|digit| self.label(digit)).collect()
        } else if text.contains([',', ';']) {
            text.split([',', ';']).map(|word| self.label(word.trim())).collect()
        } else {
            text.split_whitespace().map(|word| self.label(word)).collect()
        }
    }

    fn label(&self, word: &str) -> Result<u32> {
        let label = self.elements.number(word).and_then(|label| label.try_into().ok());
        label.ok_or_else(|| match word {
            "0" => anyhow!("labels start at 1; for labels from 0, add --zero-based"),
            _ => anyhow!(
                "{} is not a label; expected a line like 1 2 1, {{1,3}} {{2}} or [[1,3],[2]]",
                quoted(word)
            ),
        })
    }

    fn blocks(&self, text: &str, notation: Notation) -> Result<Blocks> {
        let elements = self.elements;
        let mut blocks =
            Blocks { members: Vec::with_capacity(elements.count.min(64)), ..Blocks::default() };
        let member = |block: usize, word: &str| blocks.add(block, word, notation, elements);
        match notation {
            Notation::Braces => syntax::braces(text, member)?,
            Notation::Nested => syntax::nested(text, member)?,
            Notation::Groups => syntax::groups(text, |word| match word {
                InGroups::Name(name) => {
                    blocks.names.push(name.into());
                    blocks.ends.push(blocks.members.len());
                    Ok(())
                }
                InGroups::Member(word) => {
                    blocks.add(blocks.names.len() - 1, word, notation, elements)
                }
            })?,
            Notation::Bars | Notation::Labels => syntax::bars(text, member)?,
        }
        Ok(blocks)
    }
}

impl Blocks {
    fn add(
        &mut self,
        block: usize,
        word: &str,
        notation: Notation,
        elements: &Elements,
    ) -> Result<()> {
        match elements.lookup(word)? {
            Some(Member::Element(element)) => self.members.push(element),
            Some(Member::Excluded(_)) => self.excluded.push(word.into()),
            None => match parts_of(word, notation, elements) {
                Some(parts) => {
                    parts.iter().try_for_each(|part| self.add(block, part, notation, elements))?
                }
                None => self.unknown.push(word.into()),
            },
        }
        self.ends.truncate(block);
        self.ends.push(self.members.len());
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.members[start..end])
    }

    /// Fails unless it has each element once, and nobody else. With `group_names`, its blocks must
    /// have some of those.
    pub fn partition(&self, elements: &Elements, group_names: &[String]) -> Result<Partition> {
        self.partition_without(&[], elements, group_names)
    }

    /// The same for the set less some who are `absent`, ascending.
    pub fn partition_without(
        &self,
        absent: &[usize],
        elements: &Elements,
        group_names: &[String],
    ) -> Result<Partition> {
        if let Some(word) = self.unknown.first().or(self.excluded.first()) {
            elements.find(word)?;
        }
        if !group_names.is_empty() {
            return self.in_groups(absent, elements, group_names);
        } else if elements.is_multiset {
            let copies = Self {
                members: handed_out(&self.members, elements)?,
                ends: self.ends.clone(),
                ..Self::default()
            };
            return Ok(Partition::from_blocks(elements.count, copies.iter())?);
        }
        let blocks = self.iter().filter(|block| !block.is_empty());
        if absent.is_empty() {
            return Ok(Partition::from_blocks(elements.count, blocks)?);
        }
        // Each absentee is alone at first, so that an error names the right element.
        let whole = Partition::from_blocks(elements.count, blocks.chain(absent.chunks(1)))?;
        let present =
            (0..).zip(whole.labels()).filter(|(one, _)| absent.binary_search(one).is_err());
        let labels = Vec::from_iter(present.map(|(_, &label)| label));
        Ok(Partition::from_blocks(labels.len(), blocks_of(&labels))?)
    }

    /// Groups come in any order, and an empty one may be left out.
    fn in_groups(
        &self,
        absent: &[usize],
        elements: &Elements,
        names: &[String],
    ) -> Result<Partition> {
        if self.names.is_empty() {
            bail!("with --groups each block needs its name, as in A={{1,3}} B={{2}}");
        }
        let (mut labels, mut is_named, mut group) =
            (vec![None; elements.count], vec![false; names.len()], 0);
        for (name, block) in self.names.iter().zip(self.iter()) {
            // It mostly is the one after the last.
            let next = (group..names.len()).find(|&group| names[group] == *name);
            group = next
                .or_else(|| mentions::group(name, names))
                .ok_or_else(|| mentions::unknown_group(name, names))?;
            if std::mem::replace(&mut is_named[group], true) {
                bail!("the group {} appears twice", quoted(name));
            }
            if let Some(&twice) =
                block.iter().find(|&&element| labels[element].replace(group as u32).is_some())
            {
                bail!("{} appears twice", elements.mention(twice));
            }
        }
        if let Some(missing) = (0..labels.len())
            .find(|one| labels[*one].is_none() && absent.binary_search(one).is_err())
        {
            bail!("{} is in no group", elements.mention(missing));
        }
        Ok(Partition::in_groups(names.len(), labels.into_iter().flatten().collect::<Vec<_>>())?)
    }
}

/// The places that have each label, in order of their first members.
pub fn blocks_of(labels: &[u32]) -> Vec<Vec<usize>> {
    let mut places = Vec::from_iter(0..labels.len());
    places.sort_by_key(|&place| labels[place]);
    let mut blocks =
        Vec::from_iter(places.chunk_by(|&a, &b| labels[a] == labels[b]).map(Vec::from));
    blocks.sort_unstable();
    blocks
}

/// Makes each mention of a name another of its copies.
fn handed_out(members: &[usize], elements: &Elements) -> Result<Vec<usize>> {
    let mut mentions = vec![0; elements.count];
    let copy = |&member: &usize| {
        let copies = elements.copies_of(member);
        mentions[copies.start] += 1;
        (copies.start + mentions[copies.start]).min(copies.end) - 1
    };
    let (members, mut first) = (members.iter().map(copy).collect(), 0);
    for copies in elements.counts_of_copies() {
        if mentions[first] != copies {
            let (name, mentions) = (elements.mention(first), mentions[first]);
            bail!("it has {mentions} of {name}, and the multiset has {copies}");
        }
        first += copies;
    }
    Ok(members)
}

/// Such labels could also be the members of a single block.
fn ascend(labels: &[u32]) -> bool {
    labels.len() > 1 && (0..).zip(labels).all(|(place, &label)| place == label)
}

/// The common case, and many times as fast: a digit for each element, with single spaces between.
pub(super) fn plain_labels(text: &str, elements: &Elements) -> Option<Vec<u32>> {
    let (pairs, &[last]) = text.as_bytes().as_chunks::<2>() else {
        return None;
    };
    if pairs.len() + 1 != elements.count {
        return None;
    }
    // A digit and its space are read as one word, which is near to the first only if both are right.
    let first = u16::from_le_bytes([b'0' + elements.base as u8, b' ']);
    let label = |&pair: &[u8; 2]| u32::from(u16::from_le_bytes(pair).wrapping_sub(first));
    let mut labels = Vec::with_capacity(elements.count);
    labels.extend(pairs.iter().map(label));
    labels.push(label(&[last, b' ']));
    let are_digits =
        labels.iter().fold(true, |all, &label| all & (label + elements.base as u32 <= 9));
    are_digits.then_some(labels)
}

pub fn notation(text: &str) -> Notation {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    match (marks.next(), marks.next()) {
        _ if syntax::has_groups(text) => Notation::Groups,
        (Some('{'), Some('{')) | (Some('['), Some(']')) => Notation::Nested,
        (Some('[' | '('), Some('{' | '[' | '(')) => Notation::Nested,
        // A name may start with a bracket, but not with a brace unless it is quoted.
        (Some('{'), _) => Notation::Braces,
        _ if text.contains('|') => Notation::Bars,
        _ => Notation::Labels,
    }
}

/// The names in a word that is none itself: `1 3`, or between bars `13`.
fn parts_of<'a>(word: &'a str, notation: Notation, elements: &Elements) -> Option<Vec<&'a str>> {
    let parts = match word.contains(char::is_whitespace) {
        true => Vec::from_iter(word.split_whitespace()),
        false if notation == Notation::Bars && elements.count + elements.base <= 10 => {
            characters(word).collect()
        }
        false => return None,
    };
    (parts.iter().filter(|part| elements.knows(part)).count() > 1).then_some(parts)
}

fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}
