//! What the score would gain by each item's move to each block.

use super::lanes::ByBlock;
use crate::family::Terms;
use crate::local::arrangement::Arrangement;
use crate::local::ledger::Ledger;
use crate::support::lists::Lists;

/// To guide the search, one who is content counts so many times the wishes that a wisher has. At its
/// true worth, the single wishes that lead to it would count for nothing.
const CONTENT_WORTH: f64 = 7.0;

pub struct Gains {
    /// By item. That of its own block means nothing.
    pub table: ByBlock,
    /// By item: the others that it has a score with. `None` under squares, where all have.
    linked: Option<Lists>,
    content_worth: Option<f64>,
    is_stale: Vec<bool>,
    /// Each block with a gain, for the item in hand.
    row: Vec<(usize, f64)>,
}

impl Gains {
    pub fn new(arrangement: &Arrangement, terms: &Terms) -> Self {
        let (items, blocks) = (&arrangement.items, arrangement.sizes.len());
        let mut linked = Lists::default();
        for members in &items.members {
            let links = members.iter().flat_map(|&member| terms.links_of(member));
            linked.push(&Vec::from_iter(links.map(|(other, _)| items.item_of[other])));
        }
        let wishes = arrangement.ledger.as_ref().and_then(|ledger| ledger.wishes.as_ref());
        let mut gains = Self {
            table: ByBlock::zeros(items.len(), blocks),
            linked: terms.squares.is_none().then_some(linked),
            content_worth: wishes.map(|wishes| CONTENT_WORTH * wishes.mean_count()),
            is_stale: vec![false; items.len()],
            row: (0..blocks).map(|block| (block, 0.0)).collect(),
        };
        (0..items.len()).for_each(|item| gains.renew(arrangement, item));
        gains
    }

    /// The mean, over the items, of how much the score changes if they go to the next block.
    pub fn usual_change(&self, arrangement: &Arrangement) -> f64 {
        let block_of = &arrangement.rounds[0].block_of;
        let change =
            |item: usize| self.table.get(item, (block_of[item] + 1) % self.row.len()).abs();
        (0..block_of.len()).map(change).sum::<f64>() / block_of.len() as f64
    }

    /// For an item that has moved. Returns the steps.
    pub fn record(&mut self, arrangement: &Arrangement, moved: usize) -> u64 {
        let mut steps = self.is_stale.len();
        self.is_stale[moved] = true;
        if let Some(linked) = &self.linked {
            for &other in linked.get(moved) {
                self.is_stale[other] = true;
                // Whether a wisher is content bears on all whom it wishes for.
                let further = if self.content_worth.is_some() { linked.get(other) } else { &[] };
                further.iter().for_each(|&item| self.is_stale[item] = true);
                steps += 4 + 2 * further.len();
            }
        }
        let of_wishes = self.content_worth.map_or(0, |worth| 4 * worth as usize);
        for item in 0..self.is_stale.len() {
            if std::mem::take(&mut self.is_stale[item]) || self.linked.is_none() {
                self.renew(arrangement, item);
                steps += 15 + 5 * self.row.len() + of_wishes;
            }
        }
        steps as u64
    }

    fn renew(&mut self, arrangement: &Arrangement, item: usize) {
        let (block_of, ledger) = (&arrangement.rounds[0].block_of, arrangement.ledger.as_ref());
        let table = ledger.and_then(Ledger::table).expect("there is an aim, and the set is small");
        let leaving = table.change(block_of[item], Some(item), None);
        self.row.iter_mut().for_each(|(_, gain)| *gain = leaving);
        table.add_gains_of_joining(item, block_of[item], &mut self.row);
        if let Some((wishes, worth)) =
            ledger.and_then(|all| all.wishes.as_ref()).zip(self.content_worth)
        {
            wishes.add_gains_of_going(item, worth, block_of, &mut self.row);
        }
        self.table.row_mut(item).iter_mut().zip(&self.row).for_each(|(gain, new)| *gain = new.1);
    }
}
