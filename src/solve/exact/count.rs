//! The number of completions of a prefix: the one function under ranks and jumps.
//!
//! Under rules there are two methods. Seating is far cheaper where rules are few, and filling where
//! they are dense and blocks are small.

use num_bigint::BigUint;

use super::engines::seating::SeatingCounts;
use super::shared::pairs::PairAmounts;
use super::{BlockCounter, MultisetCounter, too_hard};
use crate::enumerate::formulas::noncrossing;
use crate::problem::{Family, Kind};
use crate::solve::schedule::Scheduler;
use crate::solve::state::Placement;
use crate::support::error::Result;
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};

pub struct Counter {
    family: Family,
    scheduler: Scheduler,
    engines: Engines,
    /// The method that gave the last count, and the steps of that question.
    last: Option<(Method, u64)>,
}

enum Engines {
    Set { seating: Option<Box<SeatingCounts>>, blocks: Option<Box<BlockCounter>> },
    Multiset(Box<MultisetCounter>),
    Noncrossing(Box<noncrossing::Completions>),
}

impl Counter {
    pub fn new(family: &Family) -> Result<Self> {
        let blocks = || BlockCounter::new(family).map(|counter| Some(Box::new(counter)));
        let seating = || SeatingCounts::new(family).map(Box::new);
        let engines = match &family.kind {
            // If its tables would be too large, filling does without seating.
            Kind::Rules if BlockCounter::applies_to(family) => {
                Engines::Set { seating: seating().ok(), blocks: blocks()? }
            }
            Kind::Sizes => unreachable!("the enumerator counts by sizes alone"),
            Kind::Rules => Engines::Set { seating: Some(seating()?), blocks: None },
            Kind::Contents | Kind::Connected | Kind::Listed | Kind::Best(_) => {
                Engines::Set { seating: None, blocks: blocks()? }
            }
            Kind::Multiset(copies) => {
                Engines::Multiset(MultisetCounter::new(family, copies).into())
            }
            Kind::Noncrossing => Engines::Noncrossing(
                noncrossing::Completions::new(&family.sizes, &family.settings)?.into(),
            ),
        };
        Ok(Self {
            family: family.clone(),
            scheduler: family.scheduler(Task::Count),
            engines,
            last: None,
        })
    }

    /// Starts a new request with a full budget of work, and at least half that of memory.
    pub fn start_request(&mut self) {
        self.scheduler.start_request();
        match &mut self.engines {
            Engines::Set { seating, blocks } => {
                if let Some(seating) = seating {
                    seating.start_request();
                }
                if let Some(blocks) = blocks {
                    blocks.start_request();
                }
            }
            Engines::Multiset(counter) => counter.start_request(),
            Engines::Noncrossing(_) => {}
        }
    }

    /// Leaves the placement as it was.
    pub fn of(&mut self, placement: &mut Placement) -> Result<BigUint> {
        if !placement.may_complete() {
            return Ok(BigUint::ZERO);
        }
        self.ask(|engines, method, work| engines.attempt(method, placement, work))
    }

    /// The partitions of a multiset into so many blocks. The family must have no shape.
    pub fn with_blocks(&mut self, blocks: usize) -> Result<BigUint> {
        self.ask(|engines, _, work| match engines {
            Engines::Multiset(counter) => counter.with_blocks(blocks, work).map(Verdict::Found),
            _ => Err(NotDone::Inapplicable),
        })
    }

    /// The steps of the last count, if seating gave it.
    pub fn seated_in(&self) -> Option<u64> {
        self.last.and_then(|(method, steps)| (method == Method::Seating).then_some(steps))
    }

    /// The last count must have been of the empty prefix, under some constraint.
    pub fn pairs(&mut self) -> Result<PairAmounts<BigUint>> {
        let pairs = match &mut self.engines {
            Engines::Set { blocks: Some(blocks), .. } => blocks.pairs().ok(),
            _ => None,
        };
        pairs.ok_or_else(|| too_hard(&self.family, "count by pairs"))
    }

    fn ask(
        &mut self,
        mut attempt: impl FnMut(&mut Engines, Method, &mut Work) -> Outcome<BigUint>,
    ) -> Result<BigUint> {
        self.scheduler.start_question();
        let (engines, work) = (&mut self.engines, &mut self.family.work(f64::INFINITY));
        let outcome = self.scheduler.run(work, |method, work| {
            let outcome = attempt(engines, method, work);
            self.last = Some((method, work.spent()));
            outcome
        });
        match outcome {
            Ok(Verdict::Found(count)) => Ok(count),
            Ok(Verdict::Impossible) => Ok(BigUint::ZERO),
            Err(_) => Err(too_hard(&self.family, "count or rank")),
        }
    }
}

impl Engines {
    fn attempt(
        &mut self,
        method: Method,
        placement: &mut Placement,
        work: &mut Work,
    ) -> Outcome<BigUint> {
        let count = match self {
            Self::Set { seating: Some(seating), .. } if method == Method::Seating => {
                seating.count(&mut placement.seating, work)?
            }
            Self::Set { blocks, .. } => {
                let blocks = blocks.as_mut().ok_or(NotDone::Inapplicable)?;
                return blocks.attempt(method, placement.labels(), work);
            }
            Self::Multiset(counter) => {
                let bundles = placement.bundles().expect("a multiset has them");
                counter.completions(bundles, &placement.seating.sizes, work)?
            }
            Self::Noncrossing(completions) => {
                let (sizes, mut open, mut closed) = (&placement.seating.sizes, vec![], vec![]);
                for (block, &size) in sizes.of_blocks().iter().enumerate() {
                    let list = if sizes.is_closed(block) { &mut closed } else { &mut open };
                    list.push(size as usize);
                }
                work.charge((sizes.remaining() * (1 + open.len())) as u64);
                completions.of(&open, &closed)
            }
        };
        Ok(Verdict::Found(count))
    }
}
