//! Standard output: written in whole lines, so that an interrupt can say where it ends.

pub mod csv;
pub mod progress;
mod queue;
pub mod system;
pub mod threads;

use std::io::Write;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::cli::window::Window;
use crate::failure;
use progress::Progress;

pub const WRITE_FAILED: &str = "cannot write the output";

/// How long an interrupt waits for a stalled reader, and then for a stalled standard error.
const STALL_TIMEOUT: Duration = Duration::from_millis(500);

pub struct Output {
    /// Held for the whole of a write.
    sink: Mutex<system::Stdout>,
    lines: AtomicU64,
    /// Once set, no write starts, and the interrupt's thread ends the process.
    interrupted: Arc<AtomicBool>,
    /// What the lines are a part of, and any other flags that a resumed run needs.
    resume: OnceLock<(Window, String)>,
    pub progress: Arc<Progress>,
}

impl Output {
    pub fn open(progress: Arc<Progress>) -> Result<Arc<Self>> {
        let output = Arc::new(Self {
            sink: Mutex::new(system::stdout().context(WRITE_FAILED)?),
            lines: AtomicU64::new(0),
            interrupted: Arc::default(),
            resume: OnceLock::new(),
            progress,
        });
        let watched = Arc::clone(&output);
        system::on_interrupt(&output.interrupted, move || watched.finish_interrupted())
            .context("cannot watch for interrupts")?;
        Ok(output)
    }

    pub fn resumes_with(&self, window: Window, flags: String) {
        self.resume.get_or_init(|| (window, flags));
    }

    pub fn lines(&self) -> u64 {
        self.lines.load(SeqCst)
    }

    /// Writes whole lines, of which `lines` count as results for progress and resuming.
    pub fn write(&self, bytes: &[u8], lines: usize) -> Result<()> {
        self.progress.make_way();
        let written = {
            let mut sink = self.sink.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            (!self.interrupted.load(SeqCst)).then(|| {
                sink.write_all(bytes).and_then(|()| sink.flush())?;
                std::io::Result::Ok(self.lines.fetch_add(lines as u64, SeqCst) + lines as u64)
            })
        };
        self.progress.lines(written.unwrap_or_else(|| wait_for_exit()).context(WRITE_FAILED)?);
        Ok(())
    }

    /// Lends `produce` a buffer for lines. Those before an error are still written.
    pub fn line_by_line(
        &self,
        produce: impl FnOnce(&mut PendingLines) -> Result<()>,
    ) -> Result<()> {
        let mut lines =
            PendingLines { output: self, bytes: Vec::new(), count: 0, flushed: Instant::now() };
        let outcome = produce(&mut lines);
        lines.flush().and(outcome)
    }

    pub fn close(&self, complete: bool) {
        // Ctrl-C also ends the reader. The closed pipe must not hide the interrupt.
        if self.interrupted.load(SeqCst) {
            wait_for_exit();
        }
        self.progress.finish(complete);
    }

    /// Lets the write under way finish, and says how to go on from there.
    fn finish_interrupted(self: Arc<Self>) {
        // More room in a pipe lets the write finish even if nothing is reading.
        system::widen_pipe_for_last_write();
        let deadline = (!system::stdout_is_file()).then(|| Instant::now() + STALL_TIMEOUT);
        let mut whole = self.sink.try_lock().is_ok();
        while !whole && deadline.is_none_or(|deadline| Instant::now() < deadline) {
            thread::sleep(Duration::from_millis(1));
            whole = self.sink.try_lock().is_ok();
        }
        let (done, said) = mpsc::channel();
        let _ = thread::Builder::new().spawn(move || {
            self.progress.finish(false);
            if let Some((window, flags)) = self.resume.get() {
                let lines = self.lines();
                let state = if whole {
                    "interrupted after"
                } else {
                    "interrupted in a stalled write; keep only the first"
                };
                failure::say(&format!(
                    "{state} {lines} lines; continue with {}{flags}",
                    window.after(lines)
                ));
            }
            done.send(())
        });
        let _ = said.recv_timeout(STALL_TIMEOUT);
    }
}

fn wait_for_exit() -> ! {
    loop {
        thread::park();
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
