//! From the flags to the library's restrictions, with each name, column and file resolved.

use std::cell::RefCell;

use anyhow::{Context, Result};
use dpart::{Builder, Label, Restriction};

use super::files::Files;
use super::set::pick;
use crate::cli::syntax::args::Args;
use crate::failure::{Refusal, quoted, typed};
use crate::input::people::elements::Elements;
use crate::input::people::mentions;
use crate::input::people::who::Who;
use crate::input::values::columns::Column;
use crate::output::progress::Progress;
use crate::request::Tally;

/// What the flags are read against.
pub struct Scope<'a> {
    pub args: &'a Args,
    pub elements: &'a Elements,
    pub group_names: &'a [String],
    pub files: &'a Files,
    pub progress: &'a Progress,
    /// They are added as the flags are read.
    pub tallies: RefCell<Vec<Tally>>,
}

/// What a check or a clash calls the restriction of a flag.
pub fn called(flag: &str, value: &str) -> Label {
    Label::new(format!("{flag} {}", typed(value)))
}

/// For one row of a flag's column.
pub fn called_in_row(flag: &str, column: &str, line: u32, who: &str) -> Label {
    Label::new(format!("{flag} {}, line {line} ({who})", typed(column)))
}

impl Scope<'_> {
    /// Runs `read`, with the flag and its value before each of its notes and errors.
    pub fn about<T>(
        &self,
        flag: &str,
        value: &str,
        read: impl FnOnce(&dyn Fn(&str)) -> Result<T>,
    ) -> Result<T> {
        let given = format!("{flag} {}", quoted(value));
        read(&|note| self.progress.note(&format!("{given}: {note}"))).context(given)
    }

    /// Adds what the flags say of who shares a block.
    pub fn add_rules(&self, mut family: Builder) -> Result<Builder> {
        let Self { args, elements, progress, .. } = *self;
        if args.equal {
            family = family.equal();
        }
        if args.noncrossing {
            family =
                family.call(Restriction::Noncrossing, Label::new("--noncrossing")).noncrossing();
        }
        if args.multiset {
            family = family.multiset(elements.counts_of_copies());
        }
        for text in &args.together {
            for (rule, label) in self.rules("--together", text)? {
                family = family.call_next(Restriction::Together, label).together(rule);
            }
        }
        for text in &args.apart {
            for (rule, label) in self.rules("--apart", text)? {
                family = family.call_next(Restriction::Apart, label).apart(rule);
            }
        }
        for quota in &args.quota {
            let members = pick("--quota", &quota.who, Who::any, elements, progress)?;
            self.tally(Tally::new(
                quota.who.clone(),
                Vec::new(),
                std::slice::from_ref(&members),
                elements.count,
            ));
            family = family.call_next(Restriction::Quota, called("--quota", &quota.text));
            family = match quota.counts.as_range() {
                Some(range) => family.quota(members, range),
                None => family.quota_where(members, |count| quota.counts.contains(count)),
            };
        }
        for word in &args.spread {
            let (categories, label) = self.categories("--spread", word)?;
            family = family.call_next(Restriction::Spread, label).spread(categories);
        }
        for word in &args.within {
            let (categories, label) = self.categories("--within", word)?;
            family = family.call_next(Restriction::Within, label).within(categories);
        }
        Ok(family)
    }

    pub fn tally(&self, tally: Tally) {
        let mut tallies = self.tallies.borrow_mut();
        if tallies.iter().all(|other| other.name != tally.name) {
            tallies.push(tally);
        }
    }

    fn categories(&self, flag: &str, word: &str) -> Result<(Vec<Vec<usize>>, Label)> {
        self.about(flag, word, |note| {
            let column = Column::find(word, self.elements)?;
            let members = column.classes(self.elements, "and may go in any block", note);
            let values = Vec::from_iter(members.iter().map(|all| column.cells[all[0]].clone()));
            let phrase = |value: &String| format!("with {} {}", column.heading, quoted(value));
            let label =
                Label { categories: values.iter().map(phrase).collect(), ..called(flag, word) };
            self.tally(Tally::new(column.heading, values, &members, self.elements.count));
            Ok((members, label))
        })
    }

    /// One rule for a list, and for a column one for each row and each name in its cell.
    fn rules(&self, flag: &str, text: &str) -> Result<Vec<(Vec<usize>, Label)>> {
        let elements = self.elements;
        let is_element = !matches!(elements.lookup(text.trim()), Ok(None));
        let (Some(column), false) = (Column::headed(text.trim(), elements)?, is_element) else {
            return Ok(vec![(
                pick(flag, text, Who::rule, elements, self.progress)?,
                called(flag, text),
            )]);
        };
        self.about(flag, text, |note| {
            let mut rules = Vec::new();
            for (element, (cell, line)) in column.cells.iter().zip(&column.lines).enumerate() {
                for other in mentions::people(cell, elements, true) {
                    let other = other.map_err(|error| {
                        let by_value = typed(&format!("{}={cell}", text.trim()));
                        Refusal(format!(
                            "line {line}: {error}; for the rows with one value, write {by_value}"
                        ))
                    })?;
                    if other != element {
                        let who = [element, other].map(|one| elements.mention(one)).join(" and ");
                        rules.push((vec![element, other], called_in_row(flag, text, *line, &who)));
                    }
                }
            }
            if rules.is_empty() {
                note("its cells name nobody else in the set");
            }
            Ok(rules)
        })
    }
}
