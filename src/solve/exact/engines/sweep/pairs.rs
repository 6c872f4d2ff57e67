//! The share of each pair, from the states that a count has left.
//!
//! It goes through the layers from the first. Each state keeps the ways to reach it, and for each
//! of its open blocks and each earlier element, those of them that have the element in that block.

use std::ops::Range;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::engine::SweepEngine;
use super::states::FrontierState;
use crate::solve::exact::shared::goal::All;
use crate::solve::exact::shared::pairs::SUM_STEPS;
use crate::support::run::{NotDone, Work};

/// The steps of following a state, and the memory of a state and of one of its counts.
const STATE_STEPS: u64 = 800;
const STATE_BYTES: usize = 600;
const COUNT_BYTES: usize = 100;

struct Arrivals {
    state: FrontierState,
    ways: BigUint,
    /// By open block, and by the layer of an element.
    with: FxHashMap<[u16; 2], BigUint>,
}

impl SweepEngine<All> {
    /// Adds to `counts`, which are by element and lower element. The empty prefix must have been
    /// counted last. If the memory has no room for all elements at once, it takes fewer at a time.
    pub fn add_pairs(
        &mut self,
        counts: &mut [Vec<BigUint>],
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let (mut first, mut many) = (0, counts.len());
        while first < counts.len() {
            match self.pairs_of(first..first + many, work) {
                Err(NotDone::OutOfMemory) if many > 1 => many = many.div_ceil(2),
                found => {
                    for ([a, b], count) in found? {
                        counts[a.max(b)][a.min(b)] += count;
                    }
                    first += many;
                }
            }
        }
        Ok(())
    }

    /// The pairs whose earlier element is placed in one of these layers.
    fn pairs_of(
        &mut self,
        layers: Range<usize>,
        work: &mut Work,
    ) -> Result<FxHashMap<[usize; 2], BigUint>, NotDone> {
        let start = Arrivals {
            state: FrontierState::default(),
            ways: 1u32.into(),
            with: FxHashMap::default(),
        };
        let (mut reached, mut successors) = (vec![start], Vec::new());
        let (advances, mut pairs) = (self.states.advances.clone(), FxHashMap::default());
        for (layer, advance) in advances.iter().enumerate() {
            let (mut next, mut bytes) = (FxHashMap::<Vec<u64>, Arrivals>::default(), 0);
            for Arrivals { state, ways, with } in reached {
                work.spend(STATE_STEPS)?;
                let count = self.states.successors(layer, &state, &mut successors);
                for successor in &successors[..count] {
                    let after = self.completions_of(layer + 1, successor);
                    if after == BigUint::ZERO {
                        continue;
                    }
                    work.spend(SUM_STEPS * (2 + with.len() as u64))?;
                    let target = next.entry(successor.key.clone()).or_insert_with(|| {
                        bytes += STATE_BYTES;
                        Arrivals {
                            state: successor.clone(),
                            ways: BigUint::ZERO,
                            with: FxHashMap::default(),
                        }
                    });
                    let before = target.with.len();
                    target.ways += &ways;
                    let mut add = |opened_in: u16, element: u16, ways: &BigUint| {
                        if let Some(block) = successor.place_of(opened_in) {
                            *target.with.entry([block, element]).or_default() += ways;
                        }
                    };
                    for (&[block, earlier], ways) in &with {
                        add(state.opened_in(block), earlier, ways);
                        if state.opened_in(block) == successor.chosen {
                            let pair = [advances[usize::from(earlier)].element, advance.element];
                            *pairs.entry(pair).or_default() += ways * &after;
                        }
                    }
                    if layers.contains(&layer) {
                        add(successor.chosen, layer as u16, &ways);
                    }
                    bytes += COUNT_BYTES * (target.with.len() - before);
                }
                // The layer before is about as large.
                if 2 * bytes > self.most_bytes {
                    return Err(NotDone::OutOfMemory);
                }
            }
            reached = next.into_values().collect();
        }
        Ok(pairs)
    }
}
