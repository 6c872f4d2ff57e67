//! Partitions as labels: the visitor and the iterator.
//!
//! Both read a [`Listing`] whose format is bare `u32`s, so they share its tail tables.

use std::iter::FusedIterator;
use std::ops::{ControlFlow, Range};

use num_bigint::BigUint;

use super::cursor::Run;
use super::{Lines, Listing, Style};
use crate::family::{Family, Partition};
use crate::support::error::Result;

/// Labels made at a time: few enough to stay in L1 until they are used.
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
        let (mut listing, mut rows) =
            (Listing::new(self, Style::words()), LabelRows::new(self.elements()));
        let mut outcome = ControlFlow::Continue(());
        while outcome.is_continue() {
            let reader = |run: Run| {
                outcome = rows.visit(&run, &mut visitor);
                if outcome.is_continue() {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            if listing.read_runs(u64::MAX, reader) == 0 {
                break;
            }
        }
        outcome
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
        Partitions {
            listing: Listing::new(self, Style::words()),
            n: self.elements(),
            groups: self.group_count(),
            lines: Lines::default(),
            rows: 0..0,
        }
    }
}

/// A few rows of labels. The prefix is written to each once a run, and then only tails.
/// With a single row, a visitor's wide loads would stall on the store just before them.
struct LabelRows {
    n: usize,
    labels: Vec<u32>,
}

impl LabelRows {
    const ROWS: usize = 64;
    /// Spare labels after each row, so that a short tail is one copy of a fixed size.
    const SPARE: usize = 8;

    fn new(n: usize) -> Self {
        let rows = (BATCH_LABELS / (n + Self::SPARE)).clamp(1, Self::ROWS);
        Self { n, labels: vec![0; rows * (n + Self::SPARE)] }
    }

    fn visit<B>(
        &mut self,
        run: &Run,
        visitor: &mut impl FnMut(&[u32]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (n, stride, placed) = (self.n, self.n + Self::SPARE, run.labels.len());
        let (capacity, tail) = (self.labels.len() / stride, 4 * (n - placed));
        for row in self.labels.chunks_exact_mut(stride).take(run.rows.len()) {
            row[..placed].copy_from_slice(run.labels);
        }
        for first in run.rows.clone().step_by(capacity) {
            let rows = &mut self.labels[..capacity.min(run.rows.end - first) * stride];
            let text = run.table.text_from(first);
            let ends = rows
                .chunks_exact_mut(stride)
                .map(|row| bytemuck::cast_slice_mut(&mut row[placed..]));
            match tail {
                ..=16 => copy_tails(ends, text, tail, 16),
                17..=32 => copy_tails(ends, text, tail, 32),
                _ => copy_tails(ends, text, tail, tail),
            }
            for row in rows.chunks_exact(stride) {
                visitor(&row[..n])?;
            }
        }
        ControlFlow::Continue(())
    }
}

/// Copies `width` bytes for each tail, which is one or two moves when it is a constant.
#[inline(always)]
fn copy_tails<'a>(
    ends: impl Iterator<Item = &'a mut [u8]>,
    mut text: &[u8],
    tail: usize,
    width: usize,
) {
    for end in ends {
        end[..width].copy_from_slice(&text[..width]);
        text = &text[tail..];
    }
}

/// An iterator over a family's partitions, from [`Family::iter`].
#[derive(Clone, Debug)]
pub struct Partitions {
    listing: Listing,
    n: usize,
    groups: Option<usize>,
    lines: Lines,
    /// The rows of `lines` that are yet to be returned.
    rows: Range<usize>,
}

impl Partitions {
    /// Goes to the partition of this rank, or to the end if there is none.
    ///
    /// # Errors
    /// As [`Listing::seek`].
    pub fn seek(&mut self, rank: &BigUint) -> Result<()> {
        self.rows = 0..0;
        self.listing.seek(rank)
    }
}

impl Iterator for Partitions {
    type Item = Partition;

    fn next(&mut self) -> Option<Partition> {
        if self.rows.is_empty() {
            // Batches double from one row, so that an early exit wastes little.
            let wanted = (2 * self.rows.end).min(BATCH_LABELS / self.n.max(1)).max(1);
            self.rows = 0..self.listing.read(wanted, &mut self.lines);
        }
        let row = self.rows.next()?;
        let labels: &[u32] = bytemuck::cast_slice(self.lines.bytes());
        Some(Partition { labels: labels[row * self.n..][..self.n].to_vec(), groups: self.groups })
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
