//! Long output into a pipe, without the kernel's copy.
//!
//! Lines are made in a huge page, and the pipe is handed the memory itself. A reader may hold on
//! to that for as long as it likes, so it is never written again: each piece starts on a fresh
//! small page, and a huge page that is used up is unmapped, not reused.

use std::io::{self, Write};

use crate::system::{Destination, HugePage, Stdout};

/// A run writes this much plainly first, so that a short one pays nothing for pages.
const PLAIN_BYTES: u64 = 8 << 20;
/// And this much more after a huge page was not granted. Small pages would be slower than `write`.
const RETRY_BYTES: u64 = 256 << 20;
/// A smaller piece does not repay the call, and a larger one leaves too much of a page unused.
const PIECE_BYTES: std::ops::RangeInclusive<usize> = 32 << 10..=1 << 20;

pub struct Pages {
    page: Option<HugePage>,
    /// The page before stays mapped until the reader has most likely finished it. Linux keeps freed
    /// pages by core, so if it is this thread that frees it, the next page is the same warm memory.
    previous: Option<HugePage>,
    /// Pages are used once this much has been written.
    start: u64,
}

impl Pages {
    pub fn new(destination: Destination) -> Self {
        let is_refused = std::env::var_os("DPART_OUTPUT").is_some_and(|how| how == "write");
        let is_wanted = destination == Destination::Pipe && !is_refused;
        Self { page: None, previous: None, start: if is_wanted { PLAIN_BYTES } else { u64::MAX } }
    }

    /// `room` bytes for the next piece, or `None` if it is better written plainly.
    pub fn space(&mut self, room: usize, written: u64) -> Option<&mut [u8]> {
        if written < self.start || !PIECE_BYTES.contains(&room) {
            return None;
        }
        if self.page.as_mut().is_none_or(|page| page.unused().len() < room) {
            self.previous = self.page.take();
            self.page = HugePage::request();
        }
        if self.page.is_none() {
            self.start = written + RETRY_BYTES;
        }
        Some(&mut self.page.as_mut()?.unused()[..room])
    }

    /// Sends the first `length` bytes of the last [`Self::space`].
    pub fn hand_over(&mut self, length: usize, stdout: &mut Stdout) -> io::Result<()> {
        let page = self.page.as_mut().expect("it has given space");
        let rest = page.splice(length, stdout);
        if !rest.is_empty() {
            // If it is the pipe that has failed, and not the call, this reports it.
            self.start = u64::MAX;
            stdout.write_all(rest)?;
        }
        Ok(())
    }
}
