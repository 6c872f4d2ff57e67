//! The progress bar's line on the terminal.

use std::io::Write;

use console::Term;

use super::system::{self, Destination};

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
/// Down a row and up again, which scrolls the screen if the cursor was on its last row.
const MAKE_ROOM: &str = "\x1bD\x1b[A";
const SCROLL_ALL_ROWS: &str = "\x1b[r";
const ERASE_ROW: &str = "\x1b[2K";

/// The width of the part in brackets.
const CELLS: usize = 12;
/// Columns left free, so that the `^C` which the terminal echoes does not start a new row.
const MARGIN: usize = 4;

pub struct Bar {
    /// Whoever reads the output may print to this terminal too.
    shares_screen: bool,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Hidden,
    AtCursor,
    /// On this row, the last, which is kept out of scrolling. Others print above it.
    Below(u16),
}

impl Bar {
    pub fn new(destination: Destination) -> Self {
        let shares_screen = matches!(destination, Destination::Pipe | Destination::Socket);
        Self { shares_screen, place: Place::Hidden }
    }

    pub fn draw(&mut self, fraction: Option<f64>, status: &str) {
        if !system::terminal_is_ours() {
            // Whatever is at the cursor by now is another program's.
            if self.place == Place::AtCursor {
                self.place = Place::Hidden;
            }
            return self.clear();
        }
        let mut terminal = Term::buffered_stderr();
        let size = terminal.size_checked();
        let mut text = fraction.map(cells).unwrap_or_default() + status;
        text.truncate(size.map_or(80, |(_, columns)| usize::from(columns)).saturating_sub(MARGIN));
        // One write, so that nothing comes between its parts. If it fails, there is just no bar.
        let _ = match size.filter(|&(rows, _)| self.shares_screen && rows > 2) {
            Some((row, _)) => {
                let room = if self.place == Place::Below(row) { "" } else { MAKE_ROOM };
                self.place = Place::Below(row);
                let scroll_the_others = format!("\x1b[1;{}r", row - 1);
                write!(
                    terminal,
                    "{room}{SAVE_CURSOR}{scroll_the_others}\x1b[{row}H{ERASE_ROW}{text}{RESTORE_CURSOR}"
                )
            }
            None => {
                self.place = Place::AtCursor;
                terminal.clear_line().and_then(|()| write!(terminal, "{text}"))
            }
        };
        let _ = terminal.flush();
    }

    pub fn clear(&mut self) {
        let place = std::mem::replace(&mut self.place, Place::Hidden);
        let _ = match place {
            Place::Hidden => Ok(()),
            Place::AtCursor => Term::stderr().clear_line(),
            Place::Below(row) => Term::stderr().write_str(&format!(
                "{SAVE_CURSOR}{SCROLL_ALL_ROWS}\x1b[{row}H{ERASE_ROW}{RESTORE_CURSOR}"
            )),
        };
    }
}

fn cells(fraction: f64) -> String {
    let full = "=".repeat(CELLS.min((fraction * CELLS as f64) as usize));
    format!("[{:CELLS$.CELLS$}] ", full + ">")
}
