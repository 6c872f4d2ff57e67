//! What is left of a multiset, and the open blocks that it may go to.

use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::enumerate::{BlockSizes, SizeSet};
use crate::problem::Family;
use crate::solve::exact::shared::slots::{Slots, Stage};
use crate::solve::state::{Bundles, ValueRun};

pub const NO_CAP: usize = usize::MAX;

#[derive(Clone)]
pub struct Rest {
    /// The copies of the value that a prefix has begun. Each block may take only so many of them.
    pub capped: usize,
    /// The copies of each other value, the most first. Which value is which changes no count.
    pub counts: SmallVec<[usize; 12]>,
    /// The last is closed first.
    pub open: Vec<Bundle>,
    /// The cap of the new blocks.
    pub new_cap: usize,
    pub stage: Stage,
}

/// Open blocks that cannot be told apart.
#[derive(Clone, Copy)]
pub struct Bundle {
    pub blocks: usize,
    pub size: usize,
    pub cap: usize,
}

impl Rest {
    pub fn of_all(counts: &[usize], stage: Stage) -> Self {
        Self { capped: 0, counts: counts.into(), open: Vec::new(), new_cap: NO_CAP, stage }.tidied()
    }

    /// In the one form that all rests share which plainly have the same count.
    pub fn tidied(mut self) -> Self {
        self.open.retain(|bundle| bundle.blocks > 0);
        if self.new_cap >= self.capped && self.open.iter().all(|bundle| bundle.cap >= self.capped) {
            self.counts.push(std::mem::take(&mut self.capped));
        }
        self.new_cap = self.new_cap.min(self.capped);
        for bundle in &mut self.open {
            bundle.cap = bundle.cap.min(self.capped);
        }
        self.counts.retain(|count| *count > 0);
        self.counts.sort_by_key(|&count| Reverse(count));
        self
    }

    pub fn values(&self) -> usize {
        self.counts.len() + self.open.len()
    }

    pub fn elements(&self) -> usize {
        self.capped + self.counts.iter().sum::<usize>()
    }

    /// With those in the open blocks.
    pub fn unfinished(&self) -> usize {
        self.elements() + self.open.iter().map(|bundle| bundle.blocks * bundle.size).sum::<usize>()
    }

    pub fn is_whole(&self, family: &Family) -> bool {
        self.open.is_empty() && self.elements() == family.elements()
    }

    /// How often the steps count each completion: once for each block of the last bundle, or else
    /// for each element. It is 0 if nothing is left.
    pub fn starts(&self) -> usize {
        self.open.last().map_or_else(|| self.elements(), |bundle| bundle.blocks)
    }

    /// Exact if nothing is left.
    pub fn may_fit(&self, slots: &Slots) -> bool {
        let elements = self.unfinished() as u64;
        slots.at(self.stage).elements.contains(elements) && slots.may_hold(self.stage, elements)
    }

    pub fn write_key(&self, key: &mut Vec<u32>) {
        // Every number here is at most that of the elements, so two fit a word.
        let pair = |low: usize, high: usize| (low | high << 16) as u32;
        key.clear();
        key.extend([self.stage, pair(self.capped, self.new_cap), self.open.len() as u32]);
        key.extend(
            self.open
                .iter()
                .flat_map(|bundle| [pair(bundle.size, bundle.cap), bundle.blocks as u32]),
        );
        key.extend(self.counts.chunk_by(|a, b| a == b).map(|run| pair(run[0], run.len())));
    }
}

/// The rests whose counts, less that of the last one, are the completions of a prefix.
///
/// The current block gives its copies back, and is then one of its bundle again. The prefix says
/// that the fullest of the bundle gets at least so many, so the ways in which none does are
/// removed. Those that reach the cap become equal to the block before, and so each number of them
/// is a rest.
pub fn after_prefix(
    bundles: &Bundles,
    sizes: &BlockSizes,
    allowed: &SizeSet,
) -> (Vec<Rest>, Option<Rest>) {
    let prefix = RestPrefix { bundles, sizes, allowed };
    let Some(run) = bundles.run() else {
        let open = prefix.bundles_among(0..sizes.open(), NO_CAP);
        return (vec![prefix.rest(bundles.copies.left_from(bundles.placed), open, NO_CAP)], None);
    };
    let Some(cap) = run.cap else {
        return (
            vec![prefix.rest_of_run(run, 0, NO_CAP)],
            Some(prefix.rest_of_run(run, 0, run.held - 1)),
        );
    };
    let bundled = if run.is_new { usize::MAX } else { run.end_of_bundle - run.current };
    let at_cap = 0..=bundled.min((run.held + run.left) / cap);
    let added = at_cap.map(|at_cap| prefix.rest_of_run(run, at_cap, cap - 1)).collect();
    (added, Some(prefix.rest_of_run(run, 0, run.held - 1)))
}

struct RestPrefix<'a> {
    bundles: &'a Bundles,
    sizes: &'a BlockSizes,
    allowed: &'a SizeSet,
}

impl RestPrefix<'_> {
    /// So many of the current block's bundle get as many copies as the block before, and the others
    /// at most `cap`.
    fn rest_of_run(&self, run: ValueRun, at_cap: usize, cap: usize) -> Rest {
        let mut open = self.bundles_among(0..run.current, 0);
        if let Some(before) = open.last_mut() {
            before.blocks += at_cap;
        }
        if !run.is_new {
            let size = self.sizes.of_blocks()[run.current] as usize - run.held;
            open.push(Bundle { blocks: run.end_of_bundle - run.current - at_cap, size, cap });
            open.extend(self.bundles_among(run.end_of_bundle..self.sizes.open(), NO_CAP));
        }
        let copies = run.held + run.left - at_cap * run.cap.unwrap_or(0);
        self.rest(copies, open, if run.is_new { cap } else { NO_CAP })
    }

    fn bundles_among(&self, blocks: std::ops::Range<usize>, cap: usize) -> Vec<Bundle> {
        let mut open: Vec<Bundle> = Vec::new();
        for block in blocks {
            match open.last_mut() {
                Some(bundle) if self.bundles.is_like_the_last(block) => bundle.blocks += 1,
                _ => open.push(Bundle {
                    blocks: 1,
                    size: self.sizes.of_blocks()[block] as usize,
                    cap,
                }),
            }
        }
        open
    }

    fn rest(&self, capped: usize, mut open: Vec<Bundle>, new_cap: usize) -> Rest {
        let counts = self.bundles.copies.counts_after(self.bundles.placed);
        if !self.sizes.has_shape() {
            let remaining = capped + counts.iter().sum::<usize>();
            for bundle in &mut open {
                bundle.size = self.allowed.stand_in(bundle.size, remaining);
            }
        }
        // Bundles with no choice about the capped value go first, while it has just one count.
        open.sort_by_key(|bundle| (Reverse(bundle.cap), bundle.size, bundle.blocks));
        Rest { capped, counts: counts.into(), open, new_cap, stage: 0 }.tidied()
    }
}
