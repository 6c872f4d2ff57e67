//! Starts dpart, and watches it while it runs.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Once};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

use crate::{DPART, command};

/// Under `nohup` or a script's `&` the tests ignore some signals, and dpart would inherit that. A
/// signal that is caught has its default effect in a child, so those are caught and dropped.
pub fn let_children_be_interrupted() {
    static DONE: Once = Once::new();
    DONE.call_once(|| {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let ignored = mask.map_or(0, |mask| u64::from_str_radix(mask.trim(), 16).unwrap());
        for signal in [Signal::HUP, Signal::INT, Signal::QUIT].map(Signal::as_raw) {
            if ignored >> (signal - 1) & 1 == 1 {
                signal_hook::flag::register(signal, Arc::default()).unwrap();
            }
        }
    });
}

/// A script in which `$DPART` is the binary.
pub fn shell(script: &str) -> Command {
    let_children_be_interrupted();
    let mut shell = Command::new("bash");
    shell.args(["-o", "pipefail", "-c", script]).env("DPART", DPART);
    shell
}

pub fn start(args: &str, stdout: impl Into<Stdio>) -> Child {
    let_children_be_interrupted();
    command(args).stdin(Stdio::null()).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn wait_until(is_done: impl FnMut() -> bool) {
    assert!(comes_true(is_done), "gave up waiting");
}

/// The deadline only turns a hang into a failure.
fn comes_true(mut is_done: impl FnMut() -> bool) -> bool {
    let started = Instant::now();
    while !is_done() {
        if started.elapsed() > Duration::from_secs(60) {
            return false;
        }
        sleep(Duration::from_millis(1));
    }
    true
}

/// A number from one of the child's files in `/proc`.
pub fn statistic(child: &Child, file: &str, name: &str) -> u64 {
    let text = fs::read_to_string(format!("/proc/{}/{file}", child.id())).unwrap();
    text.split_once(name).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}

/// Waits until the child has written something, and then has stopped working.
pub fn wait_for_stall(child: &Child) {
    let activity = || {
        let threads = fs::read_dir(format!("/proc/{}/task", child.id())).unwrap();
        let run_time =
            |thread: fs::DirEntry| fs::read_to_string(thread.path().join("schedstat")).ok();
        (statistic(child, "io", "wchar:"), threads.flatten().map(run_time).collect::<Vec<_>>())
    };
    let mut last = activity();
    wait_until(|| {
        sleep(Duration::from_millis(100));
        let earlier = std::mem::replace(&mut last, activity());
        earlier.0 > 0 && earlier == last
    });
}

/// Sends the signal, checks that it ends the child, and returns the child's message.
pub fn interrupt(child: &mut Child, signal: Signal) -> String {
    kill_process(Pid::from_child(child), signal).unwrap();
    if !comes_true(|| child.try_wait().unwrap().is_some()) {
        // Left running, it could fill the disk.
        child.kill().unwrap();
    }
    assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
    child.stderr.take().map_or(String::new(), |stderr| std::io::read_to_string(stderr).unwrap())
}
