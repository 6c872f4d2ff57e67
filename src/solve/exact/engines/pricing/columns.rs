//! Column generation. A linear program proposes prices, from the blocks that earlier prices have
//! shown to matter. A *pass* over all blocks then raises each proposal until it holds for them all.

use super::Prices;
use super::blocks::{Cheapest, Pricer, SlottedBlock};
use crate::enumerate::Partition;
use crate::solve::exact::shared::program::{MOST_PRICES, Program};
use crate::support::run::{NotDone, Work};

/// The blocks that each pass adds to those of the program, for each profile. More need fewer
/// passes, and make each program slower.
const POOL: usize = 150;
const PASS_BYTES: usize = 64 << 20;
const MOST_PASSES: usize = 30;
/// One pass may take one part in this many of the family's budget, as several must follow.
const PASS_PARTS: u64 = 10;
/// Prices are good enough once better ones could close only one part in this many of the gap, or
/// once only so many blocks survive for each profile.
const GAP_PARTS: i128 = 50;
const FEW_SURVIVORS: usize = 3;
const NO_LIMIT: i128 = 1 << 110;

/// How likely a pass is to end, and so how much it is worth.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// The blocks are few enough to go through them all.
    Whole,
    /// Only its bounds can get a pass through, but nothing short of a proof will do.
    Pruned,
    /// Only its bounds can get a pass through, and a search will not wait long for that.
    Moment,
}

impl Reach {
    pub fn of<const W: usize>(blocks: &Pricer<W>, needs_proof: bool) -> Self {
        if blocks.steps_of_whole_pass() <= (blocks.family.settings.budget.steps / PASS_PARTS) as f64
        {
            Self::Whole
        } else if needs_proof {
            Self::Pruned
        } else {
            Self::Moment
        }
    }
}

pub struct ColumnGeneration {
    /// By element: prices to start from.
    start: Option<Vec<i128>>,
    reach: Reach,
    steps_left: u64,
    /// The longest turn that the first pass has had.
    longest_try: u64,
    pool: Vec<SlottedBlock>,
    /// Prices that hold for every block, with the least bound so far.
    best: Option<(Prices, i128)>,
    last: Option<Pass>,
    passes: usize,
    /// No further pass will be made.
    is_over: bool,
}

struct Pass {
    /// The prices that were proposed, the bound if they had held, and the cheapest blocks.
    proposal: Prices,
    hoped_for: i128,
    cheapest: Vec<SlottedBlock>,
    /// With a higher score than this, few blocks survive the prices of this pass.
    few_survive_above: i128,
    step: i128,
    steps: u64,
}

impl ColumnGeneration {
    /// Without prices to `start` from, each element gets its share of a known partition's score.
    pub fn new(start: Option<Vec<i128>>, reach: Reach, budget: u64) -> Self {
        let (pool, best, last, passes, is_over) = Default::default();
        // It must end with the prices that it has before the scheduler puts it out.
        Self {
            start,
            reach,
            longest_try: 0,
            steps_left: budget - budget / 16,
            pool,
            best,
            last,
            passes,
            is_over,
        }
    }

    /// No partition scores more.
    pub fn bound(&self) -> Option<i128> {
        self.best.as_ref().map(|(_, bound)| *bound)
    }

    pub fn pass_steps(&self) -> u64 {
        self.last.as_ref().map_or(0, |pass| pass.steps)
    }

    /// The prices, once they are as good as a proof for this `score` needs or can get.
    pub fn finished_prices(&self, score: i128) -> Option<&Prices> {
        let ((prices, bound), pass) = self.best.as_ref().zip(self.last.as_ref())?;
        let (gap, may_gain) = (bound - score, bound - pass.hoped_for);
        // Within a step of the unit, what is left to gain is only rounding.
        let is_close = self.passes > 1 && (may_gain * GAP_PARTS <= gap || may_gain < pass.step);
        let is_enough = gap < pass.step || score > pass.few_survive_above;
        (self.is_over || is_close || is_enough).then_some(prices)
    }

    /// Goes on until the prices are [finished](Self::finished_prices) for the `known` partition,
    /// which has this `score`.
    pub fn improve<const W: usize>(
        &mut self,
        blocks: &Pricer<W>,
        known: &Partition,
        score: i128,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        if self.last.is_none() {
            let before = work.spent();
            let outcome = self.first_pass(blocks, known, work);
            self.steps_left = self.steps_left.saturating_sub(work.spent() - before);
            outcome?;
        }
        while self.finished_prices(score).is_none() {
            work.require(1)?;
            let before = work.spent();
            let has_gone_on =
                work.exactly(self.steps_left, |work| self.next_pass(blocks, work)).is_ok();
            self.steps_left = self.steps_left.saturating_sub(work.spent() - before);
            self.is_over |= !has_gone_on || self.passes == MOST_PASSES;
        }
        Ok(())
    }

    /// This pass may never end, so it first has turns of up to a moment. After that it has its
    /// whole budget at once.
    fn first_pass<const W: usize>(
        &mut self,
        blocks: &Pricer<W>,
        known: &Partition,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let budget = blocks.family.settings.budget;
        let (most_steps, moment) = (budget.steps / PASS_PARTS, budget.estimate_after() / 8);
        let prices = first_prices(blocks, self.start.clone(), known);
        if self.longest_try < moment {
            self.longest_try = work.left();
            self.pass(prices, blocks, work)?;
        } else {
            if self.reach == Reach::Moment {
                return Err(NotDone::Hopeless);
            } else if self.reach == Reach::Pruned {
                // A better partition sharpens the bounds, so other methods have their turns first.
                work.require(most_steps)?;
            }
            work.exactly(most_steps, |work| self.pass(prices, blocks, work))
                .map_err(|_| NotDone::Hopeless)?;
        }
        self.is_over = blocks.profiles() + blocks.slots.len() > MOST_PRICES;
        Ok(())
    }

    fn next_pass<const W: usize>(
        &mut self,
        blocks: &Pricer<W>,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let last = self.last.as_mut().expect("the first pass has been made");
        self.pool.append(&mut last.cheapest);
        let prices = propose(&last.proposal, &mut self.pool, blocks, work)?;
        self.pass(prices, blocks, work)
    }

    fn pass<const W: usize>(
        &mut self,
        proposal: Prices,
        blocks: &Pricer<W>,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let (profiles, before) = (blocks.profiles(), work.spent());
        let most = (2 * POOL * profiles.min(MOST_PRICES)).min(blocks.most_in(PASS_BYTES));
        let cheapest = work.at_most(blocks.family.settings.budget.steps / PASS_PARTS, |work| {
            blocks.cheapest(&proposal, most, NO_LIMIT, work)
        })?;
        let sound = made_sound(&proposal, &cheapest, blocks);
        let cheapest = cheapest.blocks;
        let bound = sound.bound(&blocks.slots);
        let mut costs =
            Vec::from_iter(cheapest.iter().map(|(block, slot)| block.loss + sound.slots[*slot]));
        costs.sort_unstable();
        let crowded = costs.get(FEW_SURVIVORS * profiles);
        if self.bound().is_none_or(|least| bound <= least) {
            self.best = Some((sound, bound));
        }
        self.passes += 1;
        self.last = Some(Pass {
            hoped_for: proposal.bound(&blocks.slots),
            few_survive_above: crowded.map_or(i128::MIN, |cost| bound - cost),
            step: blocks.unit.step(),
            steps: work.spent() - before,
            proposal,
            cheapest,
        });
        Ok(())
    }
}

fn first_prices<const W: usize>(
    blocks: &Pricer<W>,
    proposal: Option<Vec<i128>>,
    known: &Partition,
) -> Prices {
    let by_element = proposal.unwrap_or_else(|| {
        let (terms, members) = (blocks.family.terms().expect("there is an aim"), known.blocks());
        let totals = Vec::from_iter(terms.totals(&members));
        let share = |&label: &u32| {
            blocks.unit.at_most(totals[label as usize]) / members[label as usize].len() as i128
        };
        known.labels().iter().map(share).collect()
    });
    let items = &blocks.masks.items;
    let own = Vec::from_iter(
        items
            .members
            .iter()
            .map(|members| members.iter().map(|&member| by_element[member]).sum::<i128>()),
    );
    let of_profile = items
        .profile
        .iter()
        .map(|profile| own[profile.clone()].iter().sum::<i128>() / profile.len() as i128);
    Prices { items: of_profile.collect(), slots: vec![0; blocks.slots.len()] }
}

/// Prices under which the cheapest block of each slot has no reduced cost, and none has less.
fn made_sound<const W: usize>(prices: &Prices, cheapest: &Cheapest, blocks: &Pricer<W>) -> Prices {
    let mut sound = prices.clone();
    for run in cheapest.blocks.chunk_by(|a, b| a.1 == b.1) {
        let (slot, losses) = (run[0].1, run.iter().map(|(block, _)| block.loss));
        let price = -losses.fold(cheapest.whole_up_to[slot] + 1, i128::min);
        sound.slots[slot] = price;
        // With no bound on the blocks, which are then of one slot, their items must bear it.
        if price > 0 && blocks.slots[slot].blocks.most == u64::MAX {
            let each = price / i128::from(blocks.slots[slot].sizes.least) + 1;
            let sizes = blocks.masks.items.members.iter().map(|members| members.len() as i128);
            sound.items.iter_mut().zip(sizes).for_each(|(price, size)| *price += each * size);
            sound.slots[slot] = 0;
        }
    }
    sound
}

/// The best prices for the blocks of the `pool`, whose losses are then put under those.
///
/// The program is for the change from the `last` prices, so each pass works at a finer scale.
fn propose<const W: usize>(
    last: &Prices,
    pool: &mut [SlottedBlock],
    blocks: &Pricer<W>,
    work: &mut Work,
) -> Result<Prices, NotDone> {
    let (items, slots) = (&blocks.masks.items, &blocks.slots);
    let firsts = Vec::from_iter(blocks.masks.profiles_in(blocks.masks.all));
    let mut row_of = vec![0; items.len()];
    for (row, &first) in firsts.iter().enumerate() {
        row_of[items.profile[first].clone()].fill(row);
    }
    let reduced_cost = |(block, slot): &SlottedBlock| (block.loss + last.slots[*slot]) as f64;
    let scale = pool.iter().map(|listed| -reduced_cost(listed)).fold(1.0, f64::max);
    // Each slot's price is a part above 0, which its most blocks pay, and a part below, for its
    // fewest.
    let near = |low: f64, high: f64| [low.max(-REACH), high.min(REACH)];
    const REACH: f64 = 4.0;
    let of_profiles =
        firsts.iter().map(|&first| (items.profile[first].len() as f64, [-REACH, REACH]));
    let of_slots = slots.iter().zip(&last.slots).flat_map(|(slot, &price)| {
        let (above, below) = (price.max(0) as f64 / scale, price.min(0) as f64 / scale);
        let most = if slot.blocks.most == u64::MAX {
            (0.0, [0.0; 2])
        } else {
            (slot.blocks.most as f64, near(-above, f64::MAX))
        };
        [most, (slot.blocks.least as f64, near(f64::MIN, -below))]
    });
    let mut program = Program::new(of_profiles.chain(of_slots));
    let rows = |(block, slot): &SlottedBlock| {
        let of_slot = firsts.len() + 2 * slot;
        Vec::from_iter(
            block
                .profiles
                .iter()
                .map(|&first| row_of[first as usize])
                .chain([of_slot, of_slot + 1]),
        )
    };
    let constraints =
        Vec::from_iter(pool.iter().map(|listed| (rows(listed), -reduced_cost(listed) / scale)));
    let changes = loop {
        let changes = program.prices().ok_or(NotDone::Inconclusive)?;
        work.spend(constraints.iter().map(|(rows, _)| 2 + rows.len() as u64).sum())?;
        let lack = |(rows, least): &(Vec<usize>, f64)| {
            least - rows.iter().map(|&row| changes[row]).sum::<f64>()
        };
        let worst = constraints
            .iter()
            .map(|constraint| (lack(constraint), constraint))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        match worst {
            Some((1e-5.., (rows, least))) => program.require(rows.clone(), *least, work)?,
            _ => {
                break Vec::from_iter(
                    changes.iter().map(|change| (change * scale).round() as i128),
                );
            }
        }
    };
    for (block, _) in pool {
        block.loss +=
            block.profiles.iter().map(|&first| changes[row_of[first as usize]]).sum::<i128>();
    }
    let of_slots = last.slots.iter().zip(changes[firsts.len()..].chunks(2)).zip(slots);
    Ok(Prices {
        items: last.items.iter().zip(&row_of).map(|(price, &row)| price + changes[row]).collect(),
        slots: of_slots
            .map(|((price, parts), slot)| {
                (price + parts[0] + parts[1]).min(if slot.blocks.most == u64::MAX {
                    0
                } else {
                    i128::MAX
                })
            })
            .collect(),
    })
}
