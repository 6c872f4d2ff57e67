//! From the flags to the library's restrictions, with each name, column and file resolved.

use std::cell::RefCell;

use anyhow::{Context, Result};
use dpart::{Builder, Restriction, Tag};

use super::files::Files;
use super::groups_file::GroupSums;
use super::set::pick;
use crate::cli::syntax::args::Args;
use crate::failure::{quoted, typed};
use crate::input::doubts::Report;
use crate::input::people::elements::{Elements, Member};
use crate::input::people::mentions;
use crate::input::people::who::Who;
use crate::input::text::is_number;
use crate::input::values::columns::TableColumn;
use crate::request::Tally;

/// Some elements, and the words that select them.
type Selection = (Vec<usize>, String);

/// What the flags are read against.
pub struct Scope<'a> {
    pub args: &'a Args,
    pub elements: &'a Elements,
    pub group_names: &'a [String],
    pub group_sums: &'a [GroupSums],
    pub files: &'a Files<'a>,
    /// They are added as the flags are read.
    pub tallies: RefCell<Vec<Tally>>,
}

/// What a check or a clash calls the restriction of a flag.
pub fn called(flag: &str, value: &str) -> Tag {
    Tag::new(format!("{flag} {}", typed(value)))
}

/// For one row of a flag's column.
pub fn called_in_row(flag: &str, column: &str, line: u32, who: &str) -> Tag {
    Tag::new(format!("{flag} {}, line {line} ({who})", typed(column)))
}

impl Scope<'_> {
    /// Runs `read`, with the flag and its value before each of its notes, doubts and errors.
    pub fn about<T>(
        &self,
        flag: &str,
        value: &str,
        read: impl FnOnce(&Report) -> Result<T>,
    ) -> Result<T> {
        let given = format!("{flag} {}", quoted(value));
        read(&self.files.report.about(&given)).context(given)
    }

    /// Adds what the flags say of who shares a block.
    pub fn add_rules(&self, mut family: Builder) -> Result<Builder> {
        let Self { args, elements, files, .. } = *self;
        if args.equal {
            family = family.equal();
        }
        if args.noncrossing {
            family = family.tag(Restriction::Noncrossing, Tag::new("--noncrossing")).noncrossing();
        }
        if args.multiset {
            family = family.multiset(elements.counts_of_copies());
        }
        for text in &args.together {
            for (rule, tag) in self.rules("--together", text)? {
                family = family.tag_next(Restriction::Together, tag).together(rule);
            }
        }
        for text in &args.apart {
            for (rule, tag) in self.rules("--apart", text)? {
                family = family.tag_next(Restriction::Apart, tag).apart(rule);
            }
        }
        for quota in &args.quota {
            let counts = &quota.text[quota.who.len()..];
            let selections = match self.every_value("--quota", &quota.who)? {
                Some(selections) => selections,
                None => vec![(
                    pick("--quota", &quota.who, Who::any, elements, files)?,
                    quota.who.clone(),
                )],
            };
            for (members, who) in selections {
                family = family
                    .tag_next(Restriction::Quota, called("--quota", &format!("{who}{counts}")));
                if who == quota.who {
                    self.tally(Tally::new(
                        who,
                        Vec::new(),
                        std::slice::from_ref(&members),
                        elements.count,
                    ));
                }
                family = match quota.counts.as_range() {
                    Some(range) => family.quota(members, range),
                    None => family.quota_where(members, |count| quota.counts.contains(count)),
                };
            }
        }
        for word in &args.spread {
            let (categories, tag) = self.categories("--spread", word)?;
            family = family.tag_next(Restriction::Spread, tag).spread(categories);
        }
        for word in &args.within {
            let (categories, tag) = self.categories("--within", word)?;
            family = family.tag_next(Restriction::Within, tag).within(categories);
        }
        Ok(family)
    }

    pub fn tally(&self, tally: Tally) {
        let mut tallies = self.tallies.borrow_mut();
        if tallies.iter().all(|other| other.name != tally.name) {
            tallies.push(tally);
        }
    }

    fn categories(&self, flag: &str, word: &str) -> Result<(Vec<Vec<usize>>, Tag)> {
        self.about(flag, word, |report| {
            let column = TableColumn::find(word, self.elements)?;
            let (members, values) = column.categories(report)?;
            column.note_empty_cells(self.elements, "and may go in any block", report);
            let phrase = |value: &String| format!("with {} {}", column.heading, quoted(value));
            let tag = called(flag, word).with_categories(values.iter().map(phrase).collect());
            self.tally(Tally::new(column.heading, values, &members, self.elements.count));
            Ok((members, tag))
        })
    }

    /// For `COLUMN=*`: the rows with each value, and the words that would select them.
    fn every_value(&self, flag: &str, text: &str) -> Result<Option<Vec<Selection>>> {
        let Some(word) = text.trim().strip_suffix("=*").filter(|_| !self.elements.knows(text))
        else {
            return Ok(None);
        };
        self.about(flag, text, |report| {
            let column = TableColumn::find(word.trim(), self.elements)?;
            let (members, values) = column.categories(report)?;
            let words = Vec::from_iter(values.iter().map(|value| format!("{word}={value}")));
            if flag == "--quota" {
                self.tally(Tally::new(column.heading, values, &members, self.elements.count));
            }
            Ok(Some(members.into_iter().zip(words).collect()))
        })
    }

    /// One rule for a list or a value, and for a column one for each row and each name in its cell.
    fn rules(&self, flag: &str, text: &str) -> Result<Vec<(Vec<usize>, Tag)>> {
        let (elements, word) = (self.elements, text.trim());
        if let Some(selections) = self.every_value(flag, text)? {
            let rules = selections.into_iter().filter(|(members, _)| members.len() > 1);
            return Ok(rules.map(|(members, who)| (members, called(flag, &who))).collect());
        }
        let is_column =
            elements.table().is_some_and(|table| !table.columns_headed(word).is_empty());
        if !is_column || elements.knows(word) {
            return Ok(vec![(
                pick(flag, text, Who::rule, elements, self.files)?,
                called(flag, text),
            )]);
        }
        self.about(flag, text, |report| {
            let by_value =
                format!("for the rows with each value, write {}", typed(&format!("{word}=*")));
            let (mut rules, mut strangers, mut has_names) = (Vec::new(), Vec::new(), false);
            let columns = TableColumn::headed(word, elements)?;
            for (element, (line, cell)) in
                columns.iter().flat_map(|column| column.iter().enumerate())
            {
                for found in mentions::people(cell, elements) {
                    has_names |= found.is_ok();
                    match found {
                        // A family may go by the name of one of its members.
                        Ok(Member::Element(other))
                            if other == element && flag == "--together" && !is_number(cell) => {}
                        Ok(Member::Element(other)) if other == element => {
                            report.doubt(|| {
                                format!(
                                    "line {line} names its own row, so the cells may be no names; \
                                 {by_value}"
                                )
                            });
                        }
                        Ok(Member::Element(other)) => {
                            let who =
                                [element, other].map(|one| elements.mention(one)).join(" and ");
                            rules.push((
                                vec![element, other],
                                called_in_row(flag, text, line, &who),
                            ));
                        }
                        Ok(Member::Excluded(_)) => {}
                        Err(name) => strangers.push((line, name)),
                    }
                }
            }
            // A column of categories names nobody, and one doubt says all there is to say.
            if !has_names && strangers.len() > 2 {
                strangers.truncate(1);
            }
            let advice = if has_names { String::new() } else { format!("; {by_value}") };
            for (line, name) in strangers {
                report.doubt(|| {
                    format!("line {line}: {}{advice}", mentions::why_nobody(name, elements))
                });
            }
            Ok(rules)
        })
    }
}
