//! The most profitable block of one group, by a depth-first search.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::enumerate::SizeSet;
use crate::problem::{Family, Items, Measure};
use crate::support::run::{NotDone, Work};

/// The steps of trying one item, besides those for each dimension.
const PICK_STEPS: u64 = 14;
/// A search that takes more steps than this would make the whole method too slow to be of use.
const MOST_STEPS: u64 = 20_000_000;

/// An item that a block may take, and its score there less its price.
#[derive(Clone, Copy)]
pub struct Offer {
    pub item: usize,
    pub profit: i64,
}

pub struct BlockSearch {
    items: Arc<Items>,
    sizes: Vec<SizeSet>,
    /// By dimension: the most that one item adds.
    largest: Vec<u64>,
    /// By item: the first item that the restrictions cannot tell from it.
    kinds: Vec<usize>,
    /// The most profitable first, with the running sums of their profits from 0.
    offers: Vec<Offer>,
    sums: Vec<i64>,
    /// How many of the offers have a profit above 0.
    profitable: usize,
    /// By kind: the block has passed over one such item, and so takes none that is worse.
    is_passed: Vec<bool>,
    passed: Vec<usize>,
    block: Vec<usize>,
    totals: Vec<u64>,
    /// The best block so far. A block must have more than this profit to replace it.
    best: Option<Vec<usize>>,
    to_beat: i64,
    /// The search ends at the first block that beats it.
    any_will_do: bool,
    steps: u64,
}

impl BlockSearch {
    /// The family must have named groups, and neither a graph nor a list.
    pub fn new(family: &Family) -> Self {
        let (items, mut firsts) = (family.items(), FxHashMap::default());
        let kind = |item: usize| match items.rivals_of(item).next() {
            Some(_) => item,
            None => *firsts.entry(items.amounts(item)).or_insert(item),
        };
        let largest = |dimension: usize| {
            (0..items.len()).map(|item| items.amounts(item)[dimension]).max().unwrap_or(0)
        };
        let (offers, sums, passed, block) = Default::default();
        Self {
            kinds: (0..items.len()).map(kind).collect(),
            largest: (0..items.dimensions).map(largest).collect(),
            sizes: family.sizes.groups.as_ref().expect("there are groups").sizes.clone(),
            is_passed: vec![false; items.len()],
            totals: vec![0; items.dimensions],
            items: Arc::clone(&items),
            offers,
            sums,
            profitable: 0,
            passed,
            block,
            best: None,
            to_beat: 0,
            any_will_do: false,
            steps: 0,
        }
    }

    /// Of the valid blocks that have all the `held` items and some of the `offers`, and a profit
    /// above `to_beat`: the best one's profit and items. The held items count for nothing.
    pub fn best(
        &mut self,
        group: usize,
        held: &[usize],
        offers: impl Iterator<Item = Offer> + Clone,
        to_beat: i64,
        work: &mut Work,
    ) -> Result<Option<(i64, Vec<usize>)>, NotDone> {
        let at_most: i64 = offers.clone().map(|offer| offer.profit.max(0)).sum();
        self.offers.clear();
        self.offers.extend(offers.filter(|offer| at_most + offer.profit.min(0) > to_beat));
        self.offers.sort_unstable_by_key(|offer| (-offer.profit, offer.item));
        self.profitable = self.offers.partition_point(|offer| offer.profit > 0);
        self.sums.clear();
        self.sums.push(0);
        for offer in &self.offers {
            self.sums.push(self.sums[self.sums.len() - 1] + offer.profit);
        }
        self.block.clear();
        self.totals.fill(0);
        (self.to_beat, self.steps) = (to_beat, 100 + 30 * (self.offers.len() + held.len()) as u64);
        for &item in held {
            if !self.may_take(item, group) {
                return Ok(None);
            }
            self.take(item);
        }
        self.extend(group, 0, 0);
        work.charge(self.steps);
        if self.steps > MOST_STEPS {
            return Err(NotDone::Hopeless);
        }
        Ok(self.best.take().map(|block| (self.to_beat, block)))
    }

    /// Whether there is any such block as [`Self::best`] looks for.
    pub fn has_any(
        &mut self,
        group: usize,
        held: &[usize],
        offers: impl Iterator<Item = Offer> + Clone,
        to_beat: i64,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        self.any_will_do = true;
        let found = self.best(group, held, offers, to_beat, work);
        self.any_will_do = false;
        found.map(|block| block.is_some())
    }

    /// Goes through the ways to add offers to the block, from the `first` on.
    fn extend(&mut self, group: usize, first: usize, profit: i64) {
        let (sizes, size) = (&self.sizes[group], self.totals[0] as usize);
        if profit > self.to_beat && sizes.contains(size) && self.keeps_measures(group) {
            (self.best, self.to_beat) = (Some(self.block.clone()), profit);
            if self.any_will_do {
                self.to_beat = i64::MAX;
            }
        }
        let room = sizes.hi - size;
        if room == 0 || !self.may_reach_measures(group, room as u64) {
            return;
        }
        let fewest = (1 + sizes.need(size + 1)).div_ceil(self.largest[0] as usize);
        let passed_before = self.passed.len();
        for place in first..(self.offers.len() + 1).saturating_sub(fewest) {
            let count = self.profitable.saturating_sub(place).clamp(fewest, room);
            self.steps += PICK_STEPS + 6 * self.totals.len() as u64;
            if profit + self.sums[place + count] - self.sums[place] <= self.to_beat
                || self.steps > MOST_STEPS
            {
                break;
            }
            let offer = self.offers[place];
            let kind = self.kinds[offer.item];
            if !self.is_passed[kind] && self.may_take(offer.item, group) {
                self.take(offer.item);
                self.extend(group, place + 1, profit + offer.profit);
                self.put_back();
                self.is_passed[kind] = true;
                self.passed.push(kind);
            }
        }
        self.passed.drain(passed_before..).for_each(|kind| self.is_passed[kind] = false);
    }

    fn measures(&self) -> impl Iterator<Item = (&Measure, u64)> {
        self.items.measures.iter().zip(self.totals[1..].iter().copied())
    }

    fn keeps_measures(&self, group: usize) -> bool {
        let size = self.totals[0];
        self.measures()
            .all(|(measure, total)| measure.miss(total, size, measure.range_of(group)) == 0)
    }

    /// Whether so many more elements could bring each total within its range.
    fn may_reach_measures(&self, group: usize, room: u64) -> bool {
        let size = self.totals[0] + room;
        self.measures().all(|(measure, total)| {
            // The more elements are still to come, the more they can mend a mean.
            let range = measure.as_mean().map_or(measure.range_of(group), |mean| mean.totals(size));
            let most = measure.largest.saturating_mul(room).saturating_add(total);
            total <= range.most && most >= range.least
        })
    }

    fn may_take(&self, item: usize, group: usize) -> bool {
        let amounts = self.items.amounts(item);
        let fits = |((measure, total), amount): ((&Measure, u64), &u64)| {
            total + amount <= measure.range_of(group).most
        };
        self.totals[0] + amounts[0] <= self.sizes[group].hi as u64
            && self.measures().zip(&amounts[1..]).all(fits)
            && !self.block.iter().any(|&member| self.items.are_rivals(item, member))
    }

    fn take(&mut self, item: usize) {
        self.block.push(item);
        let amounts = self.items.amounts(item);
        self.totals.iter_mut().zip(amounts).for_each(|(total, amount)| *total += amount);
    }

    fn put_back(&mut self) {
        let amounts = self.items.amounts(self.block.pop().expect("it has taken an item"));
        self.totals.iter_mut().zip(amounts).for_each(|(total, amount)| *total -= amount);
    }
}
