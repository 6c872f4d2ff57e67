//! A *pin* limits the named groups that an element may be in.
//!
//! A block fails by as many members as its group does not allow. Nothing of an open block matters
//! later but which group it is.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Categories, Clusters, Constraint};
use crate::enumerate::{Bounds, Groups};
use crate::support::bits;
use crate::support::error::{Mention, Reason, several};
use crate::support::lists::Lists;

/// Each of the elements is in one of the groups, or else in none of them.
#[derive(Clone, Debug)]
pub struct Pin {
    pub elements: Vec<usize>,
    pub groups: Vec<usize>,
    pub is_in: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Pins {
    /// By element: the place in `sets` of the groups that it and its cluster may be in. Empty if all may
    /// go anywhere.
    allowed: Vec<u32>,
    /// Each is different, and they ascend.
    sets: Vec<Vec<u32>>,
    /// By set: how many groups it has.
    counts: Vec<usize>,
    conflict: Option<Reason>,
}

/// Sets of groups, each kept once however many elements have it.
#[derive(Default)]
struct Sets {
    all: Vec<Vec<u32>>,
    places: BTreeMap<Vec<u32>, u32>,
    common: FxHashMap<[u32; 2], u32>,
}

impl Sets {
    fn place_of(&mut self, set: Vec<u32>) -> u32 {
        *self.places.entry(set).or_insert_with_key(|set| {
            self.all.push(set.clone());
            self.all.len() as u32 - 1
        })
    }

    /// The place of the groups that two sets have in common.
    fn common(&mut self, a: u32, b: u32) -> u32 {
        if let Some(&known) = self.common.get(&[a, b]) {
            return known;
        }
        let mut set = self.all[a as usize].clone();
        bits::keep_common(&mut set, &self.all[b as usize]);
        let place = self.place_of(set);
        self.common.insert([a, b], place);
        place
    }
}

impl Pins {
    pub fn new(
        n: usize,
        pins: &[Pin],
        groups: &Groups,
        clusters: &Clusters,
        categories: &Categories,
    ) -> Self {
        let mut sets = Sets::default();
        let any = sets.place_of(bits::of(groups.len(), 0..groups.len()));
        let mut allowed = vec![any; if pins.is_empty() { 0 } else { n }];
        for pin in pins {
            let mut set = bits::of(groups.len(), pin.groups.iter().copied());
            if !pin.is_in {
                set.iter_mut().for_each(|word| *word = !*word);
            }
            let set = sets.place_of(set);
            pin.elements.iter().for_each(|&one| allowed[one] = sets.common(allowed[one], set));
        }
        if allowed.iter().all(|&set| set == any) {
            return Self::default();
        }
        for cluster in clusters.members.iter() {
            let common = cluster.iter().fold(any, |all, &one| sets.common(all, allowed[one]));
            cluster.iter().for_each(|&member| allowed[member] = common);
        }
        let mut is_used = vec![false; sets.all.len()];
        allowed.iter().for_each(|&set| is_used[set as usize] = true);
        let (mut pins, mut new_places) = (Self::default(), vec![0; is_used.len()]);
        for (set, place) in sets.places.into_iter().filter(|&(_, place)| is_used[place as usize]) {
            new_places[place as usize] = pins.sets.len() as u32;
            pins.counts.push(set.iter().map(|word| word.count_ones() as usize).sum());
            pins.sets.push(set);
        }
        pins.allowed = allowed.into_iter().map(|set| new_places[set as usize]).collect();
        Self { conflict: pins.plain_conflict(groups, categories), ..pins }
    }

    /// A number that two elements share if they may be in the same groups.
    #[inline]
    pub fn set_of(&self, element: usize) -> Option<usize> {
        self.allowed.get(element).map(|&set| set as usize)
    }

    #[inline]
    pub fn allow(&self, element: usize, group: usize) -> bool {
        self.set_of(element).is_none_or(|set| bits::contains(&self.sets[set], group))
    }

    /// Those that an element may be in, or none if there are no pins.
    pub fn groups_of(&self, element: usize) -> impl Iterator<Item = usize> {
        bits::iter(self.set_of(element).map_or(&[], |set| &self.sets[set]))
    }

    pub fn only_group(&self, element: usize) -> Option<usize> {
        if self.choices(element) == 1 { self.groups_of(element).next() } else { None }
    }

    /// How many groups an element may be in, or 0 if there are no pins.
    pub fn choices(&self, element: usize) -> usize {
        self.set_of(element).map_or(0, |set| self.counts[set])
    }

    /// Whether some group allows both.
    pub fn may_meet(&self, a: usize, b: usize) -> bool {
        let sets = self.set_of(a).zip(self.set_of(b));
        sets.is_none_or(|(a, b)| self.sets[a].iter().zip(&self.sets[b]).any(|(a, b)| a & b != 0))
    }

    /// By group, of so many: the elements that have no other choice.
    pub fn fixed(&self, groups: usize) -> Lists {
        let elements = 0..self.allowed.len();
        Lists::gathered(groups, elements.filter_map(|one| Some((self.only_group(one)?, one))))
    }

    /// Numbers that two groups share only if the same elements may be in them.
    pub fn marks_of_group(&self, group: usize) -> Vec<u64> {
        // To tell all groups apart is always safe, and here it is much quicker.
        const MOST_SETS: usize = 2_000;
        if self.sets.len() > MOST_SETS {
            return vec![group as u64];
        }
        let word = |sets: &[Vec<u32>]| {
            sets.iter().fold(0, |word, set| word << 1 | u64::from(bits::contains(set, group)))
        };
        self.sets.chunks(64).map(word).collect()
    }

    fn plain_conflict(&self, groups: &Groups, categories: &Categories) -> Option<Reason> {
        if let Some(element) = (0..self.allowed.len()).find(|&element| self.choices(element) == 0) {
            return Some(Reason::about(&[element], "no group is left that @ may be in"));
        }
        let fixed = self.fixed(groups.len());
        fixed.iter().zip(&groups.sizes).enumerate().find_map(|(group, (members, sizes))| {
            let group = Mention::group(group);
            if members.len() > sizes.hi {
                let (count, most) = (several(members.len(), "element"), sizes.hi);
                let text = format!("{count}, @ among them, must be in @, of at most {most}");
                return Some(Reason::of(text, vec![Mention::Elements(vec![members[0]]), group]));
            }
            categories.why_not_joined(members, |pair| {
                let mentions = vec![Mention::Elements(pair.to_vec()), group.clone()];
                Reason::of("@ must be both together and apart, as both are in @", mentions)
            })
        })
    }
}

impl Constraint for Pins {
    fn is_empty(&self) -> bool {
        self.allowed.is_empty()
    }

    fn conflict(&self, _: &Bounds) -> Option<Reason> {
        self.conflict.clone()
    }

    fn hold_in(&self, labels: &[u32], _: usize) -> bool {
        (0..self.allowed.len()).all(|element| self.allow(element, labels[element] as usize))
    }
}
