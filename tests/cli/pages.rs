//! Long output into a pipe, which is handed pages. However they are read, the bytes are a file's.

use std::fs::{self, File};
use std::io::{PipeReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::fs::{OFlags, fcntl_setfl};
use rustix::pipe::{SpliceFlags, fcntl_setpipe_size, splice};
use rustix::process::Signal;

use crate::child::{interrupt, shell, start, statistic, wait_for_stall};
use crate::{DPART, command, finish};

/// Each is several huge pages longer than the start that is written plainly.
const RUNS: [&str; 5] = [
    "-n 14 -d 1 -f blocks --limit 600001",
    "-n 14 -d 1 -f blocks --limit 600001 -j 1",
    "-n 14 -f json --limit 2000001 -j 3",
    "-n 900 -d 3 --limit 12001",
    "-n 90 --sample 70001 --seed 1 -j 2",
];

fn in_a_file(args: &str) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert!(start(args, file.reopen().unwrap()).wait().unwrap().success());
    fs::read(file).unwrap()
}

fn into_pipe(mut command: Command, flags: OFlags) -> (Child, PipeReader) {
    let (reader, writer) = std::io::pipe().unwrap();
    fcntl_setfl(&writer, flags).unwrap();
    (command.stdout(writer).spawn().unwrap(), reader)
}

fn all_of(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_reader_that_splices_and_reads_only_after_the_end() {
    for args in RUNS {
        let expected = in_a_file(args);
        let (mut child, mut reader) = into_pipe(command(args), OFlags::empty());
        // The last huge pages stay in other pipes, unread, for as long as dpart lives.
        let mut bytes = vec![0; expected.len() - (5 << 20)];
        reader.read_exact(&mut bytes).unwrap();
        let mut held = Vec::new();
        let mut moved = 1;
        while moved > 0 {
            let (holder, inlet) = std::io::pipe().unwrap();
            let _ = fcntl_setpipe_size(&inlet, 256 << 10);
            moved = splice(&reader, None, &inlet, None, 256 << 10, SpliceFlags::empty()).unwrap();
            held.push(holder);
        }
        assert!(child.wait().unwrap().success());
        bytes.extend(held.into_iter().flat_map(all_of));
        assert!(bytes == expected, "{args}");
    }
}

#[test]
fn a_slow_reader_of_a_pipe_that_blocks_or_does_not() {
    for (args, flags) in
        RUNS.into_iter().zip([OFlags::NONBLOCK, OFlags::empty()].into_iter().cycle())
    {
        let (mut child, mut reader) = into_pipe(command(args), flags);
        let mut bytes = Vec::new();
        while reader.by_ref().take(299_993).read_to_end(&mut bytes).unwrap() > 0 {
            sleep(Duration::from_millis(2));
        }
        assert!(child.wait().unwrap().success() && bytes == in_a_file(args), "{args}");
    }
}

#[test]
fn an_interrupt_leaves_whole_lines_in_the_pages() {
    let args = "-n 18 -f blocks";
    let mut child = start(args, Stdio::piped());
    let mut bytes = all_of(child.stdout.as_mut().unwrap().take(20 << 20));
    wait_for_stall(&child);
    let message = interrupt(&mut child, Signal::TERM);
    bytes.extend(all_of(child.stdout.take().unwrap()));
    let lines = message.trim_end().rsplit(' ').next().unwrap();
    assert!(bytes == in_a_file(&format!("{args} --limit {lines}")), "{message}");
}

/// How many bytes of a long listing go through `write`, and how many there are.
fn written_plainly(mut command: Command) -> (u64, u64) {
    const BYTES: u64 = 40 << 20;
    command.args(["-n", "16"]).stderr(Stdio::null());
    let (mut child, mut reader) = into_pipe(command, OFlags::empty());
    let bytes = all_of(reader.by_ref().take(BYTES));
    let written = statistic(&child, "io", "wchar:");
    interrupt(&mut child, Signal::TERM);
    assert!(in_a_file("-n 16 --limit 1400000").starts_with(&bytes));
    (written, BYTES)
}

#[test]
fn pages_are_used_only_where_they_are_huge_and_wanted() {
    let mut refused = Command::new(DPART);
    refused.env("DPART_OUTPUT", "write");
    let (written, all) = written_plainly(refused);
    assert!(written > all * 9 / 10);

    let setting = File::open("/sys/kernel/mm/transparent_hugepage/enabled").map(all_of);
    let are_granted = setting.is_ok_and(|text| !String::from_utf8_lossy(&text).contains("[never]"));
    assert_eq!(written_plainly(Command::new(DPART)).0 < all / 2, are_granted);
}

#[test]
#[ignore = "needs python3"]
fn without_huge_pages_the_output_is_written_plainly() {
    let disable = "import ctypes, os, sys; PR_SET_THP_DISABLE = 41
assert ctypes.CDLL(None).prctl(PR_SET_THP_DISABLE, *map(ctypes.c_ulong, (1, 0, 0, 0))) == 0
os.execv(sys.argv[1], sys.argv[1:])";
    let mut python = Command::new("python3");
    python.args(["-c", disable, DPART]);
    let (written, all) = written_plainly(python);
    assert!(written > all * 9 / 10);
}

#[test]
#[ignore = "needs Debian's python3-seccomp"]
fn pages_need_no_call_that_systemd_denies_a_service() {
    // These are the calls on memory that `@system-service` leaves out.
    let filter = "import os, seccomp, sys
calls = seccomp.SyscallFilter(seccomp.ALLOW)
for call in 'mincore', 'pkey_alloc', 'pkey_mprotect':
    calls.add_rule(seccomp.KILL_PROCESS, call)
calls.load()
os.execv(sys.argv[1], sys.argv[1:])";
    let mut python = Command::new("python3");
    python.args(["-c", filter, DPART]);
    let ((filtered, all), (free, _)) =
        (written_plainly(python), written_plainly(Command::new(DPART)));
    assert_eq!(filtered < all / 2, free < all / 2);
}

#[test]
#[ignore = "needs pv"]
fn through_pv_to_a_late_reader() {
    for args in RUNS {
        let piped = finish(
            shell(&format!("$DPART {args} | pv -q | pv -q | (sleep 0.2; pv -qCL 200m)")),
            "",
        );
        assert!(piped.status == Some(0) && piped.stdout == in_a_file(args), "{args}");
    }
}
