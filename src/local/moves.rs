//! The moves from an arrangement, and what each costs: an item goes to another block, or two swap.

use super::arrangement::Arrangement;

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
    /// The clashes and penalties that it adds, which are part of the cost.
    pub faults: f64,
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
    /// By item: the clashes that a swap with it adds, and the least that this can cost but for penalties.
    clashes: Vec<i32>,
    costs: Vec<f64>,
    /// By block: the clashes that it would add for the item to go there.
    joining: Vec<i32>,
    by_block: Vec<[f64; 2]>,
}

impl Moves {
    pub fn new(arrangement: &Arrangement) -> Self {
        let (n, blocks) = (arrangement.items.len(), arrangement.sizes.len());
        Self {
            is_held: arrangement.fixed.iter().map(Option::is_some).collect(),
            clashes: vec![0; n],
            costs: vec![0.0; n],
            joining: vec![0; blocks],
            by_block: vec![[0.0; 2]; blocks],
        }
    }

    /// Offers each move from `spot` that is wanted. `offer` returns the new ceiling. Returns the steps.
    #[inline]
    pub fn look(
        &mut self,
        arrangement: &Arrangement,
        spot: Spot,
        wanted: Wanted,
        mut offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        let Wanted { mut ceiling, fault, .. } = wanted;
        let Spot { round: number, block, item } = spot;
        let (round, items) = (&arrangement.rounds[number], &arrangement.items);
        let ledger = arrangement.ledger.as_ref().filter(|_| wanted.counts_score);
        let mut steps = 30
            + 6 * round.open.len() as u64
            + self.count_clashes(arrangement, spot, wanted.has_swaps);
        let gain_of_wishes = |other_block, other_item| match ledger {
            Some(ledger) if ledger.has_wishes() => {
                ledger.change_of_wishes([(item, other_block), (other_item, block)], &round.block_of)
            }
            _ => 0.0,
        };
        let test_steps = 5
            + 5 * items.dimensions as u64
            + if ledger.is_some_and(|ledger| ledger.has_wishes()) { 40 } else { 0 };
        let mut worst_penalty = 0.0f64;

        let leaving = arrangement.penalty_with(number, block, item, None) - round.penalties[block];
        let gain_of_leaving = ledger.map_or(0.0, |ledger| ledger.change(block, item, None));
        // To leave one block empty for another that is changes nothing.
        let spare = round
            .spare
            .last()
            .filter(|_| block < arrangement.required || round.members[block].len() > 1);
        for &other_block in round.open.iter().chain(spare).filter(|&&other| other != block) {
            let penalty = round.penalties[other_block];
            worst_penalty = worst_penalty.max(penalty);
            if item.is_none() {
                continue;
            }
            let least_faults = leaving + f64::from(self.joining[other_block]) - penalty;
            let gain = gain_of_leaving
                + ledger.map_or(0.0, |ledger| ledger.change(other_block, None, item))
                + gain_of_wishes(other_block, None);
            if fault * least_faults - gain <= ceiling {
                steps += test_steps;
                let faults =
                    least_faults + arrangement.penalty_with(number, other_block, None, item);
                let cost = fault * faults - gain;
                if cost <= ceiling {
                    ceiling = offer(Move { spot, other_block, other_item: None, cost, faults });
                }
            }
        }
        if !wanted.has_swaps {
            return steps;
        }

        self.costs
            .iter_mut()
            .zip(&self.clashes)
            .for_each(|(cost, &clashes)| *cost = fault * f64::from(clashes));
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
            // In a single round, a swap within a kind changes nothing.
            let is_idle = arrangement.rounds.len() == 1
                && item.is_some_and(|item| items.kind[item].contains(&other));
            steps += 3;
            if other_block == block
                || self.is_held[other]
                || is_idle
                || hope - fault * before > ceiling
            {
                continue;
            }
            steps += 2 * test_steps;
            let penalties = arrangement.penalty_with(number, block, item, other_item)
                + arrangement.penalty_with(number, other_block, other_item, item);
            let gain = ledger.map_or(0.0, |ledger| {
                ledger.change(block, item, other_item)
                    + ledger.change(other_block, other_item, item)
            });
            let faults = f64::from(self.clashes[other]) + penalties - before;
            let cost = fault * faults - gain - gain_of_wishes(other_block, other_item);
            if cost <= ceiling {
                ceiling = offer(Move { spot, other_block, other_item, cost, faults });
            }
        }
        steps + 2 * items.len() as u64
    }

    /// Fills `joining`, and for swaps `clashes`. Returns the steps.
    fn count_clashes(
        &mut self,
        arrangement: &Arrangement,
        Spot { round, block, item }: Spot,
        has_swaps: bool,
    ) -> u64 {
        if !arrangement.has_meetings() {
            return 0;
        }
        let round = &arrangement.rounds[round];
        let meetings = item.map_or(&[][..], |item| arrangement.meetings_of(item));
        let own = item.map_or(0, |item| round.clashes[item] as i32);
        round.open.iter().chain(round.spare.last()).for_each(|&other| self.joining[other] = -own);
        meetings
            .iter()
            .zip(&round.block_of)
            .for_each(|(&met, &other)| self.joining[other] += i32::from(met));
        if !has_swaps {
            return meetings.len() as u64;
        }
        for ((clashes, &other), &its_own) in
            self.clashes.iter_mut().zip(&round.block_of).zip(&round.clashes)
        {
            *clashes = self.joining[other] - its_own as i32;
        }
        let mut rows = 0;
        for &member in &round.members[block] {
            let (row, sign) = (arrangement.meetings_of(member), Some(member) == item);
            // The item itself is gone from the block, and its partner from the other.
            match sign {
                true => self
                    .clashes
                    .iter_mut()
                    .zip(row)
                    .for_each(|(clashes, &met)| *clashes -= i32::from(met)),
                false => self
                    .clashes
                    .iter_mut()
                    .zip(row)
                    .for_each(|(clashes, &met)| *clashes += i32::from(met)),
            }
            rows += row.len() as u64;
        }
        3 * self.clashes.len() as u64 + rows / 4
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
                steps += 60
                    + of_ledger
                    + size * (3 + if self.has_meetings() { 4 + self.rounds.len() } else { 0 });
            }
        }
        steps as u64
    }
}
