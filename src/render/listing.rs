//! The tuned listing: the search stops short of the end, and tables stamp out the rest.

use std::fmt;
use std::io::Write;
use std::ops::{ControlFlow, Range};

use num_bigint::BigUint;

use super::head::Head;
use super::kernel::{Kernel, Press, Sheet, Table};
use super::style::Style;
use super::tails::Tails;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::limits;
use crate::search::{Prefix, Step, search};

/// The most that one read returns, unless a single line is longer. It stays in L2.
const BATCH_BYTES: usize = 256 << 10;

/// Work between two calls of the progress callback.
const STEPS_A_BEAT: u64 = 1_000_000;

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
    /// As [`Style::check`], or [`Error::Io`].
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
        Ok(Listing::new(self, style.clone()))
    }
}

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
    family: Family,
    prefix: Prefix,
    head: Head,
    tails: Tails,
    press: Press,
    batch: usize,
    /// Lines passed so far; only differences matter.
    position: u128,
    /// The table that the search is paused on, and its lines that are still to come.
    unfinished: Option<(usize, Range<usize>)>,
    ended: bool,
}

/// A reusable buffer for whole lines of a listing.
/// In [`Format::Bytes`](crate::Format::Bytes) a line is n bytes.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    sheet: Sheet,
    count: usize,
}

impl Lines {
    /// Their text.
    pub fn bytes(&self) -> &[u8] {
        self.sheet.bytes()
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.count
    }
}

/// Consecutive lines that share a prefix and a table.
pub(super) struct Run<'a> {
    pub labels: &'a [u32],
    pub table: &'a Table,
    pub rows: Range<usize>,
    pub head: &'a mut Head,
    pub press: &'a mut Press,
}

type Reader<'a> = &'a mut dyn FnMut(Run) -> ControlFlow<()>;

impl Listing {
    pub(super) fn new(family: &Family, style: Style) -> Self {
        Self::with_kernel(family, style, Kernel::best())
    }

    pub(super) fn with_kernel(family: &Family, style: Style, kernel: Kernel) -> Self {
        Self {
            family: family.clone(),
            prefix: Prefix::new(family),
            batch: (BATCH_BYTES / style.longest_line(family).max(1)).max(1),
            head: Head::new(style, family.elements()),
            tails: Tails::default(),
            press: Press::new(kernel),
            position: 0,
            unfinished: None,
            ended: false,
        }
    }

    /// The most lines that one [`read`](Self::read) returns. It never changes.
    pub fn batch(&self) -> usize {
        self.batch
    }

    /// Replaces `lines` with the next `count` lines, or a [batch](Self::batch) if that is
    /// fewer, or what is left if that is fewer still. Returns how many that was.
    pub fn read(&mut self, count: usize, lines: &mut Lines) -> usize {
        lines.sheet.clear();
        let mut stamp = |Run { labels, head, table, rows, press }: Run| {
            press.stamp(head.parts(labels), table, rows, &mut lines.sheet);
            ControlFlow::Continue(())
        };
        lines.count =
            self.advance(count.min(self.batch) as u64, Some(&mut stamp), u64::MAX) as usize;
        lines.count
    }

    /// Steps over `lines` lines, or what is left, and returns how many that was.
    /// This is never much slower than reading them, and mostly far faster.
    pub fn skip(&mut self, lines: u64) -> u64 {
        self.advance(lines, None, u64::MAX)
    }

    /// Goes to the line of this rank, or to the end if there is none.
    ///
    /// # Errors
    /// [`Error::Limit`] if the family is beyond [`Family::ranker`] and the line cannot
    /// be reached by a few seconds of stepping either. The listing is then at its end.
    pub fn seek(&mut self, rank: &BigUint) -> Result<()> {
        self.restart();
        if *rank == BigUint::ZERO {
            return Ok(());
        }
        match self.family.ranker().and_then(|mut ranker| ranker.unrank(rank)) {
            Ok(partition) => partition.labels().iter().for_each(|&k| self.prefix.place(k as usize)),
            Err(Error::RankOutOfRange { .. }) => self.ended = true,
            Err(refusal) => {
                let arrived = u64::try_from(rank)
                    .is_ok_and(|r| self.advance(r, None, limits::WALK_STEPS) == r || self.ended);
                if !arrived {
                    self.ended = true;
                    return Err(refusal);
                }
            }
        }
        Ok(())
    }

    fn restart(&mut self) {
        self.prefix.clear();
        self.head.visited(0);
        self.tails.jumped();
        (self.unfinished, self.ended) = (None, false);
    }

    /// Moves over as many as `lines` lines and returns how many that was. Stops short after
    /// `steps` of work. Unless there is a `reader`, lines are only counted.
    pub(super) fn advance(&mut self, lines: u64, mut reader: Option<Reader>, steps: u64) -> u64 {
        if self.ended {
            return 0;
        }
        let Self { family, prefix, head, tails, press, position, unfinished, .. } = self;
        let (start, goal) = (*position, *position + u128::from(lines));
        let (started, mut last_beat) = (prefix.steps(), prefix.steps());
        let outcome = search(prefix, 0, |prefix| {
            head.visited(prefix.len());
            if prefix.steps() - last_beat > STEPS_A_BEAT {
                last_beat = prefix.steps();
                family.pulse.beat(None);
            }
            if *position == goal || prefix.steps() - started > steps {
                return Step::Pause;
            }
            let (id, rows) = match unfinished.take() {
                Some(rest) => rest,
                None => match tails.meet(prefix, *position) {
                    Some((_, below)) if reader.is_none() && below <= goal - *position => {
                        *position += below;
                        return Step::Pass;
                    }
                    Some((id, below)) if tails.has_table(id, prefix, head, press) => {
                        (id, 0..below as usize)
                    }
                    _ => return Step::Descend,
                },
            };
            let stop = rows.start + (goal - *position).min(rows.len() as u128) as usize;
            let run = Run {
                labels: prefix.labels(),
                head,
                table: tails.table(id),
                rows: rows.start..stop,
                press,
            };
            let wants_more = reader.as_mut().is_none_or(|reader| reader(run).is_continue());
            *position += (stop - rows.start) as u128;
            if stop == rows.end && wants_more {
                return Step::Pass;
            }
            *unfinished = Some((id, stop..rows.end));
            Step::Pause
        });
        self.ended = outcome.is_continue();
        (self.position - start) as u64
    }
}

impl fmt::Debug for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listing").field("family", &self.family).finish_non_exhaustive()
    }
}
