//! From the flags to the library's restrictions, with each name, column and file resolved.

use anyhow::{Context, Result};
use dpart::Builder;

use super::files::Files;
use super::set::pick;
use crate::cli::syntax::args::Args;
use crate::failure::{Refusal, quoted, typed};
use crate::input::people::elements::Elements;
use crate::input::people::mentions;
use crate::input::people::who::Who;
use crate::input::values::columns::Column;
use crate::output::progress::Progress;

/// What the flags are read against.
pub struct Scope<'a> {
    pub args: &'a Args,
    pub elements: &'a Elements,
    pub group_names: &'a [String],
    pub files: &'a Files,
    pub progress: &'a Progress,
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
            family = family.noncrossing();
        }
        if args.multiset {
            family = family.multiset(elements.counts_of_copies());
        }
        for text in &args.together {
            family = self.rules("--together", text)?.iter().fold(family, Builder::together);
        }
        for text in &args.apart {
            family = self.rules("--apart", text)?.iter().fold(family, Builder::apart);
        }
        for quota in &args.quota {
            let members = pick("--quota", &quota.who, Who::any, elements, progress)?;
            family = match quota.counts.as_range() {
                Some(range) => family.quota(members, range),
                None => family.quota_where(members, |count| quota.counts.contains(count)),
            };
        }
        let classes = |flag: &str, word: &str| {
            self.about(flag, word, |note| Ok(Column::find(word, elements)?.classes(elements, note)))
        };
        for word in &args.spread {
            family = family.spread(classes("--spread", word)?);
        }
        for word in &args.within {
            family = family.within(classes("--within", word)?);
        }
        Ok(family)
    }

    /// One rule for a list, and for a column one for each row and each name in its cell.
    fn rules(&self, flag: &str, text: &str) -> Result<Vec<Vec<usize>>> {
        let elements = self.elements;
        let is_element = !matches!(elements.lookup(text.trim()), Ok(None));
        let (Some(column), false) = (Column::headed(text.trim(), elements)?, is_element) else {
            return Ok(vec![pick(flag, text, Who::rule, elements, self.progress)?]);
        };
        self.about(flag, text, |note| {
            let mut rules = Vec::new();
            for (element, (cell, line)) in column.cells.iter().zip(&column.lines).enumerate() {
                for other in mentions::people(cell, elements) {
                    let other = other.map_err(|error| {
                        let by_value = typed(&format!("{}={cell}", text.trim()));
                        Refusal(format!(
                            "line {line}: {error}; for the rows with one value, write {by_value}"
                        ))
                    })?;
                    if other != element {
                        rules.push(vec![element, other]);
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
