//! Goes through the blocks that the restrictions allow, and keeps those with the least shortfalls.

use super::prices::Prices;
use crate::exact::fill::{Block, Masks, most_gained};
use crate::exact::slots::{Slot, Slots};
use crate::family::{Classes, Family, Partial, PricedBlock, Span, Terms, Unit};
use crate::support::work::{OutOfSteps, Work};

/// The steps of scoring a block, and of keeping one.
const SCORE_STEPS: u64 = 12;
const KEEP_STEPS: u64 = 150;
/// What a block takes while it is listed and then in the trie, and more for each of its items.
const BLOCK_BYTES: usize = 330;
const ITEM_BYTES: usize = 4;
/// The steps of weighing one item that a block could still take, if the block is small.
const OPTION_STEPS: u64 = 12;

pub struct Blocks<'a, const W: usize> {
    pub family: &'a Family,
    pub unit: Unit,
    pub masks: Masks<W>,
    pub slots: Vec<Slot>,
    classes: Classes,
    /// By element, and then for 0, 1, 2 and more partners: half of the most that it can have with
    /// them.
    halves: Vec<Vec<i64>>,
}

/// With the number of its slot.
pub type Listed = (PricedBlock, usize);

/// The block that is being gone through, as its score needs it.
struct Members<'a> {
    terms: &'a Terms,
    group: usize,
    elements: Vec<usize>,
    /// For the items that it starts with, and then with each pick.
    sums: Vec<Sums>,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    elements: usize,
    score: Partial,
    price: i128,
}

impl Members<'_> {
    fn with(&mut self, mut sums: Sums, elements: &[usize], price: i128) -> Sums {
        self.elements.truncate(sums.elements);
        for &element in elements {
            sums.score = self.terms.with(sums.score, &self.elements, element, self.group);
            self.elements.push(element);
        }
        Sums { elements: self.elements.len(), price: sums.price + price, ..sums }
    }

    /// Returns the block's loss. Between two calls it may put back any items, and then take one.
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
        let Sums { elements, score, price } = self.sums[picks];
        self.elements.truncate(elements);
        price - unit.of(self.terms.finish(score, &self.elements))
    }
}

impl<'a, const W: usize> Blocks<'a, W> {
    pub fn new(family: &'a Family, unit: Unit) -> Self {
        let mut slots = Slots::new(family);
        let first = slots.first_within(&family.ranges);
        let terms = family.terms().expect("there is an aim");
        let halves = terms.pairs.chunks(terms.n).map(|row| {
            let mut gains = Vec::from_iter(row.iter().copied().filter(|&score| score > 0));
            gains.sort_unstable_by(|a, b| b.cmp(a));
            let sums = gains.iter().take(family.bounds.largest()).scan(0, |sum, gain| {
                *sum += gain;
                Some((*sum + 1) / 2)
            });
            [0].into_iter().chain(sums).collect()
        });
        Self {
            family,
            unit,
            masks: Masks::new(family, &slots.classes),
            slots: slots.at(first).slots.clone(),
            classes: slots.classes,
            halves: halves.collect(),
        }
    }

    pub fn most_in(&self, bytes: usize) -> usize {
        bytes / (BLOCK_BYTES + ITEM_BYTES * self.family.bounds.largest())
    }

    /// At most about `most` blocks, of those whose shortfall is at most `limit`. Also returns the
    /// shortfall up to which these are all that there are.
    pub fn cheapest(
        &mut self,
        prices: &Prices,
        most: usize,
        limit: i128,
        work: &mut Work,
    ) -> Result<(Vec<Listed>, i128), OutOfSteps> {
        let (mut all, mut widest) = (Vec::new(), limit);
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
            widest = widest.min(most_loss + prices.slots[slot]);
            // Which of several equals a selection moves where must not show.
            kept.sort_unstable_by(|a, b| a.kinds.cmp(&b.kinds));
            all.extend(kept.into_iter().map(|block| (block, slot)));
        }
        Ok((all, widest))
    }

    /// Hands over each block of a slot that has at most `most_loss`, which `visit` then sets anew.
    fn each(
        &self,
        slot: usize,
        prices: &Prices,
        mut most_loss: i128,
        work: &mut Work,
        mut visit: impl FnMut(PricedBlock) -> i128,
    ) -> Result<(), OutOfSteps> {
        let Self { family, masks, unit, .. } = self;
        let (Slot { class, sizes, .. }, items) = (self.slots[slot], &masks.items);
        let group = self.classes.of_groups.iter().position(|&other| other == class).unwrap_or(0);
        let terms = family.terms().expect("there is an aim");
        let mut members =
            Members { terms, group, elements: Vec::new(), sums: vec![Sums::default()] };
        let (mut block, mut partners) = (Block::new(items.dimensions), masks.of_class[class]);
        let fixed = Vec::from_iter(
            masks.fixed.iter().filter(|(_, own)| *own == group).map(|&(item, _)| item),
        );
        for &item in &fixed {
            members.sums[0] =
                members.with(members.sums[0], &items.members[item], prices.items[item]);
            block
                .totals
                .iter_mut()
                .zip(items.amounts(item))
                .for_each(|(total, amount)| *total += amount);
            partners = partners & masks.partners[item];
        }
        block.wanted = [&[sizes], family.ranges.of(class)].concat();
        block.left = masks.all;
        block.held = masks.has_graph().then(|| fixed.iter().copied().collect());
        block.start(masks, partners);
        let (mut gains, mut weighed, has_bound) = (Vec::new(), 0, self.has_bound());
        loop {
            let choose = |block: &Block<W>| {
                let next = block.next_options(masks);
                let first = next.first()?;
                let loss = members.follow(block, masks, prices, *unit);
                let room = sizes.most - block.totals[0];
                if room < 2 || !has_bound {
                    return Some(first);
                }
                gains.clear();
                gains.extend(
                    block
                        .options()
                        .iter()
                        .map(|item| self.most_added(item, &members, room) - prices.items[item]),
                );
                weighed += gains.len() as u64;
                // The dearest first, so that what is left soon shows to be too poor.
                let choices =
                    block.options().iter().zip(&gains).filter(|(item, _)| next.contains(*item));
                let dearest = choices.min_by_key(|(_, gain)| -**gain)?.0;
                let needed =
                    sizes.least.saturating_sub(block.totals[0]).div_ceil(masks.largest_item());
                (loss - most_gained(&mut gains, needed as usize, room as usize) <= most_loss)
                    .then_some(dearest)
            };
            let has_more = block.advance_by(masks, work, choose)?;
            work.spend(
                SCORE_STEPS
                    + 2 * block.totals[0]
                    + (OPTION_STEPS + block.totals[0] / 2) * std::mem::take(&mut weighed),
            )?;
            if !has_more {
                return Ok(());
            }
            let loss = members.follow(&block, masks, prices, *unit);
            if loss <= most_loss && self.passes(class, &block.totals) {
                work.spend(KEEP_STEPS + 8 * block.totals[0])?;
                let all = fixed.iter().copied().chain(block.picked());
                let mut kinds: Box<[u16]> = all.map(|item| items.kind[item].start as u16).collect();
                kinds.sort_unstable();
                most_loss = visit(PricedBlock { kinds, class, loss });
            }
        }
    }

    /// For a block that is within its ranges.
    fn passes(&self, class: usize, totals: &[u64]) -> bool {
        let mut measures = self.family.tests.measures.0.iter().zip(&totals[1..]);
        self.classes.sizes[class].contains(totals[0] as usize)
            && measures.all(|(measure, &total)| measure.miss(total, totals[0], Span::ANY) == 0)
    }

    /// A sum of squares never falls as its block grows, which bounds it only if less is better.
    fn has_bound(&self) -> bool {
        !self
            .family
            .terms()
            .is_some_and(|terms| terms.distances.iter().any(|&distance| distance > 0.0))
    }

    /// The most that an item can add to a block, if that gains at most `room` elements in all.
    fn most_added(&self, item: usize, block: &Members, room: u64) -> i128 {
        let terms = block.terms;
        let of_element = |&element: &usize| {
            let link = terms.link(element, &block.elements);
            let later = self
                .halves
                .get(element)
                .map_or(0, |halves| halves[(room as usize - 1).min(halves.len() - 1)]);
            let content =
                terms.wishes.get(element).map_or(0, |wished| link + i64::from(!wished.is_empty()));
            i128::from(link + later + terms.seat(element, block.group) + content * terms.bonus)
        };
        // A unit more covers the rounding of squares.
        Unit::PER_WHOLE * self.masks.items.members[item].iter().map(of_element).sum::<i128>()
            + i128::from(!terms.distances.is_empty())
    }
}
