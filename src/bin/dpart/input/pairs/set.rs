//! The set that a file of pairs gives.

use anyhow::{Result, bail};
use rustc_hash::FxHashSet;

use super::decide::decide;
use super::layout::{End, Layout, Members};
use crate::failure::refuse;
use crate::input::files::file::Text;
use crate::input::people::elements::Elements;
use crate::input::people::roster::Roster;

/// As many as any set may have.
const MOST_NAMES: usize = 1_000_000;

/// As many elements as the file says, or else 1 to its greatest number, or else its names in order
/// of first mention.
pub fn set_of(file: &Text, base: usize) -> Result<Elements> {
    // The notes come when the file is read against this set.
    let layout = decide(file, None, base)?.layout;
    let names = match layout.members() {
        Members::Numbered(count) | Members::Places(count) => {
            return Ok(Elements::numbered(count, base));
        }
        Members::Codes(codes) => return Ok(Elements::named(Roster::of_arguments(&codes), base)),
        Members::Labels(_, labels) => labels,
        Members::Mentioned => mentioned(&*layout)?,
    };
    if names.is_empty() {
        bail!("there are no pairs in it, and so no set");
    }
    Ok(Elements::mentioned(names, base))
}

fn mentioned(layout: &dyn Layout) -> Result<Vec<String>> {
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    layout.visit(&mut |entry| {
        for end in entry.ends {
            if let End::Name(name) = end
                && !seen.contains(name)
            {
                seen.insert(name.to_owned());
                names.push(name.to_owned());
            }
        }
        if names.len() > MOST_NAMES {
            refuse!("this passes the limit of {MOST_NAMES} names for a file that gives the set");
        }
        Ok(())
    })?;
    Ok(names)
}
