//! Simulated annealing on each item's best move: it is made if it costs less than a random
//! allowance, whose mean is the *temperature*.
//!
//! Neither that nor the cost of a fault is set in advance, as scores come in any unit. The
//! temperature follows a falling rate of moves that make things worse, and a fault costs just so
//! much that the arrangement is mostly valid.

use super::LocalSearch;
use super::best::BestSoFar;
use super::moves::{Move, MoveFilter, Spot};
use crate::enumerate::Partition;
use crate::problem::Constraint;
use crate::support::run::Work;

/// The rate falls in so many stages.
const STAGES: u64 = 64;
/// The share of the time that an arrangement may spend with faults.
const FAULTY_SHARE: f64 = 0.1;
/// Once it has faults, no move may take them past this. A score can grow faster than any penalty,
/// so without a bound the search runs off, as to one block of all.
const DEEPEST_FAULTS: f64 = 2.0;
/// Spells of faults are measured in sweeps over the items, or over so many of a larger set.
const SWEEP_ITEMS: usize = 2_000;
/// One scan in so many tries to open or close a block.
const SCANS_A_REGROUPING: u64 = 30;
/// Where blocks are connected, one scan in so many splits two of them anew.
const SCANS_A_RECOMBINATION: u64 = 23;

/// The share of the scans that end in a move for the worse, at first and at last. If both are 0,
/// it only descends.
#[derive(Clone, Copy)]
pub struct Cooling {
    pub first_rate: f64,
    pub last_rate: f64,
    pub steps: u64,
    /// It stops once the score has risen by so much.
    pub enough: f64,
}

struct Annealing {
    temperature: f64,
    fault: f64,
    /// The items that may move, and the round and the place of the next.
    order: Vec<usize>,
    round: usize,
    next: usize,
    has_swaps: bool,
    /// Blocks can open and close, but not one item at a time.
    regroups: bool,
    /// The blocks of the last move.
    touched: [usize; 2],
    scans_in_fault: usize,
    best: BestSoFar,
    /// The faults that moves have added since it was last valid.
    depth: f64,
}

impl LocalSearch {
    /// The best valid rounds that it meets. It must start from valid ones.
    pub fn anneal(&mut self, cooling: Cooling, work: &mut Work) -> Vec<Partition> {
        let mut state = self.start_annealing();
        let enough = state.best.score + cooling.enough;
        let descends = cooling.first_rate == 0.0;
        let ratio = if descends { 0.0 } else { cooling.last_rate / cooling.first_rate };
        let factor = (0..STAGES.ilog2()).fold(ratio, |ratio, _| ratio.sqrt());
        let mut rate = cooling.first_rate;
        // The first stage only finds the temperature, and the last has none.
        let mut pace = 0.2;
        let stages = if state.order.is_empty() { 0 } else { STAGES + 2 };
        for stage in 0..stages {
            let (end, mut scans) = (work.spent() + cooling.steps / (STAGES + 2), 0.0);
            if stage > STAGES || descends {
                (state.temperature, rate) = (0.0, 0.0);
            }
            while work.spent() <= end && state.best.score < enough {
                let (steps, is_worse) = self.step(&mut state, work);
                work.charge(steps);
                scans += 1.0;
                if stage == 0 {
                    pace = f64::min(0.2, 4.0 / (scans * rate).sqrt());
                }
                state.temperature *= 1.0 + pace * (rate - f64::from(is_worse));
                state.temperature = state.temperature.min(1e30);
            }
            pace = f64::min(0.2, 2.0 / (scans * rate));
            rate *= factor;
        }
        // All the gains since it was last valid would be lost.
        if self.faults() > 0 && self.arrangement.score() > state.best.score {
            self.recover(&mut state, work);
            state.best.consider(&mut self.arrangement);
        }
        state.best.partitions(&self.family, &self.arrangement.items)
    }

    fn start_annealing(&mut self) -> Annealing {
        let (family, bounds) = (&self.family, &self.family.sizes.bounds);
        let mut order =
            Vec::from_iter((0..self.moves.is_held.len()).filter(|&item| !self.moves.is_held[item]));
        if !self.arrangement.items.has_tables {
            // In their own order, items that follow each other mostly need the same memory.
            let first = self.random.index(order.len().max(1));
            order.rotate_left(first);
        } else {
            self.random.shuffle(&mut order);
        }
        let best = BestSoFar::new(&mut self.arrangement);
        let is_constrained = !family.constraints.is_empty() || !family.held.is_empty();
        let sizes = &self.arrangement.sizes;
        let may_be_empty =
            self.arrangement.required < sizes.len() || sizes.iter().any(|sizes| sizes.lo == 0);
        let (score, rounds) = (self.arrangement.score(), &self.arrangement.rounds);
        let least_scale = if self.arrangement.ledger.is_some() { 1e-9 } else { 0.1 };
        let scale = (score.abs() / (bounds.n * rounds.len()) as f64).max(least_scale);
        Annealing {
            temperature: scale / 8.0,
            fault: scale,
            order,
            round: 0,
            next: 0,
            has_swaps: is_constrained
                || sizes.iter().any(|sizes| {
                    sizes.lo > 1 || sizes.gaps.is_some() || sizes.hi < bounds.largest()
                })
                || bounds.hi < bounds.n,
            regroups: may_be_empty
                && (sizes.iter().any(|sizes| sizes.need(1) > 0) || is_constrained),
            touched: [0; 2],
            scans_in_fault: 0,
            best,
            depth: 0.0,
        }
    }

    /// Tries one move. Returns the steps that this took, and whether it has made things worse.
    #[inline]
    fn step(&mut self, state: &mut Annealing, work: &mut Work) -> (u64, bool) {
        let word = self.random.word();
        let allowance = state.temperature * exponential(word);
        let wanted = MoveFilter {
            ceiling: allowance,
            fault: state.fault,
            counts_score: true,
            has_swaps: state.has_swaps,
        };
        let (mut steps, mut is_worse) = (0, false);
        if self.arrangement.has_graph() && (word & 0xffff).is_multiple_of(SCANS_A_RECOMBINATION) {
            steps = self.try_recombining(state.round, allowance);
        } else if state.regroups && (word & 0xffff).is_multiple_of(SCANS_A_REGROUPING) {
            steps = self.regroup(state.round, wanted);
        } else {
            let spot = self.next_spot(state, word & 1 << 16 == 0);
            let (chosen, scanned) = self.best_move(spot, wanted, |candidate| {
                state.depth == 0.0 || candidate.faults <= (DEEPEST_FAULTS - state.depth).max(0.0)
            });
            steps += scanned;
            if let Some(chosen) = chosen {
                steps += self.arrangement.make(chosen);
                state.depth += chosen.faults;
                state.touched = [chosen.spot.block, chosen.other_block];
                is_worse = chosen.cost > 1e-6 * state.temperature;
            }
        }
        let (n, is_faulty) = (state.order.len().min(SWEEP_ITEMS), self.faults() > 0);
        if !is_faulty {
            state.depth = 0.0;
        }
        state.fault *= 1.0 + (f64::from(is_faulty) - FAULTY_SHARE) * f64::min(0.02, 1.0 / n as f64);
        state.fault = state.fault.clamp(1e-30, 1e30);
        state.scans_in_fault = if is_faulty { state.scans_in_fault + 1 } else { 0 };
        if state.scans_in_fault > 10 * n * self.arrangement.rounds.len() + 300 {
            self.recover(state, work);
        }
        state.best.consider(&mut self.arrangement);
        (steps, is_worse)
    }

    /// Each item in turn, but `may_mend` goes back to a block that the last move has left failing.
    fn next_spot(&mut self, state: &mut Annealing, may_mend: bool) -> Spot {
        let rounds = &self.arrangement.rounds;
        let is_failing = |&&block: &&usize| rounds[state.round].penalties[block] > 0.0;
        if may_mend && let Some(&block) = state.touched.iter().find(is_failing) {
            // A sample finds the members that are worth moving by itself.
            let is_sampled = !self.arrangement.items.has_tables;
            let members = if is_sampled { &[][..] } else { &rounds[state.round].members[block] };
            let item = members.get(self.random.index(members.len() + 1)).copied();
            return Spot {
                round: state.round,
                block,
                item: item.filter(|&item| !self.moves.is_held[item]),
            };
        }
        state.next += 1;
        if state.next == state.order.len() {
            (state.round, state.next) = ((state.round + 1) % rounds.len(), 0);
        }
        let item = state.order[state.next];
        Spot { round: state.round, block: rounds[state.round].block_of[item], item: Some(item) }
    }

    /// The cheapest move that is allowed, or a random one of those that tie, and the steps of finding it.
    #[inline]
    pub(super) fn best_move(
        &mut self,
        spot: Spot,
        wanted: MoveFilter,
        is_allowed: impl Fn(&Move) -> bool,
    ) -> (Option<Move>, u64) {
        let (mut best, mut ties) = (None::<Move>, 0);
        let steps = self.arrangement.refresh(spot.round)
            + self.moves.scan(&self.arrangement, spot, wanted, |candidate| {
                if is_allowed(&candidate) {
                    ties = if best.is_some_and(|best| best.cost == candidate.cost) {
                        ties + 1
                    } else {
                        1
                    };
                    if ties == 1 || self.random.below(ties) == 0 {
                        best = Some(candidate);
                    }
                }
                best.map_or(wanted.ceiling, |best| best.cost)
            });
        (best, steps)
    }

    /// Undoes the recombination if it adds a fault, or loses more than the allowance. The result is
    /// the work of both, in steps.
    fn try_recombining(&mut self, round: usize, allowance: f64) -> u64 {
        let (faults, score, open) =
            (self.faults(), self.arrangement.score(), &self.arrangement.rounds[round].open);
        let block = open[self.random.index(open.len())];
        let (undoing, mut steps) = self.recombine(round, block);
        if self.faults() > faults || score - self.arrangement.score() > allowance {
            steps += undoing.into_iter().rev().map(|one| self.arrangement.make(one)).sum::<u64>();
        }
        steps
    }

    /// Ends a long spell of faults by tabu search, or else by going back to the best.
    fn recover(&mut self, state: &mut Annealing, work: &mut Work) {
        let n = state.order.len().min(SWEEP_ITEMS) as u64;
        if work.at_most(200 * n * n + 100_000, |work| self.repair(work)).is_err() {
            work.charge(state.best.restore(&mut self.arrangement));
        }
        state.scans_in_fault = 0;
    }
}

/// Roughly −log₂ of a uniform fraction, from the high bits of a word. The system's logarithm may
/// differ from one platform to the next.
fn exponential(word: u64) -> f64 {
    let zeros = (word | 1 << 20).leading_zeros();
    f64::from(zeros) + f64::from((!(word << zeros << 1) >> 48) as u16) / 65536.0
}
