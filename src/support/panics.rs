//! The solver of linear programs can panic. The library catches that, and goes on by other methods.

use std::panic::{self, PanicHookInfo};

/// Whether the library will catch this panic.
pub fn is_caught(panic: &PanicHookInfo) -> bool {
    let is_in = |name| panic.location().is_some_and(|location| location.file().contains(name));
    is_in("microlp-") || is_in("sprs-")
}

/// Keeps the program's panic hook from reporting the panics that the library catches.
pub fn hush_caught() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !is_caught(panic) {
            report(panic);
        }
    }));
}
