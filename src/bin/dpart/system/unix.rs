//! Unix: the standard streams, and what they are connected to.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{FileType, fstat, fstatvfs};
use rustix::process::{Signal, getpgrp, kill_current_process_group};
use rustix::stdio;
use rustix::termios::{Action, LocalModes, Termios, tcflow, tcgetattr, tcgetpgrp};

use super::{Destination, TerminalUse};

/// Standard output without the standard library's search for line ends.
pub type Stdout = Blocking<File>;

pub fn stdout() -> io::Result<Stdout> {
    Ok(Blocking(io::stdout().as_fd().try_clone_to_owned()?.into()))
}

pub fn stdin() -> impl Read {
    Blocking(io::stdin())
}

pub fn stderr() -> impl Write {
    Blocking(io::stderr())
}

/// Whether two paths lead to one file, through links of either kind.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(one).is_some_and(|own| Some(own) == identity(other))
}

/// A stream that waits as usual, even if another process has made it non-blocking.
pub struct Blocking<S>(S);

impl<S: AsFd> Blocking<S> {
    pub(super) fn when_ready<T>(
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

pub fn destination() -> Destination {
    match fstat(io::stdout()).map(|status| FileType::from_raw_mode(status.st_mode)) {
        Ok(FileType::RegularFile) => Destination::File,
        Ok(FileType::Fifo) => Destination::Pipe,
        Ok(FileType::Socket) => Destination::Socket,
        _ => Destination::Other,
    }
}

/// The bytes that are free where standard output goes, if its file system has a size.
pub fn free_space() -> Option<u64> {
    let disk = fstatvfs(io::stdout()).ok().filter(|disk| disk.f_blocks > 0)?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
}

pub fn terminal_use() -> TerminalUse {
    let reads_keys = |modes: Termios| !modes.local_modes.contains(LocalModes::ICANON);
    if tcgetpgrp(stdio::stderr()).is_ok_and(|group| group != getpgrp()) {
        TerminalUse::Background
    } else if tcgetattr(stdio::stderr()).is_ok_and(reads_keys) {
        TerminalUse::ReadingKeys
    } else {
        TerminalUse::Free
    }
}

/// Has the programs of this job paint their screens afresh, as after a change of size.
pub fn ask_for_redraw() {
    if tcgetpgrp(stdio::stderr()) == Ok(getpgrp()) {
        let _ = kill_current_process_group(Signal::WINCH);
    }
}

/// Undoes Ctrl-S. It may be called in a signal handler.
pub fn resume_terminal() {
    // A job in the background would be stopped for this.
    if terminal_use() != TerminalUse::Background {
        // Linux resumes only what the same call has stopped.
        let _ = tcflow(stdio::stderr(), Action::OOff);
        let _ = tcflow(stdio::stderr(), Action::OOn);
    }
}
