//! What to add to the library's refusals: the flags that would mend them, and what still works.

use dpart::{Builder, Error};

use super::{Advice, LargestBlock, MOST_RESTRICTED, Mode, Request};
use crate::failure::Refusal;

impl Request {
    /// Puts an error of the library in the user's terms.
    pub fn explain(&self, error: anyhow::Error) -> anyhow::Error {
        let Some(cause) = error.downcast_ref::<Error>() else {
            return error;
        };
        let has_rounds = matches!(self.mode, Mode::Find { rounds: 2.., .. });
        let clash = match cause {
            Error::EmptyFamily(_) => {
                self.clash(true).map(|clash| format!("nothing to sample: {clash}"))
            }
            Error::Impossible(_) => {
                self.clash(!has_rounds).map(|clash| format!("this is impossible: {clash}"))
            }
            _ => None,
        };
        let mut parts = vec![clash.unwrap_or_else(|| self.error_in_words(cause))];
        match cause {
            Error::Invalid(_) if self.advice.lacks_fixed_blocks() => {
                parts.push("give one with -k".into())
            }
            Error::Invalid(_) => parts.extend(self.advice.on_sizes()),
            Error::EmptyFamily(_) | Error::Impossible(_) => {
                parts.extend(self.advice.on_emptiness())
            }
            Error::Limit(_) => parts.extend(self.other_modes(cause).into_iter().map(Into::into)),
            _ => {}
        }
        if matches!(cause, Error::Impossible(_) | Error::Limit(_)) && self.lacks_only_new_partners()
        {
            parts.push("--repeats lets pairs meet again, as seldom as possible".into());
        }
        if cause.is_over_budget() {
            parts.push("--effort X multiplies the budget by X".into());
        }
        Refusal(parts.join("; ")).into()
    }

    /// The restrictions, with a budget that advice can afford. Less effort shortens that too.
    fn for_a_moment(&self) -> Builder {
        self.problem.restrictions.clone().quick().effort(self.effort.min(1.0))
    }

    fn lacks_only_new_partners(&self) -> bool {
        let Mode::Find { rounds, .. } = self.mode else {
            return false;
        };
        self.goals.is_empty()
            && !self.problem.allows_repeats
            && (rounds > 1 || self.advice.has_past)
            && self.for_a_moment().search().repeats().run().is_ok()
    }

    /// The modes that are said to work have been tried for a moment.
    fn other_modes(&self, cause: &Error) -> Vec<&'static str> {
        let is_large = self.elements.count > MOST_RESTRICTED;
        if matches!(self.mode, Mode::Find { .. } | Mode::Candidates { .. } | Mode::Check { .. }) {
            return Vec::new();
        } else if is_large && self.problem.restrictions.clone().build().is_err() {
            let may_find = self.problem.validate().is_ok();
            return Vec::from_iter(may_find.then_some("--find takes a larger set"));
        } else if self.problem.is_weighted {
            let advice = "fewer blocks, as with --max-size, take less";
            return Vec::from_iter(cause.is_over_budget().then_some(advice));
        } else if !self.goals.is_empty() || self.problem.extreme.is_some() {
            // What works for the restrictions alone says nothing of their best partitions.
            let advice = "--find gives the best that it can reach";
            return Vec::from_iter((!is_large && cause.is_over_budget()).then_some(advice));
        }
        let quick = self.advice.may_be_hard.then(|| self.for_a_moment().build());
        let Some(Ok(family)) = quick else {
            return Vec::new();
        };
        let has_drawn = self.mode.draws().is_some();
        let lists = family.iter().seek(&1u32.into()).is_ok();
        let working = match (lists, !has_drawn && family.sampler(0).is_ok()) {
            (true, true) => Some("listing from the start and --sample still work"),
            (true, false) => Some("listing from the start still works"),
            (false, true) => Some("--sample still works"),
            (false, false) => None,
        };
        let finds = has_drawn || self.advice.has_graph;
        working
            .into_iter()
            .chain(finds.then_some("--find may find one, though not uniformly"))
            .collect()
    }
}

impl Advice {
    /// What to add to the reason why there is no partition.
    pub fn on_emptiness(&self) -> Option<String> {
        self.on_sizes().or_else(|| self.on_past())
    }

    /// If one block of a history cannot be parted. It may be a whole class, and no round at all.
    pub fn on_past(&self) -> Option<String> {
        let LargestBlock { size, place } = self.largest_past.as_ref()?;
        let parted = self.sizes.clone().apart(Vec::from_iter(0..*size)).quick().build().ok()?;
        (self.sizes_fit() && matches!(parted.sampler(0), Err(Error::EmptyFamily(_)))).then(|| {
            format!(
                "{place} has {size} in one group, who cannot all part; if that is no past round, \
                 name those that are with --avoid-column"
            )
        })
    }

    /// If the sizes do not fit the set, as with 29 people in fours.
    fn on_sizes(&self) -> Option<String> {
        let other = self.other_sizes.as_ref()?;
        (!self.sizes_fit()).then(|| format!("in place of the sizes, {other}"))
    }

    fn sizes_fit(&self) -> bool {
        self.sizes.clone().build().is_ok_and(|family| family.why_empty().is_none())
    }

    fn lacks_fixed_blocks(&self) -> bool {
        self.needs_fixed_blocks
            && self.sizes.clone().build().is_ok()
            && self.sizes.clone().equal().build().is_err()
    }
}
