//! Runs that end early: by a signal, or on a disk that cannot hold them.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::child::{interrupt, shell, start, wait_for_stall, wait_until};
use crate::{finish, run, text};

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
fn an_interrupted_file_and_the_resumed_run_join_to_an_unbroken_one() {
    let runs = [
        ("-n 18 -d 1 -f blocks -j 1", Signal::INT, 1 << 20),
        ("-n 18 -d 1 --shard 2/5 -j 3", Signal::TERM, 80 << 20),
        ("-n 18 -f json", Signal::HUP, 1 << 20),
        ("-n 18", Signal::USR1, 1 << 20),
        ("-n 18 --sample 99999999999 -j 2", Signal::TERM, 4 << 20),
        ("-n 18 -f bytes", Signal::INT, 1 << 20),
        ("-n 700 -d 1", Signal::TERM, 1 << 20),
        ("-n 18 --sample 99999999999", Signal::INT, 1 << 16),
    ];
    for (args, signal, bytes) in runs {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut child = start(&format!("{args} -q"), file.reopen().unwrap());
        wait_until(|| file.as_file().metadata().unwrap().len() > bytes);
        let message = interrupt(&mut child, signal);
        assert!(!message.contains("reader"), "{message}");
        assert_resumes(args, &fs::read(&file).unwrap(), &message);
    }
}

#[test]
fn an_interrupt_works_behind_a_stalled_reader_and_leaves_whole_lines() {
    let mut child = start("-n 18 -f json", Stdio::piped());
    wait_for_stall(&child);
    let message = interrupt(&mut child, Signal::INT);
    assert!(message.contains("If the reader stopped early, lower the skip"), "{message}");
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
fn output_that_cannot_be_resumed_is_still_called_incomplete() {
    let mut child = start("-n 400 --by shape", Stdio::piped());
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 100_000]).unwrap();
    wait_for_stall(&child);
    assert!(interrupt(&mut child, Signal::INT).contains("incomplete"));
}

#[test]
fn process_1_exits_as_if_the_signal_had_ended_it() {
    let unshare = "unshare --user --map-root-user --pid --fork";
    if finish(shell(&format!("{unshare} true")), "").status != Some(0) {
        return eprintln!("skipped: this system allows no namespace for processes");
    }
    let mut parent = shell(&format!("exec {unshare} $DPART -n 30"));
    let mut parent = parent.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(parent.stdout.take().unwrap()).lines();
    lines.next().unwrap().unwrap();
    let child = fs::read_to_string(format!("/proc/{0}/task/{0}/children", parent.id())).unwrap();
    kill_process(Pid::from_raw(child.trim().parse().unwrap()).unwrap(), Signal::TERM).unwrap();
    assert_eq!(parent.wait().unwrap().code(), Some(143));
}

#[test]
fn a_file_that_can_grow_no_more_says_how_many_lines_to_keep() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let script =
        format!("trap '' XFSZ; ulimit -f 999; exec $DPART -n 18 -q > {}", file.path().display());
    let failed = finish(shell(&script), "");
    let kept = failed.says(1, "keep only the first ").stderr.split_once("first ").unwrap().1;
    let kept: usize = kept.split(' ').next().unwrap().parse().unwrap();
    assert_resumes("-n 18", &fs::read(&file).unwrap()[..kept * 36], &failed.stderr);
}

#[test]
fn a_listing_that_cannot_fit_the_disk_gets_a_note_and_still_runs() {
    let cases = [
        ("-n 28 --shape 4,4,4,4,4,4,4", "about 738 PB, and the disk has"),
        ("-n 20 --sample 1000000000000000", "PB, and the disk has"),
        ("-n 2001", "more than the"),
    ];
    for (args, size) in cases {
        // The cap on the file keeps the test from filling the disk.
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut child = shell(&format!("ulimit -f 4000000; exec $DPART {args}"));
        let mut child =
            child.stdout(file.reopen().unwrap()).stderr(Stdio::piped()).spawn().unwrap();
        let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
        let note = messages.next().unwrap().unwrap();
        interrupt(&mut child, Signal::TERM);
        assert!(note.contains(size) && note.ends_with("--sample, --limit or --count"), "{note}");
    }
    for args in ["-n 11", "-n 28 --limit 100000", "-n 3000 -k 2 -d 1499 --limit 500"] {
        let output = start(args, tempfile::tempfile().unwrap()).wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{args}");
    }
}

/// Interrupts a search once its progress shows `words`. Returns its output and its messages.
fn interrupt_search(args: &str, words: &str) -> (String, String) {
    let mut child = start(&format!("{args} --effort 1000 --progress always"), Stdio::piped());
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains(words)), "{args}");
    interrupt(&mut child, Signal::INT);
    let output = std::io::read_to_string(child.stdout.take().unwrap()).unwrap();
    (output, Vec::from_iter(log).join("\n"))
}

#[test]
fn an_interrupted_search_prints_its_best_so_far() {
    let values = Vec::from_iter((0..60u64).map(|row| (row.pow(9) % 999_999_937).to_string()));
    let values = values.join(",");
    for (search, words, rounds) in [
        (format!("--weights {values} --balance --find"), "best: gap ", 1),
        (format!("--level {values} --find"), "best: ", 1),
        ("-n 60 --rounds 19 --apart 1,2 --repeats".into(), "best: cost ", 19),
    ] {
        let (output, log) = interrupt_search(&format!("{search} --sizes 4 -f blocks"), words);
        assert!(log.ends_with("interrupted; the output is the best result so far"), "{log}");
        assert!(log.contains("but not proved"), "{log}");
        assert_eq!(run("-n 60 --sizes 4 --rank", output).text().lines().count(), rounds);
    }
}

#[test]
fn an_interrupted_search_that_has_nothing_valid_prints_nothing() {
    let (output, log) = interrupt_search("-n 36 --sizes 6 --rounds 4", "searching");
    assert_eq!(output, "");
    assert!(log.ends_with("interrupted before the search had a valid result"), "{log}");
}
