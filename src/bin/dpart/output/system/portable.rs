//! For systems without Unix's descriptors and signals. An interrupt has its default effect.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use std::io::{Stdout, stderr, stdin};

pub fn stdout() -> io::Result<Stdout> {
    Ok(io::stdout())
}

pub fn stdout_is_file() -> bool {
    false
}

pub fn widen_pipe_for_last_write() {}

pub fn on_interrupt(_: &Arc<AtomicBool>, _: impl FnOnce() + Send + 'static) -> io::Result<()> {
    Ok(())
}
