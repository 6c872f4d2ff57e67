//! A block to a line, each with a value or all without.

use anyhow::{Context, Result, bail};
use dpart::decimals::{Decimal, LISTED_BLOCKS, ValueList, Values};

use dpart::{Error, FactorList, Factors};

use super::cells;
use super::value::{self, is_comment, is_value};
use crate::failure::{Refusal, counted, quoted, refuse};
use crate::input::doubts::Report;
use crate::input::people::elements::{Elements, Member};
use crate::input::people::mentioned::{Mentions, NameMention};
use crate::input::people::names::NameList;
use crate::input::syntax;
use crate::input::text::{filled_lines, is_alike, is_number, trim, words};
use crate::input::values::marks::{DecimalMarks, decimal_mark};

/// The lines of titles and headings that may come before the first block.
pub const MOST_HEADINGS: usize = 3;

pub struct List {
    mentions: Mentions,
    /// The places of their names among the mentions, block after block.
    members: Vec<u32>,
    /// By block: its line, and where its members end.
    blocks: Vec<(u32, usize)>,
    /// By block, if the first has one.
    values: NameList,
    points: DecimalMarks,
}

impl List {
    pub fn new(points: DecimalMarks) -> Self {
        let (mentions, members, blocks, values) = Default::default();
        Self { mentions, members, blocks, values, points }
    }

    /// `None` unless its blocks are in brackets. `set` is `None` unless its names are known.
    pub fn of_lines(text: &str, set: Option<&Elements>, report: &Report) -> Result<Option<Self>> {
        let lines = filled_lines(text).filter(|(_, line)| !is_comment(line));
        let Some(headings) =
            lines.clone().take(MOST_HEADINGS + 1).position(|(_, line)| syntax::starts_block(line))
        else {
            return Ok(None);
        };
        let mut list = Self::new(DecimalMarks::MostlyDecimal);
        for (line, text) in lines.clone().skip(headings) {
            list.add_line(line, text, set).with_context(|| format!("line {line}"))?;
        }
        lines
            .take(headings)
            .try_for_each(|(line, text)| list.pass_over_title(line, text, report))?;
        Ok(Some(list))
    }

    /// For a line above the blocks, once those have been read. Fails if it may be one of them.
    pub fn pass_over_title(&self, line: u32, text: &str, report: &Report) -> Result<()> {
        let is_member = |word: &str| {
            self.names().iter().any(|one| words(&one.name).any(|own| is_alike(own, word)))
        };
        let (start, last) = text.rsplit_once([' ', ',', ';', '\t', ':']).unwrap_or(("", text));
        let has_value = self.has_values() && is_value(last);
        let names = || words(if has_value { start } else { text }).take(20);
        if names().all(is_member) && names().next().is_some()
            || has_value
                && (start.contains(',') || names().any(|word| !is_number(word) && is_member(word)))
        {
            bail!("line {line}: {} is neither a title nor a block like the others", quoted(text));
        } else if has_value && names().count() < 3 {
            report.doubt(|| {
                format!(
                    "line {line}, {}, may be a block with its value; \
                 write it like the others, or delete it",
                    quoted(text)
                )
            });
        }
        report.note(&format!("line {line} is read as a title: {}", quoted(text)));
        Ok(())
    }

    fn add_line(&mut self, line: u32, text: &str, set: Option<&Elements>) -> Result<()> {
        let rest = syntax::block(text, |word| {
            cells::in_brackets(word, set, &mut |name| self.mention(name, line))
        })?;
        let rest = trim(rest.split_once(" #").map_or(rest, |(value, _)| value));
        if rest.starts_with(';') {
            self.points = DecimalMarks::Either;
        }
        let rest = trim(
            rest.strip_prefix([',', ';', ':', '=', '|'])
                .unwrap_or(rest)
                .trim_end_matches([',', ';']),
        );
        if syntax::starts_block(rest) {
            bail!("it has several blocks, and each needs a line of its own");
        }
        self.end_block(line, rest.trim_matches('"'))
    }

    pub fn names(&self) -> &[NameMention] {
        &self.mentions.all
    }

    pub fn has_recurring_names(&self) -> bool {
        self.members.len() > self.names().len()
    }

    pub fn mention(&mut self, name: &str, line: u32) -> Result<()> {
        self.members.push(self.mentions.place(name, line)? as u32);
        Ok(())
    }

    /// The value is empty if there is none.
    pub fn end_block(&mut self, line: u32, value: &str) -> Result<()> {
        if self.blocks.last().map_or(0, |&(_, end)| end) == self.members.len() {
            bail!("the block is empty");
        } else if self.blocks.len() == LISTED_BLOCKS {
            refuse!("this passes the limit of {LISTED_BLOCKS} blocks");
        } else if let Some((first, _)) = self.blocks.first()
            && value.is_empty() == self.has_values()
        {
            let (own, other) =
                if value.is_empty() { ("no value", "one") } else { ("a value", "none") };
            bail!(
                "this block has {own}, and that on line {first} has {other}; \
                 give all of them one, or none"
            );
        }
        if !value.is_empty() {
            self.values.push(value);
        }
        self.blocks.push((line, self.members.len()));
        Ok(())
    }

    pub fn has_values(&self) -> bool {
        self.values.len() > 0
    }

    pub fn into_values(self, elements: &Elements, report: &Report) -> Result<Values> {
        let mut list = ValueList::new(elements.count);
        let parse = |text: &str, point| match self.has_values() {
            true => value::parse(text, point),
            false => Ok(Some(Decimal { digits: 0, places: 0 })),
        };
        let kind = if self.has_values() { "with values" } else { "without values" };
        self.read_blocks(kind, elements, report, parse, |members, value| {
            list.push(members, value)
        })?;
        Ok(list.finish()?)
    }

    pub fn into_factors(self, elements: &Elements, report: &Report) -> Result<Factors> {
        if !self.has_values() {
            bail!(
                "line {}: the factor is missing; a list of blocks alone is for --values",
                self.blocks[0].0
            );
        }
        let mut list = FactorList::new(elements.count)?;
        self.read_blocks("with factors", elements, report, value::factor, |members, factor| {
            list.push(members, factor)
        })?;
        Ok(list.finish())
    }

    /// `push` takes each block of the set, and gives the place of any earlier one that is the same.
    fn read_blocks<T>(
        &self,
        kind: &str,
        elements: &Elements,
        report: &Report,
        parse: impl Fn(&str, char) -> Result<T>,
        mut push: impl FnMut(&[usize], T) -> Result<Option<usize>, Error>,
    ) -> Result<()> {
        let mut by_name = Vec::new();
        for mention in self.names() {
            let member = mention.member(elements)?;
            if member.is_none() && mention.name == "0" && elements.takes_numbers() {
                bail!("line {}: {}", mention.line, elements.unknown("0"));
            } else if member.is_none() {
                elements.doubt_stranger(&mention.name, mention.line, report);
            }
            by_name.push(member.and_then(Member::element));
        }
        let point = decimal_mark(
            self.blocks.iter().map(|&(line, _)| line).zip(self.values.iter()),
            self.points,
        )?;
        let (mut lines, mut start) = (Vec::new(), 0);
        for (place, &(line, end)) in self.blocks.iter().enumerate() {
            let names = &self.members[std::mem::replace(&mut start, end)..end];
            let mut add = || {
                let value =
                    parse(if self.has_values() { self.values.get(place) } else { "" }, point)?;
                let members: Option<Vec<usize>> =
                    names.iter().map(|&name| by_name[name as usize]).collect();
                match members.map(|members| push(&members, value)) {
                    None => {}
                    Some(Ok(None)) => lines.push(line),
                    Some(Ok(Some(earlier))) => {
                        bail!("this block is on line {} too", lines[earlier])
                    }
                    Some(Err(error @ Error::Limit(_))) => {
                        return Err(Refusal(error.to_string()).into());
                    }
                    Some(Err(error)) => return Err(elements.in_words(error.into())),
                }
                Ok(())
            };
            add().with_context(|| format!("line {line}"))?;
        }
        report.note(&format!(
            "a list of {} {kind}, of {}",
            counted(self.blocks.len(), "block"),
            counted(elements.count, "element")
        ));
        if let dropped @ 1.. = self.blocks.len() - lines.len() {
            report.note(&format!(
                "passed over {}, with someone who is not in the set",
                counted(dropped, "block")
            ));
        }
        Ok(())
    }
}
