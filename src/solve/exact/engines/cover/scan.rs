//! Finds the blocks that can come next by going through all subsets of what is left. A table gives
//! the best score of each rest, so hardly any block is followed in vain.
//!
//! A block is made around the last item left. Of each profile it takes the last so many items.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::problem::{BlockEdge, CoverProblem, EdgeBatch, NEVER, Uncovered};
use crate::problem::{Aim, BestOfSubsets, Items, Unit};
use crate::solve::exact::shared::set::Set;
use crate::support::subsets::Subsets;

/// The most blocks in a batch, and in what is remembered of a state.
const BATCH: usize = 1024;
/// A set of fewer items is gone through sooner than it is looked up.
const REMEMBERED_ITEMS: u32 = 9;
/// The blocks that are remembered, in each of the two memos.
const REMEMBERED_BLOCKS: usize = 1 << 19;
/// The steps of looking at a subset, and of scoring one exactly.
const SUBSET_STEPS: u64 = 2;
const SCORE_STEPS: u64 = 400;

#[derive(Clone)]
pub struct TableSource {
    best: Arc<BestOfSubsets>,
    aim: Aim,
    unit: Unit,
    items: Arc<Items>,
    /// By class: one of its groups.
    groups: Vec<usize>,
    /// The items that are of one profile with the next.
    followed: u32,
    /// By set and stage, for any prefix. `None` if it has more than a batch of blocks.
    scans: FxHashMap<(u32, u16), Option<Scan>>,
    remembered: usize,
    /// By slot and block, where the table does not have them exactly.
    losses: FxHashMap<(usize, u32), i128>,
}

/// The blocks of a set that may lead to a score of `threshold`.
#[derive(Clone)]
struct Scan {
    threshold: f64,
    /// Each with the place of its move.
    blocks: Vec<(usize, u32)>,
    /// The best score by way of any other.
    best_other: f64,
    /// Where to go on, if it has stopped short.
    rest: Option<u64>,
    subsets: u64,
}

impl TableSource {
    pub fn new<const W: usize>(
        best: Arc<BestOfSubsets>,
        aim: Aim,
        unit: Unit,
        problem: &CoverProblem<W>,
    ) -> Self {
        let items = Arc::clone(&problem.masks.items);
        let followed = (0..items.len()).filter(|&item| items.profile[item].end > item + 1);
        let followed = followed.map(|item| 1 << item).sum();
        let classes = &problem.slots.classes;
        let groups = (0..classes.len()).map(|class| classes.first_group(class)).collect();
        let (scans, remembered, losses) = Default::default();
        Self { best, aim, unit, items, groups, followed, scans, remembered, losses }
    }

    pub fn floor<const W: usize>(&self, state: &Uncovered<W>) -> i128 {
        self.as_loss(self.best.table.sum(state.table_stage.into(), state.items.bits()).score)
    }

    fn as_loss(&self, score: f64) -> i128 {
        if score.is_finite() { -self.best.at_most(score, self.unit) } else { NEVER }
    }

    /// Goes on `from` where the last batch ended, or from 0.
    pub fn push_edges<const W: usize>(
        &mut self,
        problem: &mut CoverProblem<W>,
        state: Uncovered<W>,
        (budget, from): (i128, u64),
        edges: &mut Vec<BlockEdge<W>>,
    ) -> EdgeBatch {
        let scan = self.scan(problem, &state, self.best.threshold(-budget, self.unit), from);
        let (set, mut steps) = (state.items.bits(), SUBSET_STEPS * scan.subsets);
        let unplaced = set & !problem.placed.bits();
        for &(place, block) in &scan.blocks {
            // Were it to leave a later item of a profile, another block would stand for it.
            if (block & unplaced & self.followed) << 1 & unplaced & !block != 0 {
                continue;
            }
            let one = self.best.table.chart.moves[usize::from(state.table_stage)][place];
            let (items, class) = (Set::of_bits(block), self.best.classes[one.slot]);
            let size = items.iter().map(|item| self.items.amounts(item)[0]).sum();
            if let Some(edge) = problem.edge(&state, items, size, class) {
                let next = Uncovered { table_stage: one.next as u16, ..edge.next };
                edges.push(BlockEdge {
                    next,
                    loss: self.loss(one.slot, block, &mut steps),
                    ..edge
                });
            }
        }
        steps += 10 * scan.blocks.len() as u64;
        EdgeBatch { passed_over: self.as_loss(scan.best_other), rest: scan.rest, steps }
    }

    /// From the memo if it can, and otherwise of just the blocks that agree with the prefix.
    fn scan<const W: usize>(
        &mut self,
        problem: &CoverProblem<W>,
        state: &Uncovered<W>,
        threshold: f64,
        from: u64,
    ) -> Scan {
        let (key, mut subsets) = ((state.items.bits(), state.table_stage), 0);
        if from == 0 && key.0.count_ones() >= REMEMBERED_ITEMS {
            let is_too_narrow = |known: &Option<Scan>| {
                known.as_ref().is_some_and(|known| known.threshold > threshold)
            };
            if self.scans.get(&key).is_none_or(is_too_narrow) {
                let scan = self.scan_within(key, &[], threshold, 0);
                if self.remembered > REMEMBERED_BLOCKS {
                    (self.scans, self.remembered) = Default::default();
                }
                (subsets, self.remembered) =
                    (scan.subsets, self.remembered + 8 + scan.blocks.len());
                self.scans.insert(key, scan.rest.is_none().then_some(scan));
            }
            if let Some(known) = &self.scans[&key] {
                return Scan { subsets, ..known.clone() };
            }
        }
        let open = problem.open.iter().map(|block| block.items.bits());
        let open = Vec::from_iter(open.filter(|block| block & key.0 != 0));
        let scan = self.scan_within(key, &open, threshold, from);
        Scan { subsets: subsets + scan.subsets, ..scan }
    }

    /// A block has all of one `open` block, or nothing of any. A place to go on from has the number
    /// of a move and of such a choice in its upper half, and the subsets that are done in its lower.
    fn scan_within(
        &self,
        (set, stage): (u32, u16),
        open: &[u32],
        threshold: f64,
        from: u64,
    ) -> Scan {
        let (table, top) = (&self.best.table, 1 << set.ilog2());
        let free = open.iter().fold(set ^ top, |free, block| free & !block);
        let cores = match open.iter().find(|&block| block & top != 0) {
            Some(&own) => vec![own],
            None => open.iter().chain([&0]).map(|block| block | top).collect(),
        };
        let (blocks, best_other) = (Vec::new(), f64::NEG_INFINITY);
        let mut scan = Scan { threshold, blocks, best_other, rest: None, subsets: 0 };
        let moves = &table.chart.moves[usize::from(stage)];
        let mut first = free ^ from as u32;
        for turn in (from >> 32) as usize..moves.len() * cores.len() {
            let (place, core) = (turn / cores.len(), cores[turn % cores.len()]);
            for more in Subsets::from(free, std::mem::replace(&mut first, free)) {
                let score = table.term(&moves[place], set, set ^ core ^ more).score;
                scan.subsets += 1;
                if score < threshold {
                    scan.best_other = if score > scan.best_other { score } else { scan.best_other };
                } else if scan.blocks.len() < BATCH {
                    scan.blocks.push((place, core | more));
                } else {
                    return Scan {
                        rest: Some((turn as u64) << 32 | u64::from(free ^ more)),
                        ..scan
                    };
                }
            }
        }
        scan
    }

    fn loss(&mut self, slot: usize, block: u32, steps: &mut u64) -> i128 {
        let terms = &self.aim.terms;
        if terms.squares.is_none() && self.best.error == 0.0 {
            return self.as_loss(self.best.table.blocks[slot][block as usize].score);
        }
        if self.losses.len() > REMEMBERED_BLOCKS {
            self.losses.clear();
        }
        *self.losses.entry((slot, block)).or_insert_with(|| {
            *steps += SCORE_STEPS;
            let members = Vec::from_iter(self.items.elements_of(Set::<1>::of_bits(block).iter()));
            -self.unit.of_block(terms, &members, self.groups[self.best.classes[slot]])
        })
    }
}
