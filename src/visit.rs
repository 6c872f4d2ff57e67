//! Partitions as labels: the visitor and the iterator.
//!
//! Both read a [`Listing`] whose format is bare `u32`s, so they share its tail tables.

use std::iter::FusedIterator;
use std::ops::{ControlFlow, Range};

use crate::family::Family;
use crate::partition::Partition;
use crate::render::{Listing, Style};

/// Labels made at a time: few enough to stay in L1 until they are visited.
const BATCH_LABELS: usize = 4096;

impl Family {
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
    pub fn visit<B>(&self, mut visitor: impl FnMut(&[u32]) -> ControlFlow<B>) -> ControlFlow<B> {
        let (mut partitions, n) = (self.iter(), self.elements());
        while partitions.refill() {
            let labels = partitions.labels();
            for row in partitions.rows.clone() {
                visitor(&labels[row * n..][..n])?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The partitions, in order. Each is allocated; [`visit`](Self::visit) is faster.
    ///
    /// ```
    /// let pairs = dpart::Family::builder(4).shape([2, 2]).build()?;
    /// let blocks: Vec<_> = pairs.iter().map(|partition| partition.blocks()).collect();
    /// assert_eq!(blocks, [[[0, 1], [2, 3]], [[0, 2], [1, 3]], [[0, 3], [1, 2]]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn iter(&self) -> Partitions {
        Partitions { listing: Listing::new(self, Style::words()), n: self.elements(), rows: 0..0 }
    }
}

/// An iterator over a family's partitions, from [`Family::iter`].
#[derive(Clone, Debug)]
pub struct Partitions {
    listing: Listing,
    n: usize,
    /// The rows of the last read that are yet to be returned.
    rows: Range<usize>,
}

impl Partitions {
    /// Batches double from one row, so that an early exit wastes little.
    fn refill(&mut self) -> bool {
        let wanted = (2 * self.rows.end).min(BATCH_LABELS / self.n.max(1)).max(1);
        self.rows = 0..self.listing.read(wanted).map_or(0, |lines| lines.count());
        !self.rows.is_empty()
    }

    fn labels(&self) -> &[u32] {
        bytemuck::cast_slice(self.listing.last_read(self.rows.end).bytes())
    }
}

impl Iterator for Partitions {
    type Item = Partition;

    fn next(&mut self) -> Option<Partition> {
        if self.rows.is_empty() {
            self.refill();
        }
        let row = self.rows.next()?;
        Some(Partition { labels: self.labels()[row * self.n..][..self.n].to_vec() })
    }
}

impl FusedIterator for Partitions {}

impl IntoIterator for &Family {
    type Item = Partition;
    type IntoIter = Partitions;

    fn into_iter(self) -> Partitions {
        self.iter()
    }
}
