//! The partitions in order: as text, as labels and as masks. The enumerator lists every family, and
//! only its pruner differs.

use std::io::Write;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::enumerate::{
    ALWAYS_DECIDES, Lines, Listing, Partition, Partitions, Prefix, Prefixes, Pruner, SizePruner,
    Style,
};
use crate::problem::{Family, Kind};
use crate::solve::SolvingPruner;
use crate::support::error::{Reason, Result};
use crate::support::tuning;

impl Family {
    /// Writes every partition, in order. The writes are large, so `out` needs no buffer.
    ///
    /// ```
    /// use dpart::{Family, Format, Style};
    ///
    /// let mut text = Vec::new();
    /// Family::builder(4).delta(1).build()?.write(&Style::new(Format::Rgs), &mut text)?;
    /// assert_eq!(text, b"1 1 1 1\n1 1 2 2\n1 2 1 2\n1 2 2 1\n");
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Style::check`], or [`Error::Io`](crate::Error::Io).
    pub fn write(&self, style: &Style, mut out: impl Write) -> Result<()> {
        let (mut listing, mut lines) = (self.listing(style)?, Lines::default());
        while listing.read(usize::MAX, &mut lines) > 0 {
            out.write_all(lines.bytes())?;
        }
        Ok(out.flush()?)
    }

    /// A cursor at the start of the listing, for reading it in pieces or from the middle.
    ///
    /// # Errors
    /// As [`Style::check`].
    pub fn listing(&self, style: &Style) -> Result<Listing> {
        style.check(self)?;
        Ok(self.listing_in(style.clone()))
    }

    /// Calls `visitor` with the [labels](Partition::labels) of each partition, in order,
    /// until it breaks. Nothing is allocated for a partition, and memory is bounded.
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let family = dpart::Family::builder(6).delta(1).build()?;
    /// let first_with_three_blocks = family.visit(|labels| {
    ///     if labels.contains(&2) { Break(labels.to_vec()) } else { Continue(()) }
    /// });
    /// assert_eq!(first_with_three_blocks, Break(vec![0, 0, 1, 1, 2, 2]));
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn visit<B>(&self, visitor: impl FnMut(&[u32]) -> ControlFlow<B>) -> ControlFlow<B> {
        self.listing_in(Style::words()).visit(visitor)
    }

    /// Calls `visitor` with the [blocks](Partition::blocks) of each partition, in order, until it
    /// breaks. Bit i of a block's mask is element i. This is the quickest way to score partitions
    /// by a table with a value for each subset.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let value = |block: u64| i64::from(block.count_ones()) * (block % 7) as i64;
    /// let mut best = i64::MIN;
    /// let _: ControlFlow<()> = dpart::Family::builder(4).delta(1).build()?.visit_masks(|blocks| {
    ///     best = best.max(blocks.iter().map(|&block| value(block)).sum());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(best, 16);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) past 64 elements.
    pub fn visit_masks<B>(
        &self,
        visitor: impl FnMut(&[u64]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>> {
        self.listing_in(Style::words()).visit_masks(visitor)
    }

    /// The prefixes that can be completed, for a test of your own. Nothing below one that fails is made.
    ///
    /// ```
    /// use dpart::{Family, Visit};
    ///
    /// // No stretch of labels may follow itself.
    /// let mut square_free = 0;
    /// let _ = Family::builder(18).blocks(3..=3).build()?.prefixes().visit(|labels| {
    ///     let end = labels.len();
    ///     if (1..=end / 2).any(|half| labels[..end - half].ends_with(&labels[end - half..])) {
    ///         return Visit::Pass;
    ///     }
    ///     square_free += usize::from(end == 18);
    ///     Visit::Descend
    /// });
    /// assert_eq!(square_free, 232);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn prefixes(&self) -> Prefixes {
        Prefixes::new(self.prefix())
    }

    /// The partitions, in order. [`visit`](Self::visit) is faster still.
    ///
    /// ```
    /// let pairs = dpart::Family::builder(4).shape([2, 2]).build()?;
    /// let blocks: Vec<_> = pairs.iter().map(|partition| partition.blocks()).collect();
    /// assert_eq!(blocks, [[[0, 1], [2, 3]], [[0, 2], [1, 3]], [[0, 3], [1, 2]]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn iter(&self) -> Partitions {
        self.listing_in(Style::words()).into_partitions()
    }

    /// Why the family has no partition, or `None` if it has one.
    ///
    /// This is instant if only sizes are restricted. With dense restrictions it is a search that
    /// may take long.
    pub fn why_empty(&self) -> Option<Reason> {
        let has_one = self.prefix().can_complete().expect(ALWAYS_DECIDES);
        (!has_one).then(|| self.emptiness())
    }

    fn listing_in(&self, style: Style) -> Listing {
        let family = self.clone();
        let unrank = Arc::new(move |rank: &_| family.ranker()?.unrank(rank));
        Listing::new(self.prefix(), &self.sizes, &self.settings, unrank, style)
    }

    pub(crate) fn prefix(&self) -> Prefix {
        let graph_bytes = match self.kind {
            Kind::Noncrossing | Kind::Connected => tuning::PLACED_GRAPH_BYTES,
            _ => tuning::GRAPH_BYTES,
        };
        Prefix::new(self.elements(), self.pruner(), graph_bytes, &self.settings.progress)
    }

    pub(crate) fn pruner(&self) -> Box<dyn Pruner> {
        match (&self.kind, &self.conflict) {
            (Kind::Sizes, None) => Box::new(SizePruner::new(&self.sizes, &self.settings)),
            _ => Box::new(SolvingPruner::new(self)),
        }
    }
}

impl IntoIterator for &Family {
    type Item = Partition;
    type IntoIter = Partitions;

    fn into_iter(self) -> Partitions {
        self.iter()
    }
}

impl Style {
    /// Checks that every partition of `family` can be written in this style.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if there is not one name for each element, or for each group.
    /// [`Error::Limit`](crate::Error::Limit) if a label might not fit in [`Format::Bytes`](crate::Format::Bytes).
    pub fn check(&self, family: &Family) -> Result<()> {
        let blocks = if family.conflict.is_some() { 0 } else { family.sizes.bounds.most };
        self.check_fit(family.elements(), family.group_count(), || blocks)
    }

    /// No line of `family` has more bytes.
    pub fn longest_line(&self, family: &Family) -> usize {
        self.longest_line_of(&family.sizes)
    }
}
