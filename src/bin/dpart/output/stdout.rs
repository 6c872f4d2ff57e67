//! Standard output: written in whole lines, so that an interrupt can say where it ends.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;

use anyhow::{Context, Result};

use super::forecast::Forecast;
use super::lock::lock;
use super::pages::Pages;
use super::progress::Progress;
use crate::system::{self, Destination};

pub const WRITE_FAILED: &str = "cannot write the output";

/// From here on, a file's free space is worth a look.
const LONG_FILE_BYTES: u64 = 64 << 10;
/// From here on, a pipe is worth enlarging. Each user has only so many pages for pipes.
const LONG_PIPE_BYTES: u64 = 128 << 10;
/// Room for several writes, so that writer and reader overlap. It is half of what Linux
/// allows by default; the other half is for the last write before an interrupt.
pub const PIPE_BYTES: usize = 512 << 10;

/// The flags that select what is left after so many lines.
pub type Resume = Box<dyn Fn(u64) -> String + Send + Sync>;

/// Tells a mode to write what it has.
pub type WindUp = Box<dyn Fn() + Send>;

pub struct Output {
    pub(super) destination: Destination,
    /// Held for the whole of a write, and only then.
    pub(super) sink: Mutex<Sink>,
    /// Held while lines are made in place, and taken before `sink`.
    pages: Mutex<Pages>,
    lines: AtomicU64,
    bytes: AtomicU64,
    /// Once set, the interrupt's thread ends the process.
    pub(super) interrupted: Arc<AtomicBool>,
    /// While this is set, an interrupt calls it and lets the mode finish. Otherwise no write
    /// starts.
    pub(super) wind_up: Mutex<Option<WindUp>>,
    pub(super) is_complete: AtomicBool,
    pub(super) resume: OnceLock<Resume>,
    forecast: OnceLock<Arc<Forecast>>,
    pub progress: Arc<Progress>,
}

pub struct Sink {
    stdout: system::Stdout,
    /// A write has failed, and may have left part of a line.
    pub(super) is_torn: bool,
}

/// How much of a buffer has been filled, with whole lines.
#[derive(Clone, Copy, Default)]
pub struct Filled {
    pub lines: usize,
    pub bytes: usize,
}

impl Output {
    /// Nothing watches for interrupts yet.
    pub(super) fn new(progress: Arc<Progress>) -> Result<Arc<Self>> {
        let destination = system::destination();
        let stdout = system::stdout().context(WRITE_FAILED)?;
        Ok(Arc::new(Self {
            destination,
            sink: Mutex::new(Sink { stdout, is_torn: false }),
            pages: Mutex::new(Pages::new(destination)),
            lines: AtomicU64::new(0),
            bytes: AtomicU64::new(0),
            interrupted: Arc::default(),
            wind_up: Mutex::default(),
            is_complete: AtomicBool::new(false),
            resume: OnceLock::new(),
            forecast: OnceLock::new(),
            progress,
        }))
    }

    /// `flags` gives the flags that select what is left after so many lines.
    pub fn resumes_with(&self, flags: impl Fn(u64) -> String + Send + Sync + 'static) {
        self.resume.get_or_init(|| Box::new(flags));
    }

    /// An interrupt calls `wind_up`, and then waits a moment for the mode to write what it has.
    pub fn winds_up_with(&self, wind_up: impl Fn() + Send + 'static) {
        *lock(&self.wind_up) = Some(Box::new(wind_up));
    }

    /// Undoes [`Self::winds_up_with`].
    pub fn ends_at_once(&self) {
        lock(&self.wind_up).take();
    }

    pub fn expect(&self, forecast: Forecast) {
        self.progress.expect(Arc::clone(self.forecast.get_or_init(|| Arc::new(forecast))));
    }

    pub fn lines(&self) -> u64 {
        self.lines.load(SeqCst)
    }

    /// Writes whole lines, of which `lines` count as results for progress and resuming.
    pub fn write(&self, bytes: &[u8], lines: usize) -> Result<()> {
        let filled = Filled { lines, bytes: bytes.len() };
        let mut pages = lock(&self.pages);
        match pages.space(bytes.len(), self.bytes.load(SeqCst)) {
            Some(space) => {
                space.copy_from_slice(bytes);
                self.send(filled, |stdout| pages.hand_over(filled.bytes, stdout))
            }
            None => self.send(filled, |stdout| stdout.write_all(bytes)),
        }
    }

    /// Has `fill` make lines in `room` bytes, and writes them. The bytes are `buffer`'s, unless
    /// there are some that need no copy.
    pub fn write_in_place(
        &self,
        room: usize,
        buffer: &mut Vec<u8>,
        fill: impl FnOnce(&mut [u8]) -> Result<Filled>,
    ) -> Result<Filled> {
        let mut pages = lock(&self.pages);
        if let Some(space) = pages.space(room, self.bytes.load(SeqCst)) {
            let filled = fill(space)?;
            return self
                .send(filled, |stdout| pages.hand_over(filled.bytes, stdout))
                .map(|()| filled);
        }
        let filled = fill(with_room(buffer, room))?;
        self.send(filled, |stdout| stdout.write_all(&buffer[..filled.bytes])).map(|()| filled)
    }

    fn send(
        &self,
        filled: Filled,
        write: impl FnOnce(&mut system::Stdout) -> io::Result<()>,
    ) -> Result<()> {
        self.progress.before_write();
        let mut sink = lock(&self.sink);
        if self.interrupted.load(SeqCst) && lock(&self.wind_up).is_none() {
            drop(sink);
            wait_for_exit();
        }
        let before = self.bytes.fetch_add(filled.bytes as u64, SeqCst);
        let passes = |mark: u64| (before..before + filled.bytes as u64).contains(&mark);
        if self.destination == Destination::Pipe && passes(LONG_PIPE_BYTES) {
            system::grow_pipe(PIPE_BYTES);
        }
        if let Err(error) = write(&mut sink.stdout).and_then(|()| sink.stdout.flush()) {
            sink.is_torn = !system::is_closed_pipe(&error);
            return Err(self.failure(error));
        }
        let lines = self.lines.fetch_add(filled.lines as u64, SeqCst) + filled.lines as u64;
        drop(sink);
        self.progress.after_write(lines);
        if self.destination == Destination::File
            && passes(LONG_FILE_BYTES)
            && !self.progress.is_quiet()
            && let Some(forecast) = self.forecast.get()
        {
            let progress = Arc::clone(&self.progress);
            forecast
                .check_disk(lines, before + filled.bytes as u64, move |note| progress.note(note));
        }
        Ok(())
    }

    fn failure(&self, error: io::Error) -> anyhow::Error {
        match self.resume.get() {
            Some(flags) if self.destination == Destination::File && self.lines() > 0 => {
                let lines = self.lines();
                anyhow::anyhow!(
                    "{WRITE_FAILED}: {error}; keep only the first {lines} lines, and continue with {}",
                    flags(lines)
                )
            }
            _ => anyhow::Error::new(error).context(WRITE_FAILED),
        }
    }

    pub fn close(&self, complete: bool) {
        self.is_complete.store(complete, SeqCst);
        self.ends_at_once();
        // Ctrl-C also ends the reader. The closed pipe must not hide the interrupt.
        if self.interrupted.load(SeqCst) {
            wait_for_exit();
        }
        self.progress.finish(complete);
    }
}

/// Unlike `resize`, this leaves untouched the pages that no line reaches.
pub fn with_room(buffer: &mut Vec<u8>, room: usize) -> &mut [u8] {
    if buffer.len() < room {
        *buffer = vec![0; room];
    }
    &mut buffer[..room]
}

fn wait_for_exit() -> ! {
    loop {
        thread::park();
    }
}
