//! Ends an interrupted run on a whole line, and says how to go on from there.

use std::io;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::lock::lock;
use super::progress::Progress;
use super::screen;
use super::stdout::{Output, PIPE_BYTES};
use crate::failure;
use crate::system::{self, Destination, TerminalEvent};

/// How long a mode may take to write what it has.
const WIND_UP_TIMEOUT: Duration = Duration::from_secs(3);
/// How long to wait for a stalled reader, and then for a stalled standard error.
const STALL_TIMEOUT: Duration = Duration::from_millis(500);

impl Output {
    pub fn open(progress: Arc<Progress>) -> Result<Arc<Self>> {
        let output = Self::new(progress)?;
        watch(&output).context("cannot watch for interrupts")?;
        Ok(output)
    }
}

fn watch(output: &Arc<Output>) -> io::Result<()> {
    let (watched, progress) = (Arc::clone(output), Arc::clone(&output.progress));
    let on_terminal = progress.has_bar().then_some(move |event| match event {
        TerminalEvent::Suspend => progress.suspend(),
        TerminalEvent::Resize => progress.follow_terminal(),
    });
    system::on_signals(&output.interrupted, move || finish(watched), on_terminal)
}

fn finish(output: Arc<Output>) {
    screen::resume_if_drawn();
    wind_up(&output);
    let is_whole = finish_write(&output);
    let (done, said) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        output.progress.finish(false);
        if let Some(message) = message(&output, is_whole) {
            failure::say(&message);
        }
        done.send(())
    });
    let _ = said.recv_timeout(STALL_TIMEOUT);
}

fn wind_up(output: &Output) {
    if let Some(wind_up) = &*lock(&output.wind_up) {
        wind_up();
    }
    let started = Instant::now();
    while lock(&output.wind_up).is_some() && started.elapsed() < WIND_UP_TIMEOUT {
        system::grow_pipe(2 * PIPE_BYTES);
        thread::sleep(Duration::from_millis(1));
    }
    output.ends_at_once();
}

/// Waits for the write under way. Returns whether the output ends on a whole line.
fn finish_write(output: &Output) -> bool {
    let started = Instant::now();
    loop {
        if let Ok(sink) = output.sink.try_lock() {
            return !sink.is_torn;
        }
        if output.destination != Destination::File && started.elapsed() > STALL_TIMEOUT {
            return false;
        }
        // More room in a pipe lets the write finish even if nothing is reading.
        system::grow_pipe(2 * PIPE_BYTES);
        thread::sleep(Duration::from_millis(1));
    }
}

fn message(output: &Output, is_whole: bool) -> Option<String> {
    let lines = output.lines();
    let Some(flags) = output.resume.get() else {
        return (lines > 0 && !output.is_complete.load(SeqCst))
            .then(|| format!("interrupted after {lines} lines, so the output is incomplete"));
    };
    let state = if is_whole {
        format!("interrupted after {lines} lines")
    } else {
        format!("interrupted in a write; keep only the first {lines} lines")
    };
    let flags = flags(lines);
    // What was written may still be in the pipe, or in a reader that the signal has ended too.
    if lines > 0 && matches!(output.destination, Destination::Pipe | Destination::Socket) {
        let limit = if flags.contains("--limit") { " and raise the limit" } else { "" };
        return Some(format!(
            "{state}. If the reader stopped early, lower the skip below{limit} by the lines that \
             it missed. Only if it finished them all, continue with {flags}"
        ));
    }
    Some(format!("{state}; continue with {flags}"))
}
