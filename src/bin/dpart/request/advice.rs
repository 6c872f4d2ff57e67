//! What to add to the library's refusals: the flags that would mend them, and what still works.

use dpart::{Builder, Error};

use super::Mode;
use crate::failure::Refusal;
use crate::input::elements::Elements;

/// The library's limit for `Family::find`.
const SEARCH_ELEMENTS: usize = 2_000;

/// What it takes to tell why a request failed. None of it is worked out until one does.
pub struct Advice {
    /// Only the sizes and the number of blocks.
    pub sizes: Builder,
    /// Flags that would serve, should those sizes not fit the set.
    pub other_sizes: Option<String>,
    pub needs_fixed_blocks: bool,
    /// Some limit may be passed in one mode and not in another.
    pub may_be_hard: bool,
    pub has_graph: bool,
    pub has_past: bool,
    pub largest_past: Option<LargestBlock>,
}

/// Of all those in the histories.
pub struct LargestBlock {
    pub size: usize,
    /// Its file, and its line or column.
    pub place: String,
}

impl Advice {
    /// Puts an error of the library in the user's terms, with any advice `on_limit`.
    pub fn explain(
        &self,
        error: anyhow::Error,
        on_limit: Option<String>,
        elements: &Elements,
    ) -> anyhow::Error {
        let advice = match error.downcast_ref() {
            Some(Error::Invalid(_)) if self.lacks_fixed_blocks() => {
                Some("; give one with -k".into())
            }
            Some(Error::Invalid(_)) => self.on_sizes(),
            Some(Error::EmptyFamily(_) | Error::Impossible(_)) => self.on_emptiness(),
            _ => on_limit,
        };
        match advice {
            Some(advice) => Refusal(format!("{}{advice}", elements.explain(error))).into(),
            None => elements.explain(error),
        }
    }

    /// If a search has failed only for want of new partners.
    pub fn on_repeats(
        &self,
        error: &anyhow::Error,
        mode: Mode,
        all: &Builder,
    ) -> Option<&'static str> {
        let Mode::Find { rounds, repeats: false, .. } = mode else {
            return None;
        };
        let has_failed =
            matches!(error.downcast_ref(), Some(Error::Impossible(_) | Error::Limit(_)));
        (has_failed
            && (rounds > 1 || self.has_past)
            && all.clone().quick().search().repeats().run().is_ok())
        .then_some("; --repeats lets pairs meet again, as seldom as possible")
    }

    pub fn on_limit(&self, error: &anyhow::Error, mode: Mode, all: &Builder) -> Option<String> {
        let is_limit = matches!(error.downcast_ref(), Some(Error::Limit(_)));
        let has_other_modes = self.may_be_hard && !matches!(mode, Mode::Find { .. });
        (is_limit && has_other_modes)
            .then(|| what_works(all, mode.draws().is_some(), self.has_graph))?
    }

    /// What to add to the reason why there is no partition.
    pub fn on_emptiness(&self) -> Option<String> {
        self.on_sizes().or_else(|| self.on_past().map(|advice| format!("; {advice}")))
    }

    /// For a count of 0 that may well rest on a fault in a file.
    pub fn on_no_count(&self, all: &Builder, elements: &Elements) -> Option<String> {
        let of_graph = || match all.clone().quick().build().ok()?.sampler(0) {
            Err(Error::EmptyFamily(reason)) => {
                Some(reason.describe(|element| elements.mention(element)))
            }
            _ => None,
        };
        self.on_past().or_else(|| self.has_graph.then(of_graph)?)
    }

    /// If one block of a history cannot be parted. It may be a whole class, and no round at all.
    fn on_past(&self) -> Option<String> {
        let LargestBlock { size, place } = self.largest_past.as_ref()?;
        let parted = self.sizes.clone().apart(Vec::from_iter(0..*size)).quick().build().ok()?;
        (self.sizes_fit() && matches!(parted.sampler(0), Err(Error::EmptyFamily(_)))).then(|| {
            format!("{place} has {size} in one group, who cannot all part; if that is no past round, name those that are with --avoid-column")
        })
    }

    /// If the sizes do not fit the set, as with 29 people in fours.
    fn on_sizes(&self) -> Option<String> {
        let other = self.other_sizes.as_ref()?;
        (!self.sizes_fit()).then(|| format!("; in place of the sizes, {other}"))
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

/// Each is tried for a moment, so that the advice is true.
fn what_works(restrictions: &Builder, has_drawn: bool, has_graph: bool) -> Option<String> {
    let family = restrictions.clone().quick().build().ok()?;
    let lists = family.iter().seek(&1u32.into()).is_ok();
    let samples = !has_drawn && family.sampler(0).is_ok();
    let working = match (lists, samples) {
        (true, true) => "listing from the start and --sample still work",
        (true, false) => "listing from the start still works",
        (false, true) => "--sample still works",
        (false, false) => "",
    };
    let may_find = (has_drawn || has_graph) && family.elements() <= SEARCH_ELEMENTS;
    let parts = [working, if may_find { "--find may find one, though not uniformly" } else { "" }];
    Some(parts.iter().filter(|part| !part.is_empty()).map(|part| format!("; {part}")).collect())
}
