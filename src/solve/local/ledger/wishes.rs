//! Who is *content*, which is to have some wish met.

use std::sync::Arc;

use crate::problem::{Items, Terms};
use crate::solve::local::round::NOWHERE;
use crate::support::lists::Lists;

/// A *wisher* is an element that has wishes, of which its own item meets none.
struct Wishers {
    /// By wisher: its item, and the items that it wishes for.
    items: Vec<usize>,
    wished: Lists,
    /// By item: the wishers among its members, and those who wish for it.
    within: Lists,
    wishing_for: Lists,
}

#[derive(Clone)]
pub struct Wishes {
    wishers: Arc<Wishers>,
    /// By wisher: how many of the items that it wishes for are in its block.
    met: Vec<u32>,
    /// What each one who is content adds to the score.
    pub bonus: f64,
}

impl Wishes {
    /// `None` if there is no wisher.
    pub fn new(terms: &Terms, items: &Items) -> Option<Self> {
        let (mut owners, mut wished) = (Vec::new(), Lists::default());
        for (elements, &own) in terms.wishes.iter().zip(&items.item_of) {
            let mut others = Vec::from_iter(elements.iter().map(|&other| items.item_of[other]));
            others.sort_unstable();
            others.dedup();
            if !others.is_empty() && !others.contains(&own) {
                owners.push(own);
                wished.push(&others);
            }
        }
        if owners.is_empty() {
            return None;
        }
        let within = Lists::gathered(items.len(), owners.iter().copied().zip(0..));
        let (met, wishing_for) = (vec![0; owners.len()], wished.inverse(items.len()));
        let wishers = Arc::new(Wishers { items: owners, wished, within, wishing_for });
        Some(Self { wishers, met, bonus: terms.bonus as f64 })
    }

    /// The mean number of wishes of a wisher.
    pub fn mean_count(&self) -> f64 {
        self.wishers.wished.entries().len() as f64 / self.met.len() as f64
    }

    /// How many more would be content if `item` went from its block to the other of the two `blocks`,
    /// and the `partner` the other way. It counts those that `item` has a say about, and a second call
    /// with the two reversed counts the rest.
    #[inline]
    pub fn change(
        &self,
        item: usize,
        partner: Option<usize>,
        [from, to]: [usize; 2],
        block_of: &[usize],
    ) -> i32 {
        let Wishers { items, wished, within, wishing_for } = &*self.wishers;
        let mut change = 0;
        for &wisher in within.get(item) {
            let is_there = |&other: &usize| block_of[other] == to && Some(other) != partner;
            change += i32::from(wished.get(wisher).iter().any(is_there))
                - i32::from(self.met[wisher] > 0);
        }
        for &wisher in wishing_for.get(item) {
            let (own, met) = (items[wisher], self.met[wisher]);
            let wishes_partner =
                || partner.is_some_and(|partner| wished.get(wisher).contains(&partner));
            change += i32::from(met == 0 && block_of[own] == to && Some(own) != partner);
            change -= i32::from(met == 1 && block_of[own] == from && !wishes_partner());
        }
        change
    }

    pub fn wishers(&self) -> usize {
        self.met.len()
    }

    pub fn is_content(&self, wisher: usize) -> bool {
        self.met[wisher] > 0
    }

    /// The items whose moves can make a wisher content.
    pub fn items_that_matter_to(&self, wisher: usize) -> impl Iterator<Item = usize> {
        self.wishers.wished.get(wisher).iter().copied().chain([self.wishers.items[wisher]])
    }

    /// Adds to each block's gain the `worth` of the wishers who become content if `item` goes there,
    /// less that of those who cease to be. The gain of the item's own block means nothing.
    #[inline]
    pub fn add_gains_of_going(
        &self,
        item: usize,
        worth: &[f64],
        block_of: &[usize],
        gains: &mut [(usize, f64)],
    ) {
        let Wishers { items, wished, within, wishing_for } = &*self.wishers;
        let mut lost = 0.0;
        for &wisher in within.get(item) {
            lost += worth[wisher] * f64::from(self.met[wisher] > 0);
            let wished = wished.get(wisher);
            for (place, &other) in wished.iter().enumerate() {
                let is_first = wished[..place].iter().all(|&one| block_of[one] != block_of[other]);
                gains[block_of[other]].1 += worth[wisher] * f64::from(is_first);
            }
        }
        for &wisher in wishing_for.get(item) {
            let (block, met) = (block_of[items[wisher]], self.met[wisher]);
            gains[block].1 += worth[wisher] * f64::from(met == 0);
            lost += worth[wisher] * f64::from((met == 1) & (block == block_of[item]));
        }
        gains.iter_mut().for_each(|(_, gain)| *gain -= lost);
    }

    /// For an item that has moved. Returns how many more are content.
    pub fn record(&mut self, item: usize, block_of: &[usize]) -> i32 {
        let Wishers { items, wished, within, wishing_for } = &*self.wishers;
        let mut change = 0;
        for &wisher in within.get(item).iter().chain(wishing_for.get(item)) {
            let block = block_of[items[wisher]];
            let is_there = |&&other: &&usize| block_of[other] == block && block != NOWHERE;
            let met = wished.get(wisher).iter().filter(is_there).count() as u32;
            change += i32::from(met > 0) - i32::from(self.met[wisher] > 0);
            self.met[wisher] = met;
        }
        change
    }
}
