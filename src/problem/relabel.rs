//! The same problem with other numbers for its elements and its groups.
//!
//! A search works on a random relabelling, so that no result depends on a place in a list. A check of a
//! round with absentees works on one that leaves those out.

use std::sync::{Arc, Mutex};

use super::constraints::{Pin, WantedContents, WantedMean, WantedNumbers, WantedSum};
use super::{BlockValues, Given};
use crate::enumerate::Partition;
use crate::support::lists::Lists;
use crate::support::random::Random;

pub struct Relabelling {
    /// By old number: the new one, unless it is left out.
    new: Vec<Option<usize>>,
    /// By new number.
    pub old: Vec<usize>,
    /// By old number: the new one.
    pub groups: Vec<usize>,
    /// Tables of values, each with its relabelled twin. An aim and a list must go on sharing theirs.
    values: Mutex<Vec<[BlockValues; 2]>>,
}

impl Relabelling {
    /// Takes the old numbers of the elements that stay, in their new order.
    pub fn new(given: &Given, old: Vec<usize>) -> Self {
        let mut new = vec![None; given.sizes.bounds.n];
        old.iter().enumerate().for_each(|(place, &element)| new[element] = Some(place));
        let groups = (0..given.sizes.groups.unwrap_or(0)).collect();
        Self { new, old, groups, values: Mutex::default() }
    }

    /// The order of the elements stays where it is part of the problem.
    pub fn by_lot(given: &Given, seed: u64) -> Self {
        let (mut random, mut old) = (Random::new(seed, 1), Vec::from_iter(0..given.sizes.bounds.n));
        let has_copies = given.copies.as_ref().is_some_and(|counts| counts.len() < old.len());
        if !has_copies && !given.is_noncrossing {
            random.shuffle(&mut old);
        }
        let mut lot = Self::new(given, old);
        random.shuffle(&mut lot.groups);
        lot
    }

    /// The new number of an element that stays.
    pub fn element(&self, old: usize) -> usize {
        self.new[old].expect("it is not left out")
    }

    pub fn elements(&self, old: &[usize]) -> Vec<usize> {
        let mut new = Vec::from_iter(old.iter().filter_map(|&element| self.new[element]));
        new.sort_unstable();
        new
    }

    /// For what has an entry for each element.
    pub fn column<T: Clone>(&self, entries: &[T]) -> Vec<T> {
        self.old.iter().map(|&element| entries[element].clone()).collect()
    }

    /// For a partition of the relabelled set, from which no element is left out.
    pub fn undo(&self, partition: &Partition) -> Partition {
        let labels = (0..self.new.len()).map(|element| partition.labels()[self.element(element)]);
        if partition.groups.is_none() {
            return Partition::renumbered(labels.collect(), partition.block_count());
        }
        let mut old_groups = vec![0; self.groups.len()];
        (0..).zip(&self.groups).for_each(|(old, &new)| old_groups[new] = old);
        Partition { labels: labels.map(|label| old_groups[label as usize]).collect(), ..*partition }
    }

    /// Each restriction keeps its place among those of its sort, even if it names nobody any more.
    pub fn given(&self, given: &Given) -> Given {
        let mut sizes = given.sizes.clone();
        let own_sizes = std::mem::take(&mut sizes.group_sizes).into_iter();
        sizes.group_sizes = own_sizes.map(|(group, own)| (self.groups[group], own)).collect();
        sizes.bounds.n = self.old.len();
        Given {
            sizes,
            contents: self.contents(&given.contents),
            copies: given.copies.clone(),
            is_noncrossing: given.is_noncrossing,
            tags: Arc::clone(&given.tags),
        }
    }

    fn contents(&self, all: &WantedContents) -> WantedContents {
        let sets = |sets: &Vec<Vec<usize>>| sets.iter().map(|set| self.elements(set)).collect();
        let lists = |old: &Lists| {
            let mut new = Lists::default();
            old.iter().for_each(|list| new.push(&self.elements(list)));
            new
        };
        let pin = |pin: &Pin| Pin {
            elements: self.elements(&pin.elements),
            groups: pin.groups.iter().map(|&group| self.groups[group]).collect(),
            is_in: pin.is_in,
        };
        let edge = |&[a, b]: &[usize; 2]| Some([self.new[a]?, self.new[b]?]);
        let quotas = all.quotas.iter().map(|(who, counts)| (self.elements(who), counts.clone()));
        WantedContents {
            together: sets(&all.together),
            apart: lists(&all.apart),
            have_met: Arc::new(lists(&all.have_met)),
            allows_repeats: all.allows_repeats,
            withins: all.withins.iter().map(sets).collect(),
            pins: all.pins.iter().map(pin).collect(),
            quotas: quotas.collect(),
            spreads: all.spreads.iter().map(sets).collect(),
            numbers: self.numbers(&all.numbers),
            edges: all.edges.as_ref().map(|edges| edges.iter().filter_map(edge).collect()),
            among: all.among.as_ref().map(|values| self.values(values)),
        }
    }

    fn numbers(&self, all: &WantedNumbers) -> WantedNumbers {
        let sum = |sum: &WantedSum| {
            let mut by_group = sum.by_group.clone();
            sum.by_group.iter().zip(&self.groups).for_each(|(&own, &new)| by_group[new] = own);
            WantedSum { weights: self.column(&sum.weights), range: sum.range, by_group }
        };
        let mean = |mean: &WantedMean| WantedMean { values: self.column(&mean.values), ..*mean };
        WantedNumbers {
            sums: all.sums.iter().map(sum).collect(),
            means: all.means.iter().map(mean).collect(),
            weights: all.weights.as_ref().map(|weights| self.column(weights)),
            sum: all.sum,
            balance: all.balance,
        }
    }

    pub fn values(&self, old: &BlockValues) -> BlockValues {
        let mut known = self.values.lock().expect("no relabelling panics");
        if let Some([_, new]) = known.iter().find(|[other, _]| other.is_same_as(old)) {
            return new.clone();
        }
        let new = match old.as_list() {
            Some(list) => {
                let block = |place| list.get(place).map(|member| self.new[member]).collect();
                let blocks = (0..list.len()).map(block).zip(old.by_place());
                let kept =
                    blocks.filter_map(|(block, &value): (Option<Vec<_>>, _)| Some((block?, value)));
                BlockValues::list(self.old.len(), kept)
            }
            None => BlockValues::by_bits(self.by_bits(old.by_place())),
        };
        let new = new.expect("they have passed these checks before");
        known.push([old.clone(), new.clone()]);
        new
    }

    /// The old bits of a block are those of its lower half and those of its upper.
    fn by_bits(&self, values: &[i64]) -> Vec<i64> {
        let subsets = |elements: &[usize]| {
            elements.iter().fold(vec![0], |without, element| {
                let with = without.iter().map(|bits| bits | 1 << element);
                without.iter().copied().chain(with).collect::<Vec<usize>>()
            })
        };
        let (lower, upper) = self.old.split_at(self.old.len() / 2);
        let (lower, mut new) = (subsets(lower), Vec::with_capacity(1 << self.old.len()));
        for upper in subsets(upper) {
            new.extend(lower.iter().map(|lower| values[upper | lower]));
        }
        new
    }
}
