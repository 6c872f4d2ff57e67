//! The blocks that no restriction rules out, one at a time or as their number.

use std::sync::Arc;

use num_bigint::BigUint;

use super::shared::candidates::{Admission, Candidates};
use super::shared::set::by_width;
use crate::problem::Family;
use crate::support::integers::Binomials;
use crate::support::run::NotDone;

/// The steps of adding a block's ways to the total.
const ADDING_STEPS: u64 = 10;

type BlockIterator = Box<dyn Iterator<Item = Vec<usize>> + Send>;

pub fn candidate_blocks(family: &Family) -> BlockIterator {
    if family.conflict.is_some() || family.elements() == 0 {
        return Box::new(std::iter::empty());
    }
    let family = family.told_apart();
    by_width!(family, W => blocks::<W>(&family))
}

fn blocks<const W: usize>(family: &Family) -> BlockIterator {
    let mut candidates = Candidates::new(Arc::new(Admission::<W>::new(family)));
    let (items, mut work) = (family.items(), family.work(f64::INFINITY));
    Box::new(std::iter::from_fn(move || {
        let block = candidates.next(&mut work).expect("the work has no limit")?;
        let mut members = Vec::from_iter(items.elements_of(block.iter()));
        members.sort_unstable();
        Some(members)
    }))
}

/// Counts the blocks that differ only in items of one profile all at once. It stops once it has
/// more than `most`.
pub fn count_candidates(family: &Family, most: Option<&BigUint>) -> Result<BigUint, NotDone> {
    if family.conflict.is_some() || family.elements() == 0 {
        return Ok(BigUint::ZERO);
    }
    by_width!(family, W => count::<W>(family, most))
}

fn count<const W: usize>(family: &Family, most: Option<&BigUint>) -> Result<BigUint, NotDone> {
    let mut candidates = Candidates::new(Arc::new(Admission::<W>::new(family)));
    let (mut total, mut binomials, mut work) =
        (BigUint::ZERO, Binomials::default(), family.work(1.0));
    while most.is_none_or(|most| total <= *most) && candidates.next(&mut work)?.is_some() {
        work.spend(ADDING_STEPS)?;
        total += candidates.ways(&mut binomials);
    }
    Ok(total)
}
