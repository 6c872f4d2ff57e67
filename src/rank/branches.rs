//! For each search state, how many partitions lie below each of its labels.
//!
//! A rank adds up, element by element, the partitions below the smaller labels. A branch also
//! points to the state that it leads to, so a path that has been counted once is only walked.

use std::ops::{AddAssign, SubAssign};

use num_bigint::BigUint;

use crate::count::Counter;
use crate::error::Result;
use crate::family::Family;
use crate::memo::Memo;
use crate::search::Placement;
use crate::tuning::BRANCH_BYTES;

/// A number that is large enough for the family's total.
pub trait Count:
    Clone + Default + Ord + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self>
{
    fn from_big(count: &BigUint) -> Self;
}

impl Count for u64 {
    fn from_big(count: &BigUint) -> Self {
        count.try_into().expect("it is at most the total, which fits")
    }
}

impl Count for BigUint {
    fn from_big(count: &BigUint) -> Self {
        count.clone()
    }
}

/// Counts the completions of whichever prefix is asked about.
pub struct Prefixes {
    n: usize,
    counter: Counter,
    placement: Placement,
    /// The placement has this many labels of the present request.
    shared: usize,
}

impl Prefixes {
    pub fn new(family: &Family) -> Result<Self> {
        let (counter, placement) = (Counter::new(family)?, Placement::new(family));
        Ok(Self { n: family.elements(), counter, placement, shared: 0 })
    }

    pub fn total(&mut self) -> Result<BigUint> {
        self.go_to(&[]);
        self.counter.of(&mut self.placement)
    }

    fn start_request(&mut self) {
        self.shared = 0;
        self.counter.renew_budget();
    }

    /// Within a request, each prefix must extend the one before.
    fn go_to(&mut self, labels: &[u32]) {
        self.placement.become_like(labels, self.shared);
        self.shared = labels.len();
    }
}

#[derive(Default)]
pub struct Branches<C> {
    ids: Memo<u32>,
    /// For each state, the branches of its first so many labels. The first state is the root.
    states: Vec<Vec<Branch<C>>>,
    branch_bytes: usize,
    key: Vec<u32>,
}

struct Branch<C> {
    /// The partitions below the smaller labels, and those with this one's added.
    start: C,
    end: C,
    /// The state that it leads to, or 0 until that is known: no label leads to the root.
    next: u32,
}

impl<C: Count> Branches<C> {
    /// The rank, if the whole path has been walked before. Only the family's partitions lay
    /// paths, so for as many labels as it has elements, that also proves that they are one.
    pub fn known_rank(&self, labels: &[u32]) -> Option<C> {
        let (mut rank, mut branches) = (C::default(), self.states.first()?);
        for &label in labels {
            let branch = branches.get(label as usize).filter(|branch| branch.next != 0)?;
            rank += &branch.start;
            branches = &self.states[branch.next as usize];
        }
        Some(rank)
    }

    /// `labels` must be those of a partition in the family.
    pub fn rank(&mut self, labels: &[u32], prefixes: &mut Prefixes) -> Result<C> {
        self.start_request(prefixes);
        let (mut rank, mut state) = (C::default(), 0);
        for (element, &label) in labels.iter().enumerate() {
            let label = label as usize;
            while self.states[state].len() <= label {
                self.count_next_label(state, &labels[..element], prefixes)?;
            }
            rank += &self.states[state][label].start;
            state = self.follow(state, &labels[..=element], prefixes);
        }
        Ok(rank)
    }

    /// `rank` must be below the total.
    pub fn unrank(&mut self, mut rank: C, prefixes: &mut Prefixes) -> Result<Vec<u32>> {
        self.start_request(prefixes);
        let (mut labels, mut state) = (Vec::with_capacity(prefixes.n), 0);
        while labels.len() < prefixes.n {
            // The branches are counted only as far as ranks have reached.
            while self.states[state].last().is_none_or(|last| last.end <= rank) {
                self.count_next_label(state, &labels, prefixes)?;
            }
            let branches = &self.states[state];
            let label = label_of(&rank, branches);
            rank -= &branches[label].start;
            labels.push(label as u32);
            state = self.follow(state, &labels, prefixes);
        }
        Ok(labels)
    }

    fn start_request(&mut self, prefixes: &mut Prefixes) {
        prefixes.start_request();
        if self.states.is_empty() || self.ids.bytes() + self.branch_bytes > BRANCH_BYTES {
            *self = Self { states: vec![Vec::new()], ..Self::default() };
        }
    }

    /// Adds a branch to `state`, which `prefix` is in.
    #[cold]
    fn count_next_label(
        &mut self,
        state: usize,
        prefix: &[u32],
        prefixes: &mut Prefixes,
    ) -> Result<()> {
        prefixes.go_to(prefix);
        let branches = &mut self.states[state];
        let label = branches.len();
        let start = branches.last().map(|last| last.end.clone()).unwrap_or_default();
        let mut end = start.clone();
        let candidate =
            prefixes.placement.candidate(label).expect("one label leads to the partition");
        if candidate == label {
            prefixes.placement.place(label);
            end += &C::from_big(&prefixes.counter.of(&mut prefixes.placement)?);
        }
        branches.push(Branch { start, end, next: 0 });
        // No count has more than a byte for each element that is left.
        self.branch_bytes += 2 * size_of::<Branch<C>>() + 2 * (prefixes.n - prefix.len());
        Ok(())
    }

    /// The state of `labels`, given that of all but the last of them.
    #[inline(always)]
    fn follow(&mut self, state: usize, labels: &[u32], prefixes: &mut Prefixes) -> usize {
        let label = labels[labels.len() - 1] as usize;
        if self.states[state][label].next == 0 {
            self.states[state][label].next = self.find_state(labels, prefixes);
        }
        self.states[state][label].next as usize
    }

    #[cold]
    fn find_state(&mut self, labels: &[u32], prefixes: &mut Prefixes) -> u32 {
        prefixes.go_to(labels);
        prefixes.placement.state(&mut self.key);
        if let Some(&id) = self.ids.get(&self.key) {
            return id;
        }
        let id = self.states.len() as u32;
        self.ids.insert(&self.key, id, size_of::<Vec<Branch<C>>>());
        self.states.push(Vec::new());
        id
    }
}

/// The last branch must end past `rank`. Several are compared at a time, with no jump that depends
/// on them: for random ranks, a scan or a bisection takes twice as long.
fn label_of<C: Count>(rank: &C, branches: &[Branch<C>]) -> usize {
    const AT_A_TIME: usize = 7;
    let is_passed = |label: &usize| branches[(branches.len() - 1).min(*label)].end <= *rank;
    let mut label = 0;
    loop {
        let passed = (label..label + AT_A_TIME).filter(is_passed).count();
        label += passed;
        if passed < AT_A_TIME {
            return label;
        }
    }
}
