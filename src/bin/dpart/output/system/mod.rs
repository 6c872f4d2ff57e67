//! What differs between operating systems: standard streams, pipes and signals.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "portable.rs")]
mod platform;

pub use platform::{
    Stdout, on_interrupt, stderr, stdin, stdout, stdout_is_file, widen_pipe_for_last_write,
};
