//! One block of a completion, and what it may end with if the later blocks are to be possible.

use super::task::{Remainder, Unfilled};
use crate::enumerate::Span;
use crate::solve::exact::shared::block::Block;
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::set::Set;
use crate::solve::exact::shared::slots::{Left, Slots};
use crate::solve::exact::shared::tally::ProductSum;

/// One block of a completion, while the ways to fill it are gone through.
#[derive(Clone)]
pub struct Level<const W: usize> {
    pub rest: Unfilled<W>,
    /// By dimension: the amounts of the items in `rest`.
    pub amounts: Vec<u64>,
    /// The item that a new block is made around.
    pub pivot: Option<usize>,
    pub block: Block<W>,
    /// Fillings whose completions are not yet in `sum`. The last is dealt with first.
    pub waiting: Vec<Filling<W>>,
    pub sum: ProductSum,
}

#[derive(Clone, Copy)]
pub struct Filling<const W: usize> {
    /// What it leaves.
    pub rest: Unfilled<W>,
    /// As [`Block::ways`], times the named groups that a new block could be.
    pub ways: Option<u64>,
}

impl<const W: usize> Level<W> {
    pub fn new(dimensions: usize) -> Self {
        Self {
            rest: Unfilled { items: Set::EMPTY, stage: 0 },
            amounts: vec![0; dimensions],
            pivot: None,
            block: Block::new(dimensions),
            waiting: Vec::new(),
            sum: ProductSum::default(),
        }
    }
}

impl<const W: usize> Remainder<W> {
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
        block.held = masks.tests_members().then(|| match *pivot {
            None => self.open[depth].members,
            Some(pivot) => Set::from_iter([pivot]),
        });
        self.tighten(block, depth, amounts, slots.at(rest.stage));
        if let Some(open) = self.open.get(depth) {
            let own = slots.classes.sizes_of(open.label);
            block.wanted[0] = block.wanted[0].and(Span::of(own.lo, own.hi));
        }
        block.wanted_later.clear();
        if !self.means.is_empty() {
            self.split_by_size(block, depth, amounts);
        }
        block.start(masks, partners);
    }

    /// A mean is a range only for one size at a time. It holds for the later blocks together, too.
    fn split_by_size(&self, block: &mut Block<W>, depth: usize, amounts: &[u64]) {
        let unfinished = |dimension: usize| {
            let open = self.open.iter().skip(depth);
            amounts[dimension] + open.map(|open| self.totals_of(open.label)[dimension]).sum::<u64>()
        };
        let (sizes, elements) = (block.wanted[0], unfinished(0));
        let means = Vec::from_iter(
            self.means.iter().map(|&(dimension, mean)| (dimension, mean, unfinished(dimension))),
        );
        for size in (sizes.least.max(block.totals[0])..=sizes.most.min(elements)).rev() {
            let row = block.wanted_later.len();
            block.wanted_later.extend(&block.wanted);
            block.wanted_later[row] = Span { least: size, most: size };
            for &(dimension, mean, all) in &means {
                let wanted = &mut block.wanted_later[row + dimension];
                *wanted =
                    wanted.and(mean.totals(size)).and(mean.totals(elements - size).taken_from(all));
            }
        }
        block.wanted[0] = Span::NONE;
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
            capacities[dimension].taken_from(all)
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
            block.wanted[0] = Span::NONE;
            return;
        }
        for dimension in 0..dimensions {
            let (shared, range) = (shared(dimension), range_of(dimension));
            let least = shared.least.saturating_sub(range.most.saturating_mul(blocks.most - 1));
            let most = shared.most - range.least * (blocks.least - 1);
            block.wanted[dimension] = range.and(Span { least, most });
        }
    }
}
