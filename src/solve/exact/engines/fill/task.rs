//! What a prefix leaves to be done: open blocks to close, and items to make new blocks of.

use crate::enumerate::{Classes, Span};
use crate::problem::{Constraint, Family, Mean, Measure, Ranges};
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::set::Set;
use crate::solve::exact::shared::slots::{Slots, Stage};

/// What is left between two blocks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Unfilled<const W: usize> {
    pub items: Set<W>,
    pub stage: Stage,
}

#[derive(Clone, Copy)]
pub struct OpenBlock<const W: usize> {
    pub label: usize,
    pub members: Set<W>,
    pub partners: Set<W>,
    /// The items that pins keep out of every later block.
    pub last_chance: Set<W>,
}

#[derive(Clone)]
pub struct Remainder<const W: usize> {
    pub rest: Unfilled<W>,
    /// By dimension, over the items of `rest`.
    pub amounts: Vec<u64>,
    /// By dimension, for any block.
    pub ranges: Vec<Span>,
    pub by_class: Ranges,
    /// The blocks that can still grow, in the order in which they are closed.
    pub open: Vec<OpenBlock<W>>,
    /// How many blocks the prefix has, with those that cannot grow.
    labels: usize,
    /// The named groups that the prefix leaves empty, the first last. They are filled as new
    /// blocks.
    pub empty_groups: Vec<usize>,
    /// By label, then dimension.
    totals: Vec<u64>,
    /// By place in `open`, then dimension: what that block and the later ones can take in all.
    pub capacities: Vec<Span>,
    /// With their dimensions.
    pub means: Vec<(usize, Mean)>,
    /// Some block within its ranges may still fail a measure.
    has_more_than_ranges: bool,
}

impl<const W: usize> Remainder<W> {
    pub fn new(family: &Family) -> Self {
        let (ranges, measures) = (&family.ranges, family.measures());
        Self {
            rest: Unfilled { items: Set::EMPTY, stage: 0 },
            amounts: Vec::new(),
            ranges: vec![Span::ANY; 1 + ranges.of_any().len()],
            by_class: ranges.clone(),
            open: Vec::new(),
            labels: 0,
            empty_groups: Vec::new(),
            totals: Vec::new(),
            capacities: Vec::new(),
            means: (1..)
                .zip(measures)
                .filter_map(|(dimension, measure)| Some((dimension, measure.as_mean()?)))
                .collect(),
            has_more_than_ranges: !measures.iter().all(|measure| measure.is_only_a_range()),
        }
    }

    /// Takes a prefix that keeps the rules. False if one of its blocks can plainly never be valid.
    pub fn set(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        masks: &Masks<W>,
        slots: &mut Slots,
    ) -> bool {
        let dimensions = self.ranges.len();
        self.ranges[0] = slots.at(0).sizes;
        self.ranges[1..].copy_from_slice(ranges.of_any());
        self.by_class.clone_from(ranges);
        if !self.gather(labels, masks, &slots.classes) {
            return false;
        }
        self.rest.stage = slots.first_within(ranges);
        let mut kept = 0;
        for place in 0..self.open.len() {
            let OpenBlock { label, members, partners, .. } = self.open[place];
            let (totals, class) = (self.totals_of(label), slots.classes.of(label));
            let is_full = totals[0] >= slots.classes.sizes[class].hi as u64;
            let partners = masks.narrow(partners & self.rest.items, totals, &self.ranges);
            if !is_full && !(partners & masks.next_to(members)).is_empty() {
                self.open[kept] = OpenBlock { partners, ..self.open[place] };
                kept += 1;
                continue;
            }
            match slots.after(self.rest.stage, class, totals[0]) {
                Some(stage) if self.accepts(masks, class, totals) && masks.may_close(members) => {
                    self.rest.stage = stage
                }
                _ => return false,
            }
        }
        self.open.truncate(kept);
        // The fullest have the fewest ways, and so fail soonest.
        let size = |block: &OpenBlock<W>| self.totals[block.label * dimensions];
        self.open.sort_unstable_by_key(|block| (!size(block), block.partners.len(), block.label));
        self.add_up_capacities();
        masks.constraints.pins.is_empty() || self.find_last_chances(masks, &slots.classes)
    }

    /// Puts the prefix's items in their blocks, and those that pins leave no choice. False if that
    /// brings rivals together.
    fn gather(&mut self, labels: &[u32], masks: &Masks<W>, classes: &Classes) -> bool {
        let (dimensions, groups) = (self.ranges.len(), classes.of_groups.len());
        let empty = |label: usize| OpenBlock {
            label,
            members: Set::EMPTY,
            partners: masks.of_class[classes.of(label)],
            last_chance: Set::EMPTY,
        };
        self.rest = Unfilled { items: masks.all, stage: 0 };
        self.open.clear();
        self.totals.clear();
        self.open.extend((0..groups).map(empty));
        self.totals.resize(groups * dimensions, 0);
        self.amounts.clone_from(&masks.whole);
        let fixed =
            masks.fixed.iter().filter(|(item, _)| masks.items.members[*item][0] >= labels.len());
        for (item, label) in masks.items.placed(labels).chain(fixed.copied()) {
            if label == self.open.len() {
                self.open.push(empty(label));
                self.totals.resize(self.totals.len() + dimensions, 0);
            }
            if !self.open[label].partners.contains(item) {
                return false;
            }
            self.rest.items.remove(item);
            self.open[label].members.insert(item);
            self.open[label].partners = self.open[label].partners & masks.partners[item];
            for (dimension, amount) in masks.items.amounts(item).iter().enumerate() {
                self.totals[label * dimensions + dimension] += amount;
                self.amounts[dimension] -= amount;
            }
        }
        self.labels = self.open.len();
        // Where pins bar many from a group, it is quicker to fill it from those who are left than
        // to wait for a new block that happens to suit it.
        let is_as_new = |block: &OpenBlock<W>| {
            let bars_many = 4 * (self.rest.items - block.partners).len() > self.rest.items.len();
            self.totals[block.label * dimensions] == 0
                && !(bars_many && classes.sizes_of(block.label).lo > 0)
        };
        let empty_groups = self.open[..groups].iter().rev().filter(|block| is_as_new(block));
        self.empty_groups = empty_groups.map(|block| block.label).collect();
        self.open.retain(|block| !is_as_new(block));
        true
    }

    /// False if some item has no block to go to.
    fn find_last_chances(&mut self, masks: &Masks<W>, classes: &Classes) -> bool {
        let mut stranded = self.rest.items;
        for &group in &self.empty_groups {
            stranded = stranded - masks.of_class[classes.of(group)];
        }
        for block in self.open.iter_mut().rev() {
            block.last_chance = stranded;
            stranded = stranded - block.partners;
        }
        stranded.is_empty()
    }

    /// Hands out a label for each new block, given its class.
    pub fn new_labels(&self, slots: &Slots) -> impl FnMut(usize) -> usize {
        let (mut groups, mut unused) = (self.empty_groups.clone(), self.labels..);
        move |class| match groups.iter().rposition(|&group| slots.classes.of(group) == class) {
            Some(place) => groups.remove(place),
            None => unused.next().expect("the range has no end"),
        }
    }

    /// Whether a block may end with these totals, by dimension. Its size is up to the slots.
    #[inline]
    pub fn accepts(&self, masks: &Masks<W>, class: usize, totals: &[u64]) -> bool {
        let passes =
            |(measure, &total): (&Measure, _)| measure.miss(total, totals[0], Span::ANY) == 0;
        self.by_class.allow(class, &totals[1..])
            && (!self.has_more_than_ranges
                || masks.items.measures.iter().zip(&totals[1..]).all(passes))
    }

    fn add_up_capacities(&mut self) {
        let dimensions = self.ranges.len();
        self.capacities.clear();
        self.capacities.resize((self.open.len() + 1) * dimensions, Span { least: 0, most: 0 });
        for (place, block) in self.open.iter().enumerate().rev() {
            for (dimension, range) in self.ranges.iter().enumerate() {
                let total = self.totals[block.label * dimensions + dimension];
                let later = self.capacities[(place + 1) * dimensions + dimension];
                self.capacities[place * dimensions + dimension] = Span {
                    least: later.least.saturating_add(range.least.saturating_sub(total)),
                    most: later.most.saturating_add(range.most - total),
                };
            }
        }
    }

    /// The elements that the open blocks from this place on have.
    pub fn held_from(&self, place: usize) -> u64 {
        let place = place.min(self.open.len());
        let room = self.capacities[place * self.ranges.len()].most;
        (self.open.len() - place) as u64 * self.ranges[0].most - room
    }

    pub fn totals_of(&self, label: usize) -> &[u64] {
        &self.totals[label * self.ranges.len()..][..self.ranges.len()]
    }
}
