//! The moves from an arrangement, and what each costs: an item goes to another block, or two swap.
//! Where blocks are connected, an item joins only a block that it is next to.

use super::arrangement::Arrangement;
use super::meetings::Clashes;

/// An item that may leave a block, or with `None` a block that may take one in.
#[derive(Clone, Copy)]
pub struct Spot {
    pub round: usize,
    pub block: usize,
    pub item: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub spot: Spot,
    pub other_block: usize,
    pub other_item: Option<usize>,
    pub cost: f64,
    /// The faults that it adds, which are part of the cost.
    pub faults: f64,
}

impl Move {
    /// One that is made whatever it costs.
    pub fn of(spot: Spot, other_block: usize) -> Self {
        Self { spot, other_block, other_item: None, cost: 0.0, faults: 0.0 }
    }
}

/// Which moves are wanted, and how their cost is made up.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// Those that cost more are passed over.
    pub ceiling: f64,
    /// The cost of a fault. That of a score is 1, if it `counts_score` at all.
    pub fault: f64,
    pub counts_score: bool,
    pub has_swaps: bool,
}

#[derive(Clone)]
pub struct Moves {
    /// By item: it may not move.
    pub is_held: Vec<bool>,
    clashes: Clashes,
    /// By item: the least that a swap with it can cost, but for penalties.
    costs: Vec<f64>,
    by_block: Vec<[f64; 2]>,
    /// The blocks to try, with what the score would gain by a move there.
    targets: Vec<(usize, f64)>,
}

impl Moves {
    pub fn new(arrangement: &Arrangement) -> Self {
        let (n, blocks) = (arrangement.items.len(), arrangement.sizes.len());
        Self {
            is_held: arrangement.fixed.iter().map(Option::is_some).collect(),
            clashes: Clashes::new(n, blocks),
            costs: vec![0.0; n],
            by_block: vec![[0.0; 2]; blocks],
            targets: Vec::new(),
        }
    }

    /// Offers each move from `spot` that is wanted. `offer` returns the new ceiling. The round must
    /// be fresh. Returns the steps.
    #[inline]
    pub fn look(
        &mut self,
        arrangement: &Arrangement,
        spot: Spot,
        wanted: Wanted,
        mut offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        let Wanted { mut ceiling, fault, counts_score, has_swaps } = wanted;
        let Spot { round: number, block, item } = spot;
        let (round, items) = (&arrangement.rounds[number], &arrangement.items);
        let ledger = arrangement.ledger.as_ref().filter(|_| counts_score);
        let wishes = ledger.filter(|ledger| ledger.has_wishes());
        let stints = arrangement.stints.as_ref();
        // A repeat is a fault, or else it lowers the score.
        let repeat_faults = f64::from(arrangement.allowed_repeats.is_some());
        let repeat = if repeat_faults > 0.0 { fault } else { f64::from(counts_score) };
        // The gains that are no sum over the two blocks.
        let joint_gain = |other_block, other_item| {
            wishes.map_or(0.0, |ledger| {
                ledger.change_of_wishes([(item, other_block), (other_item, block)], &round.block_of)
            }) - stints.map_or(0.0, |stints| {
                stints.change(round, [(block, item), (other_block, other_item)]) as f64
            })
        };
        let joint_steps = if wishes.is_some() || stints.is_some() { 40 } else { 0 };
        let test_steps = 5 + 5 * items.dimensions as u64 + joint_steps;
        let mut steps = 30
            + 6 * round.open.len() as u64
            + arrangement.meetings.weigh(round, block, item, has_swaps, &mut self.clashes);
        let (mut worst_penalty, has_graph) = (0.0, arrangement.has_graph());

        let may_join = |item: Option<usize>, block: usize, gone: Option<usize>| {
            item.is_none_or(|item| arrangement.may_join(number, item, block, gone))
        };
        // Adds to a move the penalty of its blocks' pieces. None leaves more of them than there
        // were.
        let with_pieces = |one: Move, steps: &mut u64| {
            if !has_graph {
                return Some(one);
            }
            let mut added = 0.0;
            for (block, out, into) in
                [(block, item, one.other_item), (one.other_block, one.other_item, item)]
            {
                *steps += arrangement.steps_of_pieces(number, block);
                let pieces = arrangement.penalty_of_pieces(number, block, out, into);
                let before =
                    round.penalties[block] - arrangement.penalty_with(number, block, None, None);
                added += (pieces < before + 0.5).then_some(pieces)?;
            }
            Some(Move { cost: one.cost + fault * added, faults: one.faults + added, ..one })
        };

        let leaving = arrangement.penalty_with(number, block, item, None) - round.penalties[block];
        let gain_of_leaving = ledger.map_or(0.0, |ledger| ledger.change(block, item, None));
        // To leave one block empty for another that is changes nothing.
        let spare = round
            .spare
            .last()
            .filter(|_| block < arrangement.required || round.members[block].len() > 1);
        self.targets.clear();
        self.targets.extend(round.open.iter().map(|&other| (other, gain_of_leaving)));
        self.targets.extend(spare.map(|&other| (other, gain_of_leaving)));
        if let Some((ledger, item)) = ledger.zip(item) {
            ledger.add_gains_of_joining(item, block, &mut self.targets);
        }
        for &(other_block, gain) in &self.targets {
            if other_block == block {
                continue;
            }
            let penalty = round.penalties[other_block];
            if penalty > worst_penalty {
                worst_penalty = penalty;
            }
            if item.is_none() || has_graph && !may_join(item, other_block, None) {
                continue;
            }
            let (least_penalties, repeats) =
                (leaving - penalty, f64::from(self.clashes.joining[other_block]));
            let gain = if joint_steps > 0 { gain + joint_gain(other_block, None) } else { gain };
            let rest = repeat * repeats - gain;
            steps += joint_steps / 2;
            if fault * least_penalties + rest <= ceiling {
                steps += test_steps;
                let penalties =
                    least_penalties + arrangement.penalty_with(number, other_block, None, item);
                let (cost, faults) =
                    (fault * penalties + rest, penalties + repeat_faults * repeats);
                let one = Move { spot, other_block, other_item: None, cost, faults };
                if cost <= ceiling
                    && let Some(one) =
                        with_pieces(one, &mut steps).filter(|one| one.cost <= ceiling)
                {
                    ceiling = offer(one);
                }
            }
        }
        if !has_swaps {
            return steps;
        }

        let of_stints = stints.map_or(0.0, |stints| stints.faults() as f64);
        for (cost, &repeats) in self.costs.iter_mut().zip(&self.clashes.swapping) {
            *cost = repeat * f64::from(repeats) - of_stints;
        }
        match (ledger, item) {
            (Some(ledger), Some(item)) => {
                ledger.hope_for_swaps(item, round, &mut self.by_block, &mut self.costs)
            }
            (Some(_), None) => self.costs.fill(f64::NEG_INFINITY),
            (None, _) => {}
        }
        let relief = fault * (round.penalties[block] + worst_penalty);
        for (other, &hope) in self.costs.iter().enumerate() {
            if hope - relief > ceiling {
                continue;
            }
            let (other_block, other_item) = (round.block_of[other], Some(other));
            let before = round.penalties[block] + round.penalties[other_block];
            let is_idle = arrangement.has_profiles
                && item.is_some_and(|item| items.profile[item].contains(&other));
            steps += 3;
            if other_block == block
                || self.is_held[other]
                || is_idle
                || hope - fault * before > ceiling
                || !may_join(item, other_block, other_item)
                || !may_join(other_item, block, item)
            {
                continue;
            }
            steps += 2 * test_steps;
            let penalties = arrangement.penalty_with(number, block, item, other_item)
                + arrangement.penalty_with(number, other_block, other_item, item)
                - before;
            let gain = ledger.map_or(0.0, |ledger| {
                ledger.change(block, item, other_item)
                    + ledger.change(other_block, other_item, item)
            });
            let repeats = f64::from(self.clashes.swapping[other]);
            let cost =
                fault * penalties + repeat * repeats - gain - joint_gain(other_block, other_item);
            let one = Move {
                spot,
                other_block,
                other_item,
                cost,
                faults: penalties + repeat_faults * repeats,
            };
            if cost <= ceiling
                && let Some(one) = with_pieces(one, &mut steps).filter(|one| one.cost <= ceiling)
            {
                ceiling = offer(one);
            }
        }
        steps + if has_graph { 12 } else { 2 } * items.len() as u64
    }
}

impl Arrangement {
    /// Returns the steps.
    pub fn make(&mut self, Move { spot, other_block, other_item, .. }: Move) -> u64 {
        let mut steps = 0;
        for (item, to) in [(spot.item, other_block), (other_item, spot.block)] {
            if let Some(item) = item {
                self.put(spot.round, item, to);
                let size = self.rounds[spot.round].members[to].len();
                let of_ledger = if self.ledger.is_some() { self.items.len() / 2 } else { 0 };
                let rounds = if self.meetings.is_eager { self.rounds.len() } else { 4 };
                steps += 60
                    + 2 * self.steps_of_pieces(spot.round, to) as usize
                    + of_ledger
                    + size * (3 + if self.meetings.are_counted() { 4 + rounds } else { 0 });
            }
        }
        steps as u64
    }
}
