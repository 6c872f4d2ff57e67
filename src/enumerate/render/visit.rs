//! Partitions as labels and as masks: the visitors and the iterator.
//!
//! All read a [`Listing`] whose format is bare `u32`s, so they share its tail tables.

use std::iter::FusedIterator;
use std::ops::{ControlFlow, Range};

use num_bigint::BigUint;

use super::cursor::LineRun;
use super::{Lines, Listing, masks};
use crate::enumerate::{INLINE_LABELS, Labels, Partition};
use crate::support::error::{Error, Result};
use crate::support::limits;

/// Labels made at a time: few enough to stay in L1 until they are used.
const BATCH_LABELS: usize = 4096;

/// The style must be that of [`Style::words`](super::Style::words).
impl Listing {
    pub(crate) fn visit<B>(
        self,
        mut visitor: impl FnMut(&[u32]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut rows = LabelRows::new(self.sizes.bounds.n);
        self.visit_runs(|run| rows.visit(&run, &mut visitor))
    }

    pub(crate) fn visit_masks<B>(
        self,
        mut visitor: impl FnMut(&[u64]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>> {
        let (n, groups) = (self.check_masks()?, self.sizes.group_count());
        let mut blocks = vec![0; self.sizes.max_blocks().max(1)];
        Ok(self.visit_runs(|run| {
            let open = masks::of_labels(run.labels, &mut blocks);
            let tails = run.tails.masks(run.id, run.labels.len()..n);
            tails.visit(run.rows, &mut blocks, groups.unwrap_or(open), &mut visitor)
        }))
    }

    /// Returns the number of elements.
    fn check_masks(&self) -> Result<usize> {
        limits::check_elements("a mask", self.sizes.bounds.n, masks::MOST_ELEMENTS)?;
        Ok(self.sizes.bounds.n)
    }

    fn visit_runs<B>(mut self, mut visit: impl FnMut(LineRun) -> ControlFlow<B>) -> ControlFlow<B> {
        let mut outcome = ControlFlow::Continue(());
        while outcome.is_continue() {
            let reader = |run: LineRun| {
                outcome = visit(run);
                if outcome.is_continue() {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            if self.read_runs(u64::MAX, reader) == 0 {
                break;
            }
        }
        outcome
    }

    pub(crate) fn into_partitions(self) -> Partitions {
        Partitions {
            n: self.sizes.bounds.n,
            groups: self.sizes.group_count(),
            lines: Lines::default(),
            ready: Vec::new(),
            rows: 0..0,
            listing: self,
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
        run: &LineRun,
        visitor: &mut impl FnMut(&[u32]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (n, stride, placed) = (self.n, self.n + Self::SPARE, run.labels.len());
        let (capacity, tail) = (self.labels.len() / stride, 4 * (n - placed));
        for row in self.labels.chunks_exact_mut(stride).take(run.rows.len()) {
            row[..placed].copy_from_slice(run.labels);
        }
        for first in run.rows.clone().step_by(capacity) {
            let rows = &mut self.labels[..capacity.min(run.rows.end - first) * stride];
            let text = run.tails.table(run.id).text_from(first);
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

/// An iterator over a family's partitions, from [`Family::iter`](crate::Family::iter).
#[derive(Clone, Debug)]
pub struct Partitions {
    listing: Listing,
    n: usize,
    groups: Option<usize>,
    lines: Lines,
    /// The rows of `lines` that are yet to be made into partitions.
    rows: Range<usize>,
    /// Those that have been made, with the next one last. A small one that was made just before it
    /// is returned would stall the processor, as a move reads wider than its fields were written.
    ready: Vec<Partition>,
}

impl Partitions {
    /// Goes to the partition of this rank, or to the end if there is none.
    ///
    /// # Errors
    /// As [`Listing::seek`].
    pub fn seek(&mut self, rank: &BigUint) -> Result<()> {
        self.ready.clear();
        self.rows = 0..0;
        self.listing.seek(rank)
    }

    /// Writes the next partitions to `rows`, until that is full or they end, and returns how many
    /// they were. Each takes [`max_blocks`](crate::Family::max_blocks) words: its blocks as
    /// [masks](crate::Family::visit_masks), and then zeros.
    ///
    /// ```
    /// let mut rows = [0; 6];
    /// assert_eq!(dpart::Family::builder(4).delta(1).build()?.iter().read_masks(&mut rows)?, 3);
    /// assert_eq!(rows, [0b1111, 0, 0b0011, 0b1100, 0b0101, 0b1010]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`] past 64 elements. [`Error::Invalid`] if there is no room for one row.
    pub fn read_masks(&mut self, rows: &mut [u64]) -> Result<usize> {
        let (n, width) = (self.listing.check_masks()?, self.listing.sizes.max_blocks());
        let wanted = match rows.len().checked_div(width) {
            Some(0) => return Err(Error::invalid("there is no room for a row of masks")),
            Some(wanted) => wanted,
            // Only the empty set has a partition without blocks.
            None => return Ok(self.count()),
        };
        let mut done = wanted.min(self.ready.len() + self.rows.len());
        for (partition, row) in self.take(done).zip(rows.chunks_exact_mut(width)) {
            masks::of_labels(partition.labels(), row);
        }
        let mut head = vec![0; width];
        self.listing.read_runs((wanted - done) as u64, |run| {
            masks::of_labels(run.labels, &mut head);
            let (count, tails) = (run.rows.len(), run.tails.masks(run.id, run.labels.len()..n));
            tails.write(run.rows, &head, &mut rows[done * width..]);
            done += count;
            ControlFlow::Continue(())
        });
        Ok(done)
    }

    /// Returns the next partition, and makes the rest of its batch ready if they are small.
    #[inline(never)]
    fn make_more(&mut self) -> Option<Partition> {
        let (n, groups) = (self.n, self.groups);
        if self.rows.is_empty() {
            // Batches double from one row, so that an early exit wastes little.
            let wanted = (2 * self.rows.end).min(BATCH_LABELS / n.max(INLINE_LABELS)).max(1);
            self.rows = 0..self.listing.read(wanted, &mut self.lines);
        }
        let words = self.lines.words();
        if n > INLINE_LABELS {
            // The allocator is quickest if each is freed before the next is made.
            let labels = Labels::from_slice(&words[self.rows.next()? * n..][..n]);
            return Some(Partition { labels, groups });
        }
        self.ready.extend(self.rows.clone().rev().map(|row| {
            // A copy of a fixed size needs no call.
            let chunk = words[row * n..].first_chunk().expect("padding follows the last row");
            Partition { labels: Labels::from_buf_and_len(*chunk, n), groups }
        }));
        self.rows.start = self.rows.end;
        self.ready.pop()
    }
}

impl Iterator for Partitions {
    type Item = Partition;

    #[inline]
    fn next(&mut self) -> Option<Partition> {
        if self.ready.is_empty() { self.make_more() } else { self.ready.pop() }
    }
}

impl FusedIterator for Partitions {}
