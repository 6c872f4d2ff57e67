//! What differs between operating systems: standard streams, pipes, pages and signals.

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
