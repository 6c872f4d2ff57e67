//! Rounds from a list of blocks, by backtracking: one exact cover after another, each of blocks in
//! which nobody has met. A move of tabu search seldom leads from one listed block to another.

use std::ops::Range;

use crate::enumerate::Partition;
use crate::problem::{Family, Witness};
use crate::support::random::Random;
use crate::support::run::{NotDone, Outcome, Verdict, Work};

/// The steps of listing one member of a block, and of checking one element of a round.
const MEMBER_STEPS: u64 = 100;
/// What one member of a block takes, in the block and in the list of its item.
const MEMBER_BYTES: usize = 48;

/// Each turn starts afresh, with the blocks in another order.
pub fn cover_rounds(
    family: &Family,
    rounds: usize,
    random: &mut Random,
    work: &mut Work,
) -> Outcome<Witness> {
    let list = family.constraints.listed.0.as_ref().ok_or(NotDone::Inapplicable)?;
    let has_unlike_groups = family.sizes.groups.is_some() && family.unnamed().is_none();
    if rounds < 2 || family.past.allows_repeats || has_unlike_groups {
        return Err(NotDone::Inapplicable);
    }
    work.pay_ahead(MEMBER_STEPS * list.allowed() as u64)?;
    let (items, mut blocks, mut members) = (family.items(), Vec::new(), 0);
    for block in family.candidates().map_err(|_| NotDone::Inapplicable)? {
        work.spend(MEMBER_STEPS * block.len() as u64)?;
        members += block.len();
        if members * MEMBER_BYTES > family.settings.budget.bytes {
            return Err(NotDone::OutOfMemory);
        }
        let mut block = Vec::from_iter(block.into_iter().map(|element| items.item_of[element]));
        block.sort_unstable();
        block.dedup();
        blocks.push(block);
    }
    random.shuffle(&mut blocks);
    match Schedule::new(family, &blocks).complete(rounds, work)? {
        Verdict::Found(rounds) => family.witness(rounds).map(Verdict::Found),
        Verdict::Impossible => Ok(Verdict::Impossible),
    }
}

struct Schedule<'a> {
    family: &'a Family,
    /// By item: the blocks that have it.
    blocks_of: Vec<Vec<&'a [usize]>>,
    /// By item: the rounds in which it has a block.
    rounds_of: Vec<usize>,
    /// By item and item.
    have_met: Vec<bool>,
    /// The rounds that are whole.
    rounds: Vec<Partition>,
    /// One for each block, round after round.
    choices: Vec<RoundChoice>,
}

struct RoundChoice {
    round: usize,
    item: usize,
    /// The places in the item's list that are left. The first is taken.
    places: Range<usize>,
}

impl<'a> Schedule<'a> {
    fn new(family: &'a Family, blocks: &'a [Vec<usize>]) -> Self {
        let items = family.items().len();
        let mut blocks_of = vec![Vec::new(); items];
        for block in blocks {
            block.iter().for_each(|&item| blocks_of[item].push(&block[..]));
        }
        let (rounds_of, have_met) = (vec![0; items], vec![false; items * items]);
        Self { family, blocks_of, rounds_of, have_met, rounds: Vec::new(), choices: Vec::new() }
    }

    fn complete(mut self, wanted: usize, work: &mut Work) -> Outcome<Vec<Partition>> {
        let mut next = self.next_choice(work)?;
        loop {
            let taken = match next {
                Some(choice) => self.take_first_that_fits(choice, work)?,
                None => self.close_round(work)?,
            };
            if self.rounds.len() == wanted {
                return Ok(Verdict::Found(self.rounds));
            } else if taken {
                next = self.next_choice(work)?;
            } else if let Some(choice) = self.take_back() {
                next = Some(choice);
            } else {
                return Ok(Verdict::Impossible);
            }
        }
    }

    /// That of the item with the fewest blocks left. `None` if the round has every item.
    fn next_choice(&self, work: &mut Work) -> Result<Option<RoundChoice>, NotDone> {
        let round = self.rounds.len();
        let choice = |item: usize, first: usize| {
            Some(RoundChoice { round, item, places: first..self.blocks_of[item].len() })
        };
        if self.rounds_of[0] == round {
            // The order of the rounds has no say, so the first item takes its blocks in order.
            let last = self.choices.iter().rfind(|choice| choice.item == 0);
            return Ok(choice(0, last.map_or(0, |last| last.places.start)));
        }
        let (mut fewest, mut best, mut steps) = (usize::MAX, None, self.rounds_of.len() as u64);
        for item in (0..self.rounds_of.len()).filter(|&item| self.rounds_of[item] == round) {
            let fitting = self.blocks_of[item].iter().filter(|block| self.fits(block, &mut steps));
            let count = fitting.take(fewest).count();
            if count < fewest {
                (fewest, best) = (count, choice(item, 0));
            }
        }
        work.spend(steps)?;
        Ok(best)
    }

    fn fits(&self, block: &[usize], steps: &mut u64) -> bool {
        *steps += 3 + block.len() as u64;
        if block.iter().any(|&item| self.rounds_of[item] > self.rounds.len()) {
            return false;
        }
        *steps += block.len().pow(2) as u64;
        !pairs(block, self.rounds_of.len()).any(|pair| self.have_met[pair])
    }

    fn take_first_that_fits(
        &mut self,
        choice: RoundChoice,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        let (blocks, mut steps) = (&self.blocks_of[choice.item], 20);
        let first = choice.places.clone().find(|&place| self.fits(blocks[place], &mut steps));
        work.spend(steps)?;
        let Some(first) = first else { return Ok(false) };
        self.mark(blocks[first], choice.round, true);
        self.choices.push(RoundChoice { places: first..choice.places.end, ..choice });
        Ok(true)
    }

    /// Gives the last choice with the places that it has not tried.
    fn take_back(&mut self) -> Option<RoundChoice> {
        let mut choice = self.choices.pop()?;
        self.rounds.truncate(choice.round);
        self.mark(self.blocks_of[choice.item][choice.places.start], choice.round, false);
        choice.places.start += 1;
        Some(choice)
    }

    fn mark(&mut self, block: &[usize], round: usize, is_taken: bool) {
        block.iter().for_each(|&item| self.rounds_of[item] = round + usize::from(is_taken));
        pairs(block, self.rounds_of.len()).for_each(|pair| self.have_met[pair] = is_taken);
    }

    /// Only now is it known whether the round has a number of blocks and a shape that are allowed.
    fn close_round(&mut self, work: &mut Work) -> Result<bool, NotDone> {
        work.spend(MEMBER_STEPS * self.family.elements() as u64)?;
        let first = self.choices.partition_point(|choice| choice.round < self.rounds.len());
        if self.choices.len() - first > self.family.sizes.bounds.most {
            return Ok(false);
        }
        let mut labels = vec![0; self.rounds_of.len()];
        for (label, choice) in self.choices[first..].iter().enumerate() {
            let block = self.blocks_of[choice.item][choice.places.start];
            block.iter().for_each(|&item| labels[item] = label);
        }
        let round = self.family.partition_of_items(&labels);
        let is_allowed = self.family.admits(&round);
        self.rounds.extend(is_allowed.then_some(round));
        Ok(is_allowed)
    }
}

/// The places of a block's pairs in a square table of so many items.
fn pairs(block: &[usize], items: usize) -> impl Iterator<Item = usize> {
    let with_earlier = move |at: usize| block[..at].iter().map(move |a| a * items + block[at]);
    (0..block.len()).flat_map(with_earlier)
}
