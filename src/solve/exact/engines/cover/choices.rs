//! Finds in a list the blocks that can come next: those of the item that has the fewest left. This
//! is Knuth's Algorithm X. Every item must be a profile of its own.
//!
//! The blocks that still fit stand first in one array, so each state on the way down keeps only how
//! many they are.

use std::sync::Arc;

use super::problem::{BlockEdge, CoverProblem, EdgeBatch, NEVER, Uncovered};
use crate::problem::{Items, PricedBlock};
use crate::solve::exact::shared::set::Set;

/// The steps of asking whether a block fits, and of counting it for one of its items.
const FIT_STEPS: u64 = 2;
const COUNT_STEPS: u64 = 1;
const STATE_STEPS: u64 = 60;

struct FlatList<const W: usize> {
    /// By block.
    items: Vec<Set<W>>,
    reduced_costs: Vec<i128>,
    facts: Vec<Facts>,
    /// The items of one block after another.
    members: Vec<u16>,
    /// The order in which the items are taken, unless one has far fewer blocks than the next.
    order: Vec<usize>,
    has_costs: bool,
}

#[derive(Clone, Copy)]
struct Facts {
    loss: i128,
    /// Its place among the blocks that were given, and that of its first member.
    number: u32,
    start: u32,
    count: u16,
    size: u16,
    class: u16,
}

#[derive(Clone)]
pub struct ListSource<const W: usize> {
    list: Arc<FlatList<W>>,
    /// All blocks, with those that fit first.
    sorted: Vec<u32>,
    /// The last prefix, and for each of its lengths how many blocks agree with it.
    labels: Vec<u32>,
    agreeing: Vec<usize>,
    /// The states on the way down.
    frames: Vec<Fitting<W>>,
    /// By item: the blocks that it has left.
    counts: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Fitting<const W: usize> {
    items: Set<W>,
    /// So many blocks are within those items and this reduced cost.
    fitting: usize,
    room: i128,
    /// The least reduced cost of a block that was dropped for it, here or further up.
    passed_over: i128,
}

/// Moves the blocks that pass to the front, and returns how many they are.
#[inline]
fn keep(blocks: &mut [u32], mut passes: impl FnMut(usize) -> bool) -> usize {
    let mut kept = 0;
    for place in 0..blocks.len() {
        let block = blocks[place];
        // Whether it passes cannot be foreseen, so nothing here jumps on that.
        blocks.swap(kept, place);
        kept += usize::from(passes(block as usize));
    }
    kept
}

impl<const W: usize> ListSource<W> {
    /// A block without a reduced cost is left out.
    pub fn new(
        blocks: &[PricedBlock],
        reduced_costs: &[Option<i128>],
        order: Vec<usize>,
        items: &Items,
    ) -> Self {
        let mut kept =
            Vec::from_iter((0..blocks.len()).filter_map(|at| Some((reduced_costs[at]?, at))));
        kept.sort_unstable();
        let mut members = Vec::new();
        let facts = kept.iter().map(|&(_, number)| {
            let (block, start) = (&blocks[number], members.len() as u32);
            members.extend(&block.profiles);
            let (count, size) = (block.profiles.len() as u16, block.size(items) as u16);
            Facts {
                loss: block.loss,
                number: number as u32,
                start,
                count,
                size,
                class: block.class as u16,
            }
        });
        let set = |number: usize| blocks[number].profiles.iter().map(|&item| item.into()).collect();
        let list = FlatList {
            items: kept.iter().map(|&(_, number)| set(number)).collect(),
            reduced_costs: kept.iter().map(|&(cost, _)| cost).collect(),
            facts: facts.collect(),
            members,
            order,
            has_costs: kept.last().is_some_and(|&(cost, _)| cost > 0),
        };
        Self {
            list: Arc::new(list),
            sorted: (0..kept.len() as u32).collect(),
            labels: Vec::new(),
            agreeing: vec![kept.len()],
            frames: Vec::new(),
            counts: vec![0; items.len()],
        }
    }

    /// Keeps the blocks that agree with a prefix. The result is the work done, in steps.
    pub fn start(&mut self, problem: &CoverProblem<W>, labels: &[u32]) -> u64 {
        let shared = self.labels.iter().zip(labels).take_while(|(a, b)| a == b).count();
        self.frames.clear();
        self.agreeing.truncate(shared + 1);
        labels.clone_into(&mut self.labels);
        let (list, items, mut steps) = (&*self.list, &problem.masks.items, 0);
        for element in shared..labels.len() {
            let (item, label) = (items.item_of[element], labels[element] as usize);
            let (mut with, mut without) = (Set::EMPTY, Set::EMPTY);
            for (other, own) in items.placed(&labels[..=element]) {
                if own == label { with.insert(other) } else { without.insert(other) }
            }
            let class = problem.slots.classes.of(label);
            let agrees = |block: usize| {
                let own = list.items[block];
                match own.contains(item) {
                    true => {
                        ((with - own) | (without & own)).is_empty()
                            && usize::from(list.facts[block].class) == class
                    }
                    false => (with & own).is_empty(),
                }
            };
            let before = self.agreeing[element];
            self.agreeing.push(keep(&mut self.sorted[..before], agrees));
            steps += (2 * FIT_STEPS + W as u64) * (before + element) as u64;
        }
        steps
    }

    /// `room` is the most reduced cost that a block may have. So is the batch's `passed_over`.
    pub fn push_edges(
        &mut self,
        problem: &mut CoverProblem<W>,
        state: Uncovered<W>,
        room: i128,
        edges: &mut Vec<BlockEdge<W>>,
    ) -> EdgeBatch {
        let (frame, tested) = self.narrow(state.items, room);
        let (pivot, counted) = self.pivot(&frame, problem.is_noncrossing);
        let (list, fitting) = (&*self.list, &self.sorted[..frame.fitting]);
        let first = edges.len();
        if self.counts[pivot] > 0 {
            for &block in
                fitting.iter().filter(|&&block| list.items[block as usize].contains(pivot))
            {
                let Facts { loss, size, class, .. } = list.facts[block as usize];
                let edge =
                    problem.edge(&state, list.items[block as usize], size.into(), class.into());
                edges.extend(edge.map(|edge| BlockEdge { loss, block, ..edge }));
            }
        }
        // The cheapest first, and in an order that earlier searches have no say in.
        edges[first..].sort_unstable_by_key(|edge| edge.block);
        edges[first..]
            .iter_mut()
            .for_each(|edge| edge.block = list.facts[edge.block as usize].number);
        let steps = (FIT_STEPS + W as u64 / 4) * tested + COUNT_STEPS * counted + STATE_STEPS;
        EdgeBatch { passed_over: frame.passed_over, rest: None, steps }
    }

    /// Starts from the last frame that has all the blocks of this one. Also returns how many it has
    /// tested.
    fn narrow(&mut self, items: Set<W>, room: i128) -> (Fitting<W>, u64) {
        let has_all = |frame: &mut Fitting<W>| {
            frame.items != items && (items - frame.items).is_empty() && frame.room >= room
        };
        while self.frames.pop_if(|frame| !has_all(frame)).is_some() {}
        let of_prefix = (self.agreeing[self.labels.len()], NEVER);
        let (before, mut passed_over) =
            self.frames.last().map_or(of_prefix, |frame| (frame.fitting, frame.passed_over));
        let list = &*self.list;
        let mut fitting =
            keep(&mut self.sorted[..before], |block| (list.items[block] - items).is_empty());
        if list.has_costs {
            // The blocks are numbered by their costs.
            let (affordable, mut first_dropped) =
                (list.reduced_costs.partition_point(|&cost| cost <= room), usize::MAX);
            fitting = keep(&mut self.sorted[..fitting], |block| {
                first_dropped =
                    first_dropped.min(if block < affordable { usize::MAX } else { block });
                block < affordable
            });
            passed_over = passed_over.min(*list.reduced_costs.get(first_dropped).unwrap_or(&NEVER));
        }
        let frame = Fitting { items, fitting, room, passed_over };
        self.frames.push(frame);
        (frame, before as u64)
    }

    /// The same order from state to state leaves the fewest different ones to remember. So an item
    /// jumps the order only if it has half the blocks at most. Also returns the members counted.
    fn pivot(&mut self, frame: &Fitting<W>, keeps_order: bool) -> (usize, u64) {
        let (list, counts, mut counted) = (&*self.list, &mut self.counts, 0);
        counts.fill(0);
        for &block in &self.sorted[..frame.fitting] {
            let Facts { start, count, .. } = list.facts[block as usize];
            for &item in &list.members[start as usize..][..count.into()] {
                counts[usize::from(item)] += 1;
            }
            counted += u64::from(count);
        }
        let mut left = list.order.iter().copied().filter(|&item| frame.items.contains(item));
        let next = if keeps_order { frame.items.first() } else { left.next() };
        let next = next.expect("some item is left");
        let fewest = left.min_by_key(|&item| counts[item]).unwrap_or(next);
        let jumps =
            if keeps_order { counts[fewest] == 0 } else { 2 * counts[fewest] <= counts[next] };
        (if jumps { fewest } else { next }, counted + 2 * counts.len() as u64)
    }
}
