//! How many of each category each block has, and the penalty for that.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::round::Round;
use crate::problem::{Categories, Items, Test};
use crate::support::lists::Lists;
use crate::support::random::Random;

/// A category has a count for every block if it has a member for every so many blocks. A rarer one has
/// only the counts that are not 0.
const BLOCKS_A_MEMBER: usize = 4;
const RARE: u32 = u32::MAX;

/// A category, and how many members of one item are in it.
type Membership = (u32, u32);

struct CountLayout {
    categories: Arc<Categories>,
    items: Arc<Items>,
    /// By item, in order of their categories.
    shares: Lists<Membership>,
    /// By category: its place in each block's row of `width` counts, or `RARE`.
    places: Vec<u32>,
    width: usize,
    /// The categories of which each block needs some.
    needed: Vec<usize>,
}

#[derive(Clone)]
pub struct CategoryCounts {
    layout: Arc<CountLayout>,
    common: Vec<u32>,
    /// By block and category.
    rare: FxHashMap<[u32; 2], u32>,
    /// By block.
    penalties: Vec<i64>,
}

impl CategoryCounts {
    /// With no item in any block.
    pub fn new(categories: &Arc<Categories>, items: &Arc<Items>, blocks: usize) -> Self {
        let (mut shares, mut all, mut own) = (Lists::default(), Vec::new(), Vec::new());
        for members in &items.members {
            all.clear();
            all.extend(members.iter().flat_map(|&member| categories.of_elements.get(member)));
            all.sort_unstable();
            own.clear();
            own.extend(
                all.chunk_by(|a, b| a == b).map(|run: &[usize]| (run[0] as u32, run.len() as u32)),
            );
            shares.push(&own);
        }
        let (mut places, mut width) = (vec![RARE; categories.tests.len()], 0);
        for (place, members) in places.iter_mut().zip(categories.members.iter()) {
            if members.len() * BLOCKS_A_MEMBER >= blocks {
                (*place, width) = (width as u32, width + 1);
            }
        }
        let lack = |category: &usize| categories.tests[*category].penalty(0);
        let needed = Vec::from_iter((0..places.len()).filter(|category| lack(category) > 0));
        let penalties = vec![needed.iter().map(lack).sum(); blocks];
        let (categories, items) = (Arc::clone(categories), Arc::clone(items));
        let layout = Arc::new(CountLayout { categories, items, shares, places, width, needed });
        Self { layout, common: vec![0; blocks * width], rare: FxHashMap::default(), penalties }
    }

    #[inline]
    pub fn count(&self, block: usize, category: usize) -> u32 {
        match self.layout.places[category] {
            RARE => self.rare.get(&[block as u32, category as u32]).copied().unwrap_or(0),
            place => self.common[block * self.layout.width + place as usize],
        }
    }

    /// The categories of an item, each with how many of its members are in it.
    pub fn shares_of(&self, item: usize) -> impl Iterator<Item = (usize, u64)> {
        self.layout
            .shares
            .get(item)
            .iter()
            .map(|&(category, amount)| (category as usize, amount.into()))
    }

    #[inline]
    pub fn steps_of_item(&self, item: usize) -> u64 {
        8 * self.layout.shares.get(item).len() as u64
    }

    /// A block's penalty with one item taken out and another put in.
    #[inline]
    pub fn penalty_with(&self, block: usize, out: Option<usize>, into: Option<usize>) -> i64 {
        let CountLayout { shares, categories, .. } = &*self.layout;
        let [mut out, mut into] =
            [out, into].map(|item| item.map_or(&[][..], |item| shares.get(item)));
        let mut penalty = self.penalties[block];
        while let Some(category) =
            out.first().into_iter().chain(into.first()).map(|one| one.0).min()
        {
            let take = |shares: &mut &[Membership]| match **shares {
                [(own, amount), ..] if own == category => {
                    *shares = &shares[1..];
                    amount
                }
                _ => 0,
            };
            let (fewer, more) = (take(&mut out), take(&mut into));
            if fewer != more {
                let (test, count) =
                    (categories.tests[category as usize], self.count(block, category as usize));
                penalty += test.penalty((count + more - fewer).into()) - test.penalty(count.into());
            }
        }
        penalty
    }

    /// For an item that joins or leaves a block.
    pub fn record(&mut self, block: usize, item: usize, joins: bool) {
        self.penalties[block] =
            self.penalty_with(block, (!joins).then_some(item), joins.then_some(item));
        for &(category, amount) in self.layout.shares.get(item) {
            let (key, place) = ([block as u32, category], self.layout.places[category as usize]);
            let count = match place {
                RARE => self.rare.entry(key).or_default(),
                _ => &mut self.common[block * self.layout.width + place as usize],
            };
            *count = if joins { *count + amount } else { *count - amount };
            if *count == 0 && place == RARE {
                self.rare.remove(&key);
            }
        }
    }

    /// Whether a block would be the better for one fewer of a category.
    fn has_too_many(&self, block: usize, category: usize) -> bool {
        let count = self.count(block, category);
        match self.layout.categories.tests[category] {
            Test::Section(all) => count > 0 && 2 * count <= self.count(block, all),
            test => u64::from(count) > test.range().most,
        }
    }

    /// Some member of a category that a block has too many of. It adds its work to `steps`.
    pub fn surplus(
        &self,
        round: &Round,
        block: usize,
        random: &mut Random,
        steps: &mut u64,
    ) -> Option<usize> {
        let CountLayout { categories, shares, items, .. } = &*self.layout;
        let (members, count) = (&round.members[block], categories.tests.len());
        if self.penalties[block] == 0 {
            return None;
        } else if members.len() < count {
            let is_surplus = |share: &Membership| self.has_too_many(block, share.0 as usize);
            let is_one = |place: usize| shares.get(members[place]).iter().any(is_surplus);
            return find_from_anywhere(members.len(), random, steps, is_one)
                .map(|place| members[place]);
        }
        let category =
            find_from_anywhere(count, random, steps, |one| self.has_too_many(block, one))?;
        let elements = categories.members.get(category);
        if elements.len() < members.len() {
            let item = |place: usize| items.item_of[elements[place]];
            find_from_anywhere(elements.len(), random, steps, |place| {
                round.block_of[item(place)] == block
            })
            .map(item)
        } else {
            let is_in = |place: usize| {
                shares.get(members[place]).iter().any(|share| share.0 as usize == category)
            };
            find_from_anywhere(members.len(), random, steps, is_in).map(|place| members[place])
        }
    }

    /// The elements of some category that a block has too few of, if there is one.
    pub fn lacking(&self, block: usize, random: &mut Random, steps: &mut u64) -> &[usize] {
        let CountLayout { categories, needed, .. } = &*self.layout;
        let lacks = |place: usize| {
            u64::from(self.count(block, needed[place]))
                < categories.tests[needed[place]].range().least
        };
        let count = if self.penalties[block] > 0 { needed.len() } else { 0 };
        let place = find_from_anywhere(count, random, steps, lacks);
        place.map_or(&[], |place| categories.members.get(needed[place]))
    }
}

/// A number below `count` that passes. It goes round from a random one.
fn find_from_anywhere(
    count: usize,
    random: &mut Random,
    steps: &mut u64,
    passes: impl Fn(usize) -> bool,
) -> Option<usize> {
    let first = random.index(count.max(1));
    (first..count).chain(0..first).inspect(|_| *steps += 6).find(|&number| passes(number))
}
