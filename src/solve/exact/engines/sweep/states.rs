//! The states of a sweep, and which follows which. A *layer* is those after so many elements.

use std::sync::Arc;

use crate::enumerate::Span;
use crate::problem::{Family, Measure, Ranges};
use crate::solve::exact::shared::slots::{Slots, Stage};
use crate::solve::state::{Advance, Frontier, FrontierElement};

/// Its blocks are those that have an element in the frontier, numbered in order of their first
/// places.
#[derive(Clone, Default)]
pub struct FrontierState {
    frontier: Frontier,
    blocks: Vec<FrontierBlock>,
    /// The block that the last element went to, as [`FrontierBlock::opened_in`].
    pub chosen: u16,
    /// By block, then dimension.
    totals: Vec<u64>,
    stage: Stage,
    /// All of it that its completions depend on, packed. Its length is fixed for each layer.
    pub key: Vec<u64>,
}

impl FrontierState {
    /// The layer that opened the block at this place.
    pub fn opened_in(&self, place: u16) -> u16 {
        self.blocks[usize::from(place)].opened_in
    }

    /// The place of the block that this layer opened, unless that is closed.
    pub fn place_of(&self, opened_in: u16) -> Option<u16> {
        self.blocks.iter().position(|block| block.opened_in == opened_in).map(|place| place as u16)
    }
}

#[derive(Clone, Copy, Default)]
struct FrontierBlock {
    /// One more than the label that the prefix gives it, or 0.
    label: u16,
    /// The layer that opened it, which tells it from any other.
    opened_in: u16,
}

/// The size, or a measure.
#[derive(Clone)]
struct Dimension {
    range: Span,
    /// Any greater total is as good as this one.
    cap: u64,
    bits: u32,
    /// By layer: the amount of its next element, and of that with all later ones.
    amounts: Vec<u64>,
    left: Vec<u64>,
}

#[derive(Clone)]
pub struct States {
    measures: Arc<[Measure]>,
    pub advances: Arc<[Advance]>,
    slots: Slots,
    stage_bits: u32,
    most_blocks: usize,
    dimensions: Vec<Dimension>,
    /// By layer: the label of its next element, as in [`FrontierBlock`]. It ends with the prefix's
    /// last.
    labels: Vec<u16>,
    /// By such a label: the layers of its first and its last element.
    ends: Vec<[usize; 2]>,
    /// The totals of the state that is being followed, with one element more.
    totals: Vec<u64>,
    /// By block of that state, its number in the next; and the other way round.
    numbers: Vec<u16>,
    kept: Vec<u16>,
}

fn bits_for(most: u64) -> u32 {
    u64::BITS - most.leading_zeros()
}

impl States {
    pub fn new(family: &Family, advances: Arc<[Advance]>, ranges: &Ranges) -> Self {
        let (slots, bounds, measures) =
            (Slots::new(family), &family.sizes.bounds, family.measures());
        let dimension = |amount: &dyn Fn(usize) -> u64, range: Span, only_least_matters: bool| {
            let amounts = Vec::from_iter(advances.iter().map(|advance| amount(advance.element)));
            let mut left = vec![0; amounts.len() + 1];
            (0..amounts.len())
                .rev()
                .for_each(|layer| left[layer] = left[layer + 1] + amounts[layer]);
            let cap = if only_least_matters { range.least } else { u64::MAX };
            Dimension { range, cap, bits: bits_for(cap.min(range.most)), amounts, left }
        };
        let any_size_will_do = bounds.hi >= bounds.n
            && bounds.largest() > bounds.lo
            && bounds.gaps.is_none()
            && family.sizes.shape.is_none()
            && measures.iter().all(|measure| measure.as_mean().is_none());
        let most_size = if any_size_will_do { bounds.n } else { bounds.largest() };
        let mut dimensions =
            vec![dimension(&|_| 1, Span::of(bounds.lo, most_size), any_size_will_do)];
        for (measure, &range) in measures.iter().zip(ranges.of_any()) {
            let has_no_most = measure.is_only_a_range() && range.most >= measure.total;
            dimensions.push(dimension(&|element| measure.amounts[element], range, has_no_most));
        }
        // Then only the number of blocks is left to tell states apart.
        if any_size_will_do && bounds.lo == 1 && measures.is_empty() {
            dimensions.clear();
        }
        Self {
            measures: Arc::clone(&family.tables.measures),
            advances,
            stage_bits: if slots.at(0).slots.len() > 1 {
                Stage::BITS
            } else {
                bits_for(bounds.most as u64 + 1)
            },
            most_blocks: bounds.most,
            slots,
            dimensions,
            labels: Vec::new(),
            ends: Vec::new(),
            totals: Vec::new(),
            numbers: Vec::new(),
            kept: Vec::new(),
        }
    }

    /// From now on there are only the states that agree with this prefix. Returns for how many of
    /// the first layers it gives the same labels as the last one.
    pub fn set_prefix(&mut self, prefix: &[u32]) -> usize {
        let is_same = |&(advance, &label): &(&Advance, &u16)| {
            prefix.get(advance.element).map(|own| own + 1) == Some(label.into())
        };
        let shared = self.advances.iter().zip(&self.labels).take_while(is_same).count();
        self.labels.clear();
        self.ends.clear();
        let mut unseen = prefix.len();
        for (layer, advance) in self.advances.iter().enumerate() {
            if unseen == 0 {
                break;
            }
            let label = prefix.get(advance.element).map_or(0, |&label| label as usize + 1);
            unseen -= usize::from(label > 0);
            self.labels.push(label as u16);
            self.ends.resize(self.ends.len().max(label + 1), [usize::MAX, 0]);
            self.ends[label] = [self.ends[label][0].min(layer), layer];
        }
        shared
    }

    pub fn has_label(&self, layer: usize) -> bool {
        self.labels.get(layer).is_some_and(|&label| label > 0)
    }

    /// The states of the layers from this one on are the same for any prefix.
    pub fn first_free_layer(&self) -> usize {
        self.labels.len()
    }

    /// Puts the states that follow one of this layer at the start of `all`, less those that plainly
    /// have no completion. Returns how many they are.
    #[inline]
    pub fn successors(
        &mut self,
        layer: usize,
        state: &FrontierState,
        all: &mut Vec<FrontierState>,
    ) -> usize {
        let open = state.blocks.len();
        let may_open = (open as u64) < self.slots.at(state.stage).blocks.most;
        let mut count = 0;
        let (mut first, mut end) = (0, open + usize::from(may_open));
        if let Some(&label) = self
            .labels
            .get(layer)
            .filter(|&&label| label > 0 && self.ends[label as usize][0] < layer)
        {
            first = state.blocks.iter().position(|block| block.label == label).unwrap_or(end);
            end = end.min(first + 1);
        }
        for block in first..end {
            if count == all.len() {
                all.push(FrontierState::default());
            }
            count += usize::from(self.follow(layer, state, block, &mut all[count]));
        }
        count
    }

    /// Makes `next` what follows if the element goes to `block`. One past the last is a new one.
    #[inline]
    fn follow(
        &mut self,
        layer: usize,
        state: &FrontierState,
        block: usize,
        next: &mut FrontierState,
    ) -> bool {
        let new = FrontierBlock { label: 0, opened_in: layer as u16 };
        let mut grown = state.blocks.get(block).copied().unwrap_or(new);
        if let Some(&label) = self.labels.get(layer).filter(|&&label| label > 0) {
            if grown.label != 0 && grown.label != label {
                return false;
            }
            grown.label = label;
        }
        let Some(is_full) = self.add_amounts(layer, state, block) else {
            return false;
        };
        if !self.advances[layer].take(
            &state.frontier.places,
            block as u16,
            is_full,
            &mut next.frontier,
        ) {
            return false;
        }
        let block_at =
            |old: u16| if old as usize == block { grown } else { state.blocks[old as usize] };
        (next.stage, next.chosen) = (state.stage, grown.opened_in);
        for &closed in &next.frontier.closed {
            let label = block_at(closed).label as usize;
            match self.close(closed.into(), next.stage) {
                Some(stage) if label == 0 || self.ends[label][1] <= layer => next.stage = stage,
                _ => return false,
            }
        }

        let open = self.renumber(state.blocks.len() + 1, &mut next.frontier.places);
        let (kept, dimensions) = (&self.kept[..open], self.dimensions.len());
        next.blocks.clear();
        next.blocks.extend(kept.iter().map(|&old| block_at(old)));
        next.totals.resize(open * dimensions, 0);
        for index in 0..dimensions {
            for (new, &old) in kept.iter().enumerate() {
                next.totals[new * dimensions + index] =
                    self.totals[old as usize * dimensions + index];
            }
        }
        if !self.may_complete(layer + 1, next) {
            return false;
        }
        self.pack(layer + 1, next);
        true
    }

    /// Returns whether the block is then full, or `None` if it has too much.
    #[inline]
    fn add_amounts(&mut self, layer: usize, state: &FrontierState, block: usize) -> Option<bool> {
        let Some(size) = self.dimensions.first() else {
            return Some(false);
        };
        self.totals.clone_from(&state.totals);
        self.totals.resize(state.totals.len() + self.dimensions.len(), 0);
        let totals = &mut self.totals[block * self.dimensions.len()..];
        for (total, dimension) in totals.iter_mut().zip(&self.dimensions) {
            *total = Some(dimension.cap.min(*total + dimension.amounts[layer]))
                .filter(|&total| total <= dimension.range.most)?;
        }
        Some(totals[0] == size.range.most)
    }

    /// The stage after a block, if it may end with its totals.
    #[inline]
    fn close(&mut self, block: usize, stage: Stage) -> Option<Stage> {
        let totals = &self.totals[block * self.dimensions.len()..];
        let size = totals.first().copied().unwrap_or(1);
        let passes = |(index, measure): (usize, &Measure)| {
            measure.miss(totals[index], size, self.dimensions[index].range) == 0
        };
        (1..).zip(&*self.measures).all(passes).then(|| self.slots.after(stage, 0, size))?
    }

    /// Numbers the blocks, which are below `blocks`, in order of their first places. Returns how
    /// many have one.
    #[inline]
    fn renumber(&mut self, blocks: usize, places: &mut [FrontierElement]) -> usize {
        const UNSEEN: u16 = FrontierElement::CLOSED - 1;
        self.numbers.resize(self.numbers.len().max(blocks + 1), 0);
        self.kept.resize(self.numbers.len(), 0);
        let (numbers, mut count) = (&mut self.numbers[..=blocks], 0);
        numbers.fill(UNSEEN);
        numbers[blocks] = FrontierElement::CLOSED;
        // Whether a block is new cannot be foreseen, so nothing here jumps on that.
        for place in places {
            let number = &mut numbers[blocks.min(place.block.into())];
            let is_new = *number == UNSEEN;
            self.kept[count] = place.block;
            *number = std::hint::select_unpredictable(is_new, count as u16, *number);
            (place.block, count) = (*number, count + usize::from(is_new));
        }
        count
    }

    /// Whether what is left lies between what the blocks lack and what they have room for.
    #[inline]
    fn may_complete(&self, layer: usize, state: &FrontierState) -> bool {
        let (blocks, open) = (self.slots.at(state.stage).blocks, state.blocks.len() as u64);
        let Some(most_new) = blocks.most.checked_sub(open) else {
            return false;
        };
        let (fewest_new, elements) =
            (blocks.least.saturating_sub(open), self.advances.len() - layer);
        fewest_new <= elements as u64
            && self.dimensions.iter().enumerate().all(|(index, Dimension { range, left, .. })| {
                let (mut lack, mut room) =
                    (fewest_new.saturating_mul(range.least), most_new.saturating_mul(range.most));
                for block in 0..state.blocks.len() {
                    let total = state.totals[block * self.dimensions.len() + index];
                    lack = lack.saturating_add(range.least.saturating_sub(total));
                    room = room.saturating_add(range.most - total);
                }
                (lack..=room).contains(&left[layer])
            })
    }

    #[inline]
    fn pack(&self, layer: usize, state: &mut FrontierState) {
        let mut key = Packer { words: &mut state.key, word: 0, used: 0 };
        key.words.clear();
        key.push(state.stage.into(), self.stage_bits);
        for (index, &FrontierElement { block, piece }) in state.frontier.places.iter().enumerate() {
            // A place either starts a piece in some block, or is in the piece of an earlier one.
            let code = std::hint::select_unpredictable(
                piece as usize == index,
                block.wrapping_add(1),
                index as u16 + 2 + piece,
            );
            key.push(code.into(), bits_for(2 * index as u64 + 1));
        }
        let blocks = 0..state.frontier.places.len().min(self.most_blocks);
        for (index, dimension) in self.dimensions.iter().enumerate() {
            for block in blocks.clone() {
                let total = state.totals.get(block * self.dimensions.len() + index);
                key.push(total.copied().unwrap_or(0), dimension.bits);
            }
        }
        if layer < self.first_free_layer() {
            for block in blocks {
                let label = state.blocks.get(block).map_or(0, |block| block.label);
                key.push(label.into(), bits_for(self.ends.len() as u64));
            }
        }
        key.words.push(key.word);
    }
}

struct Packer<'a> {
    words: &'a mut Vec<u64>,
    /// The next one, and how many of its bits are used.
    word: u64,
    used: u32,
}

impl Packer<'_> {
    /// Takes fewer than 64 bits.
    #[inline]
    fn push(&mut self, value: u64, bits: u32) {
        if self.used + bits > u64::BITS {
            self.words.push(self.word);
            (self.word, self.used) = (0, 0);
        }
        self.word = self.word << bits | value;
        self.used += bits;
    }
}
