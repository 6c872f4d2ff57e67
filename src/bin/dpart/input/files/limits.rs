//! The limits on a file. They are checked on its bytes, before decoding would copy them.

use std::io::{self, Read};

use anyhow::Result;

use crate::failure::refuse;

/// On a file's text. For a workbook that is its sheet, written as CSV.
#[derive(Clone, Copy)]
pub struct Limits {
    pub bytes: usize,
    /// Those with something on them.
    pub lines: usize,
    /// In bytes, or in the units of UTF-16.
    pub line_length: usize,
}

impl Limits {
    /// Room for a million rows, below a title and a header.
    pub const OF_NAMES: Self = Self { bytes: 256 << 20, lines: 1_000_100, line_length: 16 << 20 };
    pub const OF_GROUPS: Self = Self { bytes: 16 << 20, ..Self::OF_NAMES };
    /// Room for every pair of 2,000 elements both ways, each with all the digits of a float, and
    /// for a history's line of a million elements.
    pub const OF_PAIRS: Self = Self { bytes: 128 << 20, lines: 5_000_000, line_length: 16 << 20 };

    /// Room for a column of 26 elements, with all the digits of a float on each line.
    pub const OF_VALUES: Self = Self { bytes: 2 << 30, lines: 70_000_000, line_length: 1 << 30 };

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

    pub fn check_size(self, bytes: &[u8]) -> Result<()> {
        if bytes.len() > self.bytes {
            refuse!("this passes the limit of {} MiB for a file", self.bytes >> 20);
        }
        Ok(())
    }

    /// For text in any encoding.
    pub fn check_lines(self, bytes: &[u8]) -> Result<()> {
        // Most files are far from both limits, which a much quicker count shows.
        let line_ends = bytes.iter().filter(|&&byte| byte == b'\n' || byte == b'\r').count();
        let mut stretches = bytes.chunks_exact(self.line_length / 2);
        if line_ends < self.lines && stretches.all(|stretch| stretch.contains(&b'\n')) {
            return Ok(());
        }
        let pairs = || bytes.as_chunks::<2>().0.iter().copied();
        // Without a mark, UTF-16 shows in the zero byte of its first Latin letter or line end.
        let first_zero = bytes.iter().take(4096).position(|&byte| byte == 0);
        match (bytes.first_chunk(), first_zero.map(|at| at % 2)) {
            (Some([0xfe, 0xff]), _) => self.check_units(pairs().map(u16::from_be_bytes)),
            (Some([0xff, 0xfe]), _) | (_, Some(1)) => {
                self.check_units(pairs().map(u16::from_le_bytes))
            }
            (_, Some(_)) => self.check_units(pairs().map(u16::from_be_bytes)),
            (_, None) => self.check_units(bytes.iter().map(|&byte| byte.into())),
        }
    }

    fn check_units(self, units: impl Iterator<Item = u16>) -> Result<()> {
        let (mut lines, mut length, mut is_filled) = (0, 0, false);
        for unit in units {
            if unit == u16::from(b'\n') || unit == u16::from(b'\r') {
                (length, is_filled) = (0, false);
                continue;
            }
            length += 1;
            if !is_filled && unit > u16::from(b' ') {
                (lines, is_filled) = (lines + 1, true);
            }
            if lines > self.lines {
                refuse!("this passes the limit of {} lines for a file", self.lines);
            } else if length > self.line_length {
                refuse!("this passes the limit of {} MiB for a line", self.line_length >> 20);
            }
        }
        Ok(())
    }
}
