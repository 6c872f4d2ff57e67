//! Where the bar stands on the terminal, and how the terminal is put back as it was.

use std::io::Write;
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use console::Term;

use crate::system::{self, Destination, TerminalUse};

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
const ERASE_AFTER_CURSOR: &str = "\x1b[K";
const ERASE_ROW: &str = "\x1b[2K";
/// This would also move the cursor, so it is saved and restored.
const SCROLL_ALL_ROWS: &str = "\x1b7\x1b[r\x1b8";
/// Lets all rows scroll again, and then makes sure of a row below the cursor and erases from there
/// down. The bar is always below the cursor, wherever a change of the window's size has moved it.
const FREE_ROWS_BELOW: &str = "\x1b7\x1b[r\x1b8\x1bD\x1b[A\x1b7\x1b[B\r\x1b[J\x1b8";

/// Columns left free, so that the `^C` which the terminal echoes does not start a new row.
const MARGIN: usize = 4;
/// How long a pager may take to leave the screen, when the whole job is suspended.
const PAGER_WAIT: Duration = Duration::from_millis(200);

/// What would take the bar away now, as a place in [`ERASURES`]. A crash cannot wait for a lock.
static ERASURE: AtomicUsize = AtomicUsize::new(NOTHING);
const ERASURES: [&str; 3] = ["", "\r\x1b[2K", FREE_ROWS_BELOW];
const NOTHING: usize = 0;
/// Past the end of [`ERASURES`]: the process is crashing, and nothing more may be drawn.
const CRASHED: usize = usize::MAX;

pub struct Screen {
    /// Whoever reads the output may print to this terminal too.
    is_shared: bool,
    /// The reader has shown itself to be a pager. It leaves the screen only for moments.
    has_pager: bool,
    place: BarPosition,
}

#[derive(Clone, Copy, PartialEq)]
enum BarPosition {
    Hidden,
    AtCursor,
    /// Of a window with so many rows and columns. That row is kept out of scrolling, and others
    /// print above it.
    LastRow((u16, u16)),
    /// Under a pager's screen, from where it will come back.
    Covered,
}

impl BarPosition {
    fn erasure(self) -> usize {
        match self {
            Self::Hidden | Self::Covered => NOTHING,
            Self::AtCursor => 1,
            Self::LastRow(_) => 2,
        }
    }
}

impl Screen {
    pub fn new(destination: Destination) -> Self {
        let is_shared = matches!(destination, Destination::Pipe | Destination::Socket);
        Self { is_shared, has_pager: false, place: BarPosition::Hidden }
    }

    pub fn draw(&mut self, text: &str) {
        if !self.follow_terminal() {
            return;
        }
        let size = Term::stderr().size_checked();
        let width = size.map_or(80, |(_, columns)| usize::from(columns)).saturating_sub(MARGIN);
        let text = &text[..text.floor_char_boundary(width)];
        match size.filter(|&(rows, _)| self.is_shared && rows > 2) {
            Some(size @ (rows, _)) => {
                let place = BarPosition::LastRow(size);
                let room = if self.place == place { "" } else { FREE_ROWS_BELOW };
                let scroll_the_others = format!("\x1b[1;{}r", rows - 1);
                // As far down as there is, and without wrapping: the window may have changed before
                // we hear of it.
                let bar = format!("\x1b[9999H{ERASE_ROW}\x1b[?7l{text}\x1b[?7h");
                self.put(
                    place,
                    &format!("{room}{SAVE_CURSOR}{scroll_the_others}{bar}{RESTORE_CURSOR}"),
                );
            }
            None => self.put(BarPosition::AtCursor, &format!("\r{ERASE_ROW}{text}")),
        }
    }

    pub fn clear(&mut self) {
        if self.place != BarPosition::Hidden {
            self.follow_terminal();
            if self.place != BarPosition::Covered {
                self.erase();
            }
        }
    }

    /// As [`Self::clear`], when a pager that covers the bar is being suspended too.
    pub fn clear_for_suspension(&mut self) {
        let started = Instant::now();
        self.clear();
        while self.place == BarPosition::Covered && started.elapsed() < PAGER_WAIT {
            std::thread::sleep(PAGER_WAIT / 50);
            self.clear();
        }
    }

    /// Gives way to whoever has taken the terminal, and erases a bar that a change of size has
    /// moved. Returns whether a bar may be drawn.
    pub fn follow_terminal(&mut self) -> bool {
        let usage = system::terminal_use();
        self.has_pager |= self.is_shared && usage == TerminalUse::ReadingKeys;
        match (usage, self.place) {
            (TerminalUse::Free, BarPosition::Covered) => {
                self.put(BarPosition::Hidden, FREE_ROWS_BELOW)
            }
            (TerminalUse::Free, BarPosition::LastRow(size)) => {
                if Term::stderr().size_checked() != Some(size) {
                    // Until we heard that it had shrunk, the last row may have been the cursor's.
                    self.put(
                        BarPosition::Hidden,
                        &format!("{ERASE_AFTER_CURSOR}{FREE_ROWS_BELOW}"),
                    );
                }
            }
            (TerminalUse::ReadingKeys, BarPosition::LastRow(_)) => {
                self.put(BarPosition::Covered, SCROLL_ALL_ROWS);
                // It has laid out its first page while a row did not scroll.
                system::ask_for_redraw();
            }
            (TerminalUse::Background, BarPosition::LastRow(_)) => self.erase(),
            (TerminalUse::Free, _) | (TerminalUse::ReadingKeys, BarPosition::Covered) => {}
            // Whatever is at the cursor by now is another program's.
            _ => self.put(BarPosition::Hidden, ""),
        }
        usage == TerminalUse::Free && !self.has_pager
    }

    fn erase(&mut self) {
        self.put(BarPosition::Hidden, ERASURES[self.place.erasure()]);
    }

    /// One write, so that nothing comes between its parts. If it fails, there is just no bar.
    fn put(&mut self, place: BarPosition, sequence: &str) {
        static GUARD: Once = Once::new();
        if place.erasure() != NOTHING {
            GUARD.call_once(erase_on_a_crash);
        }
        let note = |erasure| {
            ERASURE.try_update(SeqCst, SeqCst, |was| (was != CRASHED).then_some(erasure)).is_ok()
        };
        // While the write is under way, either place may be the one on the screen.
        if note(place.erasure().max(self.place.erasure())) {
            let _ = system::stderr().write_all(sequence.as_bytes());
            note(place.erasure());
        }
        self.place = place;
    }
}

/// Whether the terminal on standard error would act on escape codes, and not print them.
pub fn takes_escape_codes() -> bool {
    // The older Windows console must have them switched on, and this call does so if it can.
    let is_switched_on = !cfg!(windows) || Term::stderr().features().colors_supported();
    is_switched_on && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// For a run that must end now. After Ctrl-S, the terminal would not take the bar's erasure.
pub fn resume_if_drawn() {
    if ERASURE.load(SeqCst) != NOTHING {
        system::resume_terminal();
    }
}

fn erase_on_a_crash() {
    system::write_on_fatal_signal(&ERASURE, &ERASURES);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !dpart::panics::is_caught(panic)
            && let Some(erasure) = ERASURES.get(ERASURE.swap(CRASHED, SeqCst))
        {
            let _ = system::stderr().write_all(erasure.as_bytes());
        }
        report(panic);
    }));
}

/// The hook belongs to the whole process, so the panic takes place in another.
#[test]
fn a_panic_frees_the_last_row_before_its_message() {
    const NAME: &str = "output::screen::a_panic_frees_the_last_row_before_its_message";
    if std::env::var_os("DPART_TEST_PANICS").is_some() {
        Screen::new(Destination::Pipe).put(BarPosition::LastRow((24, 80)), "the bar");
        panic!("the cause");
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    again.args(["--exact", NAME, "--nocapture"]).env("DPART_TEST_PANICS", "1");
    let sent = String::from_utf8(again.output().unwrap().stderr).unwrap();
    let message = sent.strip_prefix(&format!("the bar{FREE_ROWS_BELOW}"));
    assert!(message.is_some_and(|message| message.contains("the cause")), "{sent:?}");
}
