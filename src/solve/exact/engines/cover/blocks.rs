//! Every block that a family allows, as a cover takes them.

use std::sync::Arc;

use crate::problem::{Family, PricedBlock};
use crate::solve::exact::shared::candidates::{Admission, Candidates};
use crate::solve::exact::shared::masks::Masks;
use crate::support::run::{NotDone, Work};

/// What a block takes while it is listed and then in a source, besides its set of items.
const BLOCK_BYTES: usize = 160;
/// The steps of listing a block.
const BLOCK_STEPS: u64 = 100;

/// A block comes once for each class of groups that it could be. `loss` takes its members and one of
/// those groups.
pub fn all_blocks<const W: usize>(
    family: &Family,
    most_bytes: usize,
    work: &mut Work,
    mut loss: impl FnMut(&[usize], usize) -> i128,
) -> Result<Vec<PricedBlock>, NotDone> {
    let known = family.constraints.listed.0.as_ref().map_or(0, |values| values.allowed() as u64);
    work.require(Masks::<W>::setup_steps(family) + BLOCK_STEPS * known)?;
    work.charge(2 * Masks::<W>::setup_steps(family));
    let admission = Arc::new(Admission::<W>::new(family));
    let (items, classes) = (family.items(), family.classes());
    let mut candidates = Candidates::new(Arc::clone(&admission));
    let (mut blocks, mut members, mut bytes) = (Vec::new(), Vec::new(), 0);
    while let Some(block) = candidates.next(work)? {
        members.clear();
        members.extend(items.elements_of(block.iter()));
        for slot in admission.slots_of(block) {
            let class = admission.slots[slot].class;
            let loss = loss(&members, classes.first_group(class));
            blocks.push(PricedBlock::new(block.iter(), class, loss, &items));
            bytes += BLOCK_BYTES + 8 * (W + block.len());
            if bytes > most_bytes {
                return Err(NotDone::OutOfMemory);
            }
            work.spend(BLOCK_STEPS)?;
        }
    }
    Ok(blocks)
}
