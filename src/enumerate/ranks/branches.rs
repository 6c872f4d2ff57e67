//! For each search state, how many partitions lie below each of its labels.
//!
//! A rank adds up, element by element, the partitions below the smaller labels. A branch also
//! points to the state that it leads to, so a path that has been counted once is only walked.

use std::ops::{AddAssign, SubAssign};

use num_bigint::BigUint;

use crate::enumerate::pruner::LazyPruner;
use crate::support::error::Result;
use crate::support::memo::Memo;
use crate::support::tuning::BRANCH_BYTES;

/// A number that is large enough for the family's total.
pub trait Count:
    Clone + Default + Ord + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self>
{
    /// The end of a branch that is not counted yet. If it can, it lies past every rank.
    const UNCOUNTED: Self;

    fn from_big(count: &BigUint) -> Self;
}

impl Count for u64 {
    const UNCOUNTED: Self = u64::MAX;

    fn from_big(count: &BigUint) -> Self {
        count.try_into().expect("it is at most the total, which fits")
    }
}

impl Count for BigUint {
    const UNCOUNTED: Self = BigUint::ZERO;

    fn from_big(count: &BigUint) -> Self {
        count.clone()
    }
}

/// Counts the completions of whichever prefix is asked about. Within a request, each prefix must
/// extend the one before.
pub struct Prefixes {
    pub n: usize,
    /// How many labels the first element may have.
    pub first_labels: usize,
    pub pruner: LazyPruner,
}

/// Branches that an unrank compares at a time.
const WINDOW: usize = 6;

#[derive(Default)]
pub struct Branches<C> {
    ids: Memo<u32>,
    /// State after state, a branch for each label, and then a spare [`WINDOW`]. A state is known
    /// by the place of its first, and the root's is 0.
    branches: Vec<Branch<C>>,
    count_bytes: usize,
    key: Vec<u32>,
}

#[derive(Clone)]
struct Branch<C> {
    /// The partitions below the smaller labels, and those with this one's added.
    start: C,
    end: C,
    /// The state that it leads to, or 0 until that is known: no label leads to the root.
    next: u32,
    /// A state's labels are counted in order, and only as far as they are needed.
    is_counted: bool,
}

impl<C: Count> Branch<C> {
    const UNCOUNTED: Self =
        Self { start: C::UNCOUNTED, end: C::UNCOUNTED, next: 0, is_counted: false };

    /// For machine words the first test is settled when this is compiled.
    fn is_passed_by(&self, rank: &C) -> bool {
        (C::UNCOUNTED > C::default() || self.is_counted) && self.end <= *rank
    }
}

impl<C: Count> Branches<C> {
    /// The rank, if the whole path has been walked before. Only the family's partitions lay
    /// paths, so for as many labels as it has elements, that also proves that they are one.
    pub fn known_rank(&self, labels: &[u32]) -> Option<C> {
        // The empty set has no path to go by.
        labels.first()?;
        let (mut rank, mut state) = (C::default(), 0);
        for &label in labels {
            let branch =
                self.branches.get((state + label) as usize).filter(|branch| branch.next != 0)?;
            rank += &branch.start;
            state = branch.next;
        }
        Some(rank)
    }

    /// `labels` must be those of a partition in the family.
    pub fn rank(&mut self, labels: &[u32], prefixes: &mut Prefixes) -> Result<C> {
        self.start_request(prefixes);
        let (mut rank, mut state) = (C::default(), 0);
        for (element, &label) in labels.iter().enumerate() {
            for smaller in 0..=label as usize {
                if !self.branches[state + smaller].is_counted {
                    self.count_label(state, smaller, &labels[..element], prefixes)?;
                }
            }
            rank += &self.branches[state + label as usize].start;
            state = self.follow(state, &labels[..=element], prefixes);
        }
        Ok(rank)
    }

    /// `rank` must be below the total.
    pub fn unrank(&mut self, mut rank: C, prefixes: &mut Prefixes) -> Result<Vec<u32>> {
        self.start_request(prefixes);
        let (mut labels, mut state) = (Vec::with_capacity(prefixes.n), 0);
        while labels.len() < prefixes.n {
            let label = first_not_passed(&rank, &self.branches[state..]);
            let branch = &self.branches[state + label];
            if !branch.is_counted {
                self.count_label(state, label, &labels, prefixes)?;
                continue;
            }
            rank -= &branch.start;
            labels.push(label as u32);
            state = match branch.next {
                0 => self.follow(state, &labels, prefixes),
                next => next as usize,
            };
        }
        Ok(labels)
    }

    fn start_request(&mut self, prefixes: &mut Prefixes) {
        prefixes.pruner.start_request();
        let bytes = self.ids.bytes() + size_of_val(&*self.branches) + self.count_bytes;
        if self.branches.is_empty() || bytes > BRANCH_BYTES {
            let branches = vec![Branch::UNCOUNTED; prefixes.first_labels + WINDOW];
            *self = Self { branches, ..Self::default() };
        }
    }

    /// `prefix` is in `state`, whose smaller labels are counted.
    #[cold]
    fn count_label(
        &mut self,
        state: usize,
        label: usize,
        prefix: &[u32],
        prefixes: &mut Prefixes,
    ) -> Result<()> {
        let start =
            if label == 0 { C::default() } else { self.branches[state + label - 1].end.clone() };
        let mut end = start.clone();
        let pruner = prefixes.pruner.at(prefix);
        if pruner.candidate(label) == Some(label) {
            pruner.place(label);
            let count = pruner.count();
            pruner.undo();
            end += &C::from_big(&count?);
        }
        self.branches[state + label] = Branch { start, end, next: 0, is_counted: true };
        // No count has more than a byte for each element that is left.
        self.count_bytes += 2 * (prefixes.n - prefix.len());
        Ok(())
    }

    /// The state of `labels`, given that of all but the last of them.
    fn follow(&mut self, state: usize, labels: &[u32], prefixes: &mut Prefixes) -> usize {
        let place = state + labels[labels.len() - 1] as usize;
        if self.branches[place].next == 0 {
            self.branches[place].next = self.find_state(labels, prefixes);
        }
        self.branches[place].next as usize
    }

    fn find_state(&mut self, labels: &[u32], prefixes: &mut Prefixes) -> u32 {
        let pruner = prefixes.pruner.at(labels);
        pruner.state(&mut self.key);
        if let Some(&id) = self.ids.get(&self.key) {
            return id;
        }
        let id = (self.branches.len() - WINDOW) as u32;
        self.ids.insert(&self.key, id, 0);
        let labels = pruner.open_blocks() + 1;
        self.branches.resize(self.branches.len() + labels, Branch::UNCOUNTED);
        id
    }
}

/// The first branch that ends past `rank` or is not counted. A window of them is compared with no
/// jump that depends on them: for random ranks, a scan or a bisection takes twice as long.
fn first_not_passed<C: Count>(rank: &C, branches: &[Branch<C>]) -> usize {
    let mut label = 0;
    loop {
        let mut passed = 0u32;
        for (place, branch) in branches[label..label + WINDOW].iter().enumerate() {
            passed |= u32::from(branch.is_passed_by(rank)) << place;
        }
        label += passed.trailing_ones() as usize;
        if (passed.trailing_ones() as usize) < WINDOW {
            return label;
        }
    }
}
