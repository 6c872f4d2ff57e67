//! For systems without Unix's descriptors and signals. An interrupt has its default effect.

use std::io;
pub use std::io::{Stdout, stderr, stdin};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::{Destination, TerminalEvent, TerminalUse};

pub fn stdout() -> io::Result<Stdout> {
    Ok(io::stdout())
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|own| other.canonicalize().is_ok_and(|other| own == other))
}

pub fn destination() -> Destination {
    Destination::Other
}

pub fn free_space() -> Option<u64> {
    None
}

pub fn terminal_use() -> TerminalUse {
    TerminalUse::Free
}

pub fn ask_for_redraw() {}

pub fn resume_terminal() {}

pub fn on_signals(
    _: &Arc<AtomicBool>,
    _: impl FnOnce(),
    _: Option<impl Fn(TerminalEvent)>,
) -> io::Result<()> {
    Ok(())
}

pub fn write_on_fatal_signal(_: &AtomicUsize, _: &[&str]) {}

pub fn suspend() {}
