//! The members that one cell of a table names.

use anyhow::Result;

use crate::input::people::elements::Elements;
use crate::input::people::mentions;
use crate::input::syntax;
use crate::input::text::{is_number, trim};

pub const BETWEEN_NAMES: [char; 5] = [',', ';', '+', '|', '\n'];

type Each<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

/// `set` is `None` unless its names are known. Without it, a space separates names if `is_spaced`.
pub fn members(cell: &str, set: Option<&Elements>, is_spaced: bool, each: Each) -> Result<()> {
    if syntax::starts_block(cell) {
        return syntax::end(syntax::block(cell, |word| in_brackets(word, set, each))?);
    }
    let is_between =
        |c: char| BETWEEN_NAMES.contains(&c) || is_spaced && set.is_none() && c.is_whitespace();
    let known = |name: &str| set?.knows(name).then(|| name.to_owned());
    for found in if set.is_some() { mentions::split(cell, known) } else { vec![Err(cell)] } {
        match found {
            Ok(name) => each(&name)?,
            Err(text) => {
                let mut words = text.split(is_between).map(trim).filter(|word| !word.is_empty());
                words.try_for_each(|word| in_brackets(word, set, each))?;
            }
        }
    }
    Ok(())
}

/// A word may be several names with only spaces between them, if each is known or is a number.
pub fn in_brackets(word: &str, set: Option<&Elements>, each: Each) -> Result<()> {
    let is_element = |part: &str| set.map_or(is_number(part), |set| set.knows(part));
    if word.contains(' ') && !is_element(word) && word.split_whitespace().all(is_element) {
        return word.split_whitespace().try_for_each(each);
    }
    each(word)
}
