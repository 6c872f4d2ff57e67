//! Unix: catching the signals that end or suspend a job, and then obeying them.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

/// What people, terminals and schedulers end a job with.
const INTERRUPTS: [c_int; 7] = [SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2, SIGALRM];

/// On an interrupt: sets `flag` at once, runs `on_interrupt` on a thread of its own, and ends the
/// process by that signal. `on_suspend` takes the place of Ctrl-Z, and should call [`suspend`].
/// A signal that the parent had us ignore stays ignored.
pub fn on_signals(
    flag: &Arc<AtomicBool>,
    on_interrupt: impl FnOnce() + Send + 'static,
    on_suspend: Option<impl Fn() + Send + 'static>,
) -> io::Result<()> {
    let wanted = INTERRUPTS.into_iter().chain(on_suspend.is_some().then_some(SIGTSTP));
    let watched: Vec<c_int> = wanted.filter(|&signal| !is_ignored(signal)).collect();
    let mut signals = Signals::new(&watched)?;
    for &signal in watched.iter().filter(|&&signal| signal != SIGTSTP) {
        signal_hook::flag::register(signal, Arc::clone(flag))?;
    }
    let flag = Arc::clone(flag);
    std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        for signal in signals.forever() {
            if let (SIGTSTP, Some(on_suspend)) = (signal, &on_suspend) {
                on_suspend();
                continue;
            }
            flag.store(true, Ordering::SeqCst);
            on_interrupt();
            end_by(signal);
        }
    })?;
    Ok(())
}

fn end_by(signal: c_int) -> ! {
    act_by_default(signal);
    // Process 1, as in a container, outlives its own signals. This is what a shell would report.
    low_level::exit(128 + signal)
}

/// Returns when the job is continued.
pub fn suspend() {
    act_by_default(SIGTSTP);
}

/// Has the effect that `signal` would have if it were not caught.
fn act_by_default(signal: c_int) {
    // SAFETY: all zeros is a valid `sigaction`, and the one that is put back came from the system.
    unsafe {
        let mut default: libc::sigaction = std::mem::zeroed();
        default.sa_sigaction = libc::SIG_DFL;
        let mut ours = default;
        libc::sigaction(signal, &default, &mut ours);
        libc::raise(signal);
        libc::sigaction(signal, &ours, std::ptr::null_mut());
    }
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
