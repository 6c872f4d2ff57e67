//! Unix: the raw descriptor, the size of a pipe, and ending by a signal.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

/// Room for several writes, so that writer and reader overlap. It is half of what Linux
/// allows by default; the other half is for the last write before an interrupt.
const PIPE_BYTES: c_int = 512 << 10;

/// Standard output without the standard library's search for line ends.
pub type Stdout = Blocking<File>;

pub fn stdout() -> io::Result<Stdout> {
    resize_pipe(PIPE_BYTES);
    duplicate_stdout().map(Blocking)
}

pub fn stdin() -> impl Read {
    Blocking(io::stdin())
}

pub fn stderr() -> impl Write {
    Blocking(io::stderr())
}

fn duplicate_stdout() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// A stream that waits as usual, even if another process has made it non-blocking.
pub struct Blocking<S>(S);

impl<S: AsFd> Blocking<S> {
    fn when_ready<T>(
        &mut self,
        ready: PollFlags,
        mut call: impl FnMut(&mut S) -> io::Result<T>,
    ) -> io::Result<T> {
        loop {
            match call(&mut self.0) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                outcome => return outcome,
            }
            // The next call reports any failure.
            let _ = poll(&mut [PollFd::new(&self.0, ready)], None);
        }
    }
}

impl<S: AsFd + Read> Read for Blocking<S> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.when_ready(PollFlags::IN, |stream| stream.read(bytes))
    }
}

impl<S: AsFd + Write> Write for Blocking<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.when_ready(PollFlags::OUT, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.when_ready(PollFlags::OUT, S::flush)
    }
}

pub fn stdout_is_file() -> bool {
    duplicate_stdout().and_then(|file| file.metadata()).is_ok_and(|metadata| metadata.is_file())
}

pub fn widen_pipe_for_last_write() {
    resize_pipe(2 * PIPE_BYTES);
}

/// A refusal, or an output that is no pipe, is harmless.
#[cfg(target_os = "linux")]
fn resize_pipe(bytes: c_int) {
    // SAFETY: this command takes an integer, and touches no memory of ours.
    unsafe { libc::fcntl(libc::STDOUT_FILENO, libc::F_SETPIPE_SZ, bytes) };
}

#[cfg(not(target_os = "linux"))]
fn resize_pipe(_: c_int) {}

/// On SIGINT or SIGTERM: sets `flag` at once, runs `finish_interrupted` on a thread of its own, and
/// ends the process by that signal. A signal that the parent had us ignore stays ignored.
pub fn on_interrupt(
    flag: &Arc<AtomicBool>,
    finish_interrupted: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    let watched: Vec<c_int> =
        [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)).collect();
    let mut signals = Signals::new(&watched)?;
    for signal in watched {
        signal_hook::flag::register(signal, Arc::clone(flag))?;
    }
    let flag = Arc::clone(flag);
    std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        if let Some(signal) = signals.forever().next() {
            flag.store(true, std::sync::atomic::Ordering::SeqCst);
            finish_interrupted();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
