//! Proves a partition best, and finds all that tie with it. `docs/counting.md` explains the method.
//!
//! Column generation finds prices whose total bounds every partition. A block whose reduced cost
//! exceeds the gap between that bound and a known partition is in no better one. Few blocks survive
//! that, and an exact cover search makes partitions of those. For a small set, subset convolution
//! tables the best score of every subset, which is a bound that leaves that search nothing to try in
//! vain.

use std::sync::Arc;

use super::engines::cover::{ANY_LOSS, Cover};
use super::engines::dense::Dense;
use super::engines::flow;
use super::engines::lagrange::BranchAndBound;
use super::engines::neighbourhoods::Neighbourhoods;
use super::engines::pricing::{Blocks, ColumnGeneration, Prices, Reach};
use super::shared::program::MOST_PRICES;
use super::shared::set::{WIDEST, Width};
use crate::problem::{
    Best, BestBlocks, BestOfSubsets, Family, PricedBlock, Terms, Total, Unit, Witness,
};
use crate::solve::schedule::Scheduler;
use crate::support::run::{Method, NotDone, Outcome, Verdict, Work};

/// The gap is opened in so many stages, since a search within a narrow one is far quicker.
const OPENINGS: i128 = 8;
/// A turn lists one block for so many of its steps, which leaves most of them for the search.
const STEPS_A_BLOCK: u64 = 2_000;
/// Without a linear program, prices that leave many blocks are too poor to be of use. A search then
/// has only one part in so many of the memory.
const UNPRICED_PARTS: usize = 16;

/// A reduced cost that no block passes.
const ANY_COST: i128 = 1 << 110;

/// A proof under way. It keeps what it has from turn to turn.
pub trait Proof {
    /// Takes a partition from another method, if it is better.
    fn offer(&mut self, witness: &Witness);

    /// The best partition that it has been offered or has found.
    fn known(&self) -> &Witness;

    /// No partition has a greater total, if the proof has come so far.
    fn bound(&self) -> Option<Total>;

    /// Ends once the known partition is proved best. If a place was wanted, gives what the
    /// partitions down to that place are made of.
    fn attempt(&mut self, method: Method, work: &mut Work) -> Outcome<Option<Best>>;
}

impl dyn Proof {
    /// The family must have an aim. A `place` of 1 asks for all that tie for the best, and `None`
    /// for any one of them. Each method keeps to its budget in `scheduler`.
    pub fn start(
        family: &Family,
        known: &Witness,
        place: Option<u64>,
        scheduler: &Scheduler,
    ) -> Box<Self> {
        let (family, known) = (family.clone(), known.clone());
        let budgets =
            [Method::ColumnGeneration, Method::ExactCover].map(|one| scheduler.budget_of(one));
        let terms = family.terms().expect("there is an aim");
        // A later place may be far worse than any partition that is known.
        let unit = if place > Some(1) {
            Unit::for_all(terms)
        } else {
            Unit::near(terms, terms.total(&known[0]))
        };
        match Width::of(family.items().len()) {
            Width::Narrow => Box::new(Prover::<1>::new(family, known, place, budgets, unit)),
            Width::Medium => Box::new(Prover::<5>::new(family, known, place, budgets, unit)),
            Width::Wide => Box::new(Prover::<WIDEST>::new(family, known, place, budgets, unit)),
        }
    }
}

struct Prover<const W: usize> {
    family: Family,
    place: Option<u64>,
    pricing_budget: u64,
    /// What is left of the budget of exact cover.
    covering_budget: u64,
    known: Witness,
    unit: Unit,
    /// The score of `known`, in the unit.
    score: i128,
    /// By element: prices to start from.
    proposal: Option<Vec<i128>>,
    /// No partition has a whole score above this.
    ceiling: Option<i128>,
    pricing: Option<(Blocks<W>, ColumnGeneration)>,
    covering: Option<Covering<W>>,
    dense: Option<Dense>,
    neighbourhoods: Option<Neighbourhoods<W>>,
    branching: Option<BranchAndBound>,
    /// The blocks that the next list must have room for.
    least_blocks: usize,
    /// Exact cover has given up at this score, and waits for a better one.
    stuck_at: Option<i128>,
}

/// The search among the blocks that survive one set of prices.
struct Covering<const W: usize> {
    listed: Vec<PricedBlock>,
    cover: Cover<W>,
    /// The list has every block up to this reduced cost.
    widest: i128,
    is_at_memory_limit: bool,
    bound: i128,
    /// The prices of all items. A partition's score is this less its loss.
    price: i128,
    /// No partition scores so much.
    beyond: i128,
    opening: i128,
    /// Of the last opening, and so far of this one.
    steps: [u64; 2],
}

impl<const W: usize> Proof for Prover<W> {
    fn offer(&mut self, witness: &Witness) {
        let score = self.unit.score(self.terms(), &witness[0]);
        if score > self.score {
            (self.known, self.score) = (witness.clone(), score);
            self.refine_for_known();
        }
    }

    fn known(&self) -> &Witness {
        &self.known
    }

    fn bound(&self) -> Option<Total> {
        let by_prices = self.pricing.as_ref().and_then(|(_, columns)| columns.bound());
        let by_branching = self
            .branching
            .as_ref()
            .map(|search| (i128::from(search.bound()) * Unit::PER_WHOLE).max(self.score));
        let least = [by_prices, by_branching, self.ceiling].into_iter().flatten().min();
        least.map(|bound| self.unit.total_up_to(bound))
    }

    fn attempt(&mut self, method: Method, work: &mut Work) -> Outcome<Option<Best>> {
        match method {
            Method::MinCostFlow => self.relax(work),
            Method::LagrangianRelaxation => loop {
                if !self.branch(work)? {
                    break Ok(Verdict::Found(None));
                }
            },
            Method::ColumnGeneration => self.price(work),
            Method::SubsetConvolution => self.tabulate(work),
            Method::NeighbourhoodSearch => loop {
                self.improve_known(work)?;
            },
            Method::ExactCover if self.covering_budget == 0 => Err(NotDone::OverBudget),
            Method::ExactCover => {
                let (before, score) = (work.spent(), self.score);
                let outcome = work.at_most(self.covering_budget, |work| self.cover(work));
                self.covering_budget = self.covering_budget.saturating_sub(work.spent() - before);
                if self.score != score {
                    work.record_gain();
                }
                outcome
            }
            _ => unreachable!("{method:?} is no part of a proof"),
        }
    }
}

impl<const W: usize> Prover<W> {
    fn new(
        family: Family,
        known: Witness,
        place: Option<u64>,
        budgets: [u64; 2],
        unit: Unit,
    ) -> Self {
        let terms = family.terms().expect("there is an aim");
        Self {
            score: unit.score(terms, &known[0]),
            family,
            place,
            pricing_budget: budgets[0],
            covering_budget: budgets[1],
            known,
            unit,
            proposal: None,
            ceiling: None,
            pricing: None,
            covering: None,
            dense: None,
            neighbourhoods: None,
            branching: None,
            least_blocks: 0,
            stuck_at: None,
        }
    }

    fn terms(&self) -> &Terms {
        self.family.terms().expect("there is an aim")
    }

    /// Starts over in a finer unit if the known partition has outgrown this one. Returns whether
    /// so.
    fn refine_for_known(&mut self) -> bool {
        let is_too_coarse = self.place <= Some(1) && !self.unit.suits(self.score);
        if is_too_coarse {
            self.start_over(self.terms().total(&self.known[0]));
        }
        is_too_coarse
    }

    /// The same for the score in a later place.
    fn refine_for_place(&mut self, score: i128) -> bool {
        let is_too_coarse = !self.unit.suits(score);
        if is_too_coarse {
            self.start_over(self.unit.total_up_to(score - self.unit.step()));
        }
        is_too_coarse
    }

    fn start_over(&mut self, near: Total) {
        let (budgets, unit) =
            ([self.pricing_budget, self.covering_budget], Unit::near(self.terms(), near));
        *self = Self::new(self.family.clone(), self.known.clone(), self.place, budgets, unit);
    }

    /// Whether a `bound` on every score settles all that is wanted.
    fn is_settled_by(&self, bound: i128) -> bool {
        self.place.is_none() && bound < self.score + self.unit.step()
    }

    /// Solves the transportation problem that is left if all but sizes and pins are dropped.
    fn relax(&mut self, work: &mut Work) -> Outcome<Option<Best>> {
        let (relaxed, prices) = flow::solve(&self.family, work)?;
        let ceiling = self.unit.score(self.terms(), &relaxed);
        (self.proposal, self.ceiling) = (Some(prices), Some(ceiling));
        if ceiling > self.score && self.family.admits(&relaxed) {
            work.record_gain();
            self.offer(&self.family.witness(vec![relaxed])?);
        }
        if self.is_settled_by(ceiling) {
            Ok(Verdict::Found(None))
        } else {
            Err(NotDone::Inconclusive)
        }
    }

    /// Returns whether there was a better partition than the known one.
    fn branch(&mut self, work: &mut Work) -> Result<bool, NotDone> {
        let search = match &mut self.branching {
            Some(search) => search,
            None => self.branching.insert(BranchAndBound::new(&self.family, work)?),
        };
        let Some(better) = search.improve((self.score / Unit::PER_WHOLE) as i64, work)? else {
            return Ok(false);
        };
        work.record_gain();
        self.offer(&self.family.witness(vec![better])?);
        Ok(true)
    }

    fn improve_known(&mut self, work: &mut Work) -> Result<(), NotDone> {
        let search = match &mut self.neighbourhoods {
            Some(search) => search,
            None => self.neighbourhoods.insert(Neighbourhoods::new(&self.family, self.unit, work)?),
        };
        let better = search.improve((&self.known[0], self.score), work)?;
        work.record_gain();
        self.offer(&self.family.witness(vec![better])?);
        Ok(())
    }

    fn tabulate(&mut self, work: &mut Work) -> Outcome<Option<Best>> {
        let dense = match &self.dense {
            Some(dense) => dense,
            None => self.dense.insert(Dense::new(&self.family, None)?),
        };
        let table = Arc::new(dense.best_of_subsets(work)?);
        // The table would be lost if its turn ended now.
        let best =
            work.exactly(self.family.settings.budget.steps, |work| self.read_table(&table, work));
        best.map(Verdict::Found)
            .map_err(|why| if why.may_go_on() { NotDone::OverBudget } else { why })
    }

    fn read_table(
        &mut self,
        table: &Arc<BestOfSubsets>,
        work: &mut Work,
    ) -> Result<Option<Best>, NotDone> {
        loop {
            let (unit, place) = (self.unit, self.place.unwrap_or(1));
            let mut cover =
                Cover::<1>::of_table(&self.family, table, unit, self.family.settings.budget.bytes);
            let Verdict::Found(loss) =
                cover.loss_in_place(place, [i128::MIN, ANY_LOSS], unit.step(), work)?
            else {
                unreachable!("a partition is known");
            };
            if place == 1
                && -loss > self.score
                && let Verdict::Found((partition, loss)) = cover.any_within(&[], loss, work)?
            {
                (self.known, self.score) = (self.family.witness(vec![partition])?, -loss);
            }
            if !self.refine_for_known() && !self.refine_for_place(-loss) {
                let (most_loss, blocks) =
                    (loss + unit.tolerance(), BestBlocks::Tabled(Arc::clone(table)));
                return Ok(self.place.map(|_| Best {
                    unit,
                    least_score: -most_loss,
                    blocks,
                    most_loss,
                }));
            }
        }
    }

    fn price(&mut self, work: &mut Work) -> Outcome<Option<Best>> {
        if self.ceiling.is_some_and(|ceiling| self.is_settled_by(ceiling)) {
            return Ok(Verdict::Found(None));
        }
        if self.pricing.is_none() {
            work.pay_ahead(Blocks::<W>::setup_steps(&self.family))?;
            let blocks = Blocks::new(&self.family, self.unit);
            let reach = Reach::of(&blocks, self.place.is_some());
            if reach == Reach::Moment {
                let moment = 2 * self.family.settings.budget.estimate_after();
                self.pricing_budget = self.pricing_budget.min(moment);
                self.covering_budget = self.covering_budget.min(moment);
            }
            let columns = ColumnGeneration::new(self.proposal.clone(), reach, self.pricing_budget);
            self.pricing = Some((blocks, columns));
        }
        let (blocks, columns) = self.pricing.as_mut().expect("it has just been made");
        let bound_before = columns.bound();
        let outcome = columns.improve(blocks, &self.known[0], self.score, work);
        let bound = columns.bound();
        if bound != bound_before {
            (self.covering, self.stuck_at) = (None, None);
        }
        if bound.is_some_and(|bound| self.is_settled_by(bound)) {
            return Ok(Verdict::Found(None));
        }
        outcome.and(Err(NotDone::Waiting))
    }

    fn cover(&mut self, work: &mut Work) -> Outcome<Option<Best>> {
        if self.stuck_at == Some(self.score) {
            return Err(NotDone::Waiting);
        }
        let mut covering = match self.covering.take() {
            Some(covering) => covering,
            None => self.list_blocks(work)?,
        };
        let mut outcome = self.close_gap(&mut covering, work).map(|()| None);
        if self.refine_for_known() {
            return Err(NotDone::Waiting);
        }
        if let (Some(place), Ok(_)) = (self.place, &outcome) {
            outcome = match self.score_in_place(place, &mut covering, work) {
                Ok(score) if self.refine_for_place(score) => return Err(NotDone::Waiting),
                score => score.and_then(|score| self.ties(score, &mut covering, work)).map(Some),
            };
        }
        match outcome {
            Ok(best) => return Ok(Verdict::Found(best)),
            Err(NotDone::OutOfSteps) => {
                self.covering = Some(covering);
                return Err(NotDone::OutOfSteps);
            }
            Err(NotDone::Inconclusive) if !covering.is_at_memory_limit => {
                self.least_blocks = 4 * covering.listed.len();
            }
            Err(_) => self.stuck_at = Some(self.score),
        }
        Err(NotDone::Waiting)
    }

    fn list_blocks(&mut self, work: &mut Work) -> Result<Covering<W>, NotDone> {
        let (blocks, columns) = self.pricing.as_ref().ok_or(NotDone::Waiting)?;
        let prices: &Prices = columns.finished_prices(self.score).ok_or(NotDone::Waiting)?;
        let is_unpriced = self.place.is_none() && blocks.profiles() > MOST_PRICES;
        let bytes =
            self.family.settings.budget.bytes / 2 / if is_unpriced { UNPRICED_PARTS } else { 1 };
        let (room, affordable) = (blocks.most_in(bytes), (work.left() / STEPS_A_BLOCK) as usize);
        // With the last of the budget, there is no longer turn to wait for.
        let most =
            if work.left() >= self.covering_budget / 4 { room } else { affordable.min(room) };
        if most < self.least_blocks.min(room) {
            return Err(NotDone::OutOfSteps);
        }
        work.require(columns.pass_steps())?;
        let bound = prices.bound(&blocks.slots);
        let gap = bound - self.score + self.unit.tolerance();
        let limit = if self.place > Some(1) { ANY_COST } else { gap };
        let cheapest =
            work.exactly(self.covering_budget, |work| blocks.cheapest(prices, most, limit, work))?;
        let whole_up_to = cheapest.whole_up_to.iter().zip(&prices.slots);
        let widest = whole_up_to.map(|(loss, price)| loss + price).fold(limit, i128::min);
        let listed = Vec::from_iter(cheapest.blocks.into_iter().map(|(block, _)| block));
        work.charge(Cover::<W>::setup_steps(&self.family, &listed));
        Ok(Covering {
            cover: Cover::new(&self.family, &listed, bytes),
            listed,
            widest,
            is_at_memory_limit: most == room,
            bound,
            price: prices.items.iter().sum(),
            beyond: bound + 1,
            opening: 1,
            steps: [u64::MAX, 0],
        })
    }

    /// Looks for better partitions, ever further below the bound, until none can be left.
    fn close_gap(&mut self, covering: &mut Covering<W>, work: &mut Work) -> Result<(), NotDone> {
        let (bound, step, start) = (covering.bound, self.unit.step(), work.spent());
        while covering.beyond > self.score + step {
            let target = bound - (bound - self.score) * covering.opening / OPENINGS;
            let before = work.spent();
            let outcome = self.find_best_from(target, covering, work);
            covering.steps[1] += work.spent() - before;
            outcome?;
            covering.beyond = target.max(self.score + step);
            let left = self.covering_budget.saturating_sub(work.spent() - start);
            if covering.beyond > self.score + step && covering.is_hopeless(left) {
                return Err(NotDone::Hopeless);
            }
            (covering.opening, covering.steps) = (covering.opening + 1, [covering.steps[1], 0]);
        }
        Ok(())
    }

    /// Makes the known partition the best of those that score `target` or more, if any does.
    fn find_best_from(
        &mut self,
        target: i128,
        covering: &mut Covering<W>,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        loop {
            let least = target.max(self.score + self.unit.step());
            covering.check_reach(least)?;
            let Verdict::Found((partition, loss)) =
                covering.cover.any_within(&[], covering.price - least, work)?
            else {
                return Ok(());
            };
            (self.known, self.score) =
                (self.family.witness(vec![partition])?, covering.price - loss);
        }
    }

    /// The known partition must have been proved best.
    fn score_in_place(
        &self,
        place: u64,
        covering: &mut Covering<W>,
        work: &mut Work,
    ) -> Result<i128, NotDone> {
        if place == 1 {
            return Ok(self.score);
        }
        covering.check_reach(self.score)?;
        let Covering { cover, price, bound, widest, .. } = covering;
        let first = *price - self.score + (*bound - self.score) / OPENINGS;
        let last = if *widest == ANY_COST { ANY_LOSS } else { *price - *bound + *widest };
        match cover.loss_in_place(place, [first, last], self.unit.step(), work)? {
            Verdict::Found(loss) => Ok(*price - loss),
            Verdict::Impossible => unreachable!("the list has the blocks of the known partition"),
        }
    }

    /// The partitions that have this score or a higher one.
    fn ties(
        &self,
        score: i128,
        covering: &mut Covering<W>,
        work: &mut Work,
    ) -> Result<Best, NotDone> {
        let least_score = score - self.unit.tolerance();
        covering.check_reach(least_score)?;
        let most_loss = covering.price - least_score;
        let is_used = covering.cover.blocks_in_use(most_loss, work)?;
        let used = covering.listed.iter().zip(is_used).filter(|(_, is_used)| **is_used);
        let blocks = BestBlocks::Priced(used.map(|(block, _)| block.clone()).collect());
        Ok(Best { unit: self.unit, least_score, blocks, most_loss })
    }
}

impl<const W: usize> Covering<W> {
    /// Fails unless the list has every block of the partitions that score so much.
    fn check_reach(&self, score: i128) -> Result<(), NotDone> {
        if self.bound - score > self.widest { Err(NotDone::Inconclusive) } else { Ok(()) }
    }

    /// Judges by the steps of the last two openings. They grow ever more slowly, so this takes only
    /// the root of their growth, and errs towards going on.
    fn is_hopeless(&self, steps_left: u64) -> bool {
        let [last, now] = self.steps;
        let growth = (now as f64 / last.max(1) as f64).sqrt();
        let needed = (self.opening..OPENINGS).fold(now as f64, |steps, _| steps * growth);
        last > steps_left / 1000 && needed > steps_left as f64
    }
}
