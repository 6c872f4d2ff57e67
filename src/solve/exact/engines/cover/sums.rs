//! The number or the weight of the covers within a budget, and what follows from those: draws, and
//! the share of each pair.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{Break, Continue};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::engine::Cover;
use super::problem::{BlockEdge, Uncovered};
use crate::enumerate::Partition;
use crate::solve::exact::shared::amount::Amount;
use crate::solve::exact::shared::live::{LiveBlock, LiveState, explore};
use crate::solve::exact::shared::pairs::{PairAmounts, SUM_STEPS, Shares};
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

/// The steps of counting a block.
const COUNT_STEPS: u64 = 120;

impl<const W: usize, A: Amount> Cover<W, A> {
    /// From now on, each block of the list multiplies the amount of a partition by its factor.
    pub fn with_factors(mut self, factors: Vec<A>) -> Self {
        self.factors = factors.into();
        self
    }

    /// From now on a partition has exactly so many blocks. There must be neither groups nor a shape.
    pub fn keep_to_blocks(&mut self, blocks: usize) {
        self.problem.first_stage = self.problem.slots.with_blocks(blocks);
    }

    pub fn completions(
        &mut self,
        labels: &[u32],
        budget: i128,
        work: &mut Work,
    ) -> Result<A, NotDone> {
        let start = self.start(labels, work)?;
        self.sum(start, budget, work)
    }

    /// By block of the list: whether some partition within the budget has it.
    pub fn blocks_in_use(&mut self, budget: i128, work: &mut Work) -> Result<&[bool], NotDone> {
        self.completions(&[], budget, work)?;
        Ok(&self.is_used)
    }

    fn sum(&mut self, state: Uncovered<W>, budget: i128, work: &mut Work) -> Result<A, NotDone> {
        let table = usize::from(state.open > 0);
        if self.reach(state, budget, work)? > budget {
            return Ok(A::zero());
        } else if state.elements == 0 {
            return Ok(A::one());
        } else if let Some(sum) = self.known[table].sums.get(&(state, budget)) {
            return Ok(sum.clone());
        }
        let mut sum = A::zero();
        self.each_edge(state, budget, work, |cover, edge, work| {
            let completions = cover.sum(edge.next, budget - edge.loss, work)?;
            if !completions.is_zero() {
                work.spend(COUNT_STEPS)?;
                if let Some(is_used) = cover.is_used.get_mut(edge.block as usize) {
                    *is_used = true;
                }
                sum.add(&cover.factor(&state, edge).times(&completions));
            }
            Ok(Continue(()))
        })?;
        self.known[table].sums.insert((state, budget), sum.clone());
        if self.bytes() > self.most_bytes { Err(NotDone::OutOfMemory) } else { Ok(sum) }
    }

    fn factor(&mut self, from: &Uncovered<W>, edge: &BlockEdge<W>) -> A {
        let ways = A::of_count(self.ways(from, edge));
        self.factors.get(edge.block as usize).into_iter().fold(ways, A::times)
    }

    /// The choices of items, and of a named group, that a block stands for.
    pub(super) fn ways(&mut self, from: &Uncovered<W>, edge: &BlockEdge<W>) -> BigUint {
        let (problem, left) = (&self.problem, edge.next.items);
        let mut among = from.items - problem.placed;
        self.source.pivot(problem, from).into_iter().for_each(|pivot| among.remove(pivot));
        let places = if edge.closes.is_some() { 1 } else { problem.places(from, edge.next.stage) };
        let (taken, mut ways) = (among - left, BigUint::from(places));
        for first in problem.masks.profiles_in(taken) {
            let profile = problem.masks.profile[first];
            if !(among & left & profile).is_empty() {
                ways *= self.binomials.get((among & profile).len(), (taken & profile).len());
            }
        }
        ways
    }

    /// In proportion to its amount, up to the order of groups that are alike. The empty prefix must
    /// have been added up.
    pub fn draw(&mut self, budget: i128, random: &mut Random) -> Partition {
        // Nothing need be added to the tables but bounds.
        self.most_bytes = usize::MAX;
        let work = &mut Work::unlimited();
        let start = self.start(&[], work).expect("the work has no limit");
        let walk = self.walk(start, budget, |cover, state, left| {
            let total = cover.sum(state, left, work)?;
            // Should rounding carry the ticket past every share, the last one has it.
            let (mut ticket, mut chosen) = (total.ticket(random), None);
            cover.each_edge(state, left, work, |cover, edge, work| {
                let completions = cover.sum(edge.next, left - edge.loss, work)?;
                if completions.is_zero() {
                    return Ok(Continue(()));
                }
                chosen = Some(*edge);
                let share = cover.factor(&state, edge).times(&completions);
                Ok(if share.holds(&mut ticket, &total) { Break(()) } else { Continue(()) })
            })?;
            Ok(chosen.expect("the state has a completion"))
        });
        let ((mut blocks, _), masks) = (walk.expect("the work has no limit"), &self.problem.masks);
        // Each block stood for every choice among the items of a profile.
        for first in masks.profiles_in(masks.all) {
            random.shuffle(&mut blocks[masks.items.profile[first].clone()]);
        }
        self.family.partition_of_items(&blocks)
    }

    /// The blocks that lead to partitions within the budget. A state has what is left of that.
    pub fn live_blocks(
        &mut self,
        budget: i128,
        most_bytes: usize,
        work: &mut Work,
    ) -> Result<Vec<LiveState>, NotDone> {
        let start = self.start(&[], work)?;
        explore((start, budget), most_bytes, |(state, left)| {
            let mut blocks = Vec::new();
            if state.elements == 0 {
                return Ok(LiveState { pivot: None, blocks });
            }
            self.each_edge(state, left, work, |cover, edge, work| {
                if edge.loss + cover.reach(edge.next, left - edge.loss, work)? <= left {
                    let items = (state.items - edge.next.items).iter().collect();
                    let next = (edge.next, left - edge.loss);
                    blocks.push(LiveBlock { items, class: edge.class.into(), next });
                }
                Ok(Continue(()))
            })?;
            Ok(LiveState { pivot: self.source.pivot(&self.problem, &state), blocks })
        })
    }

    /// A block's share is what leads to its state, times itself, times the completions of the next.
    pub fn pairs(&mut self, budget: i128, work: &mut Work) -> Result<PairAmounts<A>, NotDone> {
        let start = self.start(&[], work)?;
        let (total, mut shares) = (self.sum(start, budget, work)?, Shares::new());
        // By the elements that are left, and then by state and budget.
        let mut layers = BTreeMap::<u16, FxHashMap<(Uncovered<W>, i128), A>>::new();
        layers.entry(start.elements).or_default().insert((start, budget), A::one());
        while let Some((1.., layer)) = layers.pop_last() {
            for ((state, left), before) in layer {
                self.each_edge(state, left, work, |cover, edge, work| {
                    let after = cover.sum(edge.next, left - edge.loss, work)?;
                    if !after.is_zero() {
                        work.spend(COUNT_STEPS + SUM_STEPS)?;
                        let so_far = cover.factor(&state, edge).times(&before);
                        let layer = layers.entry(edge.next.elements).or_default();
                        layer
                            .entry((edge.next, left - edge.loss))
                            .or_insert_with(A::zero)
                            .add(&so_far);
                        let block = state.items - edge.next.items;
                        shares.add(block, &so_far.times(&after), &cover.problem.masks, work)?;
                    }
                    Ok(Continue(()))
                })?;
            }
        }
        shares.finish(&total, &self.family, &self.problem.masks, work)
    }
}
