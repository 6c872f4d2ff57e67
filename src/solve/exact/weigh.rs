//! The total weight of a family, where a partition weighs e to the power of its score. The same
//! tables then give draws, and the weight of each pair.

use super::ExactSearch;
use super::engines::cover::AnyCover;
use super::engines::dense::{Dense, Extent};
use super::shared::pairs::PairAmounts;
use crate::enumerate::Partition;
use crate::problem::Family;
use crate::solve::plans::PAIRS_PART;
use crate::support::random::Random;
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};
use crate::support::subsets::{Greatest, Plain, Semiring, SubsetDraws, SubsetTable};
use crate::support::weight::{Exponential, Weight};

/// A float has room for e to the power of 708 either way. This leaves some for the number of
/// partitions.
const PLAIN_RANGE: f64 = 500.0;
/// Up to this size, a score as a float gives a weight to eleven digits.
const PLAIN_SCORE: f64 = 1e4;
/// The steps of working out the weight of one block.
const POWER_STEPS: u64 = 8;

/// A family that has been weighed.
#[derive(Clone)]
pub struct Weights {
    /// For each number of blocks that was asked about, or else of the whole family.
    pub totals: Vec<Weight>,
    tables: WeightTables,
}

#[derive(Clone)]
enum WeightTables {
    /// Each weight lacks this factor.
    Plain(Dense, SubsetDraws<Plain>, Weight),
    Wide(Dense, SubsetDraws<Weight>),
    Covered(AnyCover<Weight>),
}

/// What is to be weighed. The family must have an aim that is a total, and some element.
pub struct Weighing<'a> {
    pub family: &'a Family,
    pub exponential: Exponential,
    /// Numbers of blocks, each to be weighed by itself. There must be neither groups nor a shape.
    pub counts: Option<&'a [usize]>,
    pub extent: Extent,
}

impl Weighing<'_> {
    pub fn run(&self) -> Outcome<Weights> {
        let (mut cover, mut emptiness) = (None, None);
        let dense = Dense::new(self.family, self.counts);
        let work = &mut self.family.work(f64::INFINITY);
        let verdict =
            self.family.scheduler(Task::Weigh).run(work, |method, work| match method {
                Method::SubsetConvolution => {
                    self.tabulate(dense.as_ref().map_err(|why| *why)?, work)
                }
                Method::ExactCover => self.cover(&mut cover, work),
                _ => {
                    emptiness.get_or_insert_with(|| ExactSearch::new(self.family)).prove_empty(work)
                }
            })?;
        Ok(match verdict {
            Verdict::Found(weights) if weights.totals.iter().all(|total| total.is_zero()) => {
                Verdict::Impossible
            }
            verdict => verdict,
        })
    }

    /// Plain floats are five times as quick, so they are taken wherever they have room.
    fn tabulate(&self, dense: &Dense, work: &mut Work) -> Outcome<Weights> {
        if self.family.is_noncrossing {
            return Err(NotDone::Inapplicable);
        }
        let of_powers = POWER_STEPS << self.family.items().len();
        let plain_steps = dense.steps::<Plain>(self.extent)? + of_powers;
        work.require(plain_steps)?;
        let unit = self.exponential.unit;
        let scores = dense.blocks(|total| Greatest { score: total.whole as f64 * unit });
        let Some(price) = self.price_of_an_item(&scores) else {
            drop(scores);
            // Having come so far, it goes on at once, and the scheduler takes that into account.
            let steps = dense.steps::<Weight>(self.extent)? + of_powers;
            if steps > self.family.settings.budget.steps {
                return Err(NotDone::OverBudget);
            }
            work.charge(steps);
            let table =
                dense.table(dense.blocks(|total| self.exponential.of(total.whole)), self.extent);
            let totals = table.totals.clone();
            return Ok(Verdict::Found(Weights {
                totals,
                tables: WeightTables::Wide(dense.clone(), SubsetDraws::new(table)),
            }));
        };
        work.charge(plain_steps);
        let weigh = |(bits, block): (usize, Greatest)| match block == Greatest::ZERO {
            true => Plain::ZERO,
            false => Plain {
                weight: libm::exp(block.score - price as f64 * f64::from(bits.count_ones())),
            },
        };
        let blocks =
            scores.into_iter().map(|scores| scores.into_iter().enumerate().map(weigh).collect());
        let table: SubsetTable<Plain> = dense.table(blocks.collect(), self.extent);
        let factor = Exponential::new(0, 1).of(price * self.family.items().len() as i64);
        let totals = table.totals.iter().map(|total| Weight::of(total.weight) * factor).collect();
        Ok(Verdict::Found(Weights {
            totals,
            tables: WeightTables::Plain(dense.clone(), SubsetDraws::new(table), factor),
        }))
    }

    /// A number to take from each block's score for each of its items, after which no partition of
    /// any subset has a weight beyond a float. Every partition of the set loses the same by that.
    fn price_of_an_item(&self, scores: &[Vec<Greatest>]) -> Option<i64> {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for (bits, block) in scores.iter().flat_map(|scores| (0u32..).zip(scores)) {
            if *block != Greatest::ZERO {
                let share = block.score / f64::from(bits.count_ones());
                (least, most) = (least.min(share), most.max(share));
            }
        }
        if least > most {
            return Some(0);
        }
        let (price, items) = (least.midpoint(most).round(), self.family.items().len() as f64);
        // Named groups multiply the partitions too.
        let of_groups =
            self.family.group_count().map_or(0.0, |groups| f64::from(groups.ilog2() + 1));
        let range = ((price - least).max(most - price) + of_groups) * items;
        (range <= PLAIN_RANGE && price.abs() * items <= PLAIN_SCORE).then_some(price as i64)
    }

    /// It keeps its memo from turn to turn.
    fn cover(&self, kept: &mut Option<AnyCover<Weight>>, work: &mut Work) -> Outcome<Weights> {
        let terms = self.family.terms().expect("there is an aim");
        let weight =
            |members: &[usize], group| self.exponential.of(terms.of_block(members, group).whole);
        let cover = match kept {
            Some(cover) => cover,
            None => kept.insert(AnyCover::weighted(self.family, &weight, work)?),
        };
        let mut total = |blocks: Option<usize>| {
            blocks.into_iter().for_each(|blocks| cover.keep_to_blocks(blocks));
            cover.completions(&[], work)
        };
        let totals = match self.counts {
            Some(counts) => counts.iter().map(|&blocks| total(Some(blocks))).collect(),
            None => total(None).map(|total| vec![total]),
        };
        if totals.as_ref().is_err_and(|why| !why.may_go_on()) {
            *kept = None;
        }
        let (totals, cover) = (totals?, kept.take().expect("it has just been used"));
        Ok(Verdict::Found(Weights { totals, tables: WeightTables::Covered(cover) }))
    }
}

impl Weights {
    /// Up to the order of groups that are alike.
    pub fn draw(&mut self, random: &mut Random) -> Partition {
        match &mut self.tables {
            WeightTables::Plain(dense, draws, _) => dense.draw(draws, random),
            WeightTables::Wide(dense, draws) => dense.draw(draws, random),
            WeightTables::Covered(cover) => cover.draw(random),
        }
    }

    /// The weighing must have had that extent.
    pub fn pairs(&mut self, family: &Family) -> Result<PairAmounts<Weight>, NotDone> {
        match &mut self.tables {
            WeightTables::Plain(dense, draws, factor) => {
                Ok(dense.pairs(&draws.table, |sum| Weight::of(sum.weight) * *factor))
            }
            WeightTables::Wide(dense, draws) => Ok(dense.pairs(&draws.table, |sum| sum)),
            WeightTables::Covered(cover) => cover.pairs(&mut family.work(PAIRS_PART)),
        }
    }
}
