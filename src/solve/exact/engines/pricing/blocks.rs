//! Goes through the blocks that the restrictions allow, and keeps those with the least reduced
//! costs.

use std::sync::Arc;

use super::Prices;
use crate::enumerate::{Classes, Span};
use crate::problem::{Family, PairTable, Partial, PricedBlock, Unit};
use crate::solve::exact::shared::block::{Block, most_gained};
use crate::solve::exact::shared::candidates::Admission;
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::slots::Slot;
use crate::support::run::{NotDone, Work};

/// The steps of scoring a block, and of keeping one.
const SCORE_STEPS: u64 = 12;
const KEEP_STEPS: u64 = 150;
/// The steps of scoring a block exactly, for each column of a sum of squares.
const COLUMN_STEPS: u64 = 120;
/// What a block takes while it is listed and then in the trie, and more for each of its items.
const BLOCK_BYTES: usize = 330;
const ITEM_BYTES: usize = 4;
/// The steps of weighing one item that a block could still take, if the block is small.
const OPTION_STEPS: u64 = 12;

pub struct Pricer<const W: usize> {
    pub family: Family,
    pub unit: Unit,
    pub masks: Arc<Masks<W>>,
    pub slots: Vec<Slot>,
    classes: Classes,
    admission: Admission<W>,
    scores: PairTable,
    /// By element, and then for 0, 1, 2 and more partners: half of the most that it can have with
    /// them.
    halves: Vec<Vec<i64>>,
}

/// With the number of its slot.
pub type SlottedBlock = (PricedBlock, usize);

pub struct Cheapest {
    pub blocks: Vec<SlottedBlock>,
    /// By slot: every block with at most this loss is listed.
    pub whole_up_to: Vec<i128>,
}

/// The block that is being gone through, as its score needs it.
struct GrowingBlock<'a> {
    scores: &'a PairTable,
    group: usize,
    elements: Vec<usize>,
    /// For the items that it starts with, and then with each pick.
    sums: Vec<RunningSums>,
}

#[derive(Clone, Copy, Default)]
struct RunningSums {
    elements: usize,
    score: Partial,
    price: i128,
}

impl GrowingBlock<'_> {
    fn with(&mut self, mut sums: RunningSums, elements: &[usize], price: i128) -> RunningSums {
        self.elements.truncate(sums.elements);
        for &element in elements {
            sums.score = self.scores.with(sums.score, &self.elements, element, self.group);
            self.elements.push(element);
        }
        RunningSums { elements: self.elements.len(), price: sums.price + price, ..sums }
    }

    /// Returns the block's loss, or a little less. Between two calls it may put back any items, and
    /// then take one.
    #[inline]
    fn follow<const W: usize>(
        &mut self,
        block: &Block<W>,
        masks: &Masks<W>,
        prices: &Prices,
        unit: Unit,
    ) -> i128 {
        let (picks, item) = block.last_pick();
        self.sums.truncate(picks + 1);
        if self.sums.len() == picks {
            let sums =
                self.with(self.sums[picks - 1], &masks.items.members[item], prices.items[item]);
            self.sums.push(sums);
        }
        let RunningSums { elements, score, price } = self.sums[picks];
        self.elements.truncate(elements);
        price - unit.at_most(self.scores.finish(score, &self.elements))
    }
}

impl<const W: usize> Pricer<W> {
    /// Besides the masks, each row of scores is sorted.
    pub fn setup_steps(family: &Family) -> u64 {
        Masks::<W>::setup_steps(family)
            + 15 * family.terms().map_or(0, |terms| terms.links.entries().len() as u64)
    }

    pub fn new(family: &Family, unit: Unit) -> Self {
        let admission = Admission::new(family);
        let terms = &family.aim.as_ref().expect("there is an aim").terms;
        let halves = terms.links.iter().map(|links| {
            let mut gains =
                Vec::from_iter(links.iter().map(|link| link.1).filter(|&score| score > 0));
            gains.sort_unstable();
            gains.reverse();
            let sums = gains.iter().take(family.sizes.bounds.largest()).scan(0, |sum, gain| {
                *sum += gain;
                Some((*sum + 1) / 2)
            });
            [0].into_iter().chain(sums).collect()
        });
        Self {
            family: family.clone(),
            unit,
            masks: Arc::clone(&admission.masks),
            slots: admission.slots.clone(),
            classes: family.classes(),
            admission,
            scores: PairTable::new(terms),
            halves: halves.collect(),
        }
    }

    pub fn profiles(&self) -> usize {
        self.masks.profiles_in(self.masks.all).count()
    }

    pub fn most_in(&self, bytes: usize) -> usize {
        bytes / (BLOCK_BYTES + ITEM_BYTES * self.family.sizes.bounds.largest())
    }

    /// At most about `most` blocks, of those whose reduced cost is at most `limit`.
    pub fn cheapest(
        &self,
        prices: &Prices,
        most: usize,
        limit: i128,
        work: &mut Work,
    ) -> Result<Cheapest, NotDone> {
        let mut cheapest = Cheapest { blocks: Vec::new(), whole_up_to: Vec::new() };
        for slot in 0..self.slots.len() {
            let (mut kept, mut most_loss) = (Vec::new(), limit - prices.slots[slot]);
            let room = most.div_ceil(2 * self.slots.len()).max(1);
            self.each(slot, prices, most_loss, work, |block| {
                kept.push(block);
                if kept.len() >= 2 * room {
                    most_loss =
                        kept.select_nth_unstable_by_key(room, |block| block.loss).1.loss - 1;
                    kept.truncate(room);
                }
                most_loss
            })?;
            self.make_losses_exact(&mut kept, prices, work)?;
            // Which of several equals a selection moves where must not show.
            kept.sort_unstable_by(|a, b| a.profiles.cmp(&b.profiles));
            cheapest.blocks.extend(kept.into_iter().map(|block| (block, slot)));
            cheapest.whole_up_to.push(most_loss);
        }
        Ok(cheapest)
    }

    /// Hands over each block of a slot that has at most the most loss, which `visit` then sets anew.
    fn each(
        &self,
        slot: usize,
        prices: &Prices,
        mut most_loss: i128,
        work: &mut Work,
        mut visit: impl FnMut(PricedBlock) -> i128,
    ) -> Result<(), NotDone> {
        let Some(list) = self.family.constraints.listed.list() else {
            return Walk::new(self, slot, prices, most_loss).each(work, visit);
        };
        let class = self.slots[slot].class;
        let (group, mut members) = (self.classes.first_group(class), Vec::new());
        for place in 0..list.len() {
            members.clear();
            members.extend(list.get(place));
            work.spend(SCORE_STEPS + self.admission.steps(members.len()))?;
            let Some(block) = self.admission.listed(place) else {
                continue;
            };
            let price: i128 = block.iter().map(|item| prices.items[item]).sum();
            let loss = price - self.unit.at_most(self.scores.of_block(&members, group));
            if loss <= most_loss && self.admission.admits(slot, block) {
                work.spend(KEEP_STEPS)?;
                most_loss = visit(PricedBlock::new(block.iter(), class, loss, &self.masks.items));
            }
        }
        Ok(())
    }

    /// A walk takes sums of squares from floats, which makes each loss a little too low.
    fn make_losses_exact(
        &self,
        blocks: &mut [PricedBlock],
        prices: &Prices,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let terms = self.family.terms().expect("there is an aim");
        let Some(squares) = &terms.squares else {
            return Ok(());
        };
        for block in blocks {
            // The first item of a profile stands for any other.
            let items = block.profiles.iter().map(|&first| usize::from(first));
            let members = Vec::from_iter(self.masks.items.elements_of(items.clone()));
            work.spend((COLUMN_STEPS + members.len() as u64) * (1 + squares.columns() as u64))?;
            let price: i128 = items.map(|item| prices.items[item]).sum();
            block.loss = price - self.unit.of_block(terms, &members, 0);
        }
        Ok(())
    }

    /// About the most steps that a pass can take, which is if no bound and no constraint prunes it.
    pub fn steps_of_whole_pass(&self) -> f64 {
        let items = &self.masks.items;
        if let Some(list) = self.family.constraints.listed.list() {
            let of_block = SCORE_STEPS + self.admission.steps(list.members() / list.len().max(1));
            return (self.slots.len() * list.len()) as f64 * of_block as f64;
        }
        // By number of items: the ways to take so many of each profile.
        let mut blocks = vec![0.0; self.family.sizes.bounds.largest() + 1];
        blocks[0] = 1.0;
        for first in self.masks.profiles_in(self.masks.all) {
            for size in (1..blocks.len()).rev() {
                let fewer = size.saturating_sub(items.profile[first].len())..size;
                blocks[size] += blocks[fewer].iter().sum::<f64>();
            }
        }
        let of_slot = |slot: &Slot| blocks.iter().take(slot.sizes.most as usize + 1).sum::<f64>();
        self.slots.iter().map(of_slot).sum::<f64>() * (SCORE_STEPS + OPTION_STEPS) as f64
    }

    /// For a block that is within its ranges.
    fn passes(&self, class: usize, totals: &[u64]) -> bool {
        let mut measures = self.family.measures().iter().zip(&totals[1..]);
        self.classes.sizes[class].contains(totals[0] as usize)
            && measures.all(|(measure, &total)| measure.miss(total, totals[0], Span::ANY) == 0)
    }

    /// The most that an item can add to a block, if that gains at most `room` elements in all.
    fn most_added(&self, item: usize, block: &GrowingBlock, room: u64) -> i128 {
        let terms = &self.scores.terms;
        let of_element = |&element: &usize| {
            let link = self.scores.link(element, &block.elements);
            let later = self
                .halves
                .get(element)
                .map_or(0, |halves| halves[(room as usize - 1).min(halves.len() - 1)]);
            let content =
                terms.wishes.get(element).map_or(0, |wished| link + i64::from(!wished.is_empty()));
            i128::from(link + later + terms.in_group(element, block.group) + content * terms.bonus)
        };
        Unit::PER_WHOLE * self.masks.items.members[item].iter().map(of_element).sum::<i128>()
    }
}

/// A branch and bound search through the blocks of one slot.
struct Walk<'a, const W: usize> {
    block: Block<W>,
    chooser: Picker<'a, W>,
}

/// Picks the item to try next, or none if no block that way can be cheap enough.
struct Picker<'a, const W: usize> {
    blocks: &'a Pricer<W>,
    prices: &'a Prices,
    slot: Slot,
    /// The items that pins put in this slot's group.
    fixed: Vec<usize>,
    members: GrowingBlock<'a>,
    most_loss: i128,
    /// For each item that the block could still take: the most that it adds, less its price.
    gains: Vec<i128>,
    /// How many of those have been worked out and not yet charged.
    weighed: u64,
}

impl<'a, const W: usize> Walk<'a, W> {
    fn new(blocks: &'a Pricer<W>, slot: usize, prices: &'a Prices, most_loss: i128) -> Self {
        let Pricer { family, masks, classes, .. } = blocks;
        let (slot, items) = (blocks.slots[slot], &masks.items);
        let group = classes.first_group(slot.class);
        let mut members = GrowingBlock {
            scores: &blocks.scores,
            group,
            elements: Vec::new(),
            sums: vec![RunningSums::default()],
        };
        let (mut block, mut partners) = (Block::new(items.dimensions), masks.of_class[slot.class]);
        let fixed = masks.fixed.iter().filter(|(_, own)| *own == group);
        let fixed = Vec::from_iter(fixed.map(|&(item, _)| item));
        for &item in &fixed {
            members.sums[0] =
                members.with(members.sums[0], &items.members[item], prices.items[item]);
            for (total, amount) in block.totals.iter_mut().zip(items.amounts(item)) {
                *total += amount;
            }
            partners = partners & masks.partners[item];
        }
        block.wanted = [&[slot.sizes], family.ranges.of(slot.class)].concat();
        block.left = masks.all;
        block.held = masks.tests_members().then(|| fixed.iter().copied().collect());
        block.start(masks, partners);
        let (gains, weighed) = Default::default();
        Self {
            block,
            chooser: Picker { blocks, prices, slot, fixed, members, most_loss, gains, weighed },
        }
    }

    /// Hands over each block that has at most the most loss, which `visit` then sets anew.
    fn each(
        self,
        work: &mut Work,
        mut visit: impl FnMut(PricedBlock) -> i128,
    ) -> Result<(), NotDone> {
        let Self { mut block, mut chooser } = self;
        let (blocks, class) = (chooser.blocks, chooser.slot.class);
        let (masks, terms) = (&blocks.masks, &blocks.scores.terms);
        // The sum between blocks is worked out afresh for each block.
        let columns = match &terms.squares {
            Some(squares) if squares.is_level => squares.columns() as u64,
            _ => 0,
        };
        loop {
            let has_more = block.advance_by(masks, work, |block, work| {
                let item = chooser.choose(block);
                work.charge(chooser.take_steps(block));
                item
            })?;
            if !has_more {
                return Ok(());
            }
            work.spend(SCORE_STEPS * (1 + columns) + (2 + columns) * block.totals[0])?;
            let loss = chooser.members.follow(&block, masks, chooser.prices, blocks.unit);
            if loss <= chooser.most_loss && blocks.passes(class, &block.totals) {
                work.spend(KEEP_STEPS + 8 * block.totals[0])?;
                let items = chooser.fixed.iter().copied().chain(block.picked());
                chooser.most_loss = visit(PricedBlock::new(items, class, loss, &masks.items));
            }
        }
    }
}

impl<const W: usize> Picker<'_, W> {
    #[inline]
    fn choose(&mut self, block: &Block<W>) -> Option<usize> {
        let Self { blocks, prices, members, gains, .. } = self;
        let (masks, sizes) = (&blocks.masks, self.slot.sizes);
        let next = block.next_options(masks);
        let first = next.first()?;
        let loss = members.follow(block, masks, prices, blocks.unit);
        let room = sizes.most - block.totals[0];
        // The squares within a block never fall as it grows, but a mean or a value can move either
        // way.
        if room < 2 || blocks.scores.terms.is_erratic() {
            return Some(first);
        }
        let gain = |item: usize| blocks.most_added(item, members, room) - prices.items[item];
        gains.clear();
        gains.extend(block.options().iter().map(gain));
        self.weighed += gains.len() as u64;
        // The dearest first, so that what is left soon shows to be too poor.
        let choices = block.options().iter().zip(&*gains).filter(|(item, _)| next.contains(*item));
        let dearest = choices.min_by_key(|(_, gain)| -**gain)?.0;
        let needed = sizes.least.saturating_sub(block.totals[0]).div_ceil(masks.largest_item());
        let least_loss = loss - most_gained(gains, needed as usize, room as usize);
        (least_loss <= self.most_loss).then_some(dearest)
    }

    /// The steps of choosing since this was last asked.
    #[inline]
    fn take_steps(&mut self, block: &Block<W>) -> u64 {
        (OPTION_STEPS + block.totals[0] / 2) * std::mem::take(&mut self.weighed)
    }
}
