//! Output that is made one line at a time.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::Output;

impl Output {
    /// Lends `produce` a buffer for lines. The lines before an error are still written.
    pub fn line_by_line(
        &self,
        produce: impl FnOnce(&mut PendingLines) -> Result<()>,
    ) -> Result<()> {
        let mut lines =
            PendingLines { output: self, bytes: Vec::new(), count: 0, flushed: Instant::now() };
        let outcome = produce(&mut lines);
        lines.flush().and(outcome)
    }
}

/// Lines that are made one at a time, and written when they are many or have waited.
pub struct PendingLines<'a> {
    output: &'a Output,
    bytes: Vec<u8>,
    count: usize,
    flushed: Instant,
}

impl PendingLines<'_> {
    const BYTES: usize = 64 << 10;
    const WAIT: Duration = Duration::from_millis(100);

    /// `write` must add one line, or nothing if it fails.
    pub fn push(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        write(&mut self.bytes)?;
        self.count += 1;
        // Once lines have shown that they come quickly, the clock is read less often.
        let has_waited = (self.count < 32 || self.count.is_multiple_of(32))
            && self.flushed.elapsed() >= Self::WAIT;
        if self.bytes.len() >= Self::BYTES || has_waited {
            self.flush()?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<()> {
        let count = std::mem::take(&mut self.count);
        let outcome = if count > 0 { self.output.write(&self.bytes, count) } else { Ok(()) };
        self.bytes.clear();
        self.flushed = Instant::now();
        outcome
    }
}
