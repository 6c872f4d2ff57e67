//! The bar beside a real pager, in a real terminal emulator.

use std::process::Command;

use tempfile::TempDir;

use crate::DPART;
use crate::child::wait_until;

const FIRST_LINE: &str = "1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1";

/// A shell in a window of 24 rows, on a server of its own.
struct Window(TempDir);

impl Window {
    fn running(line: &str) -> Self {
        let window = Self(tempfile::tempdir().unwrap());
        window.tmux(&["new-session", "-d", "-x80", "-y24", "PS1='$ ' bash --norc --noprofile"]);
        window.wait_for(|screen| screen.starts_with('$'));
        window.press(&[line, "Enter"]);
        window
    }

    fn tmux(&self, words: &[&str]) -> String {
        let mut tmux = Command::new("tmux");
        tmux.args(["-f", "/dev/null", "-S", "socket"]).args(words).current_dir(&self.0);
        tmux.env("DPART", DPART).env("HISTFILE", "").env("LESSHISTFILE", "-").env_remove("LESS");
        String::from_utf8(tmux.output().unwrap().stdout).unwrap()
    }

    fn press(&self, keys: &[&str]) {
        self.tmux(&[&["send-keys"], keys].concat());
    }

    /// A test that fails shows the screens that it has seen.
    fn wait_for(&self, is_there: impl Fn(&str) -> bool) {
        let mut screen = String::new();
        wait_until(|| {
            let now = self.tmux(&["capture-pane", "-p"]);
            if now != screen {
                println!("{now}");
                screen = now;
            }
            is_there(screen.trim_end())
        });
    }

    fn wait_for_first_page(&self) {
        self.wait_for(|screen| screen.starts_with(FIRST_LINE) && screen.ends_with("\n:"));
    }

    /// Once the shell is back, nothing of the bar is left, and all rows scroll.
    fn assert_is_as_it_was(&self) {
        self.wait_for(|screen| screen.lines().any(|line| line == "$"));
        let all = self.tmux(&["capture-pane", "-p", "-S", "-"]);
        assert!(!all.contains(" lines, "), "{all}");
        let region = "#{scroll_region_upper} #{e|-:#{pane_height},#{scroll_region_lower}}";
        assert_eq!(self.tmux(&["display-message", "-p", region]), "0 1\n");
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
    }
}

#[test]
#[ignore = "needs tmux and less"]
fn a_pager_that_starts_late_keeps_its_first_line_and_leaves_no_bar() {
    for start in ["", "seq 40; "] {
        let reader = "(until [ -e go ]; do sleep 0.1; done; less)";
        let window = Window::running(&format!("{start}$DPART -n 18 | {reader}"));
        window.wait_for(|screen| screen.contains(" lines, "));
        std::fs::write(window.0.path().join("go"), "").unwrap();
        window.wait_for_first_page();
        window.press(&["q"]);
        window.assert_is_as_it_was();
    }
}

#[test]
#[ignore = "needs tmux and less"]
fn a_pager_that_is_suspended_and_continued_never_meets_a_bar() {
    let window = Window::running("$DPART -n 18 | less");
    for _ in 0..8 {
        window.wait_for_first_page();
        std::thread::sleep(std::time::Duration::from_millis(300));
        window.press(&["C-z"]);
        window.assert_is_as_it_was();
        window.press(&["fg", "Enter"]);
    }
    window.wait_for_first_page();
    window.press(&["q"]);
    window.assert_is_as_it_was();
}

#[test]
#[ignore = "needs tmux"]
fn a_window_that_changes_its_size_keeps_one_bar_on_its_last_row() {
    for start in ["", "seq 40; "] {
        let window = Window::running(&format!("{start}$DPART -n 18 | sleep 600"));
        for (rows, columns) in [(24, 80), (30, 80), (70, 80), (20, 50), (40, 100)] {
            window.tmux(&["resize-window", &format!("-y{rows}"), &format!("-x{columns}")]);
            window.wait_for(|screen| {
                let bars = screen.lines().enumerate().filter(|(_, line)| line.contains(" lines, "));
                bars.map(|(row, _)| row + 1).eq([rows])
            });
        }
        window.press(&["C-c"]);
        window.assert_is_as_it_was();
    }
}
