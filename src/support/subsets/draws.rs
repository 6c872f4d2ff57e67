//! Draws a partition from a table, each block with the chance of its term.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::convolution::Subsets;
use super::semiring::Tickets;
use super::table::SubsetTable;
use crate::support::random::Random;
use crate::support::tuning;

/// A draw finds its stretch by bisection, and then goes through at most so many terms.
const STRETCH: usize = 64;

#[derive(Clone)]
pub struct SubsetDraws<R> {
    pub table: Arc<SubsetTable<R>>,
    /// By stage and set. The first draw from a set goes through all its terms, and later ones need
    /// not.
    stretches: FxHashMap<(usize, u32), Vec<Stretch>>,
    bytes: usize,
}

#[derive(Clone, Copy)]
struct Stretch {
    /// The place of its move, and what its first term leaves.
    place: u32,
    rest: u32,
    /// The tickets of its terms and of all before them.
    end: u64,
}

impl<R: Tickets> SubsetDraws<R> {
    pub fn new(table: SubsetTable<R>) -> Self {
        Self { table: Arc::new(table), stretches: FxHashMap::default(), bytes: 0 }
    }

    /// The slot and the members of each block. The whole set must have a partition.
    pub fn draw(&mut self, random: &mut Random) -> Vec<(usize, u32)> {
        if self.bytes > tuning::WEIGHT_BYTES {
            (self.stretches, self.bytes) = Default::default();
        }
        let table = &*self.table;
        let (mut stage, mut set, mut blocks) = (table.chart.starts[0], table.whole, Vec::new());
        while set != 0 {
            let stretches = self.stretches.entry((stage, set)).or_insert_with(|| {
                let stretches = stretches(table, stage, set);
                self.bytes += 2 * size_of::<Vec<Stretch>>() + size_of_val(&*stretches);
                stretches
            });
            let ticket = random.below(stretches[stretches.len() - 1].end);
            let found = stretches.partition_point(|stretch| stretch.end <= ticket);
            let mut passed = found.checked_sub(1).map_or(0, |before| stretches[before].end);
            let (one, total) =
                (&table.chart.moves[stage][stretches[found].place as usize], table.sum(stage, set));
            let rest = Subsets::from(without_top(set), stretches[found].rest).find(|&rest| {
                passed += table.term(one, set, rest).tickets(total);
                passed > ticket
            });
            let rest = rest.expect("the stretch has the ticket");
            blocks.push((one.slot, set ^ rest));
            (stage, set) = (one.next, rest);
        }
        blocks
    }
}

fn without_top(set: u32) -> u32 {
    set ^ 1 << set.ilog2()
}

fn stretches<R: Tickets>(table: &SubsetTable<R>, stage: usize, set: u32) -> Vec<Stretch> {
    let (total, mut end, mut stretches) = (table.sum(stage, set), 0, Vec::new());
    for (place, one) in (0..).zip(&table.chart.moves[stage]) {
        let mut rests = Subsets::of(without_top(set));
        while let Some(rest) = rests.next {
            let terms = rests.by_ref().take(STRETCH).map(|rest| table.term(one, set, rest));
            let tickets: u64 = terms.map(|term| term.tickets(total)).sum();
            if tickets > 0 {
                end += tickets;
                stretches.push(Stretch { place, rest, end });
            }
        }
    }
    stretches
}
