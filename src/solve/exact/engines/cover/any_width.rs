//! The covers of a whole family: one that has a list of blocks, or has been narrowed to its best.

use num_bigint::BigUint;

use super::blocks::all_blocks;
use super::engine::Cover;
use crate::enumerate::Partition;
use crate::problem::{Best, BestBlocks, Family, Kind, Ranges};
use crate::solve::exact::shared::amount::Amount;
use crate::solve::exact::shared::live::LiveState;
use crate::solve::exact::shared::pairs::PairAmounts;
use crate::solve::exact::shared::set::{WIDEST, Width};
use crate::support::random::Random;
use crate::support::run::{NotDone, Outcome, Verdict, Work};

/// The ranges that a search for one completion keeps covers for.
const KEPT_RANGES: usize = 8;

/// A [`Cover`] whose sets are no wider than they need to be, with its budget of loss.
#[derive(Clone)]
pub struct AnyCover<A> {
    cover: ByWidth<A>,
    most_loss: i128,
}

#[derive(Clone)]
enum ByWidth<A> {
    Narrow(Box<Cover<1, A>>),
    Medium(Box<Cover<5, A>>),
    Wide(Box<Cover<WIDEST, A>>),
}

macro_rules! of_width {
    ($family:expr, $make:ident($($argument:expr),*)) => {
        match Width::of($family.items().len()) {
            Width::Narrow => ByWidth::Narrow(Box::new($make($($argument),*)?)),
            Width::Medium => ByWidth::Medium(Box::new($make($($argument),*)?)),
            Width::Wide => ByWidth::Wide(Box::new($make($($argument),*)?)),
        }
    };
}

macro_rules! with_cover {
    ($any:expr, $cover:ident => $call:expr) => {
        match &mut $any.cover {
            ByWidth::Narrow($cover) => $call,
            ByWidth::Medium($cover) => $call,
            ByWidth::Wide($cover) => $call,
        }
    };
}

fn of_best<const W: usize>(
    family: &Family,
    best: &Best,
    bytes: usize,
) -> Result<Cover<W>, NotDone> {
    Ok(match &best.blocks {
        BestBlocks::Priced(blocks) if family.balanced_measure().is_some() => {
            let (ranges, items) = (&family.ranges, family.items());
            let within = blocks.iter().filter(|block| block.lies_within(ranges, &items));
            Cover::new(family, &Vec::from_iter(within.cloned()), bytes)
        }
        BestBlocks::Priced(blocks) => Cover::new(family, blocks, bytes),
        BestBlocks::Tabled(table) => Cover::of_table(family, table, best.unit, bytes),
    })
}

/// Gives the factor of a block, from its members and one of the groups that it could be.
type Factor<'a, A> = Option<&'a dyn Fn(&[usize], usize) -> A>;

/// None of the blocks has a loss. They may take `list_bytes`, and the memo `bytes`.
fn of_candidates<const W: usize, A: Amount>(
    family: &Family,
    factor: Factor<A>,
    [list_bytes, bytes]: [usize; 2],
    work: &mut Work,
) -> Result<Cover<W, A>, NotDone> {
    let mut factors = Vec::new();
    let blocks = all_blocks::<W>(family, list_bytes, work, |members, group| {
        factors.extend(factor.map(|factor| factor(members, group)));
        0
    })?;
    work.charge(Cover::<W, A>::setup_steps(family, &blocks));
    Ok(Cover::new(family, &blocks, bytes).with_factors(factors))
}

impl<A: Amount> AnyCover<A> {
    /// Of all the blocks that the family allows, each with a factor.
    pub fn weighted(
        family: &Family,
        factor: &dyn Fn(&[usize], usize) -> A,
        work: &mut Work,
    ) -> Result<Self, NotDone> {
        let bytes = [family.settings.budget.bytes / 2, family.settings.budget.bytes];
        let cover = of_width!(family, of_candidates(family, Some(factor), bytes, work));
        Ok(Self { cover, most_loss: 0 })
    }

    pub fn keep_to_blocks(&mut self, blocks: usize) {
        with_cover!(self, cover => cover.keep_to_blocks(blocks));
    }

    pub fn completions(&mut self, labels: &[u32], work: &mut Work) -> Result<A, NotDone> {
        with_cover!(self, cover => cover.completions(labels, self.most_loss, work))
    }

    /// Up to the order of groups that are alike. The empty prefix must have been added up.
    pub fn draw(&mut self, random: &mut Random) -> Partition {
        with_cover!(self, cover => cover.draw(self.most_loss, random))
    }

    pub fn pairs(&mut self, work: &mut Work) -> Result<PairAmounts<A>, NotDone> {
        with_cover!(self, cover => cover.pairs(self.most_loss, work))
    }
}

impl AnyCover<BigUint> {
    /// The cover with the least loss, and that loss, unless it is within a `step` of this one or greater.
    pub fn least_below(
        &mut self,
        loss: i128,
        step: i128,
        work: &mut Work,
    ) -> Outcome<(Partition, i128)> {
        with_cover!(self, cover => match cover.loss_in_place(1, [i128::MIN, loss - step], step, work) {
            Ok(Verdict::Found(least)) => cover.any_within(&[], least, work),
            Ok(Verdict::Impossible) | Err(NotDone::Inconclusive) => Ok(Verdict::Impossible),
            Err(why) => Err(why),
        })
    }

    pub fn live_blocks(
        &mut self,
        most_bytes: usize,
        work: &mut Work,
    ) -> Result<Vec<LiveState>, NotDone> {
        with_cover!(self, cover => cover.live_blocks(self.most_loss, most_bytes, work))
    }
}

/// A cover for each of the ranges that have been asked about. Each is made when it is first needed.
#[derive(Clone)]
pub struct Coverer {
    family: Family,
    covers: Vec<(Ranges, AnyCover<BigUint>)>,
    /// Then it never gives up while it has steps, unless filling can go on in its place.
    only_decides: bool,
    /// The blocks have proved too many for the memory.
    are_too_many: bool,
}

impl Coverer {
    /// It gives up when its memory is full. `None` unless the family is of a kind that is covered.
    pub fn for_counting(family: &Family) -> Option<Self> {
        let (covers, only_decides, are_too_many) = Default::default();
        matches!(family.kind, Kind::Listed | Kind::Best(_)).then(|| Self {
            family: family.clone(),
            covers,
            only_decides,
            are_too_many,
        })
    }

    pub fn for_deciding(family: &Family) -> Option<Self> {
        Some(Self { only_decides: true, ..Self::for_counting(family)? })
    }

    pub fn within(
        &mut self,
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<&mut AnyCover<BigUint>, NotDone> {
        if self.are_too_many {
            return Err(NotDone::OutOfMemory);
        }
        if let Some(place) = self.covers.iter().position(|(other, _)| other == ranges) {
            return Ok(&mut self.covers[place].1);
        }
        if self.only_decides && self.covers.len() == KEPT_RANGES {
            self.covers.clear();
        }
        let made = self.make(&self.family.within(ranges.clone()), work);
        self.are_too_many = matches!(made, Err(NotDone::OutOfMemory));
        Ok(&mut self.covers.push_mut((ranges.clone(), made?)).1)
    }

    fn make(&self, family: &Family, work: &mut Work) -> Result<AnyCover<BigUint>, NotDone> {
        let budget = family.settings.budget;
        let bytes = match self.only_decides {
            true => budget.deciding_bytes,
            false => budget.bytes / family.windows().len().max(1),
        };
        // Filling would be lost among the blocks of a list, and does not keep blocks from crossing.
        let is_needed = family.constraints.listed.list().is_some() || family.is_noncrossing;
        let list_bytes = if self.only_decides && is_needed { usize::MAX } else { bytes };
        let mut any = match family.kind.best() {
            Some(best) => AnyCover {
                cover: of_width!(family, of_best(family, best, bytes)),
                most_loss: best.most_loss,
            },
            None => AnyCover {
                cover: of_width!(family, of_candidates(family, None, [list_bytes, bytes], work)),
                most_loss: 0,
            },
        };
        with_cover!(any, cover => cover.forgets_when_full = self.only_decides);
        Ok(any)
    }

    /// For a family of the best, whose many questions need no witness.
    pub fn can_complete(&mut self, labels: &[u32], work: &mut Work) -> Outcome<()> {
        let any = self.within(&self.family.ranges.clone(), work)?;
        let can = with_cover!(any, cover => cover.can_complete(labels, any.most_loss, work))?;
        Ok(if can { Verdict::Found(()) } else { Verdict::Impossible })
    }

    pub fn find(&mut self, labels: &[u32], ranges: &Ranges, work: &mut Work) -> Outcome<Partition> {
        let any = self.within(ranges, work)?;
        let found = with_cover!(any, cover => cover.any_within(labels, any.most_loss, work))?;
        Ok(found.map(|(partition, _)| partition))
    }
}
