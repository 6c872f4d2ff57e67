//! Finds the least gap between the heaviest and the lightest block by bisection, and the windows
//! where it lies.

use super::{ExactSearch, too_hard};
use crate::enumerate::{Partition, Span};
use crate::problem::{Family, Measure, Ranges, Witness};
use crate::support::error::Error;
use crate::support::run::{NotDone, Outcome, Task, Verdict, Work};

/// The family's [windows](Family::windows). Under a balance the first call is a search.
pub fn find_windows<'a>(family: &'a Family, work: &mut Work) -> Result<&'a [Ranges], NotDone> {
    if let Some(balance) = &family.balance
        && balance.windows.get().is_none()
        && family.conflict.is_none()
    {
        let mut bisection = Bisection::new(family, balance.measure);
        let verdict =
            family.scheduler(Task::ProveGap).run(work, |_, work| bisection.windows(work))?;
        let spans = match verdict {
            Verdict::Found(spans) => spans,
            Verdict::Impossible => Vec::new(),
        };
        balance.set_windows(&family.ranges, &spans);
    }
    Ok(family.windows())
}

pub fn find_windows_within_budget(family: &Family) -> Result<(), Error> {
    match find_windows(family, &mut family.work(1.0)) {
        Ok(_) => Ok(()),
        Err(_) => Err(too_hard(family, "prove the least gap")),
    }
}

/// If its work runs out, the next call goes on from where it was.
pub struct Bisection {
    family: Family,
    /// The number of the measure that is balanced.
    measure: usize,
    search: ExactSearch,
    /// No partition has a smaller gap.
    pub floor: u64,
    /// The partition with the least gap so far, and that gap.
    pub best: Option<(Witness, u64)>,
    /// Whether the next gap to try lies halfway, or just below the best.
    halves: bool,
    trial: Option<GapTrial>,
}

/// A search for the partitions with at most some gap.
struct GapTrial {
    gap: u64,
    /// What the lightest block can still weigh, as ranges that descend.
    lightest: Vec<Span>,
}

impl Bisection {
    pub fn new(family: &Family, measure: usize) -> Self {
        let search = ExactSearch::new(family);
        let (floor, best, trial) = Default::default();
        Self { family: family.clone(), measure, search, floor, best, halves: true, trial }
    }

    fn weight(&self) -> &Measure {
        &self.family.measures()[self.measure]
    }

    /// From the lightest block to the heaviest.
    pub fn span_of(&self, partition: &Partition) -> Span {
        self.family.span_of(self.measure, partition)
    }

    /// Takes one partition, if its gap is the least so far.
    pub fn offer(&mut self, witness: &Witness) {
        let gap = self.span_of(&witness[0]).width();
        if self.best.as_ref().is_none_or(|(_, least)| gap < *least) {
            self.best = Some((witness.clone(), gap));
            self.trial.take_if(|trial| trial.gap >= gap);
        }
    }

    /// Halving is quick while partitions are many. To prove that there is none costs the most, so
    /// after each such proof the next try is whether the best is already the least.
    pub fn least_gap(&mut self, work: &mut Work) -> Outcome<u64> {
        if self.best.is_none() && self.search_within(Span::ANY, work)? == Verdict::Impossible {
            return Ok(Verdict::Impossible);
        }
        loop {
            let best = self.best.as_ref().expect("some partition has been found").1;
            if self.floor >= best {
                return Ok(Verdict::Found(best));
            }
            let gap = if self.halves { self.floor.midpoint(best) } else { best - 1 };
            let mut trial = self.trial.take().unwrap_or_else(|| self.trial_of(gap));
            match self.next_window(&mut trial, true, work) {
                Ok(Verdict::Found(_)) => self.halves = true,
                Ok(Verdict::Impossible) => (self.floor, self.halves) = (trial.gap + 1, false),
                Err(why) => {
                    self.trial = Some(trial);
                    return Err(why);
                }
            }
        }
    }

    /// The ranges that the weights span in the partitions with the least gap. They ascend.
    fn windows(&mut self, work: &mut Work) -> Outcome<Vec<Span>> {
        let Verdict::Found(gap) = self.least_gap(work)? else {
            return Ok(Verdict::Impossible);
        };
        let (mut trial, mut windows) = (self.trial_of(gap), Vec::new());
        while let Verdict::Found(window) = self.next_window(&mut trial, false, work)? {
            windows.push(window);
        }
        Ok(Verdict::Found(windows))
    }

    /// The next range that some partition's weights span, or with `takes_any` one of them. They are
    /// all different if the trial's gap is the least.
    fn next_window(
        &mut self,
        trial: &mut GapTrial,
        takes_any: bool,
        work: &mut Work,
    ) -> Outcome<Span> {
        while let Some(&lightest) = trial.lightest.last() {
            // One question rules out all windows that start in a range.
            let verdict =
                self.search_within(Span { most: lightest.most + trial.gap, ..lightest }, work)?;
            trial.lightest.pop();
            let Verdict::Found(found) = verdict else {
                continue;
            };
            if lightest.width() == 0 || takes_any && found.width() <= trial.gap {
                return Ok(Verdict::Found(found));
            }
            let middle = lightest.least.midpoint(lightest.most);
            let halves =
                [Span { least: middle + 1, ..lightest }, Span { most: middle, ..lightest }];
            trial.lightest.extend(halves);
        }
        Ok(Verdict::Impossible)
    }

    /// For any number of blocks, the mean weight lies within the window.
    fn trial_of(&self, gap: u64) -> GapTrial {
        let (total, mut lightest) = (self.weight().total, Vec::<Span>::new());
        for blocks in self.family.sizes.bounds.fewest as u64..=self.family.sizes.bounds.most as u64
        {
            let range =
                Span { least: total.div_ceil(blocks).saturating_sub(gap), most: total / blocks };
            match lightest.last_mut() {
                _ if range.is_empty() => {}
                Some(last) if range.most >= last.least => last.least = range.least,
                _ => lightest.push(range),
            }
        }
        GapTrial { gap, lightest }
    }

    /// The span of some partition whose blocks all lie in `window`.
    fn search_within(&mut self, window: Span, work: &mut Work) -> Outcome<Span> {
        let ranges = self.family.ranges.narrowed(self.measure, window);
        if ranges.of_any()[self.measure].is_empty() {
            return Ok(Verdict::Impossible);
        }
        work.spend(20 * self.family.elements() as u64)?;
        Ok(self.search.find(&ranges, work)?.map(|witness| {
            self.offer(&witness);
            self.span_of(&witness[0])
        }))
    }
}
