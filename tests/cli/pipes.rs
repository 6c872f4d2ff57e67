//! Closed pipes, full disks, slow readers and interrupts.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::{DPART, command, finish, run, text};

fn start(args: &str, stdout: impl Into<Stdio>) -> Child {
    command(args).stdin(Stdio::null()).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap()
}

/// The deadline only turns a hang into a failure.
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    assert!(
        (0..60_000).any(|_| is_done() || {
            sleep(Duration::from_millis(1));
            false
        }),
        "gave up waiting"
    );
}

/// A number from one of the child's files in `/proc`.
fn statistic(child: &Child, file: &str, name: &str) -> u64 {
    let text = fs::read_to_string(format!("/proc/{}/{file}", child.id())).unwrap();
    text.split_once(name).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}

fn wait_for_stall(child: &Child) {
    let mut written = 0;
    wait_until(|| {
        sleep(Duration::from_millis(100));
        let earlier = std::mem::replace(&mut written, statistic(child, "io", "wchar:"));
        earlier > 0 && earlier == written
    });
}

/// Sends the signal, checks that it ends the child, and returns the child's message.
pub fn interrupt(child: &mut Child, signal: Signal) -> String {
    kill_process(Pid::from_child(child), signal).unwrap();
    wait_until(|| child.try_wait().unwrap().is_some());
    assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
    child.stderr.take().map_or(String::new(), |stderr| std::io::read_to_string(stderr).unwrap())
}

/// Checks that `written`, then a run with the flags in `message`, is an unbroken run.
fn assert_resumes(args: &str, written: &[u8], message: &str) {
    let flags = message.split_once("continue with ").unwrap().1;
    let lines: usize = flags.split_whitespace().nth(1).unwrap().parse().unwrap();
    let seed = flags.find("--seed").map_or("", |start| &flags[start..]);
    let resumed = run(&format!("{args} {flags} --limit 1000"), "").stdout;
    let unbroken = run(&format!("{args} {seed} --limit {}", lines + 1000), "").stdout;
    assert!(!resumed.is_empty() && [written, &resumed].concat() == unbroken, "{args}: {message}");
}

#[test]
fn a_closed_pipe_ends_every_mode_silently_with_141() {
    for args in [
        "-n 100000 -d 1",
        "-n 30 -j 1",
        "-n 30 -j 3",
        "-n 30 --sample 99999999999",
        "-n 400 --by shape",
    ] {
        let mut child = start(args, Stdio::piped());
        let bytes = if args.contains("-j") { 200 << 20 } else { 100 };
        let read =
            std::io::copy(&mut child.stdout.take().unwrap().take(bytes), &mut std::io::sink());
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (read.unwrap(), output.status.code(), &output.stderr[..]),
            (bytes, Some(141), &b""[..]),
            "{args}"
        );
    }
}

#[test]
fn a_full_disk_is_a_failure_however_short_the_output() {
    for args in [
        "-n 3",
        "-n 30 -j 2",
        "-n 3 -c",
        "-n 3 --by shape",
        "-n 3 --sample 1",
        "--generate man",
        "--help",
        "-V",
    ] {
        let output = start(args, File::create("/dev/full").unwrap()).wait_with_output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(1) && message.contains("No space left"),
            "{args}: {message}"
        );
    }
}

#[test]
fn endless_input_is_refused() {
    run("--items /dev/zero", "").says(2, "limit of 16 MiB");
}

#[test]
fn memory_stays_bounded_in_a_long_listing_and_behind_a_stalled_reader() {
    let mut child = start("-n 40 --max-size 4 -f blocks --shard 1/2 -j 2", Stdio::piped());
    std::io::copy(&mut child.stdout.as_mut().unwrap().take(2 << 30), &mut std::io::sink()).unwrap();
    wait_for_stall(&child);
    let peak = statistic(&child, "status", "VmHWM:");
    assert!(interrupt(&mut child, Signal::TERM).contains("--skip"));
    assert!(peak < 24 << 10, "{peak} KiB");
}

#[test]
fn an_interrupted_file_and_the_resumed_run_join_to_an_unbroken_one() {
    let runs = [
        ("-n 18 -d 1 -f blocks -j 1", Signal::INT, 1 << 20),
        ("-n 18 -d 1 --shard 2/5 -j 3", Signal::TERM, 80 << 20),
        ("-n 18 -f bytes", Signal::INT, 1 << 20),
        ("-n 700 -d 1", Signal::TERM, 1 << 20),
        ("-n 18 --sample 99999999999", Signal::INT, 1 << 16),
    ];
    for (args, signal, bytes) in runs {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut child = start(args, file.reopen().unwrap());
        wait_until(|| file.as_file().metadata().unwrap().len() > bytes);
        let message = interrupt(&mut child, signal);
        assert_resumes(args, &fs::read(&file).unwrap(), &message);
    }
}

#[test]
fn an_interrupt_works_behind_a_stalled_reader_and_leaves_whole_lines() {
    let mut child = start("-n 18 -f json", Stdio::piped());
    wait_for_stall(&child);
    let message = interrupt(&mut child, Signal::INT);
    assert_resumes("-n 18 -f json", &child.wait_with_output().unwrap().stdout, &message);
}

#[test]
fn an_interrupt_in_a_write_that_cannot_finish_says_how_many_lines_to_keep() {
    let (ours, theirs) = std::os::unix::net::UnixStream::pair().unwrap();
    let mut child = start("-n 18 --skip 7 --limit 1000000", std::os::fd::OwnedFd::from(theirs));
    wait_for_stall(&child);
    let message = interrupt(&mut child, Signal::TERM);
    let kept: usize = message
        .split_once("keep only the first ")
        .unwrap()
        .1
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        message.ends_with(&format!("--skip {} --limit {}\n", 7 + kept, 1_000_000 - kept)),
        "{message}"
    );
    assert!(
        std::io::read_to_string(ours)
            .unwrap()
            .starts_with(&text(&format!("-n 18 --skip 7 --limit {kept}")))
    );
}

#[test]
fn a_pipe_that_does_not_block_is_waited_for() {
    let (reader, writer) = std::io::pipe().unwrap();
    rustix::fs::fcntl_setfl(&writer, rustix::fs::OFlags::NONBLOCK).unwrap();
    let mut child = start("-n 10", writer);
    wait_for_stall(&child);
    assert!(std::io::read_to_string(reader).unwrap() == text("-n 10"));
    assert!(child.wait().unwrap().success());
}

#[test]
fn input_that_does_not_block_is_waited_for() {
    for (args, input, expected) in [
        ("--items - -c", "a\nb\n", "2\n"),
        ("-n 2 --rank", "1 2\n", "1\n"),
        ("-n 2 --unrank", "1\n", "1 2\n"),
    ] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        rustix::fs::fcntl_setfl(&reader, rustix::fs::OFlags::NONBLOCK).unwrap();
        let child = command(args).stdin(reader).stdout(Stdio::piped()).spawn().unwrap();
        for byte in input.bytes() {
            sleep(Duration::from_millis(30));
            writer.write_all(&[byte]).unwrap();
        }
        drop(writer);
        assert_eq!(child.wait_with_output().unwrap().stdout, expected.as_bytes());
    }
}

#[test]
fn a_table_at_the_limit_takes_a_small_multiple_of_its_size() {
    const LIMIT: usize = 16 << 20;
    let rows = (0..999_999).map(|row| format!("p{row:06},x,y,123\n")).collect::<String>();
    let tables = [(",".repeat(LIMIT), 1), ("a,".repeat(LIMIT / 2), 0), (rows, 0)];
    for (table, status) in tables {
        // Unlike a measurement, a cap needs no look at the process before it ends.
        let script =
            format!("ulimit -d {}; exec {DPART} --items - --column 1 -k 1 --count", 100 << 10);
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script]);
        assert_eq!(finish(shell, table).status, Some(status));
    }
}
