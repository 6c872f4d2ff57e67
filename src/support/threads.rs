//! Shares numbered tasks among threads, so that the threads have no say in the results.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

/// The result of `task` for each number below `count`, in order. Each thread, of which the caller's
/// is one, lends it a working space of its own.
pub fn map<S: Default, T: Send + Sync>(
    count: usize,
    threads: usize,
    task: impl Fn(usize, &mut S) -> T + Sync,
) -> Vec<T> {
    let results = Vec::from_iter((0..count).map(|_| OnceLock::new()));
    let next = AtomicUsize::new(0);
    let work = || {
        let mut space = S::default();
        while let number = next.fetch_add(1, Relaxed)
            && let Some(result) = results.get(number)
        {
            result.get_or_init(|| task(number, &mut space));
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads.min(count) {
            // If the system refuses a thread, the rest do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
