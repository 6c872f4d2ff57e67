//! Unix: catching the signals that end or suspend a job, and then obeying them.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use super::{TerminalEvent, resume_terminal};

/// What people, terminals and schedulers end a job with.
const INTERRUPTS: [c_int; 7] = [SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2, SIGALRM];
/// The others that end a process and may be caught. An abort is how a lack of memory or of stack
/// ends.
const FATAL: [c_int; 7] = [SIGQUIT, SIGABRT, SIGXFSZ, SIGVTALRM, SIGPROF, SIGSYS, SIGTRAP];

/// On an interrupt: sets `flag` at once, runs `on_interrupt` on a thread of its own, and ends the
/// process by that signal. `on_terminal` takes the place of Ctrl-Z, and should then call
/// [`suspend`]. A signal that the parent had us ignore stays ignored.
pub fn on_signals(
    flag: &Arc<AtomicBool>,
    on_interrupt: impl FnOnce() + Send + 'static,
    on_terminal: Option<impl Fn(TerminalEvent) + Send + 'static>,
) -> io::Result<()> {
    let wanted = INTERRUPTS.into_iter().chain(on_terminal.iter().flat_map(|_| [SIGTSTP, SIGWINCH]));
    let watched: Vec<c_int> = wanted.filter(|&signal| !is_ignored(signal)).collect();
    let mut signals = Signals::new(&watched)?;
    for &signal in watched.iter().filter(|signal| INTERRUPTS.contains(signal)) {
        signal_hook::flag::register(signal, Arc::clone(flag))?;
    }
    let flag = Arc::clone(flag);
    std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        for signal in signals.forever() {
            match (signal, &on_terminal) {
                (SIGTSTP, Some(on_terminal)) => on_terminal(TerminalEvent::Suspend),
                (SIGWINCH, Some(on_terminal)) => on_terminal(TerminalEvent::Resize),
                _ => {
                    flag.store(true, Ordering::SeqCst);
                    on_interrupt();
                    end_by(signal);
                }
            }
        }
    })?;
    Ok(())
}

/// Has a signal that ends the process at once first write `texts[choice]` to standard error. It
/// sets `choice` to `usize::MAX`.
pub fn write_on_fatal_signal(choice: &'static AtomicUsize, texts: &'static [&'static str]) {
    for signal in FATAL.into_iter().filter(|&signal| !is_ignored(signal)) {
        let handler = move || {
            let text = texts.get(choice.swap(usize::MAX, Ordering::SeqCst));
            if let Some(text) = text.filter(|text| !text.is_empty()) {
                resume_terminal();
                let _ = rustix::io::write(rustix::stdio::stderr(), text.as_bytes());
            }
            let _ = low_level::emulate_default_handler(signal);
        };
        // SAFETY: the handler only swaps an atomic and makes system calls, so it takes no lock and
        // allocates nothing. If it cannot be set, the signal just keeps its default effect.
        let _ = unsafe { low_level::register(signal, handler) };
    }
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
