//! For systems without Unix's descriptors and signals. An interrupt has its default effect.

use std::io;
pub use std::io::{Stdout, stderr, stdin};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::Destination;

pub fn stdout() -> io::Result<Stdout> {
    Ok(io::stdout())
}

pub fn destination() -> Destination {
    Destination::Other
}

pub fn free_space() -> Option<u64> {
    None
}

pub fn terminal_is_ours() -> bool {
    true
}

pub fn on_signals(_: &Arc<AtomicBool>, _: impl FnOnce(), _: Option<impl Fn()>) -> io::Result<()> {
    Ok(())
}

pub fn suspend() {}
