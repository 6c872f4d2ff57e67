//! A restriction that is broken, and how one is put together from its faults.

use crate::problem::Restriction;
use crate::support::error::Reason;

/// A restriction that a partition breaks. It comes from [`Family::check`](crate::Family::check).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Breach {
    /// Which it is.
    pub restriction: Restriction,
    /// The round of a schedule in which it is broken, from 0.
    pub round: usize,
    /// The elements that break it, ascending. For a size or a total, they are those of each block
    /// that fails.
    pub elements: Vec<usize>,
    /// What is wrong, with the figures.
    pub reason: Reason,
}

/// One way in which a restriction is broken: the elements at fault, and the words for it.
pub type Fault = (Vec<usize>, Reason);

impl Breach {
    /// `None` if there is no fault.
    pub(super) fn of(restriction: Restriction, faults: Vec<Fault>) -> Option<Self> {
        let mut faults = faults.into_iter();
        let (mut elements, mut reason) = faults.next()?;
        for (more, next) in faults {
            elements.extend(more);
            reason.push("; ", next);
        }
        elements.sort_unstable();
        elements.dedup();
        Some(Self { restriction, round: 0, elements, reason })
    }
}
