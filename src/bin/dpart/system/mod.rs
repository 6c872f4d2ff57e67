//! What differs between operating systems: standard streams, pipes, pages, terminals and signals.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod not_linux;
#[cfg(not(unix))]
mod not_unix;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;

#[cfg(target_os = "linux")]
pub use linux::*;
#[cfg(not(target_os = "linux"))]
pub use not_linux::*;
#[cfg(not(unix))]
pub use not_unix::*;
#[cfg(unix)]
pub use {signals::*, unix::*};

/// What standard output is.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum Destination {
    File,
    Pipe,
    Socket,
    /// A terminal or another device, or not known.
    Other,
}

/// Who has the terminal of standard error.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum TerminalUse {
    /// This job, and nothing in it has taken over the screen.
    Free,
    /// A program in this job that reads single keys, such as a pager.
    ReadingKeys,
    /// Another job.
    Background,
}

/// What the terminal tells a job by a signal.
#[cfg_attr(not(unix), allow(dead_code))]
pub enum TerminalEvent {
    Suspend,
    Resize,
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Whether a write has failed because its reader has gone.
pub fn is_closed_pipe(error: &std::io::Error) -> bool {
    // Windows has three errors for this, and the standard library knows two.
    const ERROR_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == std::io::ErrorKind::BrokenPipe
        || cfg!(windows) && error.raw_os_error() == Some(ERROR_PIPE_NOT_CONNECTED)
}
