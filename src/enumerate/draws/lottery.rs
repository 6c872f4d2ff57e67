//! A choice among very many places whose weights rise to one peak and then fall.
//!
//! Each place has a whole number of tickets, so its chance is known exactly. That chance is only near to
//! what its weight asks for, and never less, which is all that a proposal for rejection needs.

use std::ops::Range;

use crate::support::random::Random;

/// The tickets of the peak. Those of a million places fit a word.
const MOST_TICKETS: f64 = (1u64 << 42) as f64;

pub struct Lottery {
    /// Each has one ticket.
    places: u64,
    /// The first place that has more, and from there the running sums of those further tickets.
    first: usize,
    sums: Vec<u64>,
    /// No place's weight is more than its chance times e to this power.
    pub ln_mass: f64,
}

impl Lottery {
    /// Those that are `unwanted` get only their one ticket.
    pub fn new(places: usize, ln_weight: impl Fn(usize) -> f64, unwanted: &[usize]) -> Self {
        let ln_ticket = ln_weight(peak(places, &ln_weight)) - libm::log(MOST_TICKETS);
        let likely = likely(places, &ln_weight);
        let (first, mut sum) = (likely.start, 0);
        let add = |place: usize| {
            if !unwanted.contains(&place) {
                sum += libm::exp(ln_weight(place) - ln_ticket) as u64;
            }
            sum
        };
        let sums = likely.map(add).collect();
        let lottery = Self { places: places as u64, first, sums, ln_mass: 0.0 };
        Self { ln_mass: ln_ticket + libm::log(lottery.total() as f64), ..lottery }
    }

    pub fn total(&self) -> u64 {
        self.places + self.sums[self.sums.len() - 1]
    }

    pub fn tickets(&self, place: usize) -> u64 {
        let up_to =
            |end: usize| self.sums[..end.saturating_sub(self.first).min(self.sums.len())].last();
        1 + up_to(place + 1).unwrap_or(&0) - up_to(place).unwrap_or(&0)
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> usize {
        let ticket = random.below(self.total());
        match ticket.checked_sub(self.places) {
            Some(further) => self.first + self.sums.partition_point(|&sum| sum <= further),
            None => ticket as usize,
        }
    }
}

pub fn peak(places: usize, ln_weight: impl Fn(usize) -> f64) -> usize {
    first_where(0..places - 1, |place| ln_weight(place + 1) <= ln_weight(place))
}

/// The places whose weights are worth a ticket.
pub fn likely(places: usize, ln_weight: impl Fn(usize) -> f64) -> Range<usize> {
    near_peak(places, ln_weight, libm::log(MOST_TICKETS))
}

/// The places that are no more than `drop` below the peak.
pub fn near_peak(places: usize, ln_weight: impl Fn(usize) -> f64, drop: f64) -> Range<usize> {
    let peak = peak(places, &ln_weight);
    let floor = ln_weight(peak) - drop;
    first_where(0..peak, |place| ln_weight(place) >= floor)..first_where(peak..places, |place| {
        ln_weight(place) < floor
    })
}

/// By bisection. It is the end of the range if the test holds nowhere.
fn first_where(mut range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if holds(middle) { range.end = middle } else { range.start = middle + 1 }
    }
    range.start
}
