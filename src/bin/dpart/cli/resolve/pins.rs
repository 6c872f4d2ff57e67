//! `--in` and `--not-in`.

use anyhow::{Context, Result, anyhow};
use dpart::{Builder, Restriction, Tag};

use super::restrictions::{Scope, called, called_in_row};
use super::set::pick;
use crate::failure::{Refusal, quoted};
use crate::input::people::mentions;
use crate::input::people::who::Who;
use crate::input::syntax;
use crate::input::values::columns::TableColumn;

/// Elements, groups, and what the pin is called.
type TaggedPin = (Vec<usize>, Vec<usize>, Tag);

impl Scope<'_> {
    pub fn add_pins(&self, mut family: Builder) -> Result<Builder> {
        for text in &self.args.inside {
            for (elements, groups, tag) in self.pins("--in", text)? {
                family = family.tag_next(Restriction::Pin, tag).in_groups(elements, groups);
            }
        }
        for text in &self.args.not_in {
            for (elements, groups, tag) in self.pins("--not-in", text)? {
                family = family.tag_next(Restriction::Pin, tag).not_in_groups(elements, groups);
            }
        }
        Ok(family)
    }

    fn pins(&self, flag: &str, text: &str) -> Result<Vec<TaggedPin>> {
        let is_column = !TableColumn::headed(text.trim(), self.elements)?.is_empty();
        if is_column || !text.contains(':') && self.elements.table().is_some() {
            return self.about(flag, text, |report| {
                let pins = self.pins_in(flag, &TableColumn::find(text.trim(), self.elements)?)?;
                if pins.is_empty() {
                    report.note("its cells name no group");
                }
                Ok(pins)
            });
        }
        // Names of people and of groups may hold colons too.
        let mut fault = None;
        for (at, _) in text.rmatch_indices(':') {
            match self.groups(&text[at + 1..]) {
                Ok(groups)
                    if fault.is_none() && !text[..at].contains(':')
                        || Who::any(&text[..at], self.elements).is_ok() =>
                {
                    return Ok(vec![(
                        pick(flag, &text[..at], Who::any, self.elements, self.files)?,
                        groups,
                        called(flag, text),
                    )]);
                }
                Ok(_) => fault = Who::any(&text[..at], self.elements).err(),
                Err(error) => _ = fault.get_or_insert(error),
            }
        }
        let fault = fault.unwrap_or_else(|| {
            anyhow!("expected WHO:GROUPS, as in Ann,Bob:Early, or a table's column")
        });
        Err(fault.context(Refusal(format!("{flag} {}", quoted(text)))))
    }

    fn groups(&self, text: &str) -> Result<Vec<usize>> {
        let names = self.group_names;
        if let Some(group) = mentions::group(text.trim(), names) {
            return Ok(vec![group]);
        }
        let group = |word: &str| {
            mentions::group(word, names).ok_or_else(|| mentions::unknown_group(word, names))
        };
        syntax::list(text)?.iter().map(|word| group(&word.text)).collect()
    }

    fn pins_in(&self, flag: &str, column: &TableColumn) -> Result<Vec<TaggedPin>> {
        let (mut pins, mut named) = (Vec::new(), mentions::GroupLookup::new(self.group_names));
        for (element, (line, cell)) in column.iter().enumerate() {
            let groups: Result<Vec<usize>, &str> = named.in_cell(cell).iter().copied().collect();
            let unknown = |word| mentions::unknown_group(word, self.group_names);
            let groups = groups.map_err(unknown).with_context(|| format!("line {line}"))?;
            if !groups.is_empty() {
                let tag =
                    called_in_row(flag, &column.heading, line, &self.elements.mention(element));
                pins.push((vec![element], groups, tag));
            }
        }
        Ok(pins)
    }
}
