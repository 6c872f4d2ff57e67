//! What the score would gain by each item's move to each block.
//!
//! Wishes are weighted as restrictions are: the longer a wisher is not content, the more it is worth
//! to make it so.

use super::lanes::ByBlock;
use crate::problem::Terms;
use crate::solve::local::arrangement::Arrangement;
use crate::solve::local::ledger::Ledger;
use crate::support::lists::Lists;

/// To guide the search, a content wisher counts at least so many times the wishes that a wisher has.
/// At its true worth, the single wishes that lead to it would count for nothing.
const LEAST_WORTH: f64 = 4.0;
/// Worths change once in so many local optima, since each change makes many gains stale.
const OPTIMA_PER_RISE: u64 = 8;
/// A worth rises by this share of the least worth.
const RISE: f64 = 0.06;
/// Once in so many rises, each worth keeps only this share of what it has above the least.
const RISES_PER_FADE: u64 = 20;
const FADE: f64 = 0.9;

pub struct MoveGains {
    /// By item. That of its own block means nothing.
    pub table: ByBlock,
    /// By item: the others that it has a score with. `None` under squares, where all have.
    linked: Option<Lists>,
    /// By wisher: the worth of being content, which is never below the least.
    worth: Vec<f64>,
    least_worth: f64,
    local_optima: u64,
    is_stale: Vec<bool>,
    /// Each block with a gain, for the item in hand.
    row: Vec<(usize, f64)>,
}

impl MoveGains {
    pub fn new(arrangement: &Arrangement, terms: &Terms) -> Self {
        let (items, blocks) = (&arrangement.items, arrangement.sizes.len());
        let mut linked = Lists::default();
        for members in &items.members {
            let links = members.iter().flat_map(|&member| terms.links.get(member));
            linked.push(&Vec::from_iter(links.map(|&(other, _)| items.item_of[other])));
        }
        let wishes = arrangement.ledger.as_ref().and_then(|ledger| ledger.wishes.as_ref());
        let least_worth = wishes.map_or(0.0, |wishes| LEAST_WORTH * wishes.mean_count());
        let mut gains = Self {
            table: ByBlock::zeros(items.len(), blocks),
            linked: terms.squares.is_none().then_some(linked),
            worth: vec![least_worth; wishes.map_or(0, |wishes| wishes.wishers())],
            least_worth,
            local_optima: 0,
            is_stale: vec![true; items.len()],
            row: (0..blocks).map(|block| (block, 0.0)).collect(),
        };
        gains.renew(arrangement);
        gains
    }

    /// The mean, over the items, of how much the score changes if they go to the next block.
    pub fn usual_change(&self, arrangement: &Arrangement) -> f64 {
        let block_of = &arrangement.rounds[0].block_of;
        let change =
            |item: usize| self.table.get(item, (block_of[item] + 1) % self.row.len()).abs();
        (0..block_of.len()).map(change).sum::<f64>() / block_of.len() as f64
    }

    /// Notes which gains a move of this item has outdated. The result is the work done, in steps.
    pub fn record(&mut self, moved: usize) -> u64 {
        let Some(linked) = &self.linked else {
            self.is_stale.fill(true);
            return 0;
        };
        let mut steps = 0;
        self.is_stale[moved] = true;
        for &other in linked.get(moved) {
            self.is_stale[other] = true;
            // Whether a wisher is content bears on all whom it wishes for.
            let further = if self.worth.is_empty() { &[] } else { linked.get(other) };
            further.iter().for_each(|&item| self.is_stale[item] = true);
            steps += 4 + 2 * further.len() as u64;
        }
        steps
    }

    /// For a local optimum. The worth of each wisher who is not content rises, and now and then all fade.
    pub fn raise_worth(&mut self, arrangement: &Arrangement) {
        let Some(Ledger { wishes: Some(wishes), .. }) = &arrangement.ledger else { return };
        self.local_optima += 1;
        if !self.local_optima.is_multiple_of(OPTIMA_PER_RISE) {
            return;
        }
        for wisher in (0..self.worth.len()).filter(|&wisher| !wishes.is_content(wisher)) {
            self.worth[wisher] += RISE * self.least_worth;
            wishes.items_that_matter_to(wisher).for_each(|item| self.is_stale[item] = true);
        }
        if self.local_optima.is_multiple_of(OPTIMA_PER_RISE * RISES_PER_FADE) {
            for worth in &mut self.worth {
                *worth = self.least_worth + (*worth - self.least_worth) * FADE;
            }
            self.is_stale.fill(true);
        }
    }

    /// Works out the outdated gains again, as it must after any move or raise. The result is the
    /// work done, in steps.
    pub fn renew(&mut self, arrangement: &Arrangement) -> u64 {
        let (round, ledger) =
            (&arrangement.rounds[0], arrangement.ledger.as_ref().expect("there is an aim"));
        let (block_of, wishes) = (&round.block_of, ledger.wishes.as_ref());
        let of_wishes = wishes.map_or(0, |wishes| (28.0 * wishes.mean_count()) as usize);
        let mut steps = self.is_stale.len();
        for (item, &own) in block_of.iter().enumerate() {
            if !std::mem::take(&mut self.is_stale[item]) {
                continue;
            }
            let leaving = ledger.change(round, own, Some(item), None);
            for (block, gain) in &mut self.row {
                *gain = leaving
                    + if *block == own {
                        0.0
                    } else {
                        ledger.change(round, *block, None, Some(item))
                    };
            }
            if let Some(wishes) = wishes {
                wishes.add_gains_of_going(item, &self.worth, block_of, &mut self.row);
            }
            self.table
                .row_mut(item)
                .iter_mut()
                .zip(&self.row)
                .for_each(|(gain, new)| *gain = new.1);
            let of_block = ledger.sums().map_or(5, |sums| sums.steps_of_change(item) as usize / 4);
            steps += 15 + of_block * self.row.len() + of_wishes;
        }
        steps as u64
    }
}
