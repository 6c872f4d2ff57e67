//! Which partitions are wanted, validated once.

mod bounds;
mod builder;
mod contents;
mod items;
mod rules;
mod size_set;
mod sums;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub(crate) use bounds::Bounds;
pub use builder::Builder;
pub(crate) use contents::{Contents, Measure, Span};
pub(crate) use items::Items;
pub(crate) use rules::{Role, Rules};
pub(crate) use size_set::{SizeSet, Splits};
pub(crate) use sums::Sums;

use crate::error::{Error, Reason, Result, several};
use crate::limits::Budget;
use crate::partition::{Partition, Scratch};

/// The partitions of `0..n` that meet some restrictions.
///
/// They have one order: lexicographic by [labels](Partition::labels).
///
/// ```
/// // Six people in teams of two or three, with the first two kept apart.
/// let teams = dpart::Family::builder(6).min_size(2).max_size(3).apart([0, 1]).build()?;
/// assert_eq!(teams.count()?, 18u32.into());
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) bounds: Bounds,
    /// Block sizes, largest first.
    pub(crate) shape: Option<Arc<[usize]>>,
    pub(crate) rules: Arc<Rules>,
    pub(crate) contents: Arc<Contents>,
    items: Arc<OnceLock<Arc<Items>>>,
    /// The restrictions without apart rules and weights, if some others then remain.
    looser: Option<Arc<Builder>>,
    /// Set when the restrictions conflict in a way that needs no search to see.
    pub(crate) conflict: Option<Reason>,
    pub(crate) budget: Budget,
    pub(crate) threads: usize,
    pub(crate) progress: ProgressCallback,
}

impl Family {
    /// Starts from all partitions of `0..n`.
    pub fn builder(n: usize) -> Builder {
        Builder::new(n)
    }

    /// The size of the set, n.
    pub fn elements(&self) -> usize {
        self.bounds.n
    }

    /// Whether anything but sizes and the number of blocks is restricted.
    pub(crate) fn is_restricted(&self) -> bool {
        !self.rules.is_empty() || !self.contents.is_empty()
    }

    pub(crate) fn items(&self) -> Arc<Items> {
        Arc::clone(self.items.get_or_init(|| Arc::new(Items::new(self))))
    }

    pub(crate) fn looser(&self) -> Option<Self> {
        Builder::clone(self.looser.as_ref()?).build().ok()
    }

    /// The same without a balance. Its weights stay a measure.
    pub(crate) fn with_any_gap(&self) -> Self {
        self.with_contents(Contents {
            is_balanced: false,
            windows: OnceLock::new(),
            ..Contents::clone(&self.contents)
        })
    }

    /// The same, as it was before any search for its balance. What a bounded search finds then
    /// does not depend on how the family was used before.
    pub(crate) fn with_no_windows(&self) -> Self {
        self.with_contents(Contents { windows: OnceLock::new(), ..Contents::clone(&self.contents) })
    }

    fn with_contents(&self, contents: Contents) -> Self {
        Self { contents: Arc::new(contents), ..self.clone() }
    }

    /// The same family, if its bounds say all that its shape does.
    pub(crate) fn without_shape(&self) -> Self {
        Self { shape: None, ..self.clone() }
    }

    /// With a shape wherever the bounds leave only one, as that is dealt without weights.
    pub(crate) fn with_sizes_only(&self) -> Self {
        Self {
            shape: self.shape.clone().or_else(|| self.bounds.only_shape().map(Arc::from)),
            rules: Arc::default(),
            contents: Arc::default(),
            items: Arc::default(),
            looser: None,
            ..self.clone()
        }
    }

    /// The reason to give for a family that is known to be empty.
    pub(crate) fn emptiness(&self) -> Reason {
        let what =
            if self.contents.is_empty() { "together and apart rules" } else { "restrictions" };
        let reason = || Reason::new(format!("the {what} cannot all hold in the blocks allowed"));
        self.conflict.clone().unwrap_or_else(reason)
    }

    /// The same rules within narrower, satisfiable bounds. The windows must have been found.
    pub(crate) fn narrowed(&self, bounds: Bounds, shape: Option<Arc<[usize]>>) -> Self {
        Self { bounds, shape, progress: self.progress.without_fractions(), ..self.clone() }
    }

    /// Names the first restriction that a partition breaks.
    pub(crate) fn check(&self, partition: &Partition) -> Result<()> {
        self.broken_restriction(partition).map_or(Ok(()), |reason| Err(Error::NotInFamily(reason)))
    }

    fn broken_restriction(&self, partition: &Partition) -> Option<Reason> {
        let Bounds { n, fewest, most, .. } = self.bounds;
        let labels = partition.labels();
        if labels.len() != n {
            return Some(Reason::new(format!(
                "it has {}, not {n}",
                several(labels.len(), "element")
            )));
        }
        if self.conflict.is_some() {
            return self.conflict.clone();
        }
        let mut sizes = Scratch::from_elem(0, partition.block_count());
        labels.iter().for_each(|&label| sizes[label as usize] += 1);
        let size_at = |element: usize| sizes[labels[element] as usize] as usize;
        let allowed = self.bounds.sizes();
        if let Some(element) = (0..n).find(|&element| !allowed.contains(size_at(element))) {
            let text = format!("the block of @ has {}", allowed.fault(size_at(element)));
            return Some(Reason::about(&[element], text));
        }
        if !(fewest..=most).contains(&sizes.len()) {
            let wanted = bounds::span(fewest, most);
            return Some(Reason::new(format!(
                "it has {}, not {wanted}",
                several(sizes.len(), "block")
            )));
        }
        if let Some(shape) = &self.shape {
            sizes.sort_unstable_by(|a, b| b.cmp(a));
            if !sizes.iter().map(|&size| size as usize).eq(shape.iter().copied()) {
                return Some(Reason::new(format!("its block sizes are {sizes:?}, not {shape:?}")));
            }
        }
        self.rules.broken_by(labels).or_else(|| self.contents.broken_by(labels, sizes.len()))
    }
}

/// The caller's progress callback, if there is one.
#[derive(Clone, Default)]
pub(crate) struct ProgressCallback(Option<Arc<dyn Fn(Option<f64>) + Send + Sync>>);

impl ProgressCallback {
    pub fn report(&self, fraction: Option<f64>) {
        if let Some(callback) = &self.0 {
            callback(fraction);
        }
    }

    /// For one part of a task, whose fractions would say nothing of the whole.
    fn without_fractions(&self) -> Self {
        let whole = self.clone();
        Self(Some(Arc::new(move |_| whole.report(None))))
    }
}

impl fmt::Debug for ProgressCallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ProgressCallback")
    }
}
