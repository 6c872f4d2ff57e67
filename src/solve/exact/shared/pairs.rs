//! For every two elements, the number or the weight of the partitions in which they share a block.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::amount::Amount;
use super::masks::Masks;
use super::set::Set;
use crate::problem::Family;
use crate::support::run::{NotDone, Work};

/// So many blocks wait before their shares are handed to their pairs.
const WAITING_BLOCKS: usize = 1 << 18;
/// The steps of adding to one sum.
pub const SUM_STEPS: u64 = 40;

/// Many pairs mostly have the same amount, which can be a very large number. So each is kept once.
pub struct PairAmounts<A> {
    n: usize,
    amounts: Vec<A>,
    /// In the order of [`each_pair`].
    places: Vec<u32>,
}

/// In lexicographic order, with the smaller first.
pub fn each_pair(n: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..n).flat_map(move |a| (a + 1..n).map(move |b| [a, b]))
}

impl<A: Amount> PairAmounts<A> {
    /// Asks for the amount of the first pair with each key.
    pub fn by_key<K: Hash + Eq, E>(
        n: usize,
        key: impl Fn([usize; 2]) -> K,
        mut amount: impl FnMut([usize; 2]) -> Result<A, E>,
    ) -> Result<Self, E> {
        let (mut known, mut amounts, mut places) = (FxHashMap::default(), Vec::new(), Vec::new());
        for pair in each_pair(n) {
            let place = *known.entry(key(pair)).or_insert(amounts.len());
            if place == amounts.len() {
                amounts.push(amount(pair)?);
            }
            places.push(place as u32);
        }
        Ok(Self { n, amounts, places })
    }

    /// For amounts that are the same for all pairs of two profiles.
    pub fn by_profiles<E>(
        family: &Family,
        amount: impl FnMut([usize; 2]) -> Result<A, E>,
    ) -> Result<Self, E> {
        let items = family.items();
        let key = |pair: [usize; 2]| {
            let [a, b] = pair.map(|element| items.item_of[element]);
            let [one, other] = [a, b].map(|item| items.profile[item].start as u16);
            (a != b).then_some([one.min(other), one.max(other)])
        };
        Self::by_key(family.elements(), key, amount)
    }

    pub fn zero(n: usize) -> Self {
        Self { n, amounts: vec![A::zero()], places: vec![0; n * n.saturating_sub(1) / 2] }
    }

    /// The other must have the same keys.
    pub fn add(&mut self, other: &Self) {
        self.amounts.iter_mut().zip(&other.amounts).for_each(|(own, other)| own.add(other));
    }

    pub fn map<B>(self, change: impl Fn(A) -> B) -> PairAmounts<B> {
        let amounts = self.amounts.into_iter().map(change).collect();
        PairAmounts { n: self.n, amounts, places: self.places }
    }
}

impl<A: Clone> PairAmounts<A> {
    pub fn into_rows(self) -> impl Iterator<Item = ([usize; 2], A)> {
        let Self { n, amounts, places } = self;
        each_pair(n).zip(places.into_iter().map(move |place| amounts[place as usize].clone()))
    }
}

/// Adds up the shares of blocks, each of which stands for all with as many items of each profile.
pub struct Shares<A, const W: usize> {
    waiting: FxHashMap<Set<W>, A>,
    /// By two profiles, each as its first item, with the smaller first: over all pairs of their
    /// items.
    by_profiles: FxHashMap<[usize; 2], A>,
}

impl<A: Amount, const W: usize> Shares<A, W> {
    pub fn new() -> Self {
        Self { waiting: FxHashMap::default(), by_profiles: FxHashMap::default() }
    }

    /// `share` is of the partitions that have this block, or one that it stands for.
    pub fn add(
        &mut self,
        block: Set<W>,
        share: &A,
        masks: &Masks<W>,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        self.waiting.entry(block).or_insert_with(A::zero).add(share);
        if self.waiting.len() == WAITING_BLOCKS {
            self.hand_out(masks, work)?;
        }
        work.spend(SUM_STEPS)
    }

    fn hand_out(&mut self, masks: &Masks<W>, work: &mut Work) -> Result<(), NotDone> {
        for (block, share) in self.waiting.drain() {
            let counted = masks
                .profiles_in(block)
                .map(|item| (masks.items.profile[item].start, (block & masks.profile[item]).len()));
            let counted = Vec::from_iter(counted);
            work.spend(SUM_STEPS * (counted.len() * counted.len()) as u64)?;
            for (place, &(one, many)) in counted.iter().enumerate() {
                let later = counted[place + 1..].iter().map(|&(other, more)| (other, many * more));
                for (other, pairs) in later.chain([(one, many * (many - 1) / 2)]) {
                    let sum = self.by_profiles.entry([one, other]).or_insert_with(A::zero);
                    match pairs {
                        1 => sum.add(&share),
                        _ => sum.add(&A::of_count(pairs.into()).times(&share)),
                    }
                }
            }
        }
        Ok(())
    }

    /// `total` is of all partitions. Blocks that pins fix whole need not have been added.
    pub fn finish(
        mut self,
        total: &A,
        family: &Family,
        masks: &Masks<W>,
        work: &mut Work,
    ) -> Result<PairAmounts<A>, NotDone> {
        self.hand_out(masks, work)?;
        let (items, pins) = (&masks.items, &masks.constraints.pins);
        PairAmounts::by_profiles(family, |pair| {
            let ([a, b], [home, other_home]) =
                (pair.map(|one| items.item_of[one]), pair.map(|one| pins.only_group(one)));
            if a == b || home.is_some() && home == other_home {
                return Ok(total.clone());
            }
            let [one, other] = [a.min(b), a.max(b)].map(|item| &items.profile[item]);
            let pairs = if one == other {
                one.len() * (one.len() - 1) / 2
            } else {
                one.len() * other.len()
            };
            let sum = self.by_profiles.get(&[one.start, other.start]);
            Ok(sum.map_or_else(A::zero, |sum| sum.one_part_in(pairs)))
        })
    }
}
