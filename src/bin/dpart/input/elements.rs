//! The set being partitioned, and what users call its elements.

use std::collections::HashMap;

use anyhow::{Result, anyhow, bail};

use super::{items, syntax};
use crate::cli::args::Args;
use crate::cli::values;
use crate::failure::{Refusal, quoted, refuse};
use crate::output::progress::Progress;

pub struct Elements {
    pub count: usize,
    /// The number of the first element and of the first label.
    pub base: usize,
    names: Vec<String>,
    by_name: HashMap<String, usize>,
    /// Some name is a number, so a number could mean two things and is read as a name.
    has_numeric_name: bool,
}

impl Elements {
    pub fn new(args: &Args, progress: &Progress) -> Result<Self> {
        let names = match &args.items {
            Some(path) => items::read(path, args, &|note| progress.note(note))?,
            None => named_in_arguments(args)?,
        };
        let in_shape =
            |shape: &values::Shape| shape.0.iter().fold(0, |sum, &s| s.saturating_add(sum));
        let count = match (args.elements, names.len(), &args.shape) {
            (Some(n), 0, _) => n,
            (Some(n), named, _) if n != named => {
                refuse!("-n {n} disagrees with the number of names, which is {named}; leave -n out")
            }
            (None, 0, Some(shape)) => in_shape(shape),
            (None, 0, None) => {
                refuse!("no set to partition: give -n N, --shape SIZES, --items FILE or names")
            }
            (_, named, _) => named,
        };
        Ok(Self {
            count,
            base: usize::from(!args.zero_based),
            by_name: names.iter().cloned().zip(0..).collect(),
            has_numeric_name: names.iter().any(|name| values::is_number(name)),
            names,
        })
    }

    pub fn names(&self) -> Option<&[String]> {
        (!self.names.is_empty()).then_some(&self.names)
    }

    /// The elements of a `--together` or `--apart` rule.
    pub fn rule(&self, text: &str) -> Result<Vec<usize>> {
        let words = syntax::list(text)?;
        if self.by_name.contains_key(text.trim())
            && words.len() > 1
            && words.iter().any(|w| self.find(w).is_err())
        {
            bail!("that is one name; put it in double quotes, and add a second");
        }
        let rule: Vec<usize> = words.iter().map(|word| self.find(word)).collect::<Result<_>>()?;
        if rule.len() < 2 {
            bail!("a rule needs two or more elements, separated by commas");
        }
        Ok(rule)
    }

    /// The element with this name or number.
    pub fn find(&self, word: &str) -> Result<usize> {
        if let Some(&element) = self.by_name.get(word) {
            return Ok(element);
        }
        if !self.names.is_empty() && (self.has_numeric_name || !values::is_number(word)) {
            // Nobody can see, or easily type, a no-break space inside a name.
            let looks_same =
                |&i: &usize| self.names[i].split_whitespace().eq(word.split_whitespace());
            if let [element] = (0..self.count).filter(looks_same).collect::<Vec<_>>()[..] {
                return Ok(element);
            }
            let nearest = quoted(nearest(word, &self.names));
            bail!("{} is not one of the names; did you mean {nearest}?", quoted(word));
        }
        let element = self.number(word).filter(|&element| element < self.count);
        element.ok_or_else(|| match self.count {
            0 => anyhow!("{} is not an element: the set is empty", quoted(word)),
            n => anyhow!(
                "{} is not an element: they run from {} to {}",
                quoted(word),
                self.base,
                n - 1 + self.base
            ),
        })
    }

    /// An element's or a label's number, counted from 0.
    pub fn number(&self, word: &str) -> Option<usize> {
        word.parse::<usize>().ok().filter(|_| values::is_number(word))?.checked_sub(self.base)
    }

    /// An element as a message calls it.
    pub fn mention(&self, element: usize) -> String {
        self.names
            .get(element)
            .map_or_else(|| format!("element {}", element + self.base), |name| quoted(name))
    }

    /// Puts an error of the library in the user's terms. Others pass unchanged.
    pub fn explain(&self, error: anyhow::Error) -> anyhow::Error {
        match error.downcast_ref::<dpart::Error>() {
            Some(error) => Refusal(error.describe(|element| self.mention(element))).into(),
            None => error,
        }
    }
}

fn named_in_arguments(args: &Args) -> Result<Vec<String>> {
    let names = &args.names;
    if names.iter().all(|name| values::is_number(name)) && args.elements != Some(names.len()) {
        match (args.elements, &names[..]) {
            (None, [n]) => refuse!("{n} would be a name, not a size; did you mean -n {n}?"),
            (None, [n, d]) => refuse!("{n} and {d} would be names; did you mean -n {n} -d {d}?"),
            (Some(n), [d]) => refuse!("{d} would be a name; did you mean -n {n} -d {d}?"),
            _ => {}
        }
    }
    if let [name] = &names[..]
        && args.elements.is_none()
        && std::path::Path::new(name).is_file()
    {
        refuse!(
            "{} would be the only name; to read names from that file, use --items",
            quoted(name)
        );
    }
    if let Some(empty) = names.iter().position(|name| name.trim().is_empty()) {
        refuse!("name {} is blank", empty + 1);
    }
    if let Some([first, second]) = items::first_repeat(names.iter()) {
        refuse!(
            "{} is given twice, as names {} and {}",
            quoted(&names[first]),
            first + 1,
            second + 1
        );
    }
    Ok(names.clone())
}

/// The name that is the fewest edits away, whatever the letter case.
fn nearest<'a>(word: &str, names: &'a [String]) -> &'a str {
    let start = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let word = start(word);
    // A first name alone is closer to its full name than to another short name.
    let distance = |name: &&String| {
        let name = start(name);
        (
            !name.split_whitespace().any(|part| part == word) && name != word,
            strsim::osa_distance(&word, &name),
        )
    };
    names.iter().min_by_key(distance).map_or("", String::as_str)
}
