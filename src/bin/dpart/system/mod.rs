//! What differs between operating systems: standard streams, pipes, pages, terminals and signals.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(not(target_os = "linux"))]
mod not_linux;
#[cfg(not(unix))]
mod not_unix;
#[cfg(unix)]
mod signals;
mod states;
#[cfg(unix)]
mod unix;

#[cfg(target_os = "linux")]
pub use linux::*;
#[cfg(not(target_os = "linux"))]
pub use not_linux::*;
#[cfg(not(unix))]
pub use not_unix::*;
pub use states::{Destination, TerminalEvent, TerminalUse};
#[cfg(unix)]
pub use {signals::*, unix::*};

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
