//! One node of the tree: who may still go where, and prices that bound the score there.
//!
//! The prices move by the volume algorithm (Barahona and Anbil, 2000), a subgradient method that
//! also keeps a running mean of the groups' blocks. That mean shows where to branch. It is in
//! floats, but each bound is worked out in whole numbers, so rounding cannot make one wrong.

use super::blocks::{BlockSearch, Offer};
use crate::problem::Family;
use crate::support::run::{NotDone, Work};

/// Prices and bounds are in so many parts of a point.
pub const PARTS: i64 = 1 << 12;
/// No price goes further from 0, so that no sum of them overflows.
const FARTHEST_PRICE: f64 = 2e8;
/// The weight of the newest blocks in the running mean is between these.
const NEWEST_WEIGHT: [f64; 2] = [0.01, 0.1];
/// The step grows after a move that lowers the bound, and shrinks after one that does not.
const GROWTH: f64 = 1.2;
const SHRINKAGE: f64 = 0.96;
const FIRST_STEP: f64 = 0.1;
/// It branches on the choice whose share is nearest to this. A likely choice leads to a partition
/// soonest, but one that is all but certain changes nothing.
const BRANCHING_SHARE: f64 = 0.7;

#[derive(Clone)]
pub struct Subproblem {
    groups: Vec<GroupChoices>,
    /// By item, in points: the prices of the least bound so far. A held item has no use for one.
    prices: Vec<f64>,
    /// The score of the held items, in parts.
    held_score: i64,
    /// In parts: no partition of this node scores more.
    pub bound: i64,
    /// By item: 1 less the sum of its shares, or 0 if it is held.
    slack: Vec<f64>,
    step: f64,
    /// The moves of the prices since the node was last changed.
    pub moves: usize,
}

#[derive(Clone, Default)]
struct GroupChoices {
    held: Vec<usize>,
    choices: Vec<Choice>,
}

/// An item that is not held, and may go in some group.
#[derive(Clone, Copy)]
struct Choice {
    item: usize,
    /// In parts.
    score: i64,
    /// The running mean of whether the group's best block has it, and whether the last one had.
    share: f64,
    is_taken: bool,
}

/// A group, and an item that it may take.
pub type Branching = (usize, usize);

impl GroupChoices {
    fn offers(&self, prices: &[i64]) -> impl Iterator<Item = Offer> + Clone {
        self.choices
            .iter()
            .map(|one| Offer { item: one.item, profit: one.score - prices[one.item] })
    }

    /// The profit of the best block, whose choices are then the ones that are taken. `None` if there
    /// is no valid block.
    fn choose(
        &mut self,
        number: usize,
        prices: &[i64],
        search: &mut BlockSearch,
        work: &mut Work,
    ) -> Result<Option<i64>, NotDone> {
        // The last block is mostly still valid, and then a good one to beat.
        let offers = self.offers(prices).zip(&self.choices);
        let last: i64 = offers.filter(|(_, one)| one.is_taken).map(|(offer, _)| offer.profit).sum();
        let mut best = search.best(number, &self.held, self.offers(prices), last - 1, work)?;
        if best.is_none() {
            best = search.best(number, &self.held, self.offers(prices), i64::MIN, work)?;
        }
        Ok(best.map(|(profit, block)| {
            self.choices.iter_mut().for_each(|one| one.is_taken = block.contains(&one.item));
            profit
        }))
    }
}

fn in_parts(prices: &[f64]) -> Vec<i64> {
    prices.iter().map(|price| (price * PARTS as f64) as i64).collect()
}

impl Subproblem {
    pub const BYTES_A_CHOICE: usize = size_of::<Choice>();

    /// Each item may go wherever the pins allow, and costs the best score that it can have.
    pub fn root(family: &Family) -> Self {
        let (items, terms) = (family.items(), family.terms().expect("there is an aim"));
        let mut groups = vec![GroupChoices::default(); family.sizes.bounds.most];
        let mut prices = vec![-FARTHEST_PRICE; items.len()];
        for (item, members) in items.members.iter().enumerate() {
            for (number, group) in groups.iter_mut().enumerate() {
                if family.constraints.pins.allow(members[0], number) {
                    let score: i64 = members.iter().map(|&one| terms.in_group(one, number)).sum();
                    prices[item] = prices[item].max(score as f64);
                    let score = score * PARTS;
                    group.choices.push(Choice { item, score, share: 0.0, is_taken: false });
                }
            }
        }
        let slack = vec![1.0; items.len()];
        Self { groups, prices, held_score: 0, bound: i64::MAX, slack, step: FIRST_STEP, moves: 0 }
    }

    pub fn choices(&self) -> usize {
        self.groups.iter().map(|group| group.choices.len()).sum()
    }

    /// By item: how many groups it may still choose among, which is 0 if it is held.
    fn choices_by_item(&self) -> Vec<usize> {
        let mut counts = vec![0; self.prices.len()];
        self.groups.iter().flat_map(|group| &group.choices).for_each(|one| counts[one.item] += 1);
        counts
    }

    /// The bound at these prices, and each group's profit. It is `i64::MIN` if there is no partition.
    fn evaluate(
        &mut self,
        prices: &[i64],
        search: &mut BlockSearch,
        work: &mut Work,
    ) -> Result<(i64, Vec<i64>), NotDone> {
        work.charge(16 * (self.choices() + prices.len()) as u64);
        let mut profits = Vec::new();
        for (number, group) in self.groups.iter_mut().enumerate() {
            match group.choose(number, prices, search, work)? {
                Some(profit) => profits.push(profit),
                None => return Ok((i64::MIN, profits)),
            }
        }
        let held = self.groups.iter().flat_map(|group| &group.held);
        let charged = prices.iter().sum::<i64>() - held.map(|&item| prices[item]).sum::<i64>();
        Ok((self.held_score + charged + profits.iter().sum::<i64>(), profits))
    }

    /// One step of the volume algorithm. It is sized to bring the bound down to the `goal`, or without
    /// one by how well the last steps have done.
    pub fn move_prices(
        &mut self,
        goal: Option<i64>,
        search: &mut BlockSearch,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let mut prices = self.prices.clone();
        if self.moves > 0 {
            let squares: f64 = self.slack.iter().map(|slack| slack * slack).sum();
            let gap = goal.map_or(PARTS, |goal| self.bound - goal) as f64 / PARTS as f64;
            let length = self.step * gap / squares.max(0.1);
            for (price, slack) in prices.iter_mut().zip(&self.slack) {
                *price = (*price - length * slack).clamp(-FARTHEST_PRICE, FARTHEST_PRICE);
            }
        }
        let (bound, _) = self.evaluate(&in_parts(&prices), search, work)?;
        if bound < self.bound || self.moves == 0 {
            (self.bound, self.prices) = (bound, prices);
            self.step = (self.step * GROWTH).min(if goal.is_some() { 2.0 } else { FARTHEST_PRICE });
        } else {
            self.step *= SHRINKAGE;
        }
        self.moves += 1;
        self.renew_shares();
        Ok(())
    }

    /// Mixes in the newest blocks, by the weight that brings the slack nearest to 0.
    fn renew_shares(&mut self) {
        let mut newest = vec![1.0; self.slack.len()];
        for group in &self.groups {
            group.held.iter().for_each(|&item| newest[item] = 0.0);
            group.choices.iter().for_each(|one| newest[one.item] -= f64::from(one.is_taken));
        }
        let (mut along, mut squares) = (0.0, 1e-9);
        for (old, new) in self.slack.iter().zip(&newest) {
            along += old * (old - new);
            squares += (old - new) * (old - new);
        }
        let weight = f64::clamp(along / squares, NEWEST_WEIGHT[0], NEWEST_WEIGHT[1]);
        for one in self.groups.iter_mut().flat_map(|group| &mut group.choices) {
            one.share += weight * (f64::from(one.is_taken) - one.share);
        }
        self.slack.iter_mut().zip(newest).for_each(|(old, new)| *old += weight * (new - *old));
    }

    /// Drops each choice that would bring the bound below `least`, and holds each item that then
    /// has one left. Returns false if no partition is left.
    pub fn drop_poor_choices(
        &mut self,
        least: i64,
        search: &mut BlockSearch,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        let prices = in_parts(&self.prices);
        let (bound, profits) = self.evaluate(&prices, search, work)?;
        if bound < least {
            return Ok(false);
        }
        for (number, (group, best)) in self.groups.iter_mut().zip(profits).enumerate() {
            let needed = best - (bound - least);
            let at_most: i64 = group.offers(&prices).map(|offer| offer.profit.max(0)).sum();
            let mut kept = Vec::new();
            for (offer, &choice) in group.offers(&prices).zip(&group.choices) {
                let mut may_do = || {
                    let held = [&group.held[..], &[offer.item]].concat();
                    let others = group.offers(&prices).filter(|other| other.item != offer.item);
                    work.charge(4 * group.choices.len() as u64);
                    search.has_any(number, &held, others, needed - offer.profit - 1, work)
                };
                if choice.is_taken || at_most + offer.profit.min(0) >= needed && may_do()? {
                    kept.push(choice);
                }
            }
            group.choices = kept;
        }
        Ok(self.settle())
    }

    /// The node in which the item is in the group, or in which it is not. `None` if that plainly has
    /// no partition.
    pub fn with(&self, (group, item): Branching, is_in: bool) -> Option<Self> {
        let mut node = self.clone();
        for (number, other) in node.groups.iter_mut().enumerate() {
            if (number == group) != is_in {
                other.choices.retain(|one| one.item != item);
            }
        }
        node.settle().then_some(node)
    }

    /// Brings all up to date after choices were dropped. Returns whether each item has a place.
    fn settle(&mut self) -> bool {
        let (counts, mut held) = (self.choices_by_item(), 0);
        self.slack = counts.iter().map(|&count| f64::from(count > 1)).collect();
        for group in &mut self.groups {
            for one in group.choices.extract_if(.., |one| counts[one.item] == 1) {
                group.held.push(one.item);
                self.held_score += one.score;
            }
            group.choices.iter().for_each(|one| self.slack[one.item] -= one.share);
            held += group.held.len();
        }
        (self.moves, self.step) = (0, self.step.max(FIRST_STEP));
        held + counts.iter().filter(|&&count| count > 1).count() == counts.len()
    }

    /// `None` once every item is held.
    pub fn branch(&self) -> Option<Branching> {
        let distance = |one: &Choice| (one.share - BRANCHING_SHARE).abs();
        let all = self.groups.iter().enumerate().flat_map(|(number, group)| {
            group.choices.iter().map(move |one| (distance(one), (number, one.item)))
        });
        all.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, branch)| branch)
    }

    /// By item: the group that holds it, or else has the greatest share of it.
    pub fn likeliest_groups(&self) -> Vec<usize> {
        let mut likeliest = vec![(-1.0, 0); self.prices.len()];
        for (number, group) in self.groups.iter().enumerate() {
            group.held.iter().for_each(|&item| likeliest[item] = (1.0, number));
            for one in &group.choices {
                if one.share > likeliest[one.item].0 {
                    likeliest[one.item] = (one.share, number);
                }
            }
        }
        likeliest.into_iter().map(|(_, group)| group).collect()
    }
}
