//! What a prefix leaves to be done: open blocks to close, and items to make new blocks of.

use super::block::Block;
use super::masks::Masks;
use super::set::Set;
use super::tally::Tally;
use crate::exact::slots::{Left, Slots, Stage};
use crate::family::{Ranges, Span};

/// What is left between two blocks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Rest<const W: usize> {
    pub items: Set<W>,
    pub stage: Stage,
}

#[derive(Clone, Copy)]
pub struct OpenBlock<const W: usize> {
    pub label: usize,
    pub partners: Set<W>,
}

/// One block of a completion, while the ways to fill it are gone through.
#[derive(Clone)]
pub struct Level<const W: usize> {
    pub rest: Rest<W>,
    /// By dimension: those of `rest`.
    pub amounts: Vec<u64>,
    /// The item that a new block is made around.
    pub pivot: Option<usize>,
    pub block: Block<W>,
    /// Fillings whose completions are not yet in `sum`. The last is dealt with first.
    pub waiting: Vec<Filling<W>>,
    pub sum: Tally,
}

#[derive(Clone, Copy)]
pub struct Filling<const W: usize> {
    /// What it leaves.
    pub rest: Rest<W>,
    /// As [`Block::ways`], times the named groups that a new block could be.
    pub ways: Option<u64>,
}

impl<const W: usize> Level<W> {
    pub fn new(dimensions: usize) -> Self {
        Self {
            rest: Rest { items: Set::EMPTY, stage: 0 },
            amounts: vec![0; dimensions],
            pivot: None,
            block: Block::new(dimensions),
            waiting: Vec::new(),
            sum: Tally::default(),
        }
    }
}

#[derive(Clone)]
pub struct Task<const W: usize> {
    pub rest: Rest<W>,
    /// By dimension, over the items of `rest`.
    pub amounts: Vec<u64>,
    /// By dimension, for any block.
    pub ranges: Vec<Span>,
    pub by_class: Ranges,
    /// Those that can still grow, in the order in which they are closed.
    pub open: Vec<OpenBlock<W>>,
    /// How many blocks the prefix has, with those that cannot grow.
    labels: usize,
    /// The named groups that the prefix leaves empty, the first last. They are filled as new blocks.
    empty_groups: Vec<usize>,
    /// By label, then dimension.
    totals: Vec<u64>,
    /// By place in `open`, then dimension: what that block and the later ones can take in all.
    capacities: Vec<Span>,
}

impl<const W: usize> Task<W> {
    pub fn new(ranges: &Ranges) -> Self {
        Self {
            rest: Rest { items: Set::EMPTY, stage: 0 },
            amounts: Vec::new(),
            ranges: vec![Span::ANY; 1 + ranges.of_any().len()],
            by_class: ranges.clone(),
            open: Vec::new(),
            labels: 0,
            empty_groups: Vec::new(),
            totals: Vec::new(),
            capacities: Vec::new(),
        }
    }

    /// Takes a prefix that keeps the rules. False if one of its blocks can plainly never be valid.
    pub fn set(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        masks: &Masks<W>,
        slots: &mut Slots,
    ) -> bool {
        let dimensions = self.ranges.len();
        self.ranges[0] = slots.at(0).sizes;
        self.ranges[1..].copy_from_slice(ranges.of_any());
        self.by_class.clone_from(ranges);
        self.gather(labels, masks, slots.classes.of_groups.len());
        self.rest.stage =
            slots.with_filled(|class| ranges.of(class).iter().any(|range| !range.contains(0)));
        let mut kept = 0;
        for place in 0..self.open.len() {
            let OpenBlock { label, partners } = self.open[place];
            let (totals, class) = (self.totals_of(label), slots.classes.of(label));
            let is_full = totals[0] >= slots.classes.sizes[class].hi as u64;
            let partners = masks.narrow(partners & self.rest.items, totals, &self.ranges);
            if !is_full && !partners.is_empty() {
                self.open[kept] = OpenBlock { label, partners };
                kept += 1;
                continue;
            }
            match slots.after(self.rest.stage, class, totals[0]) {
                Some(stage) if self.accepts(class, totals) => self.rest.stage = stage,
                _ => return false,
            }
        }
        self.open.truncate(kept);
        // The fullest have the fewest ways, and so fail soonest.
        let size = |block: &OpenBlock<W>| self.totals[block.label * dimensions];
        self.open.sort_unstable_by_key(|block| (!size(block), block.partners.len(), block.label));
        self.add_up_capacities();
        true
    }

    fn gather(&mut self, labels: &[u32], masks: &Masks<W>, groups: usize) {
        let dimensions = self.ranges.len();
        self.rest = Rest { items: masks.all, stage: 0 };
        self.open.clear();
        self.totals.clear();
        self.open.extend((0..groups).map(|label| OpenBlock { label, partners: masks.all }));
        self.totals.resize(groups * dimensions, 0);
        self.amounts.clone_from(&masks.whole);
        for (item, label) in masks.items.placed(labels) {
            if label == self.open.len() {
                self.open.push(OpenBlock { label, partners: masks.all });
                self.totals.resize(self.totals.len() + dimensions, 0);
            }
            self.rest.items.remove(item);
            self.open[label].partners = self.open[label].partners & masks.partners[item];
            for (dimension, amount) in masks.items.amounts(item).iter().enumerate() {
                self.totals[label * dimensions + dimension] += amount;
                self.amounts[dimension] -= amount;
            }
        }
        self.labels = self.open.len();
        let is_empty = |label: usize| self.totals[label * dimensions] == 0;
        self.empty_groups = (0..groups).rev().filter(|&label| is_empty(label)).collect();
        self.open.retain(|block| !is_empty(block.label));
    }

    /// Hands out a label for each new block, given its class.
    pub fn new_labels(&self, slots: &Slots) -> impl FnMut(usize) -> usize {
        let (mut groups, mut unused) = (self.empty_groups.clone(), self.labels..);
        move |class| match groups.iter().rposition(|&group| slots.classes.of(group) == class) {
            Some(place) => groups.remove(place),
            None => unused.next().expect("the range has no end"),
        }
    }

    /// Whether a block may end with these totals, by dimension. Its size is up to the slots.
    #[inline]
    pub fn accepts(&self, class: usize, totals: &[u64]) -> bool {
        self.by_class.allow(class, &totals[1..])
    }

    fn add_up_capacities(&mut self) {
        let dimensions = self.ranges.len();
        self.capacities.clear();
        self.capacities.resize((self.open.len() + 1) * dimensions, Span { least: 0, most: 0 });
        for (place, block) in self.open.iter().enumerate().rev() {
            for (dimension, range) in self.ranges.iter().enumerate() {
                let total = self.totals[block.label * dimensions + dimension];
                let later = self.capacities[(place + 1) * dimensions + dimension];
                self.capacities[place * dimensions + dimension] = Span {
                    least: later.least.saturating_add(range.least.saturating_sub(total)),
                    most: later.most.saturating_add(range.most - total),
                };
            }
        }
    }

    /// The elements that the open blocks from this place on have.
    pub fn held_from(&self, place: usize) -> u64 {
        let place = place.min(self.open.len());
        let room = self.capacities[place * self.ranges.len()].most;
        (self.open.len() - place) as u64 * self.ranges[0].most - room
    }

    pub fn totals_of(&self, label: usize) -> &[u64] {
        &self.totals[label * self.ranges.len()..][..self.ranges.len()]
    }

    /// Starts a level's block as the one at `depth`: an open block, or else a new one.
    #[inline]
    pub fn start(&self, level: &mut Level<W>, depth: usize, masks: &Masks<W>, slots: &Slots) {
        let Level { rest, amounts, pivot, block, .. } = level;
        block.left = rest.items;
        let partners = match *pivot {
            None => {
                block.totals.copy_from_slice(self.totals_of(self.open[depth].label));
                self.open[depth].partners
            }
            Some(pivot) => {
                block.totals.copy_from_slice(masks.items.amounts(pivot));
                block.left.remove(pivot);
                masks.partners[pivot]
            }
        };
        self.tighten(block, depth, amounts, slots.at(rest.stage));
        if let Some(open) = self.open.get(depth) {
            let own = slots.classes.sizes_of(open.label);
            block.wanted[0] = block.wanted[0].and(Span::of(own.lo, own.hi));
        }
        block.start(masks, partners);
    }

    /// Narrows what a block may end with to what leaves totals that the later blocks can share.
    #[inline]
    fn tighten(&self, block: &mut Block<W>, depth: usize, amounts: &[u64], left: &Left) {
        let dimensions = self.ranges.len();
        let later = (depth + 1).min(self.open.len());
        let capacities = &self.capacities[later * dimensions..][..dimensions];
        let range_of =
            |dimension: usize| if dimension == 0 { left.sizes } else { self.ranges[dimension] };
        let held = self.open.get(depth).map(|block| self.totals_of(block.label));
        // What this block and the later new ones hold between them.
        let shared = |dimension: usize| {
            let all = amounts[dimension] + held.map_or(0, |totals| totals[dimension]);
            let Span { least, most } = capacities[dimension];
            all.checked_sub(least).map_or(Span::NONE, |at_most| Span {
                least: all.saturating_sub(most),
                most: at_most,
            })
        };
        let open = (self.open.len() - later) as u64;
        let Span { least, most } = left.blocks;
        let mut blocks =
            Span { least: least.saturating_sub(open).max(1), most: most.saturating_sub(open) };
        for dimension in 0..dimensions {
            let shared = shared(dimension);
            blocks = if shared.is_empty() {
                Span::NONE
            } else {
                blocks.and(range_of(dimension).shares_of(shared))
            };
        }
        if blocks.is_empty() {
            return block.wanted[0] = Span::NONE;
        }
        for dimension in 0..dimensions {
            let (shared, range) = (shared(dimension), range_of(dimension));
            let least = shared.least.saturating_sub(range.most.saturating_mul(blocks.most - 1));
            let most = shared.most - range.least * (blocks.least - 1);
            block.wanted[dimension] = range.and(Span { least, most });
        }
    }
}
