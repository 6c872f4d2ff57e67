//! Draws by rejection: draws from a looser family until one keeps every restriction. Each
//! partition is as likely as any other to be that one, so this too is exactly uniform.

use std::ops::Range;
use std::sync::Arc;

use super::Method;
use super::next_size::NextSize;
use super::odds::Odds;
use crate::exact::Seated;
use crate::family::{Classes, Family, Graph, Items, Partition};
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::work::{OutOfSteps, Work};

/// The steps of dealing an element, and for each element those of a whole draw and its check.
const DEAL_STEPS: u64 = 10;
const DRAW_STEPS: u64 = 300;
/// Those of following an edge within a block.
const EDGE_STEPS: u64 = 4;

/// The proposals that the odds are judged by.
const PROBES: usize = 200;

#[derive(Clone)]
pub struct Rejection {
    family: Family,
    proposals: Proposals,
}

#[derive(Clone)]
enum Proposals {
    Dealt(Box<Dealer>),
    /// For a family that keeps more than the sizes.
    Drawn(Box<Method>),
}

impl Rejection {
    /// From all partitions with the family's sizes.
    pub fn of_sizes(family: &Family) -> Result<Self> {
        Ok(Self {
            family: family.clone(),
            proposals: Proposals::Dealt(Box::new(Dealer::new(family)?)),
        })
    }

    pub fn of_draws(family: &Family, looser: Method) -> Self {
        Self { family: family.clone(), proposals: Proposals::Drawn(Box::new(looser)) }
    }

    /// The draws that so many steps would give, or more.
    pub fn most_draws_in(&mut self, steps: u64) -> f64 {
        let (mut odds, mut random) = (Odds::new(&self.family), Random::new(0, 0));
        for _ in 0..PROBES {
            odds.add(&match &mut self.proposals {
                Proposals::Dealt(dealer) => dealer.deal_any(&self.family, &mut random),
                Proposals::Drawn(method) => method.draw(&mut random),
            });
        }
        let least_steps = match self.proposals {
            Proposals::Dealt(_) => 4 * DEAL_STEPS,
            Proposals::Drawn(_) => DRAW_STEPS * self.family.elements() as u64,
        };
        odds.at_best() * (steps / least_steps) as f64
    }

    pub fn draw(
        &mut self,
        random: &mut Random,
        work: &mut Work,
    ) -> std::result::Result<Partition, OutOfSteps> {
        match &mut self.proposals {
            Proposals::Dealt(dealer) => dealer.draw(&self.family, random, work),
            Proposals::Drawn(method) => loop {
                work.spend(DRAW_STEPS * self.family.elements() as u64)?;
                let partition = method.draw(random);
                if self.family.check(&partition).is_ok() {
                    return Ok(partition);
                }
            },
        }
    }
}

/// Deals the elements block by block, and starts over at the first broken restriction.
#[derive(Clone)]
struct Dealer {
    sizes: DealtSizes,
    items: Arc<Items>,
    /// By element: those that it must be apart from.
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
    /// Those of a shape or of named groups, with the steps that it takes to draw them.
    AllAtOnce(Box<Seated>, u64),
    OneAtATime(NextSize),
}

impl DealtSizes {
    fn new(family: &Family) -> Result<Self> {
        if family.shape.is_none() && family.groups.is_none() {
            return NextSize::new(family).map(Self::OneAtATime);
        }
        // With weights, it is a large product for each element.
        let n = family.elements() as u64;
        let steps = if family.only_sizes().is_some() { 0 } else { (60 + n) * n };
        let seated = Seated::new(family)?.expect("without rules there is no budget");
        Ok(Self::AllAtOnce(Box::new(seated), steps))
    }

    /// That of the next block, or `None` after the last.
    fn next(
        &mut self,
        made: usize,
        left: usize,
        random: &mut Random,
        steps: &mut u64,
    ) -> Option<usize> {
        match self {
            Self::AllAtOnce(seated, cost) => {
                if made == 0 {
                    seated.draw_gains(random);
                    *steps += *cost;
                }
                seated.gains.get(made).copied()
            }
            Self::OneAtATime(sizes) => {
                *steps += DEAL_STEPS;
                (left > 0).then(|| sizes.draw(made, left, random, steps))
            }
        }
    }
}

impl Dealer {
    fn new(family: &Family) -> Result<Self> {
        let items = family.items();
        let rivals_of = |&item: &usize| {
            items.elements_of(items.rivals_of(item)).map(|rival| rival as u32).collect()
        };
        Ok(Self {
            sizes: DealtSizes::new(&family.with_sizes_only())?,
            classes: family.classes(),
            order: Vec::new(),
            dealt_to: vec![0; family.elements()],
            blocks_dealt: 0,
            rivals: items.item_of.iter().map(rivals_of).collect(),
            totals: vec![0; items.dimensions],
            items,
        })
    }

    fn draw(
        &mut self,
        family: &Family,
        random: &mut Random,
        work: &mut Work,
    ) -> std::result::Result<Partition, OutOfSteps> {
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
                if family.check(&partition).is_ok() {
                    return Ok(partition);
                }
            }
        }
    }

    /// With no regard to faults.
    fn deal_any(&mut self, family: &Family, random: &mut Random) -> Partition {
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
                || !self.is_connected(start..start + size, &family.tests.graph, steps)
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
