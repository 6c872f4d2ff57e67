//! Finds prices whose total is a tight bound. A linear program proposes them, over the blocks that
//! earlier prices have shown to matter, and each proposal is then raised until it holds for all.

use super::Unproved;
use super::blocks::{Blocks, Listed};
use crate::exact::program::{MOST_PRICES, Program};
use crate::exact::slots::Slot;
use crate::family::Partition;
use crate::support::work::{OutOfSteps, Work};

/// The blocks that each pass adds to those of the program, for each kind.
const POOL: usize = 150;
const PASS_BYTES: usize = 64 << 20;
const MOST_PASSES: usize = 30;
/// One pass over the blocks may take this share of the work, as several must follow.
const PASS_SHARE: u64 = 10;
/// Prices are good enough once better ones could close only so small a share of the gap.
const CLOSE_ENOUGH: i128 = 50;
const NO_LIMIT: i128 = 1 << 110;

#[derive(Clone)]
pub struct Prices {
    /// Those of one kind are the same.
    pub items: Vec<i128>,
    /// For each block that is made in a slot. A block's shortfall is its loss and this.
    pub slots: Vec<i128>,
}

impl Prices {
    /// No partition scores more, if no shortfall is negative.
    pub fn bound(&self, slots: &[Slot]) -> i128 {
        let of_slot = |(slot, &price): (&Slot, &i128)| {
            price * i128::from(if price > 0 { slot.blocks.most } else { slot.blocks.least })
        };
        self.items.iter().sum::<i128>() + slots.iter().zip(&self.slots).map(of_slot).sum::<i128>()
    }
}

/// Starts from a `proposal` by element, or else from the shares of the `known` partition's blocks.
/// Stops once the bound is below `enough`.
pub fn find<const W: usize>(
    blocks: &mut Blocks<W>,
    proposal: Option<Vec<i128>>,
    known: &Partition,
    enough: i128,
    work: &mut Work,
) -> Result<Prices, Unproved> {
    let mut prices = first_prices(blocks, proposal, known);
    let kinds = blocks.masks.kinds_in(blocks.masks.all).count();
    let most = (2 * POOL * kinds.min(MOST_PRICES)).min(blocks.most_in(PASS_BYTES));
    let mut pool: Vec<Listed> = Vec::new();
    let mut best: Option<Prices> = None;
    for pass in 0..MOST_PASSES {
        let steps = work.left() / PASS_SHARE;
        let cheapest = work.turn(steps, |work| blocks.cheapest(&prices, most, NO_LIMIT, work));
        let Some((cheapest, _)) = cheapest else {
            break;
        };
        let sound = made_sound(&prices, &cheapest, blocks);
        let bound = sound.bound(&blocks.slots);
        let least = best.as_ref().map_or(bound, |best| best.bound(&blocks.slots).min(bound));
        if least == bound {
            best = Some(sound);
        }
        let may_gain = least - prices.bound(&blocks.slots);
        // Within the tolerance, what is left to gain is only rounding.
        let is_close = pass > 0
            && (may_gain * CLOSE_ENOUGH <= least - enough
                || may_gain <= blocks.unit.tolerance(least));
        if least < enough || is_close || kinds + blocks.slots.len() > MOST_PRICES {
            break;
        }
        pool.extend(cheapest);
        match work.turn(work.left() / 4, |work| propose(&prices, &mut pool, blocks, work)).flatten()
        {
            Some(proposed) => prices = proposed,
            None => break,
        }
    }
    best.ok_or(Unproved::TooManyBlocks)
}

fn first_prices<const W: usize>(
    blocks: &Blocks<W>,
    proposal: Option<Vec<i128>>,
    known: &Partition,
) -> Prices {
    let by_element = proposal.unwrap_or_else(|| {
        let (terms, members) = (blocks.family.terms().expect("there is an aim"), known.blocks());
        let totals = Vec::from_iter(terms.totals(&members));
        let share = |&label: &u32| {
            blocks.unit.of(totals[label as usize]) / members[label as usize].len() as i128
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
    let of_kind =
        items.kind.iter().map(|kind| own[kind.clone()].iter().sum::<i128>() / kind.len() as i128);
    Prices { items: of_kind.collect(), slots: vec![0; blocks.slots.len()] }
}

/// Prices under which the cheapest block of each slot has no shortfall, and none has less.
fn made_sound<const W: usize>(prices: &Prices, cheapest: &[Listed], blocks: &Blocks<W>) -> Prices {
    let mut sound = prices.clone();
    for run in cheapest.chunk_by(|a, b| a.1 == b.1) {
        let (slot, price) =
            (run[0].1, -run.iter().map(|(block, _)| block.loss).min().expect("a run has one"));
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
    pool: &mut [Listed],
    blocks: &Blocks<W>,
    work: &mut Work,
) -> Result<Option<Prices>, OutOfSteps> {
    let (items, slots) = (&blocks.masks.items, &blocks.slots);
    let firsts = Vec::from_iter(blocks.masks.kinds_in(blocks.masks.all));
    let mut row_of = vec![0; items.len()];
    firsts.iter().enumerate().for_each(|(row, &first)| row_of[items.kind[first].clone()].fill(row));
    let shortfall = |(block, slot): &Listed| (block.loss + last.slots[*slot]) as f64;
    let scale = pool.iter().map(|listed| -shortfall(listed)).fold(1.0, f64::max);
    // Each slot's price is a part above 0, which its most blocks pay, and a part below, for its
    // fewest.
    let near = |low: f64, high: f64| [low.max(-REACH), high.min(REACH)];
    const REACH: f64 = 4.0;
    let of_kinds = firsts.iter().map(|&first| (items.kind[first].len() as f64, [-REACH, REACH]));
    let of_slots = slots.iter().zip(&last.slots).flat_map(|(slot, &price)| {
        let (above, below) = (price.max(0) as f64 / scale, price.min(0) as f64 / scale);
        let most = if slot.blocks.most == u64::MAX {
            (0.0, [0.0; 2])
        } else {
            (slot.blocks.most as f64, near(-above, f64::MAX))
        };
        [most, (slot.blocks.least as f64, near(f64::MIN, -below))]
    });
    let mut program = Program::new(of_kinds.chain(of_slots));
    let rows = |(block, slot): &Listed| {
        let of_slot = firsts.len() + 2 * slot;
        Vec::from_iter(
            block.kinds.iter().map(|&first| row_of[first as usize]).chain([of_slot, of_slot + 1]),
        )
    };
    let constraints =
        Vec::from_iter(pool.iter().map(|listed| (rows(listed), -shortfall(listed) / scale)));
    let changes = loop {
        let Some(changes) = program.prices() else {
            return Ok(None);
        };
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
            block.kinds.iter().map(|&first| changes[row_of[first as usize]]).sum::<i128>();
    }
    let of_slots = last.slots.iter().zip(changes[firsts.len()..].chunks(2)).zip(slots);
    Ok(Some(Prices {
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
    }))
}
