//! The proposals of rejection from the sizes alone.

use std::ops::Range;
use std::sync::Arc;

use crate::enumerate::{AllowedSizes, NextSize, SizeDraws};
use crate::enumerate::{Classes, Partition};
use crate::problem::{Family, Graph, Items};
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::run::{NotDone, Settings, Work};

/// The steps of dealing an element, and of following an edge within a block.
pub const DEAL_STEPS: u64 = 10;
const EDGE_STEPS: u64 = 4;

/// Deals the elements block by block, and starts over at the first broken restriction.
#[derive(Clone)]
pub struct Dealer {
    sizes: DealtSizes,
    items: Arc<Items>,
    /// By element: the elements that it must be apart from.
    rivals: Arc<[Vec<u32>]>,
    classes: Classes,
    /// The elements, with those that have been dealt first.
    order: Vec<usize>,
    /// By element: the number of the block that it was last dealt to, counted over all tries.
    dealt_to: Vec<u64>,
    blocks_dealt: u64,
    totals: Vec<u64>,
}

#[derive(Clone)]
enum DealtSizes {
    /// The sizes of a shape or of named groups, with the steps that it takes to draw them.
    AllAtOnce(Box<SizeDraws>, u64),
    OneAtATime(NextSize),
}

impl DealtSizes {
    fn new(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        if allowed.shape.is_none() && allowed.groups.is_none() {
            return NextSize::new(allowed, settings).map(Self::OneAtATime);
        }
        // With weights, it is a large product for each element.
        let n = allowed.bounds.n as u64;
        let steps = if allowed.only_sizes().is_some() { 0 } else { (60 + n) * n };
        Ok(Self::AllAtOnce(Box::new(SizeDraws::new(allowed, settings)?), steps))
    }

    /// The size of the next block, or `None` after the last.
    fn next(
        &mut self,
        made: usize,
        left: usize,
        random: &mut Random,
        steps: &mut u64,
    ) -> Option<usize> {
        match self {
            Self::AllAtOnce(draws, cost) => {
                if made == 0 {
                    draws.draw_sizes(random);
                    *steps += *cost;
                }
                draws.sizes().get(made).copied()
            }
            Self::OneAtATime(sizes) => {
                *steps += DEAL_STEPS;
                (left > 0).then(|| sizes.draw(made, left, random, steps))
            }
        }
    }
}

impl Dealer {
    pub fn new(family: &Family) -> Result<Self> {
        let items = family.items();
        let rivals_of = |&item: &usize| {
            items.elements_of(items.rivals_of(item)).map(|rival| rival as u32).collect()
        };
        Ok(Self {
            sizes: DealtSizes::new(&family.sizes.with_only_shape(), &family.settings)?,
            classes: family.classes(),
            order: Vec::new(),
            dealt_to: vec![0; family.elements()],
            blocks_dealt: 0,
            rivals: items.item_of.iter().map(rivals_of).collect(),
            totals: vec![0; items.dimensions],
            items,
        })
    }

    pub fn draw(
        &mut self,
        family: &Family,
        random: &mut Random,
        work: &mut Work,
    ) -> Result<Partition, NotDone> {
        // A draw must not depend on how the one before left the order.
        self.order.clear();
        self.order.extend(0..family.elements());
        loop {
            let (first_block, mut steps) = (self.blocks_dealt + 1, 2 * DEAL_STEPS);
            let blocks = self.deal(family, random, &mut steps);
            work.spend(steps)?;
            if let Some(blocks) = blocks {
                let labels = self.dealt_to.iter().map(|block| (block - first_block) as u32);
                let partition = family.partition(labels.collect(), blocks);
                // Dealing only weeds out early what it can. Every test has its say here.
                if family.admits(&partition) {
                    return Ok(partition);
                }
            }
        }
    }

    /// With no regard to faults.
    pub fn deal_any(&mut self, family: &Family, random: &mut Random) -> Partition {
        let (mut labels, mut blocks) = (Vec::new(), 0);
        while let Some(size) =
            self.sizes.next(blocks, family.elements() - labels.len(), random, &mut 0)
        {
            labels.resize(labels.len() + size, blocks as u32);
            blocks += 1;
        }
        random.shuffle(&mut labels);
        family.partition(labels, blocks)
    }

    /// The number of blocks, or `None` at the first fault.
    fn deal(&mut self, family: &Family, random: &mut Random, steps: &mut u64) -> Option<usize> {
        let (mut blocks, mut start) = (0, 0);
        while let Some(size) = self.sizes.next(blocks, self.order.len() - start, random, steps) {
            self.blocks_dealt += 1;
            for place in start..start + size {
                *steps += DEAL_STEPS;
                let chosen = place + random.index(self.order.len() - place);
                self.order.swap(place, chosen);
                self.dealt_to[self.order[place]] = self.blocks_dealt;
                if self.meets_a_rival(self.order[place], &self.order[start..place]) {
                    return None;
                }
            }
            if !self.is_valid(blocks, start..start + size, family)
                || !self.is_connected(start..start + size, &family.constraints.graph, steps)
            {
                return None;
            }
            (blocks, start) = (blocks + 1, start + size);
        }
        Some(blocks)
    }

    /// Looks through the shorter of the two lists, as either can be long.
    fn meets_a_rival(&self, element: usize, earlier: &[usize]) -> bool {
        let (rivals, item_of) = (&self.rivals[element], &self.items.item_of);
        if rivals.len() < earlier.len() {
            rivals.iter().any(|&rival| self.dealt_to[rival as usize] == self.blocks_dealt)
        } else {
            earlier.iter().any(|&other| self.items.are_rivals(item_of[element], item_of[other]))
        }
    }

    fn is_connected(&self, places: Range<usize>, graph: &Graph, steps: &mut u64) -> bool {
        let members = self.order[places].iter().copied();
        let edges = members.clone().filter_map(|member| graph.neighbours.get(member));
        *steps += edges.map(|edges| DEAL_STEPS + EDGE_STEPS * edges.len() as u64).sum::<u64>();
        graph.connects(members)
    }

    /// Whether the block just dealt has whole items, and totals within their ranges.
    fn is_valid(&mut self, label: usize, places: Range<usize>, family: &Family) -> bool {
        self.totals.fill(0);
        for &element in &self.order[places] {
            let item = self.items.item_of[element];
            let members = &self.items.members[item];
            if members.iter().any(|&member| self.dealt_to[member] != self.blocks_dealt) {
                return false;
            }
            if members[0] == element {
                for (total, amount) in self.totals.iter_mut().zip(self.items.amounts(item)) {
                    *total += amount;
                }
            }
        }
        family.around_windows().allow(self.classes.of(label), &self.totals[1..])
    }
}
