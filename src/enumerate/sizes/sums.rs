//! The totals that some blocks can have between them, as a set of bits.

use smallvec::{SmallVec, smallvec};

/// The numbers from `first` to `last`, `step` apart. Even sizes are one run, however many.
#[derive(Clone, Copy, Debug)]
pub struct SumRun {
    pub first: usize,
    pub last: usize,
    pub step: usize,
}

impl SumRun {
    /// Ascending numbers, in few runs.
    pub fn cover(numbers: impl Iterator<Item = usize>) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for number in numbers {
            match runs.last_mut() {
                Some(run) if run.first == run.last || number - run.last == run.step => {
                    run.step = number - run.last;
                    run.last = number;
                }
                _ => runs.push(Self { first: number, last: number, step: 1 }),
            }
        }
        runs
    }

    /// How far above `floor` its numbers lie, of those that are not below it.
    pub fn above(self, floor: usize) -> Option<Self> {
        let last = self.last.checked_sub(floor)?;
        let first = self.first.checked_sub(floor).unwrap_or(last % self.step);
        Some(Self { first, last, step: self.step })
    }
}

/// Totals above `most` are dropped.
#[derive(Clone, PartialEq)]
pub struct Sums {
    words: SmallVec<[u64; 4]>,
    most: usize,
}

impl Sums {
    /// The total of no blocks.
    pub fn zero(most: usize) -> Self {
        let mut sums = Self::none(most);
        sums.words[0] = 1;
        sums
    }

    fn none(most: usize) -> Self {
        Self { words: smallvec![0; most / 64 + 1], most }
    }

    pub fn contains(&self, total: usize) -> bool {
        total <= self.most && self.words[total / 64] >> (total % 64) & 1 == 1
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.words.iter().enumerate().flat_map(|(index, &word)| members(index, word))
    }

    /// The totals that `earlier` lacks.
    pub fn since(&self, earlier: &Self) -> impl Iterator<Item = usize> {
        let words = self.words.iter().zip(&earlier.words).enumerate();
        words.flat_map(|(index, (word, earlier))| members(index, word & !earlier))
    }

    /// Each of these totals plus each number of the runs. A run is covered by doubling.
    pub fn plus(&self, runs: impl Iterator<Item = SumRun>) -> Self {
        let mut sums = Self::none(self.most);
        for run in runs.take_while(|run| run.first <= self.most) {
            let terms = (run.last.min(self.most) - run.first) / run.step + 1;
            let mut with_run = self.clone();
            let mut covered = 1;
            while covered < terms {
                let more = covered.min(terms - covered);
                with_run.add_shifted(&with_run.clone(), more * run.step);
                covered += more;
            }
            sums.add_shifted(&with_run, run.first);
        }
        sums
    }

    fn add_shifted(&mut self, other: &Self, shift: usize) {
        let mut carry = 0;
        for (word, &source) in self.words[shift / 64..].iter_mut().zip(&other.words) {
            let wide = u128::from(source) << (shift % 64);
            *word |= wide as u64 | carry;
            carry = (wide >> 64) as u64;
        }
        self.words[self.most / 64] &= u64::MAX >> (63 - self.most % 64);
    }
}

fn members(index: usize, mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| 64 * index + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}
