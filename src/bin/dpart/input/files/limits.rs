//! The limits on a file. They are checked before its cells are read, so a refusal comes at once.

use std::io::{self, Read};

use anyhow::Result;

use crate::failure::refuse;
use crate::input::text::{filled_lines, lines};

/// On a file's text. For a workbook that is its sheet, written as CSV.
#[derive(Clone, Copy)]
pub struct Limits {
    pub bytes: usize,
    /// Those with something on them.
    pub lines: usize,
    /// In bytes.
    pub line_length: usize,
    /// On one line. The csv crate takes eight bytes for each.
    pub cells: usize,
}

impl Limits {
    /// Room for a million rows, below a title and a header.
    pub const OF_NAMES: Self =
        Self { bytes: 256 << 20, lines: 1_000_100, line_length: 16 << 20, cells: 100_000 };
    /// Room for 2,000 groups, likewise.
    pub const OF_GROUPS: Self = Self { bytes: 16 << 20, lines: 2_100, ..Self::OF_NAMES };
    /// Room for every pair of 2,000 elements both ways, each with all the digits of a float, and
    /// for a history's line of a million elements.
    pub const OF_PAIRS: Self =
        Self { bytes: 128 << 20, lines: 5_000_000, line_length: 16 << 20, cells: 2_100_000 };

    /// Room for a column of 26 elements, with all the digits of a float on each line.
    pub const OF_VALUES: Self =
        Self { bytes: 2 << 30, lines: 70_000_000, line_length: 1 << 30, cells: 70_000_000 };

    /// Reads at most one byte past the limit, which is enough to refuse it.
    pub fn read(self, reader: impl Read) -> io::Result<Vec<u8>> {
        let (most, mut bytes) = (self.bytes + 1, Vec::new());
        let mut reader = reader.take(most as u64);
        // Left to itself, the buffer would double once more for that last byte.
        loop {
            let room = bytes.len().max(64 << 10).min(most - bytes.len());
            bytes.reserve_exact(room);
            if room == 0 || reader.by_ref().take(room as u64).read_to_end(&mut bytes)? < room {
                return Ok(bytes);
            }
        }
    }

    pub fn check_size(self, bytes: u64) -> Result<()> {
        if bytes > self.bytes as u64 {
            refuse!("this passes the limit of {} MiB for a file", self.bytes >> 20);
        }
        Ok(())
    }

    pub fn check_line_count(self, count: usize) -> Result<()> {
        if count > self.lines {
            refuse!("this passes the limit of {} lines for a file", self.lines);
        }
        Ok(())
    }

    pub fn check_lines(self, text: &str) -> Result<()> {
        // Most files are far from both limits, which searches for line ends show much sooner.
        if memchr::memchr_iter(b'\n', text.as_bytes()).count() >= self.lines {
            self.check_line_count(filled_lines(text).take(self.lines + 1).count())?;
        }
        let mut stretches = text.as_bytes().chunks_exact(self.cells / 2);
        let has_long_line = stretches.any(|stretch| !stretch.contains(&b'\n'));
        for line in lines(text).take_while(|_| has_long_line).filter(|line| line.len() > self.cells)
        {
            if line.len() > self.line_length {
                refuse!("this passes the limit of {} MiB for a line", self.line_length >> 20);
            } else if line.bytes().filter(|byte| b",;\t|".contains(byte)).count() >= self.cells {
                refuse!("this passes the limit of {} cells for a line", self.cells);
            }
        }
        Ok(())
    }
}
