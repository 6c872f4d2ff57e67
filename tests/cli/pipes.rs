//! Closed pipes, full disks, slow readers, and streams that do not block.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};
use rustix::process::Signal;

use crate::child::{interrupt, shell, start, statistic, wait_for_stall};
use crate::{command, finish, run, text};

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
    run("--items /dev/zero", "").says(2, "limit of 256 MiB");
}

#[test]
fn memory_stays_bounded_in_a_long_listing_and_behind_a_stalled_reader() {
    let mut child = start("-n 40 --max-size 4 -f blocks --shard 1/2 -j 2", Stdio::piped());
    std::io::copy(&mut child.stdout.as_mut().unwrap().take(2 << 30), &mut std::io::sink()).unwrap();
    wait_for_stall(&child);
    let peak = statistic(&child, "status", "VmHWM:");
    sleep(Duration::from_millis(300));
    assert_eq!(statistic(&child, "status", "VmHWM:"), peak);
    assert!(interrupt(&mut child, Signal::TERM).contains("--skip"));
    assert!(peak < 32 << 10, "{peak} KiB");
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
    let tables =
        [(",".repeat(LIMIT), 2), ("a,".repeat(LIMIT / 2), 2), ("a,".repeat(99_999), 0), (rows, 0)];
    for (table, status) in tables {
        // Unlike a measurement, a cap needs no look at the process before it ends.
        let script =
            format!("ulimit -d {}; exec $DPART --items - --column 1 -k 1 --count", 100 << 10);
        assert_eq!(finish(shell(&script), table).status, Some(status));
    }
}

#[test]
fn a_pipe_only_grows_and_only_for_long_output() {
    let cases =
        [("-n 30 --count", 64, 64), ("-n 8", 64, 64), ("-n 11", 64, 512), ("-n 11", 1024, 1024)];
    for (args, before, after) in cases {
        let (mut reader, writer) = std::io::pipe().unwrap();
        fcntl_setpipe_size(&writer, before << 10).unwrap();
        let mut child = start(args, writer);
        std::io::copy(&mut reader, &mut std::io::sink()).unwrap();
        assert!(child.wait().unwrap().success());
        assert_eq!(fcntl_getpipe_size(&reader).unwrap(), after << 10, "{args}");
    }
}
