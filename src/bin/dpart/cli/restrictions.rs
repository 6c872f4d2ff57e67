//! From the flags to the library's restrictions.

use anyhow::{Context, Result};
use dpart::Builder;

use super::args::Args;
use super::set::pick;
use super::values::Sums;
use crate::failure::quoted;
use crate::input::columns::Column;
use crate::input::elements::Elements;
use crate::input::file::Source;
use crate::input::history;
use crate::input::weights::Weights;
use crate::input::who::Who;
use crate::output::progress::Progress;

/// Adds them to the `sizes`.
pub fn all(
    sizes: Builder,
    args: &Args,
    elements: &Elements,
    weights: Option<&Weights>,
    progress: &Progress,
) -> Result<Builder> {
    let mut family = sizes;
    if args.equal {
        family = family.equal();
    }
    if args.multiset {
        family = family.multiset(elements.counts_of_copies());
    }
    for text in &args.together {
        family = family.together(pick("--together", text, Who::rule, elements, progress)?);
    }
    for text in &args.apart {
        family = family.apart(pick("--apart", text, Who::rule, elements, progress)?);
    }
    for quota in &args.quota {
        family = family
            .quota(pick("--quota", &quota.who, Who::any, elements, progress)?, quota.range.clone());
    }
    let classes = |flag: &str, word: &str| {
        let given = format!("{flag} {}", quoted(word));
        let column = Column::find(word, elements).context(given.clone())?;
        anyhow::Ok(column.classes(elements, &|note| progress.note(&format!("{given}: {note}"))))
    };
    for word in &args.spread {
        family = family.spread(classes("--spread", word)?);
    }
    for word in &args.within {
        family = family.within(classes("--within", word)?);
    }
    for path in &args.avoid {
        // What dpart writes is UTF-8, whatever the encoding of the names that it read.
        let source = Source { path, encoding: None, columns: None };
        let note = |note: &str| progress.note(&format!("{}: {note}", source.name()));
        for block in history::read(&source, &args.column, elements, &note)? {
            family = family.avoid(block);
        }
    }
    if let Some(weights) = weights {
        if let Some(sums) = &args.sum {
            family = with_sums(family, sums, weights.places);
        }
        family = family.weights(&weights.units);
    }
    Ok(if args.balance { family.balance() } else { family })
}

fn with_sums(family: Builder, sums: &Sums, places: u32) -> Builder {
    let narrow = |units: u128| units.try_into().unwrap_or(u64::MAX);
    let least = narrow(sums.least.in_units(places).1);
    let most = sums.most.map_or(u64::MAX, |most| narrow(most.in_units(places).0));
    // A range between two whole units holds no sum, and no more does one above every total.
    if least <= most { family.sum(least..=most) } else { family.sum(u64::MAX..) }
}
