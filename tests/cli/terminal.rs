//! Progress, under a real pseudo-terminal and without one.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::Signal;
use rustix::pty::{OpenptFlags, grantpt, ioctl_tiocgptpeer, openpt, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::child::{interrupt, let_children_be_interrupted, shell, wait_for_stall};
use crate::{CLASS, command, flags, oracle, run};

const CLEAR_LINE: &str = "\x1b[2K";
const ROWS: u16 = 24;
const COLUMNS: u16 = 80;

/// What is on the screen after all of `sent`.
fn screen(sent: &str) -> String {
    let mut terminal = vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0);
    // This emulator lacks the sequence for "down a row", but a line feed does the same.
    terminal.process(sent.replace("\x1bD", "\n").as_bytes());
    terminal.screen().contents().trim_end().into()
}

struct Terminal {
    screen: File,
    child: Child,
    shown: Vec<u8>,
}

impl Terminal {
    /// Standard error goes to the terminal, and standard output too unless it is given.
    fn start(args: &str, stdout: Option<Stdio>) -> Self {
        Self::of(command(args), stdout)
    }

    /// Runs a script in a session whose controlling terminal this is, and returns all that
    /// was sent to it. `$DPART` is the binary.
    fn session(script: &str) -> String {
        let mut shell = shell(r#"exec setsid --wait --ctty bash -m -c "$SCRIPT" <&2"#);
        shell.env("SCRIPT", script);
        Self::of(shell, None).finish().1
    }

    fn of(mut command: Command, stdout: Option<Stdio>) -> Self {
        let_children_be_interrupted();
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let screen = openpt(flags).unwrap();
        grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
        let device = || Stdio::from(ioctl_tiocgptpeer(&screen, flags).unwrap());
        tcsetwinsize(
            &screen,
            Winsize { ws_row: ROWS, ws_col: COLUMNS, ws_xpixel: 0, ws_ypixel: 0 },
        )
        .unwrap();
        command.env("TERM", "xterm").stdout(stdout.unwrap_or_else(device)).stderr(device());
        Self { child: command.spawn().unwrap(), screen: screen.into(), shown: Vec::new() }
    }

    /// Reads until `is_enough` of what is shown, or until the child has gone.
    fn read_until(&mut self, is_enough: impl Fn(&str) -> bool) -> String {
        let mut bytes = [0; 1 << 16];
        while !is_enough(&String::from_utf8_lossy(&self.shown))
            && let Ok(read @ 1..) = self.screen.read(&mut bytes)
        {
            self.shown.extend(&bytes[..read]);
        }
        String::from_utf8_lossy(&self.shown).into_owned()
    }

    fn finish(mut self) -> (Option<i32>, String) {
        let shown = self.read_until(|_| false);
        (self.child.wait().unwrap().code(), shown)
    }

    /// Waits for `words`, then interrupts, and returns all that was shown.
    fn interrupt_at(mut self, words: &str) -> String {
        let deadline = Instant::now() + Duration::from_secs(60);
        let shown = self.read_until(|shown| shown.contains(words) || Instant::now() > deadline);
        interrupt(&mut self.child, Signal::INT);
        assert!(shown.contains(words), "{shown}");
        self.read_until(|_| false)
    }
}

#[test]
fn a_long_listing_shows_percent_rate_and_time_left_and_then_clears_them() {
    let shown = Terminal::start("-n 30 -j 1", Some(Stdio::null())).interrupt_at(" left");
    let (bars, last) = shown.rsplit_once(CLEAR_LINE).unwrap();
    assert!(bars.contains("0.0%") && bars.contains("/s"), "{shown}");
    assert!(last.starts_with("dpart: interrupted"), "{shown}");
}

#[test]
fn without_a_total_the_count_and_rate_are_shown() {
    let shown = Terminal::start("-n 100000 -d 1 -j 1", Some(Stdio::null())).interrupt_at("/s");
    assert!(shown.contains(" lines") && !shown.contains('%'), "{shown}");
}

#[test]
fn a_long_count_shows_progress_even_with_its_output_on_the_terminal() {
    let shown = Terminal::start("-n 25000 -d 2 --count", None).interrupt_at("%");
    assert!(shown.ends_with(CLEAR_LINE), "{shown}");
}

#[test]
fn a_search_that_finds_no_line_for_long_still_shows_progress() {
    let spec = oracle::Spec { blocks: (9, 9), ..oracle::dense_rules(150) };
    let shown =
        Terminal::start(&flags(&spec), None).interrupt_at("looking for the first partition");
    assert!(shown.contains("interrupted after 0 lines"), "{shown}");
}

#[test]
fn a_finished_run_leaves_no_bar() {
    let (status, shown) = Terminal::start("-n 9 --progress always", Some(Stdio::null())).finish();
    assert!(status == Some(0) && shown.contains("/s") && shown.ends_with(CLEAR_LINE), "{shown:?}");
    assert_eq!(Terminal::start("-n 2", None).finish(), (Some(0), "1 1\r\n1 2\r\n".into()));
}

#[test]
fn no_progress_when_it_is_not_wanted() {
    let mut off_terminal =
        command("-n 30 -j 1").stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let silenced = ["-q", "--progress never"]
        .map(|flag| Terminal::start(&format!("-n 30 -j 1 {flag}"), Some(Stdio::null())));
    let mut on_terminal = Terminal::start("-n 30", None);
    let started = Instant::now();
    while started.elapsed() < Duration::from_millis(1500) {
        on_terminal.shown.clear();
        assert!(!on_terminal.read_until(|shown| !shown.is_empty()).contains(['\x1b', '/']));
    }
    interrupt(&mut on_terminal.child, Signal::TERM);
    assert!(interrupt(&mut off_terminal, Signal::TERM).starts_with("dpart: interrupted"));
    for terminal in silenced {
        assert!(terminal.interrupt_at("").starts_with("dpart: interrupted"));
    }
}

#[test]
fn the_bar_shows_behind_a_reader_that_has_stalled() {
    let sent = Terminal::start("-n 30", Some(Stdio::piped())).interrupt_at(" left");
    assert!(screen(&sent).starts_with("dpart: interrupted"), "{sent:?}");
}

#[test]
fn the_bar_does_not_mix_with_what_a_reader_prints() {
    let reader =
        "for i in {1..20}; do read -r; printf '%s' $i; sleep 0.05; echo; done; cat >/dev/null";
    let sent = Terminal::session(&format!(
        "seq 30; $DPART -n 12 --progress always | {{ {reader}; }}; seq 21 22"
    ));
    let expected: Vec<String> = [30].into_iter().chain(1..=22).map(|i| i.to_string()).collect();
    assert!(
        sent.matches("/s").count() > 3 && screen(&sent).lines().eq(&expected),
        "{}",
        screen(&sent)
    );
}

#[test]
fn ctrl_c_leaves_no_bar_although_the_terminal_echoes_it() {
    let mut terminal = Terminal::start("-n 30 -j 1 --progress always", Some(Stdio::null()));
    terminal.read_until(|shown| shown.contains("/s"));
    terminal.screen.write_all(b"\x03").unwrap();
    let sent = terminal.interrupt_at("^C");
    assert!(screen(&sent).starts_with("dpart: interrupted"), "{}", screen(&sent));
}

#[test]
fn there_is_no_bar_in_the_background_or_under_a_pager() {
    let listing = "$DPART -n 11 --progress always >/dev/null";
    assert!(Terminal::session(listing).contains("/s"));
    for script in [format!("{listing} & wait"), format!("stty -icanon; {listing}")] {
        assert!(!Terminal::session(&script).contains(" lines"), "{script}");
    }
}

#[test]
fn a_suspended_job_takes_its_bar_with_it() {
    let reader = "{ sleep 0.5; kill -TSTP 0; }";
    let sent =
        Terminal::session(&format!("$DPART -n 30 --progress always | {reader}; kill -KILL %1"));
    assert!(
        sent.contains("/s") && screen(&sent).contains("Stopped") && !screen(&sent).contains("/s"),
        "{sent:?}"
    );
}

/// Whether the bar is gone, and the last row scrolls again.
fn is_as_it_was(sent: &str) -> bool {
    let numbers = |from: u16| String::from_iter((from..100).map(|number| format!("\r\n{number}")));
    let after_more = screen(&format!("{sent}{}", numbers(0)));
    !screen(sent).contains("/s") && after_more.lines().eq(numbers(100 - ROWS).trim().lines())
}

#[test]
fn a_signal_that_ends_the_run_at_once_still_frees_the_last_row() {
    for signal in [Signal::QUIT, Signal::ABORT, Signal::XFSZ, Signal::SYS] {
        let script = shell("ulimit -c 0; exec $DPART -n 30 --progress always");
        let mut terminal = Terminal::of(script, Some(Stdio::piped()));
        assert!(!is_as_it_was(&terminal.read_until(|shown| shown.ends_with("\x1b8"))));
        interrupt(&mut terminal.child, signal);
        let sent = terminal.read_until(|_| false);
        assert!(is_as_it_was(&sent), "{sent:?}");
    }
}

#[test]
fn a_terminal_that_ctrl_s_has_stopped_is_still_left_as_it_was() {
    for signal in [Signal::TERM, Signal::QUIT] {
        let script = shell("ulimit -c 0; exec $DPART -n 30 --progress always");
        let mut terminal = Terminal::of(script, Some(Stdio::piped()));
        terminal.read_until(|shown| shown.contains("/s"));
        terminal.screen.write_all(b"\x13").unwrap();
        wait_for_stall(&terminal.child);
        interrupt(&mut terminal.child, signal);
        let _ = terminal.screen.write_all(b"\x11");
        let sent = terminal.read_until(|_| false);
        assert!(is_as_it_was(&sent), "{sent:?}");
    }
}

#[test]
fn a_job_log_gets_plain_lines() {
    let log = run("-n 12 -d 2 --progress always", "").stderr;
    assert!(
        log.lines().last().unwrap().starts_with("dpart: 100%, 60,105 lines")
            && !log.contains(['\x1b', '\r'])
    );
    let mut child = command("-n 30 -j 1 --progress always")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut start = [0; 11];
    child.stderr.as_mut().unwrap().read_exact(&mut start).unwrap();
    assert!(interrupt(&mut child, Signal::TERM).contains("over a century left\n"));
    assert_eq!(&start, b"dpart: 0.0%");
}

#[test]
fn a_terminal_is_told_how_its_input_was_read() {
    let (status, shown) =
        Terminal::start(&format!("{CLASS} --apart 1,28 --limit 1"), None).finish();
    let remarks =
        ["28 names, from 'Ann Lee' to 'Bea Pym'", "1 is 'Ann Lee', 28 is 'Bea Pym'", "-f blocks"];
    assert!(status == Some(0) && remarks.iter().all(|remark| shown.contains(remark)), "{shown}");
    for args in ["a b -f rgs", "a b -q", "a b --count", "-n 2 --apart 1,2"] {
        assert!(!Terminal::start(args, None).finish().1.contains("dpart"), "{args}");
    }
}

#[test]
fn a_table_cannot_drive_the_terminal() {
    let (_, shown) = Terminal::start("a\x1b[2J -f csv", None).finish();
    assert!(shown.contains("[2J,1") && !shown.contains('\x1b'), "{shown:?}");
}

#[test]
fn bytes_are_refused_on_a_terminal() {
    let (status, shown) = Terminal::start("-n 3 -f bytes", None).finish();
    assert!(status == Some(2) && shown.contains("redirect it"), "{shown}");
}

#[test]
fn one_partition_under_an_aim_or_weights_gets_a_table_of_its_blocks() {
    let shown = |args| screen(&Terminal::start(args, Some(Stdio::null())).finish().1);
    let table =
        "  block  size  mean  score\n      1     2   1.5    0.4\n      2     2   3.5    0.4";
    assert!(shown("--similar 1,2,3,4 --sizes 2").ends_with(table));
    let sums = "  block  size  sum\n      1     2    3\n      2     1    3";
    assert_eq!(shown("--weights 1,2,3 --sum 3"), sums);
    assert_eq!(shown("--weights 1,2,3 --sum 3-"), "");
    assert_eq!(shown("--weights 1,2,3 --sum 3 -q"), "");
}

#[test]
fn a_search_shows_its_best_score_so_far() {
    let values = Vec::from_iter((0..900).map(|row| (row * row % 997).to_string())).join(",");
    Terminal::start(&format!("--similar {values} -d 2 --find"), None).interrupt_at("best");
}

#[test]
fn a_long_wait_says_what_is_being_done() {
    let level = format!("{CLASS} --sizes 14 --level Score --count");
    for (args, task) in [
        ("--connected 8x8 -k 8 --count", "counting"),
        ("--connected 8x8 -k 8 --sample 1", "preparing to sample"),
        ("-n 36 --sizes 6 --rounds 4", "searching"),
        (&level, "proving the best score"),
    ] {
        Terminal::start(&format!("{args} --effort 1000"), None).interrupt_at(task);
    }
}
