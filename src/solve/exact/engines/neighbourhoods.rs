//! Large neighbourhood search in a list of blocks: it frees a few blocks of a partition, and has
//! exact cover look for a better way to cover just those. A move of one or two elements, as annealing
//! makes them, seldom leads from one listed block to another.

use super::cover::{Cover, all_blocks};
use crate::enumerate::Partition;
use crate::problem::{Family, PricedBlock, Unit};
use crate::solve::exact::shared::set::by_width;
use crate::support::random::Random;
use crate::support::run::{NotDone, Verdict, Work};

/// The items that are freed at first. It is one more after each search that ends within its steps,
/// and some fewer after one that does not.
const FIRST_FREED: usize = 12;
const SEARCH_STEPS: u64 = 1_000_000;
/// It gives up when so many searches for each item, or most of all searches, have brought no gain.
const PATIENCE: usize = 20;

pub struct Neighbourhoods {
    family: Family,
    /// A loss is minus a score. A list makes each item a profile of its own.
    blocks: Vec<PricedBlock>,
    /// By item: the places of the blocks that have it.
    blocks_of: Vec<Vec<u32>>,
    unit: Unit,
    random: Random,
    freed: usize,
    searches: usize,
    searches_at_gain: usize,
}

impl Neighbourhoods {
    pub fn new(family: &Family, unit: Unit, work: &mut Work) -> Result<Self, NotDone> {
        let (Some(_), Some(terms)) = (family.constraints.listed.list(), family.terms()) else {
            return Err(NotDone::Inapplicable);
        };
        let loss = |members: &[usize], group| -unit.of_block(terms, members, group);
        let bytes = family.settings.budget.bytes;
        let blocks = by_width!(family, W => all_blocks::<W>(family, bytes, work, loss))?;
        let mut blocks_of = vec![Vec::new(); family.items().len()];
        for (place, block) in (0..).zip(&blocks) {
            block.profiles.iter().for_each(|&item| blocks_of[usize::from(item)].push(place));
        }
        let (family, random, freed) = (family.clone(), Random::new(0, 0), FIRST_FREED);
        Ok(Self {
            family,
            blocks,
            blocks_of,
            unit,
            random,
            freed,
            searches: 0,
            searches_at_gain: 0,
        })
    }

    /// Goes on until it has a partition with more than this `score`.
    pub fn improve(
        &mut self,
        (known, score): (&Partition, i128),
        work: &mut Work,
    ) -> Result<Partition, NotDone> {
        let items = self.family.items();
        let labels =
            Vec::from_iter(items.members.iter().map(|all| known.labels()[all[0]] as usize));
        while self.searches < (PATIENCE * items.len()).max(4 * self.searches_at_gain) {
            self.searches += 1;
            let is_freed = self.free_some(&labels);
            let (mut blocks, looked_at) = self.blocks_within(&labels, &is_freed);
            let budget = price(&mut blocks, items.len()) - score - self.unit.step();
            // Each block that stays is one more state, in which every item is looked at.
            let of_staying = 10 * (items.len() * known.block_count()) as u64;
            let (family, steps) = (&self.family, SEARCH_STEPS + of_staying);
            let outcome = by_width!(family, W => {
                work.spend(Cover::<W>::setup_steps(family, &blocks) + 5 * looked_at)?;
                let mut cover = Cover::<W>::new(family, &blocks, family.settings.budget.bytes);
                work.exactly(steps, |work| cover.any_within(&[], budget, work))
            });
            match outcome {
                Ok(Verdict::Found((better, _))) => {
                    self.searches_at_gain = self.searches;
                    return Ok(better);
                }
                Ok(Verdict::Impossible) if self.freed >= items.len() => break,
                Ok(Verdict::Impossible) => self.freed += 1,
                Err(_) => self.freed = (self.freed - self.freed / 8).saturating_sub(1).max(1),
            }
        }
        Err(NotDone::Stalled)
    }

    /// By label. Each listed block that it draws frees all the blocks that it touches, and it mostly
    /// draws among those of an item that is free already.
    fn free_some(&mut self, labels: &[usize]) -> Vec<bool> {
        let (mut is_freed, mut freed) = (vec![false; self.family.sizes.bounds.most], Vec::new());
        while freed.len() < self.freed.min(labels.len()) {
            let item = match freed.is_empty() || self.random.index(8) == 0 {
                true => self.random.index(labels.len()),
                false => freed[self.random.index(freed.len())],
            };
            let place = self.blocks_of[item][self.random.index(self.blocks_of[item].len())];
            for &member in &self.blocks[place as usize].profiles {
                let label = labels[usize::from(member)];
                if !std::mem::replace(&mut is_freed[label], true) {
                    freed.extend((0..labels.len()).filter(|&item| labels[item] == label));
                }
            }
        }
        is_freed
    }

    /// The blocks of freed items, and those that stay. Also gives how many it has looked at.
    fn blocks_within(&self, labels: &[usize], is_freed: &[bool]) -> (Vec<PricedBlock>, u64) {
        let mut sizes = vec![0; is_freed.len()];
        labels.iter().for_each(|&label| sizes[label] += 1);
        let is_wanted = |block: &&PricedBlock| {
            let mut own = block.profiles.iter().map(|&item| labels[usize::from(item)]);
            let first = own.next().expect("no block is empty");
            match is_freed[first] {
                true => own.all(|label| is_freed[label]),
                false => block.profiles.len() == sizes[first] && own.all(|label| label == first),
            }
        };
        (self.blocks.iter().filter(is_wanted).cloned().collect(), self.blocks.len() as u64)
    }
}

/// Prices each item at the best share that it has of any block, and adds the prices to the blocks'
/// losses, so that none is negative. Returns the total price.
fn price(blocks: &mut [PricedBlock], items: usize) -> i128 {
    let mut prices = vec![i128::MIN; items];
    for block in blocks.iter() {
        let share = -block.loss.div_euclid(block.profiles.len() as i128);
        for &item in &block.profiles {
            prices[usize::from(item)] = share.max(prices[usize::from(item)]);
        }
    }
    for block in blocks {
        block.loss += block.profiles.iter().map(|&item| prices[usize::from(item)]).sum::<i128>();
    }
    prices.iter().sum()
}
