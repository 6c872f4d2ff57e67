//! The tuned listing: the search stops short of the end, and tables supply the rest.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use num_bigint::BigUint;

use super::cursor::{Cursor, LineRun};
use super::kernel::{Kernel, VECTOR};
use super::style::Style;
use crate::enumerate::recursion::{Stop, Visit, search};
use crate::enumerate::{ALWAYS_DECIDES, Prefix};
use crate::enumerate::{AllowedSizes, Partition};
use crate::support::cancel;
use crate::support::error::{Error, Result};
use crate::support::limits::in_steps;
use crate::support::run::{Method, Settings, Task, Work};
use crate::support::tuning::BATCH_BYTES;
use crate::support::vectors::Vectors;

/// The name of the kernel that listings are written with, such as `avx2` or `portable`. It is
/// the fastest that the processor has, unless `DPART_KERNEL` in the environment names another.
pub fn kernel() -> &'static str {
    Vectors::best().name()
}

/// Gives the partition of a rank. Its tables are made only if the listing jumps.
pub type Unrank = Arc<dyn Fn(&BigUint) -> Result<Partition> + Send + Sync>;

/// A position in a family's listing. A clone goes on by itself, in another thread if need be.
///
/// ```
/// use dpart::{Family, Format, Lines, Style};
///
/// let mut listing = Family::builder(4).delta(1).build()?.listing(&Style::new(Format::Blocks))?;
/// listing.seek(&2u32.into())?;
/// let mut lines = Lines::default();
/// assert_eq!(listing.read(10, &mut lines), 2);
/// assert_eq!(lines.bytes(), b"{1,3} {2,4}\n{1,4} {2,3}\n");
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone)]
pub struct Listing {
    pub(super) sizes: AllowedSizes,
    settings: Settings,
    unrank: Unrank,
    prefix: Prefix,
    cursor: Cursor,
    longest_line: usize,
    batch: usize,
    ended: bool,
}

/// A reusable buffer for whole lines of a listing.
/// In [`Format::Bytes`](crate::Format::Bytes) a line is n bytes.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    /// Words, so that the iterator may read its labels in place.
    words: Vec<u32>,
    length: usize,
    count: usize,
}

impl Lines {
    /// Their text.
    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.length]
    }

    #[inline]
    pub(super) fn words(&self) -> &[u32] {
        &self.words
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl Listing {
    /// `prefix` must be empty.
    pub(crate) fn new(
        prefix: Prefix,
        sizes: &AllowedSizes,
        settings: &Settings,
        unrank: Unrank,
        style: Style,
    ) -> Self {
        let longest_line = style.longest_line_of(sizes);
        Self {
            sizes: sizes.clone(),
            settings: settings.clone(),
            unrank,
            prefix,
            longest_line,
            batch: (BATCH_BYTES / longest_line.max(1)).max(1),
            cursor: Cursor::new(style, sizes, Kernel::of(Vectors::best())),
            ended: false,
        }
    }

    #[cfg(test)]
    pub(super) fn with_kernel(self, style: Style, kernel: Kernel) -> Self {
        Self { cursor: Cursor::new(style, &self.sizes, kernel), ..self }
    }

    /// The most lines that one [`read`](Self::read) returns. It never changes.
    pub fn batch(&self) -> usize {
        self.batch
    }

    /// Replaces `lines` with the next `count` lines, or a [batch](Self::batch) if that is
    /// fewer, or what is left if that is fewer still. Returns how many that was.
    pub fn read(&mut self, count: usize, lines: &mut Lines) -> usize {
        let count = count.min(self.batch);
        let words = ((count + 1) * self.longest_line + VECTOR).div_ceil(4);
        if lines.words.len() < words {
            // Unlike `resize`, this leaves untouched the pages that no line reaches.
            lines.words = vec![0; words];
        }
        (lines.count, lines.length) =
            self.read_into(count, bytemuck::cast_slice_mut(&mut lines.words));
        lines.count
    }

    /// Writes the next `count` lines, or what is left, at the start of `buffer`. Returns how
    /// many lines and how many bytes that was. The rest of `buffer` may be overwritten.
    ///
    /// It writes fewer unless there is room for `count + 1` of the
    /// [longest lines](Style::longest_line) and 64 bytes more.
    pub fn read_into(&mut self, count: usize, buffer: &mut [u8]) -> (usize, usize) {
        let Some(room) = buffer.len().checked_sub(self.longest_line + VECTOR) else {
            return (0, 0);
        };
        let count = count.min(room.checked_div(self.longest_line).unwrap_or(count));
        let mut length = 0;
        let count = self.read_runs(count as u64, |run| {
            let parts = run.head.parts(run.labels);
            length += run.assembler.assemble(
                parts,
                run.tails.table(run.id),
                run.rows,
                &mut buffer[length..],
            );
            ControlFlow::Continue(())
        });
        (count as usize, length)
    }

    /// Steps over `lines` lines, or what is left, and returns how many that was.
    /// This is never much slower than reading them, and mostly far faster.
    pub fn skip(&mut self, lines: u64) -> u64 {
        self.advance(lines, u64::MAX, Cursor::skip)
    }

    /// Goes to the line of this rank, or to the end if there is none.
    ///
    /// # Errors
    /// [`Error::Limit`] if the family is beyond [`Family::ranker`](crate::Family::ranker) and the line cannot
    /// be reached by a few seconds of stepping either. The listing is then at its end.
    pub fn seek(&mut self, rank: &BigUint) -> Result<()> {
        self.restart();
        if *rank == BigUint::ZERO {
            return Ok(());
        }
        match (self.unrank)(rank) {
            Ok(partition) => partition.labels().iter().for_each(|&k| self.prefix.place(k as usize)),
            Err(Error::RankOutOfRange { .. }) => self.ended = true,
            Err(refusal) => {
                self.ended = true;
                let Ok(lines) = u64::try_from(rank) else {
                    return Err(refusal);
                };
                *self = self.stepped_over(lines).ok_or_else(|| {
                    let steps = in_steps(self.settings.budget.walk_steps() as f64);
                    Error::over_budget(format!("{refusal}; stepping there takes more than {steps}"))
                })?;
            }
        }
        Ok(())
    }

    /// A listing at the line of this rank, if a few seconds of stepping get there.
    fn stepped_over(&self, lines: u64) -> Option<Self> {
        let (mut listing, steps) = (self.clone(), self.settings.budget.walk_steps());
        listing.restart();
        listing.prefix.limit_steps(steps);
        let has_arrived = listing.advance(lines, steps, Cursor::skip) == lines || listing.ended;
        listing.prefix.limit_steps(u64::MAX);
        has_arrived.then_some(listing)
    }

    fn restart(&mut self) {
        self.prefix.clear();
        self.cursor.jumped();
        self.ended = false;
    }

    /// Hands `reader` as many as `lines` lines, or until it breaks. Returns how many that was.
    pub(super) fn read_runs(
        &mut self,
        lines: u64,
        mut reader: impl FnMut(LineRun) -> ControlFlow<()>,
    ) -> u64 {
        let before = self.prefix.steps();
        let read = self.advance(lines, u64::MAX, |cursor, prefix, goal| {
            cursor.read(prefix, goal, &mut reader)
        });
        self.settings.record(Task::List, Method::Backtracking, self.prefix.steps() - before, read);
        read
    }

    /// Searches until `step` has moved the cursor over `lines` lines, or until `budget` steps
    /// of work are spent. Returns how many lines that was.
    fn advance(
        &mut self,
        lines: u64,
        budget: u64,
        mut step: impl FnMut(&mut Cursor, &mut Prefix, u128) -> Visit,
    ) -> u64 {
        if self.ended {
            return 0;
        }
        // A read is mostly too short to report progress, but many of them may follow each other.
        cancel::check();
        let start = self.cursor.position;
        let goal = start + u128::from(lines);
        let mut work = Work::new(budget, &self.settings.progress);
        let first_step = self.prefix.steps();
        let outcome = search(&mut self.prefix, 0, |prefix| {
            self.cursor.visited(prefix);
            let steps = prefix.steps() - first_step - work.spent();
            if work.spend(steps).is_err() || self.cursor.position == goal {
                return Visit::Stop;
            }
            step(&mut self.cursor, prefix, goal)
        });
        assert!(
            budget < u64::MAX || outcome != ControlFlow::Break(Stop::Undecided),
            "{ALWAYS_DECIDES}"
        );
        self.ended = outcome.is_continue();
        (self.cursor.position - start) as u64
    }
}

impl fmt::Debug for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listing").field("sizes", &self.sizes).finish_non_exhaustive()
    }
}
