//! Column generation finds prices whose total bounds every partition. A block whose reduced cost
//! exceeds the gap between that bound and the incumbent is in no better one. Few blocks survive that,
//! and exact cover makes partitions of those.

use super::incumbent::Incumbent;
use crate::problem::{Best, BestBlocks, Family, PricedBlock, Unit};
use crate::solve::exact::engines::cover::{ANY_LOSS, Cover};
use crate::solve::exact::engines::pricing::{ColumnGeneration, Pricer, Reach};
use crate::solve::exact::shared::program::MOST_PRICES;
use crate::solve::exact::shared::set::by_width;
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

/// The two methods, whatever the width of their sets.
pub trait ByPrices {
    /// No partition scores more, in this unit.
    fn bound(&self, unit: Unit) -> Option<i128>;

    /// A turn of column generation, which may have prices for the elements to `start` from.
    fn price(
        &mut self,
        incumbent: &Incumbent,
        start: Option<&[i128]>,
        work: &mut Work,
    ) -> Outcome<Option<Best>>;

    /// A turn of exact cover, which waits for the prices.
    fn cover(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Outcome<Option<Best>>;
}

pub fn start(family: &Family, scheduler: &Scheduler) -> Box<dyn ByPrices> {
    let pricing_budget = scheduler.budget_of(Method::ColumnGeneration);
    let covering_budget = scheduler.budget_of(Method::ExactCover);
    by_width!(family, W => Box::new(Prover::<W> { pricing_budget, covering_budget, priced: None }))
}

struct Prover<const W: usize> {
    pricing_budget: u64,
    /// What is left of the budget of exact cover.
    covering_budget: u64,
    /// It starts over if the incumbent changes its unit.
    priced: Option<Priced<W>>,
}

/// The prices in one unit, and the search among the blocks that survive them.
struct Priced<const W: usize> {
    blocks: Pricer<W>,
    columns: ColumnGeneration,
    survivors: Option<Survivors<W>>,
    /// The blocks that the next list of survivors must have room for.
    least_blocks: usize,
    /// Exact cover has given up at this score, and waits for a better one or for better prices.
    stuck_at: Option<i128>,
}

/// The search among the blocks that survive one set of prices.
struct Survivors<const W: usize> {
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
    /// Which of the [`OPENINGS`] is under way, from 1.
    opening: i128,
    /// The steps of the last opening, and so far of this one.
    steps: [u64; 2],
}

impl<const W: usize> ByPrices for Prover<W> {
    fn bound(&self, unit: Unit) -> Option<i128> {
        self.priced.as_ref().filter(|priced| priced.blocks.unit == unit)?.columns.bound()
    }

    fn price(
        &mut self,
        incumbent: &Incumbent,
        start: Option<&[i128]>,
        work: &mut Work,
    ) -> Outcome<Option<Best>> {
        let Incumbent { family, unit, known, score, place } = incumbent;
        if self.priced.as_ref().is_none_or(|priced| priced.blocks.unit != *unit) {
            work.pay_ahead(Pricer::<W>::setup_steps(family))?;
            let blocks = Pricer::new(family, *unit);
            let reach = Reach::of(&blocks, place.is_some());
            if reach == Reach::Moment {
                let moment = 2 * family.settings.budget.estimate_after();
                self.pricing_budget = self.pricing_budget.min(moment);
                self.covering_budget = self.covering_budget.min(moment);
            }
            let columns = ColumnGeneration::new(start.map(Vec::from), reach, self.pricing_budget);
            self.priced =
                Some(Priced { blocks, columns, survivors: None, least_blocks: 0, stuck_at: None });
        }
        let priced = self.priced.as_mut().expect("it has just been made");
        let bound_before = priced.columns.bound();
        let outcome = priced.columns.improve(&priced.blocks, &known[0], *score, work);
        let bound = priced.columns.bound();
        if bound != bound_before {
            (priced.survivors, priced.stuck_at) = (None, None);
        }
        if bound.is_some_and(|bound| incumbent.is_settled_by(bound)) {
            return Ok(Verdict::Found(None));
        }
        outcome.and(Err(NotDone::Waiting))
    }

    fn cover(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Outcome<Option<Best>> {
        let (budget, before, score) = (self.covering_budget, work.spent(), incumbent.score);
        if budget == 0 {
            return Err(NotDone::OverBudget);
        }
        let priced = self.priced.as_mut().filter(|priced| priced.blocks.unit == incumbent.unit);
        let priced = priced.ok_or(NotDone::Waiting)?;
        let outcome = work.at_most(budget, |work| priced.cover(incumbent, budget, work));
        self.covering_budget = budget.saturating_sub(work.spent() - before);
        if incumbent.score != score {
            work.record_gain();
        }
        outcome
    }
}

impl<const W: usize> Priced<W> {
    /// The `budget` is for this turn and all later ones.
    fn cover(
        &mut self,
        incumbent: &mut Incumbent,
        budget: u64,
        work: &mut Work,
    ) -> Outcome<Option<Best>> {
        if self.stuck_at == Some(incumbent.score) {
            return Err(NotDone::Waiting);
        }
        let mut survivors = match self.survivors.take() {
            Some(survivors) => survivors,
            None => self.list_survivors(incumbent, budget, work)?,
        };
        let mut outcome = survivors.close_gap(incumbent, budget, work).map(|()| None);
        if incumbent.refine_for_known() {
            return Err(NotDone::Waiting);
        }
        if let (Some(place), Ok(_)) = (incumbent.place, &outcome) {
            outcome = match survivors.score_in_place(place, incumbent, work) {
                Ok(score) if incumbent.refine_for_place(score) => return Err(NotDone::Waiting),
                score => score.and_then(|score| survivors.ties(score, incumbent, work)).map(Some),
            };
        }
        match outcome {
            Ok(best) => return Ok(Verdict::Found(best)),
            Err(NotDone::OutOfSteps) => {
                self.survivors = Some(survivors);
                return Err(NotDone::OutOfSteps);
            }
            Err(NotDone::Inconclusive) if !survivors.is_at_memory_limit => {
                self.least_blocks = 4 * survivors.listed.len();
            }
            Err(_) => self.stuck_at = Some(incumbent.score),
        }
        Err(NotDone::Waiting)
    }

    fn list_survivors(
        &self,
        incumbent: &Incumbent,
        budget: u64,
        work: &mut Work,
    ) -> Result<Survivors<W>, NotDone> {
        let (Self { blocks, columns, .. }, Incumbent { family, place, score, unit, .. }) =
            (self, incumbent);
        let prices = columns.finished_prices(*score).ok_or(NotDone::Waiting)?;
        let is_unpriced = place.is_none() && blocks.profiles() > MOST_PRICES;
        let bytes = family.settings.budget.bytes / 2 / if is_unpriced { UNPRICED_PARTS } else { 1 };
        let (room, affordable) = (blocks.most_in(bytes), (work.left() / STEPS_A_BLOCK) as usize);
        // With the last of the budget, there is no longer turn to wait for.
        let most = if work.left() >= budget / 4 { room } else { affordable.min(room) };
        if most < self.least_blocks.min(room) {
            return Err(NotDone::OutOfSteps);
        }
        work.require(columns.pass_steps())?;
        let bound = prices.bound(&blocks.slots);
        let limit = if *place > Some(1) { ANY_COST } else { bound - score + unit.tolerance() };
        let cheapest = work.exactly(budget, |work| blocks.cheapest(prices, most, limit, work))?;
        let whole_up_to = cheapest.whole_up_to.iter().zip(&prices.slots);
        let widest = whole_up_to.map(|(loss, price)| loss + price).fold(limit, i128::min);
        let listed = Vec::from_iter(cheapest.blocks.into_iter().map(|(block, _)| block));
        work.charge(Cover::<W>::setup_steps(family, &listed));
        Ok(Survivors {
            cover: Cover::new(family, &listed, bytes),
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
}

impl<const W: usize> Survivors<W> {
    /// Looks for better partitions, ever further below the bound, until none can be left.
    fn close_gap(
        &mut self,
        incumbent: &mut Incumbent,
        budget: u64,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let (step, start) = (incumbent.unit.step(), work.spent());
        while self.beyond > incumbent.score + step {
            let target = self.bound - (self.bound - incumbent.score) * self.opening / OPENINGS;
            let before = work.spent();
            let outcome = self.find_best_from(target, incumbent, work);
            self.steps[1] += work.spent() - before;
            outcome?;
            self.beyond = target.max(incumbent.score + step);
            // A search can do without a proof. An exact mode must not be refused on an estimate.
            let may_give_up = incumbent.place.is_none() && self.beyond > incumbent.score + step;
            if may_give_up && self.is_hopeless(budget.saturating_sub(work.spent() - start)) {
                return Err(NotDone::Hopeless);
            }
            (self.opening, self.steps) = (self.opening + 1, [self.steps[1], 0]);
        }
        Ok(())
    }

    /// Makes the incumbent the best of those that score `target` or more, if any does.
    fn find_best_from(
        &mut self,
        target: i128,
        incumbent: &mut Incumbent,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        loop {
            let least = target.max(incumbent.score + incumbent.unit.step());
            self.check_reach(least)?;
            match self.cover.any_within(&[], self.price - least, work)? {
                Verdict::Found((partition, loss)) => {
                    incumbent.replace(partition, self.price - loss)?
                }
                Verdict::Impossible => return Ok(()),
            }
        }
    }

    /// The incumbent must have been proved best.
    fn score_in_place(
        &mut self,
        place: u64,
        incumbent: &Incumbent,
        work: &mut Work,
    ) -> Result<i128, NotDone> {
        let (&mut Self { price, bound, widest, .. }, best) = (&mut *self, incumbent.score);
        if place == 1 {
            return Ok(best);
        }
        self.check_reach(best)?;
        let first = price - best + (bound - best) / OPENINGS;
        let last = if widest == ANY_COST { ANY_LOSS } else { price - bound + widest };
        match self.cover.loss_in_place(place, [first, last], incumbent.unit.step(), work)? {
            Verdict::Found(loss) => Ok(price - loss),
            Verdict::Impossible => unreachable!("the list has the blocks of the incumbent"),
        }
    }

    /// The partitions that have this score or a higher one.
    fn ties(
        &mut self,
        score: i128,
        incumbent: &Incumbent,
        work: &mut Work,
    ) -> Result<Best, NotDone> {
        let least_score = score - incumbent.unit.tolerance();
        self.check_reach(least_score)?;
        let most_loss = self.price - least_score;
        let is_used = self.cover.blocks_in_use(most_loss, work)?;
        let used = self.listed.iter().zip(is_used).filter(|(_, is_used)| **is_used);
        let blocks = BestBlocks::Priced(used.map(|(block, _)| block.clone()).collect());
        Ok(incumbent.ties(least_score, blocks, most_loss))
    }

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
