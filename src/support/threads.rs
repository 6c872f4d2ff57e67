//! Shares numbered tasks among threads, so that the threads have no say in the results.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::thread;
use std::time::Duration;

use super::cancel;

const WAIT: Duration = Duration::from_millis(10);
/// In bytes. Only the pages that are reached take memory.
const DEEP_STACK: usize = 32 << 20;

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
            cancel::check();
            result.get_or_init(|| task(number, &mut space));
        }
    };
    // If the system refuses a thread, the rest do its share.
    with_helpers(threads.min(count).saturating_sub(1), None, &work, &|_| work());
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// As [`map`], where `report` gets the fraction that is done. Only the caller's thread reports, so
/// that the fractions only rise.
pub fn map_with_progress<S: Default, T: Send + Sync>(
    count: usize,
    threads: usize,
    report: impl Fn(f64) + Sync,
    task: impl Fn(usize, &mut S) -> T + Sync,
) -> Vec<T> {
    let caller = thread::current().id();
    map(count, threads, |number, space| {
        if thread::current().id() == caller {
            report(number as f64 / count as f64);
        }
        task(number, space)
    })
}

/// Runs `task` with room for a deep recursion, whatever stack the caller's thread has.
pub fn on_deep_stack<T: Send>(task: impl FnOnce() -> T + Send) -> T {
    let (task, result) = (Mutex::new(Some(task)), Mutex::new(None));
    let run = || {
        let task = task.lock().expect("nothing panics under this lock").take();
        let done = task.map(|task| task());
        *result.lock().expect("nothing panics under this lock") = done;
    };
    with_helpers(1, Some(DEEP_STACK), &run, &|helpers| {
        if helpers == 0 {
            run();
        }
    });
    result.into_inner().ok().flatten().expect("the task has run")
}

/// Runs `work` on each thread that the system grants, tells `own_work` how many those are, and
/// waits for them all. It is not generic, as each copy would bring all the code of starting a thread.
fn with_helpers(
    threads: usize,
    stack: Option<usize>,
    work: &(dyn Fn() + Sync),
    own_work: &dyn Fn(usize),
) {
    let (flag, caller) = (cancel::flag(), thread::current());
    let done = AtomicUsize::new(0);
    let help = || {
        let _signal = OnDrop(|| {
            done.fetch_add(1, Relaxed);
            caller.unpark();
        });
        cancel::helping(flag.clone(), work);
    };
    thread::scope(|scope| {
        let spawned = (0..threads).flat_map(|_| match stack {
            Some(bytes) => thread::Builder::new().stack_size(bytes).spawn_scoped(scope, help),
            None => thread::Builder::new().spawn_scoped(scope, help),
        });
        let helpers = spawned.count();
        own_work(helpers);
        // Only this thread can hear that the call is cancelled.
        while flag.is_some() && done.load(Relaxed) < helpers {
            cancel::check();
            thread::park_timeout(WAIT);
        }
    });
    cancel::check();
}

/// Runs even if its thread panics.
struct OnDrop<F: Fn()>(F);

impl<F: Fn()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}
