//! Goes through the ways to fill one block.
//!
//! Of each profile it takes the first so many items that are left, and that one choice stands for
//! all the others. So what is left of a profile is always its last items, whatever the path.

use std::cmp::Reverse;
use std::iter::Sum;

use super::masks::Masks;
use super::set::Set;
use crate::enumerate::Span;
use crate::problem::Constraint;
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

/// The steps of taking one item, besides those for each dimension and word.
const PICK_STEPS: u64 = 8;

#[derive(Clone)]
pub struct Block<const W: usize> {
    /// By dimension.
    pub totals: Vec<u64>,
    pub wanted: Vec<Span>,
    /// More values for `wanted`, end to end, which exclude each other. The last is next.
    pub wanted_later: Vec<Span>,
    partners: Set<W>,
    /// The items that are in no block.
    pub left: Set<W>,
    /// The items that it starts with, if it must be connected or listed.
    pub held: Option<Set<W>>,
    /// The first stands for the block as it was given.
    picks: Vec<Pick<W>>,
    /// The block as it stands has not been offered yet.
    is_new: bool,
}

#[derive(Clone)]
struct Pick<const W: usize> {
    item: usize,
    /// Which of its profile it is among the picks, from 1.
    place: u64,
    /// The choices that the picks so far stand for, or 0 if they are too many for a word.
    ways: u64,
    /// The items that are still to be tried as the next pick.
    options: Set<W>,
}

impl<const W: usize> Block<W> {
    pub fn new(dimensions: usize) -> Self {
        let (totals, wanted) = (vec![0; dimensions], vec![Span::ANY; dimensions]);
        let (wanted_later, picks) = Default::default();
        Self {
            totals,
            wanted,
            wanted_later,
            partners: Set::EMPTY,
            left: Set::EMPTY,
            held: None,
            picks,
            is_new: false,
        }
    }

    /// Starts over, from the `totals`, `wanted`, `left` and `held` that have been set.
    pub fn start(&mut self, masks: &Masks<W>, partners: Set<W>) {
        self.partners = partners;
        self.picks.clear();
        self.is_new = self.wanted.iter().all(|wanted| !wanted.is_empty());
        if self.is_new {
            let options = masks.narrow(partners & self.left, &self.totals, &self.wanted);
            self.picks.push(Pick { item: usize::MAX, place: 0, ways: 1, options });
        }
    }

    /// Moves on to the next valid filling. False if there is none.
    #[inline]
    pub fn advance(&mut self, masks: &Masks<W>, work: &mut Work) -> Result<bool, NotDone> {
        self.advance_by(masks, work, |block, _| block.next_options(masks).first())
    }

    /// As [`Self::advance`], in another order. `choose` picks among the next options the first item
    /// of some profile, or none to pass over all of them.
    #[inline]
    pub fn advance_by(
        &mut self,
        masks: &Masks<W>,
        work: &mut Work,
        mut choose: impl FnMut(&Self, &mut Work) -> Option<usize>,
    ) -> Result<bool, NotDone> {
        loop {
            if std::mem::take(&mut self.is_new) && self.is_valid(masks) {
                return Ok(true);
            }
            let Some(options) = self.picks.last().map(|last| last.options) else {
                let Some(next) = self.wanted_later.len().checked_sub(self.wanted.len()) else {
                    return Ok(false);
                };
                work.spend(PICK_STEPS * self.totals.len() as u64)?;
                self.wanted.copy_from_slice(&self.wanted_later[next..]);
                self.wanted_later.truncate(next);
                self.start(masks, self.partners);
                continue;
            };
            match choose(self, work) {
                Some(item) => {
                    work.spend(self.steps_of_a_pick())?;
                    // Later fillings take no more of this profile than the picks so far.
                    let last = self.picks.len() - 1;
                    self.picks[last].options = options - masks.profile[item];
                    self.take(masks, item, options);
                }
                None => self.put_back(masks),
            }
        }
    }

    #[inline]
    fn steps_of_a_pick(&self) -> u64 {
        let along_edges = self.held.map_or(0, |_| (20 + 4 * W as u64) * self.totals[0]);
        PICK_STEPS + (2 + W as u64) * self.totals.len() as u64 + along_edges
    }

    /// Starts on any one of the later values of `wanted`, if there are some.
    fn start_at_random(&mut self, masks: &Masks<W>, random: &mut Random) {
        if !self.wanted_later.is_empty() {
            let (dimensions, rows) =
                (self.wanted.len(), self.wanted_later.len() / self.wanted.len());
            self.wanted.copy_from_slice(
                &self.wanted_later[random.index(rows) * dimensions..][..dimensions],
            );
            self.start(masks, self.partners);
        }
    }

    /// Goes down one branch of the choices that [`Self::advance`] goes through, and takes each
    /// option with a chance of so many in `out_of`. Returns whether the odds against that branch
    /// came to more than `odds`.
    pub fn follows_a_rare_branch(
        &mut self,
        masks: &Masks<W>,
        (chances, out_of): (u64, u64),
        odds: f64,
        random: &mut Random,
    ) -> bool {
        self.start_at_random(masks, random);
        let mut against = 1.0;
        while against <= odds
            && let Some(item) = self.next_options(masks).first()
        {
            let (options, last) = (self.options(), self.picks.len() - 1);
            if random.below(out_of) < chances {
                against *= out_of as f64 / chances as f64;
                self.take(masks, item, options);
            } else {
                against *= out_of as f64 / (out_of - chances) as f64;
                self.picks[last].options = options - masks.profile[item];
            }
        }
        against > odds
    }

    /// Makes some valid filling, by no particular distribution. False if the try fails, or the
    /// work runs out.
    pub fn fill_at_random(
        &mut self,
        masks: &Masks<W>,
        random: &mut Random,
        work: &mut Work,
    ) -> bool {
        self.start_at_random(masks, random);
        while !self.picks.is_empty() && work.spend(self.steps_of_a_pick()).is_ok() {
            let (options, next) = (self.options(), self.next_options(masks));
            if next.is_empty() || self.is_valid(masks) && random.below(8) == 0 {
                return self.is_valid(masks);
            }
            let chosen = next.nth(random.index(next.len())).expect("it has so many");
            self.take(
                masks,
                (options & masks.profile[chosen]).first().expect("it has that one"),
                options,
            );
        }
        false
    }

    #[inline]
    fn is_valid(&self, masks: &Masks<W>) -> bool {
        // What has grown from one element along the edges is connected.
        let passes = |held: Set<W>| {
            let members = || held | self.picked().collect();
            (held.len() <= 1 && !masks.items.has_clusters() || masks.connects(members()))
                && (masks.constraints.listed.is_empty() || masks.is_listed(members()))
        };
        self.wanted.iter().zip(&self.totals).all(|(wanted, &total)| wanted.contains(total))
            && self.held.is_none_or(passes)
    }

    #[inline]
    fn take(&mut self, masks: &Masks<W>, item: usize, options: Set<W>) {
        let (last, profile) = (&self.picks[self.picks.len() - 1], &masks.items.profile[item]);
        let place = if profile.contains(&last.item) { last.place + 1 } else { 1 };
        let ways = last.ways.checked_mul((profile.end - item) as u64).unwrap_or(0);
        for (total, amount) in self.totals.iter_mut().zip(masks.items.amounts(item)) {
            *total += amount;
        }
        self.left.remove(item);
        let options = masks.narrow(options & masks.partners[item], &self.totals, &self.wanted);
        self.picks.push(Pick {
            item,
            place,
            ways: if place > 1 { ways / place } else { ways },
            options,
        });
        self.is_new = true;
    }

    #[inline]
    fn put_back(&mut self, masks: &Masks<W>) {
        if let Some(Pick { item, .. }) = self.picks.pop()
            && !self.picks.is_empty()
        {
            for (total, amount) in self.totals.iter_mut().zip(masks.items.amounts(item)) {
                *total -= amount;
            }
            self.left.insert(item);
        }
    }

    /// The options that could be picked next.
    #[inline]
    pub fn next_options(&self, masks: &Masks<W>) -> Set<W> {
        match self.held {
            Some(held) => self.options() & masks.next_to(held | self.picked().collect()),
            None => self.options(),
        }
    }

    /// The items that could still be picked.
    pub fn options(&self) -> Set<W> {
        self.picks.last().map_or(Set::EMPTY, |last| last.options)
    }

    /// How many items are picked, and the last.
    #[inline]
    pub fn last_pick(&self) -> (usize, usize) {
        self.picks.last().map_or((0, usize::MAX), |last| (self.picks.len() - 1, last.item))
    }

    pub fn picked(&self) -> impl Iterator<Item = usize> {
        self.picks.iter().skip(1).map(|pick| pick.item)
    }

    /// How many choices of items this filling stands for, if that fits a word.
    pub fn ways(&self) -> Option<u64> {
        self.picks.last().map(|last| last.ways).filter(|&ways| ways > 0)
    }

    /// For each profile that was picked from: how many there were, and how many were picked.
    pub fn choices(&self, masks: &Masks<W>) -> impl Iterator<Item = (usize, usize)> {
        let runs = self.picks[1..].chunk_by(|_, next| next.place > 1);
        runs.map(|run| (masks.items.profile[run[0].item].end - run[0].item, run.len()))
    }
}

/// The most that from `needed` to `room` of these prices add up to.
pub fn most_gained<P: Copy + Ord + Default + Sum>(
    prices: &mut Vec<P>,
    needed: usize,
    room: usize,
) -> P {
    if room < prices.len() {
        prices.select_nth_unstable_by_key(room, |&price| Reverse(price));
        prices.truncate(room);
    }
    prices.sort_unstable_by_key(|&price| Reverse(price));
    let worth_taking = prices
        .iter()
        .enumerate()
        .take_while(|&(taken, &price)| taken < needed || price > P::default());
    worth_taking.map(|(_, &price)| price).sum()
}
