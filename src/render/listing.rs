//! The tuned listing: the search stops short of the end, and tables stamp out the rest.

use std::io::Write;
use std::{fmt, ops::Range};

use num_bigint::BigUint;

use super::head::Head;
use super::kernel::{Kernel, Press};
use super::style::Style;
use super::tails::Tails;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::limits;
use crate::search::{Prefix, Step, search};

/// The most that one read returns, unless a single line is longer. It makes the cost of a
/// system call vanish; with twice as much, a pipe's reader and writer overlap less well.
const BATCH_BYTES: usize = 128 << 10;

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
        let mut listing = self.listing(style)?;
        while let Some(lines) = listing.read(usize::MAX) {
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
/// use dpart::{Family, Format, Style};
///
/// let mut listing = Family::builder(4).delta(1).build()?.listing(&Style::new(Format::Blocks))?;
/// listing.seek(&2u32.into())?;
/// assert_eq!(listing.read(1).unwrap().bytes(), b"{1,3} {2,4}\n");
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

/// Whole lines of a listing. In [`Format::Bytes`](crate::Format::Bytes) a line is n bytes.
#[derive(Clone, Copy, Debug)]
pub struct Lines<'a> {
    bytes: &'a [u8],
    count: usize,
}

impl<'a> Lines<'a> {
    /// Their text.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.count
    }
}

/// What to do with the lines that the listing advances over.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Read,
    /// Stop early after this much work.
    Skip {
        steps: u64,
    },
}

impl Listing {
    pub(crate) fn new(family: &Family, style: Style) -> Self {
        Self::with_kernel(family, style, Kernel::best())
    }

    pub(super) fn with_kernel(family: &Family, style: Style, kernel: Kernel) -> Self {
        Self {
            family: family.clone(),
            prefix: Prefix::new(family),
            batch: (BATCH_BYTES / style.longest_line(family).max(1)).max(1),
            head: Head::new(style, family.elements()),
            tails: Tails::new(kernel),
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

    /// The next `lines` lines, or a [batch](Self::batch) if that is fewer, or what is
    /// left if that is fewer still. `None` in place of no lines.
    pub fn read(&mut self, lines: usize) -> Option<Lines<'_>> {
        self.press.clear();
        let count = self.advance(lines.min(self.batch) as u64, Purpose::Read) as usize;
        (count > 0).then(|| self.last_read(count))
    }

    pub(crate) fn last_read(&self, count: usize) -> Lines<'_> {
        Lines { bytes: self.press.output(), count }
    }

    /// Steps over `lines` lines, or what is left, and returns how many that was.
    /// This is never much slower than reading them, and mostly far faster.
    pub fn skip(&mut self, lines: u64) -> u64 {
        self.advance(lines, Purpose::Skip { steps: u64::MAX })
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
                let walk = Purpose::Skip { steps: limits::WALK_STEPS };
                let arrived =
                    u64::try_from(rank).is_ok_and(|r| self.advance(r, walk) == r || self.ended);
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

    /// Moves over as many as `lines` lines and returns how many that was.
    fn advance(&mut self, lines: u64, purpose: Purpose) -> u64 {
        if self.ended {
            return 0;
        }
        let Self { family, prefix, head, tails, press, position, unfinished, .. } = self;
        let (start, goal) = (*position, *position + u128::from(lines));
        let (started, mut visits) = (prefix.steps(), 0u32);
        let outcome = search(prefix, 0, |prefix| {
            head.visited(prefix.len());
            visits = visits.wrapping_add(1);
            if visits % (1 << 14) == 0 {
                family.pulse.beat(None);
            }
            let spent =
                matches!(purpose, Purpose::Skip { steps } if prefix.steps() - started > steps);
            if *position == goal || spent {
                return Step::Pause;
            }
            let (id, rows) = match unfinished.take() {
                Some(rest) => rest,
                None => match tails.meet(prefix, *position) {
                    Some((_, below)) if purpose != Purpose::Read && below <= goal - *position => {
                        *position += below;
                        return Step::Pass;
                    }
                    Some((id, below)) if tails.has_table(id, prefix, head) => {
                        (id, 0..below as usize)
                    }
                    _ => return Step::Descend,
                },
            };
            let stop = rows.start + (goal - *position).min(rows.len() as u128) as usize;
            if purpose == Purpose::Read {
                press.stamp(head.parts(prefix.labels()), tails.table(id), rows.start..stop);
            }
            *position += (stop - rows.start) as u128;
            if stop == rows.end {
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
