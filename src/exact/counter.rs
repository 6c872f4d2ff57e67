//! The number of completions of a prefix: the one function under ranks, jumps and samples.
//!
//! Under rules there are two methods. Seating the clusters is far cheaper where rules are few, and
//! filling blocks where they are dense and blocks are small. They take turns until one is done.

use num_bigint::BigUint;

use super::seating::Completions;
use super::{BestCover, BlockCounter, MultisetCounter, has_partition, too_dense};
use crate::family::Family;
use crate::formulas::noncrossing;
use crate::state::Placement;
use crate::support::error::Result;
use crate::support::tuning;
use crate::support::work::Work;

/// The method that won last time gets this many times the steps of the other.
const WINNERS_SHARE: u64 = 8;
/// With no more ruled clusters than this, seating all but always wins.
const FEW_CLUSTERS: usize = 12;

pub enum Counter {
    Set(Box<SetCounter>),
    Multiset(Box<MultisetCounter>),
    Noncrossing(Box<noncrossing::Completions>),
    Best(Box<(Family, BestCover)>, Work),
}

impl Counter {
    pub fn new(family: &Family) -> Result<Self> {
        if let Some(best) = BestCover::new(family) {
            return Ok(Self::Best(
                Box::new((family.clone(), best)),
                Work::new(family.budget.steps, &family.progress),
            ));
        }
        if family.is_noncrossing {
            return Ok(Self::Noncrossing(Box::new(noncrossing::Completions::new(family)?)));
        }
        Ok(match MultisetCounter::new(family) {
            Some(counter) => Self::Multiset(Box::new(counter)),
            None => Self::Set(Box::new(SetCounter::new(family)?)),
        })
    }

    /// Starts a new request with a full budget of work.
    pub fn renew_budget(&mut self) {
        match self {
            Self::Set(counter) => counter.renew_budget(),
            Self::Multiset(counter) => counter.renew_budget(),
            Self::Noncrossing(_) => {}
            Self::Best(best, work) => work.renew(best.0.budget.steps),
        }
    }

    /// Leaves the placement as it was.
    pub fn of(&mut self, placement: &mut Placement) -> Result<BigUint> {
        if !placement.may_complete() {
            return Ok(BigUint::ZERO);
        }
        match self {
            Self::Set(counter) => counter.of(placement),
            Self::Noncrossing(completions) => {
                let (sizes, mut both) = (&placement.seating.sizes, [Vec::new(), Vec::new()]);
                for (block, &size) in sizes.of_blocks().iter().enumerate() {
                    both[usize::from(sizes.is_closed(block))].push(size as usize);
                }
                Ok(completions.of(&both[0], &both[1]))
            }
            Self::Best(best, work) => best
                .1
                .count(placement.labels(), work)
                .map_err(|_| too_dense(&best.0, "count or rank")),
            Self::Multiset(counter) => counter.completions(
                placement.ties().expect("a multiset has them"),
                &placement.seating.sizes,
            ),
        }
    }
}

pub struct SetCounter {
    family: Family,
    /// Only where there is no test but the rules.
    seating: Option<Completions>,
    /// Only where there is some test.
    filling: Option<BlockCounter>,
    fills_first: bool,
}

impl SetCounter {
    fn new(family: &Family) -> Result<Self> {
        let fills = BlockCounter::applies_to(family);
        let seating = match family.tests.are_only_rules().then(|| Completions::new(family)) {
            Some(Err(refusal)) if !fills => return Err(refusal),
            seating => seating.and_then(Result::ok),
        };
        let filling = fills.then(|| BlockCounter::new(family)).transpose()?;
        Ok(Self { family: family.clone(), seating, filling, fills_first: false })
    }

    fn renew_budget(&mut self) {
        if let Some(seating) = &mut self.seating {
            seating.renew_budget();
        }
        if let Some(filling) = &mut self.filling {
            filling.renew_budget();
        }
    }

    fn of(&mut self, placement: &mut Placement) -> Result<BigUint> {
        let mut steps = if self.filling.is_some() { tuning::FIRST_COUNT_STEPS } else { u64::MAX };
        loop {
            let mut can_go_on = false;
            for (fills, share) in [(self.fills_first, 1), (!self.fills_first, WINNERS_SHARE)] {
                let count = match (fills, &mut self.seating, &mut self.filling) {
                    (false, Some(seating), _) if !seating.is_used_up() => {
                        seating.turn(steps / share, &mut placement.seating)
                    }
                    (true, _, Some(filling)) if !filling.is_used_up() => filling
                        .turn(steps / share, placement.labels())
                        .map(|counts| counts.into_iter().sum()),
                    _ => continue,
                };
                if let Some(count) = count {
                    self.fills_first = fills;
                    return Ok(count);
                }
                can_go_on = true;
            }
            if !can_go_on {
                return Err(too_dense(&self.family, "count or rank"));
            }
            if placement.labels().is_empty()
                && steps == tuning::FIRST_COUNT_STEPS << 6
                && matches!(has_partition(&self.family, steps, &mut Work::unlimited()), Ok(false))
            {
                return Ok(BigUint::ZERO);
            }
            steps = steps.saturating_mul(4);
            // Seating has had its head start, and filling has far more to spend.
            let has_many_rules = self.family.tests.rules.clusters.len() > FEW_CLUSTERS;
            self.fills_first |= has_many_rules && steps > tuning::FIRST_COUNT_STEPS << 4;
        }
    }
}
