//! Subset convolution: gives every block of a small set its number, and adds up all partitions at
//! once in a table from `support/subsets/`. It costs the same whatever the scores are.

use std::sync::{Arc, Mutex};

use num_bigint::BigUint;
use smallvec::SmallVec;

use crate::enumerate::Partition;
use crate::problem::{Best, BestOfSubsets, BlockValues, Family, PairTable, Total};
use crate::solve::exact::shared::amount::Amount;
use crate::solve::exact::shared::candidates::Admission;
use crate::solve::exact::shared::pairs::PairAmounts;
use crate::solve::exact::shared::set::Set;
use crate::solve::exact::shared::slots::{Slot, Slots, Stage};
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};
use crate::support::subsets::{
    Chart, Convolver, Greatest, Semiring, SubsetDraws, SubsetTable, Tickets, Ties, Transition,
};
use crate::support::vectors::Vectors;
use crate::support::{limits, threads};

/// With more stages, the sizes are better left to another method.
const MOST_STAGES: usize = 4096;
/// The blocks that a thread numbers at a time.
const CHUNK: usize = 1 << 14;
/// The steps of a block whose value is looked up, and of adding up one term without a kernel.
const BLOCK_STEPS: u64 = 6;
const TERM_STEPS: u64 = 3;
/// A float holds every whole number up to this.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// What a table must be able to say.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// The totals, and draws.
    Totals,
    /// The share of each pair too, which is three times the work.
    Pairs,
}

#[derive(Clone)]
pub struct Dense {
    family: Family,
    admission: Arc<Admission<1>>,
    chart: Chart,
}

impl Dense {
    /// With `counts`, its tables have a total for each of those numbers of blocks. The family must
    /// then have neither groups nor a shape. Its tables pay no heed to whether blocks cross.
    pub fn new(family: &Family, counts: Option<&[usize]>) -> Result<Self, NotDone> {
        // Each element of a larger set would have to be in some cluster.
        let is_small = family.affords_tables()
            && (1..=limits::SUBSET_ELEMENTS).contains(&family.items().len());
        if !is_small {
            return Err(NotDone::Inapplicable);
        }
        let chart = chart(family, counts).ok_or(NotDone::Inapplicable)?;
        Ok(Self { family: family.clone(), admission: Arc::new(Admission::new(family)), chart })
    }

    fn items(&self) -> u32 {
        self.admission.masks.items.len() as u32
    }

    fn bits(&self, extent: Extent) -> u32 {
        self.items() - u32::from(extent == Extent::Totals)
    }

    /// The steps of making a table, if the memory has room for it.
    pub fn steps<R: Semiring>(&self, extent: Extent) -> Result<u64, NotDone> {
        let (n, slots) = (u64::from(self.items()), self.admission.slots.len() as u64);
        let (sums, products) = self.chart.size(self.bits(extent));
        let lists = slots + u64::from(extent == Extent::Pairs) * 2;
        if (sums + (lists << n)) * size_of::<R>() as u64 > self.family.settings.budget.bytes as u64
        {
            return Err(NotDone::OutOfMemory);
        }
        let of_tests =
            self.admission.has_more_than_sizes().then(|| self.admission.steps(n as usize / 2));
        let is_worked_out = self.family.terms().is_some_and(|terms| terms.values.is_none());
        let of_block =
            BLOCK_STEPS + of_tests.unwrap_or(0) + if is_worked_out { n * n / 8 } else { 0 };
        let starts = self.chart.starts.iter().map(|&stage| self.chart.moves[stage].len() as u64);
        let terms = (starts.sum::<u64>() + lists - slots) << n;
        Ok(((slots * of_block) << n) + TERM_STEPS * (terms + sums) + products / R::TERMS_A_STEP)
    }

    /// By slot and set of items: the `number` for its score, or zero if it is not allowed.
    /// Without an aim, every score is 0.
    pub fn blocks<R: Semiring>(&self, number: impl Fn(Total) -> R + Sync) -> Vec<Vec<R>> {
        let classes = self.family.classes();
        let of_slot = |(slot, own): (usize, &Slot)| {
            let mut numbers = vec![R::ZERO; 1 << self.items()];
            let scorer = Scorer::new(self, slot, classes.first_group(own.class));
            if let Some(list) = self.family.constraints.listed.list() {
                for block in (0..list.len()).filter_map(|place| self.admission.listed(place)) {
                    let bits = block.bits();
                    numbers[bits as usize] = scorer.score(bits).map_or(R::ZERO, &number);
                }
                return numbers;
            }
            let chunks = Vec::from_iter(numbers.chunks_mut(CHUNK).map(Mutex::new));
            threads::map(chunks.len(), self.family.settings.threads, |place, (): &mut ()| {
                let mut chunk = chunks[place].lock().expect("each has one user");
                for (bits, entry) in ((place * CHUNK) as u32..).zip(chunk.iter_mut()) {
                    *entry = scorer.score(bits).map_or(R::ZERO, &number);
                }
            });
            drop(chunks);
            numbers
        };
        self.admission.slots.iter().enumerate().map(of_slot).collect()
    }

    /// Its [steps](Self::steps) must have been paid.
    pub fn table<R: Semiring>(&self, blocks: Vec<Vec<R>>, extent: Extent) -> SubsetTable<R> {
        let convolver =
            Convolver { vectors: Vectors::best(), threads: self.family.settings.threads };
        let sets = ((1 << self.items()) - 1, self.bits(extent));
        let report = |done| self.family.settings.progress.report(Some(done));
        SubsetTable::new(self.chart.clone(), blocks, sets, convolver, report)
    }

    pub fn best_of_subsets(&self, work: &mut Work) -> Result<BestOfSubsets, NotDone> {
        work.pay_ahead(self.steps::<Greatest>(Extent::Totals)?)?;
        let blocks = self.blocks(|total| Greatest { score: total.whole as f64 + total.squares });
        let largest = self.largest_total(blocks.iter().flatten().map(|block| block.score));
        // Each block is rounded once, and so is each sum.
        let error =
            if largest < EXACT { 0.0 } else { largest * f64::from(self.items()) * f64::EPSILON };
        let classes = self.admission.slots.iter().map(|slot| slot.class).collect();
        Ok(BestOfSubsets { table: self.table(blocks, Extent::Totals), classes, error })
    }

    /// No sum of the scores of a partition's blocks is further from 0.
    fn largest_total(&self, scores: impl Iterator<Item = f64>) -> f64 {
        let size = |score: f64| if score.is_finite() { score.abs() } else { 0.0 };
        let largest = scores.map(size).fold(0.0, |most, one| if one > most { one } else { most });
        largest * f64::from(self.items())
    }

    /// The completions of a prefix that have the best score, or all of them if there is no aim.
    pub fn ties(
        &self,
        labels: &[u32],
        extent: Extent,
        work: &mut Work,
    ) -> Result<SubsetTable<Ties>, NotDone> {
        let (family, masks) = (&self.family, &self.admission.masks);
        let count_fits = match family.group_count() {
            // A block's number does not say which group it is.
            Some(_) if !labels.is_empty() => false,
            Some(groups) => (groups as u64).checked_pow(self.items()).is_some(),
            // The partitions of 26 items are the first to outgrow a word.
            None => self.items() < 26,
        };
        // Its table has the ties of one aim.
        let is_whole =
            family.held.is_empty() && family.terms().is_none_or(|terms| terms.squares.is_none());
        if !count_fits || !is_whole || family.is_noncrossing {
            return Err(NotDone::Inapplicable);
        }
        work.pay_ahead(self.steps::<Ties>(extent)?)?;
        let mut blocks = self.blocks(|total| Ties { score: total.whole as f64, count: 1 });
        if self.largest_total(blocks.iter().flatten().map(|block| block.score)) >= EXACT {
            return Err(NotDone::Inapplicable);
        }
        // By item: those of its open block.
        let (mut open, mut placed) = ([0; u32::BITS as usize + 1], 0);
        for (item, label) in masks.items.placed(labels) {
            let own = masks.items.placed(labels).filter(|&(_, other)| other == label);
            (open[item], placed) = (own.map(|(other, _)| 1 << other).sum(), placed | 1 << item);
        }
        for (bits, block) in blocks.iter_mut().flat_map(|blocks| (0u32..).zip(blocks)) {
            if bits & placed != open[(bits & placed).trailing_zeros() as usize] {
                *block = Ties::ZERO;
            }
        }
        Ok(self.table(blocks, extent))
    }

    /// How many of some ties belong to the family.
    pub fn count_of(&self, ties: Ties) -> BigUint {
        let is_best = |best: &Best| best.unit.as_float(best.least_score) <= ties.score;
        let counts = ties.score.is_finite() && self.family.kind.best().is_none_or(is_best);
        if counts { ties.count.into() } else { BigUint::ZERO }
    }

    /// Up to the order of groups that are alike.
    pub fn draw<R: Tickets>(&self, draws: &mut SubsetDraws<R>, random: &mut Random) -> Partition {
        let (mut groups, mut unnamed) = (self.family.classes().groups(), 0..);
        let mut blocks = vec![0; self.items() as usize];
        for (slot, bits) in draws.draw(random) {
            let label = groups[self.admission.slots[slot].class].pop().or_else(|| unnamed.next());
            let label = label.expect("the range has no end");
            Set::<1>::of_bits(bits).iter().for_each(|item| blocks[item] = label);
        }
        self.family.partition_of_items(&blocks)
    }

    /// The table must have that extent.
    pub fn pairs<R: Semiring, A: Amount>(
        &self,
        table: &SubsetTable<R>,
        amount: impl Fn(R) -> A,
    ) -> PairAmounts<A> {
        let (by_items, items) = (table.pairs(), &self.admission.masks.items);
        let Ok(pairs) = PairAmounts::by_profiles(&self.family, |pair| {
            let [a, b] = pair.map(|element| items.item_of[element]);
            Ok::<_, std::convert::Infallible>(amount(by_items[a.max(b)][a.min(b)]))
        });
        pairs
    }
}

/// `None` if there are too many stages.
fn chart(family: &Family, counts: Option<&[usize]>) -> Option<Chart> {
    let mut slots = Slots::new(family);
    let first = slots.first_within(&family.ranges);
    let first_slots = slots.at(first).slots.clone();
    let mut stages: Vec<Stage> = match counts {
        Some(counts) => counts.iter().map(|&blocks| slots.with_blocks(blocks)).collect(),
        None => vec![first],
    };
    let mut chart = Chart { starts: (0..stages.len()).collect(), ..Chart::default() };
    while let Some(&stage) = stages.get(chart.moves.len()) {
        let mut moves = Vec::new();
        for (slot, own) in first_slots.iter().enumerate() {
            let Some(after) = slots.after_slot(stage, own) else {
                continue;
            };
            let next = stages.iter().position(|&other| other == after).unwrap_or(stages.len());
            if next == MOST_STAGES {
                return None;
            } else if next == stages.len() {
                stages.push(after);
            }
            moves.push(Transition { slot, next, ways: slots.taken(stage, after).1 });
        }
        chart.moves.push(moves);
        chart.may_end.push(slots.at(stage).blocks.least == 0);
    }
    Some(chart)
}

/// Scores the blocks of one slot.
struct Scorer<'a> {
    admission: &'a Admission<1>,
    scores: Option<PairTable>,
    slot: usize,
    group: usize,
    has_tests: bool,
    /// The values of the aim, if a block's bits are its place among them and nothing else is listed.
    column: Option<&'a [i64]>,
}

impl<'a> Scorer<'a> {
    fn new(dense: &'a Dense, slot: usize, group: usize) -> Self {
        let (admission, terms) = (&*dense.admission, dense.family.terms());
        let (items, listed) = (&admission.masks.items, &dense.family.constraints.listed);
        let are_in_order = items.item_of.iter().enumerate().all(|(element, &item)| element == item);
        let values = terms.and_then(|terms| terms.values.as_ref()).filter(|values| {
            let is_alone = listed.0.as_ref().is_none_or(|listed| listed.is_same_as(values));
            are_in_order && is_alone && values.as_list().is_none()
        });
        let column = values.map(|values| values.by_place());
        let scores = dense.family.aim.as_ref().map(|aim| PairTable::new(&aim.terms));
        Self { admission, scores, slot, group, has_tests: admission.has_more_than_sizes(), column }
    }

    /// `None` if the block is not allowed.
    #[inline]
    fn score(&self, bits: u32) -> Option<Total> {
        let (block, masks) = (Set::of_bits(bits), &self.admission.masks);
        let is_admitted = match self.has_tests {
            true => self.admission.admits(self.slot, block),
            false => self.admission.fits(self.slot, block.len()),
        };
        if !is_admitted {
            return None;
        } else if let Some(column) = self.column {
            let whole = column[bits as usize];
            return (whole != BlockValues::RULED_OUT).then_some(Total { whole, squares: 0.0 });
        }
        let members = SmallVec::<[usize; 32]>::from_iter(masks.items.elements_of(block.iter()));
        let is_listed = masks.constraints.listed.has(members.iter().copied());
        is_listed.then(|| {
            self.scores
                .as_ref()
                .map_or_else(Total::default, |scores| scores.of_block(&members, self.group))
        })
    }
}
