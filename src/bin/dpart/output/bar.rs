//! What progress looks like. indicatif fills in the template, estimates the rate and the time left,
//! and decides when to redraw. Where its line goes is up to the caller.

use std::fmt::{self, Write};
use std::io;
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{
    HumanCount, HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle,
    TermLike,
};

use super::lock::lock;

const REDRAWS_A_SECOND: u8 = 10;
/// indicatif counts in whole numbers, so a fraction is so many parts.
const PARTS: u64 = 1 << 40;
const CENTURY: Duration = Duration::from_hours(100 * 8766);

/// Work that writes no lines.
#[derive(Default)]
pub struct Activity {
    pub name: &'static str,
    /// The fraction, if that is known.
    pub done: Option<f64>,
    /// What a search has reached, if anything.
    pub best: String,
}

/// How far the run has come.
#[derive(Clone, Copy)]
pub enum Advancement<'a> {
    /// No line is written yet.
    Work(&'a Activity),
    /// So many lines, of a total if that is known.
    Lines(u64, Option<u64>),
}

pub struct Bar {
    bar: ProgressBar,
    /// The part in brackets, which a log does without.
    has_cells: bool,
    template: String,
    counts_parts: bool,
}

impl Bar {
    /// It is hidden, but its clock runs.
    pub fn new(has_cells: bool) -> Self {
        Self { bar: ProgressBar::hidden(), has_cells, template: String::new(), counts_parts: false }
    }

    /// From now on, `show` gets each new state of the line.
    pub fn reveal(&self, show: impl Fn(&str) + Send + Sync + 'static) {
        let line = BarLine { text: Mutex::default(), show: Box::new(show) };
        let target = ProgressDrawTarget::term_like_with_hz(Box::new(line), REDRAWS_A_SECOND);
        self.bar.set_draw_target(target);
    }

    pub fn set(&mut self, advance: Advancement) {
        // A task's words go into the template, since a new message would be drawn at once.
        let (position, length, template) = match advance {
            Advancement::Work(Activity { name, done: Some(done), .. }) => (
                (done * PARTS as f64) as u64,
                Some(PARTS),
                format!("{{share}}, {name}, {{left}} left"),
            ),
            Advancement::Work(Activity { name, best, .. }) => {
                let before = if best.is_empty() { "" } else { ", best: " };
                (0, None, format!("{name}, {{time}} so far{before}{best}"))
            }
            Advancement::Lines(lines, None) => {
                (lines, None, "{human_pos} lines, {rate}, {time} so far".into())
            }
            Advancement::Lines(lines, total) => {
                (lines, total, "{share}, {human_pos} lines, {rate}, {left} left".into())
            }
        };
        if template == self.template {
            return self.bar.set_position(position);
        }
        let cells = if self.has_cells && length.is_some() { "[{bar:12}] " } else { "" };
        self.bar.set_style(style(&format!("{cells}{template}")));
        self.template = template;
        let counts_parts = matches!(advance, Advancement::Work(Activity { done: Some(_), .. }));
        if std::mem::replace(&mut self.counts_parts, counts_parts) {
            // The rate of parts says nothing about that of lines.
            self.bar.reset_eta();
        }
        self.bar.update(|state| {
            state.set_pos(position);
            state.set_len(length.unwrap_or(u64::MAX));
        });
    }

    /// The last line of a log.
    pub fn summary(&self, lines: u64) -> String {
        let seconds = self.bar.elapsed().as_secs_f64();
        let written = match lines {
            0 => String::new(),
            _ => format!(", {} lines, {}", HumanCount(lines), rate(lines as f64 / seconds)),
        };
        format!("100%{written}, done in {seconds:.1} s")
    }
}

fn style(template: &str) -> ProgressStyle {
    let key = |text: fn(&ProgressState) -> String| {
        move |state: &ProgressState, out: &mut dyn Write| _ = out.write_str(&text(state))
    };
    ProgressStyle::with_template(template)
        .expect("the templates are well formed")
        .progress_chars("=> ")
        .with_key("share", key(|state| format!("{:.1}%", 100.0 * state.fraction())))
        .with_key("rate", key(|state| rate(state.per_sec())))
        .with_key("time", key(|state| HumanDuration(state.elapsed()).to_string()))
        .with_key("left", key(time_left))
}

/// Short enough to leave room for the rest in 80 columns.
fn rate(per_second: f64) -> String {
    match per_second {
        1e6.. => format!("{:.1}M/s", per_second / 1e6),
        1e3.. => format!("{:.1}k/s", per_second / 1e3),
        _ => format!("{:.1}/s", per_second.max(0.0)),
    }
}

/// A total beyond 2⁶⁴ is cut down to that, which is still centuries of lines.
fn time_left(state: &ProgressState) -> String {
    match state.eta() {
        _ if state.per_sec() == 0.0 => "an unknown time".into(),
        left if left >= CENTURY => "over a century".into(),
        left => HumanDuration(left).to_string(),
    }
}

/// A terminal of one row, which passes its text on once that is complete.
struct BarLine {
    text: Mutex<String>,
    show: Box<dyn Fn(&str) + Send + Sync>,
}

impl TermLike for BarLine {
    /// No text is longer. It is cut to the real width when it is shown.
    fn width(&self) -> u16 {
        120
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        lock(&self.text).push_str(text);
        Ok(())
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.write_str(text)
    }

    fn flush(&self) -> io::Result<()> {
        match std::mem::take(&mut *lock(&self.text)).trim_end() {
            "" => {}
            text => (self.show)(text),
        }
        Ok(())
    }

    fn clear_line(&self) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_up(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_down(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_right(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_left(&self, _: usize) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Debug for BarLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Line").finish_non_exhaustive()
    }
}
