//! Progress and notes on standard error. Nothing is drawn unless work has advanced.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};
use std::time::{Duration, Instant};

use dpart::BigUint;
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::cli::args::When;
use crate::failure::say;

/// A run, or a pause in its lines, that is shorter than this gets no bar of its own accord.
const DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(3);
/// The bar's length. Totals outgrow indicatif's `u64`, so it is fed a fraction.
const TICKS: u64 = 1000;

pub struct Progress {
    quiet: bool,
    /// `None` when no progress is shown.
    display: Option<Mutex<Display>>,
}

struct Display {
    as_bar: bool,
    /// Whether the lines go to a terminal, where they would tear a bar.
    shares_terminal: bool,
    always: bool,
    started: Instant,
    /// When to report next, or `None` once finished.
    due: Option<Instant>,
    bar: Option<ProgressBar>,
    lines: u64,
    last_line: Instant,
    /// Finds how many lines there will be. It is started by the first report.
    find_total: Option<Box<dyn FnOnce() -> Option<BigUint> + Send>>,
    total: Arc<OnceLock<f64>>,
}

impl Progress {
    pub fn new(when: When, quiet: bool) -> Self {
        let (on_terminal, always) = (io::stderr().is_terminal(), when == When::Always);
        let as_bar = on_terminal && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let shown = !quiet && (always || when == When::Auto && on_terminal);
        let started = Instant::now();
        let display = Display {
            as_bar,
            shares_terminal: on_terminal && io::stdout().is_terminal(),
            always,
            started,
            due: Some(if always && as_bar { started } else { started + DELAY }),
            bar: None,
            lines: 0,
            last_line: started,
            find_total: None,
            total: Arc::default(),
        };
        Self { quiet, display: shown.then(|| Mutex::new(display)) }
    }

    fn display(&self) -> Option<MutexGuard<'_, Display>> {
        self.display.as_ref()?.lock().ok()
    }

    pub fn note(&self, note: &str) {
        if !self.quiet {
            self.display().as_deref_mut().map(Display::clear);
            say(note);
        }
    }

    /// A note that only confirms what was asked for, and so is for people at a terminal.
    pub fn remark(&self, remark: &str) {
        if io::stderr().is_terminal() {
            self.note(remark);
        }
    }

    /// Says how to find the number of lines to come. No line ever waits for it.
    pub fn expect(&self, find_total: impl FnOnce() -> Option<BigUint> + Send + 'static) {
        if let Some(mut display) = self.display() {
            display.find_total = Some(Box::new(find_total));
            if display.always {
                display.start_total();
            }
        }
    }

    /// Lines are about to be written.
    pub fn make_way(&self) {
        self.display().filter(|display| display.shares_terminal).as_deref_mut().map(Display::clear);
    }

    /// So many lines have been written in all.
    pub fn lines(&self, lines: u64) {
        if let Some(mut display) = self.display().filter(|display| lines > display.lines) {
            (display.lines, display.last_line) = (lines, Instant::now());
            if display.always || !display.shares_terminal {
                display.report(None);
            }
        }
    }

    /// Work that writes no lines has advanced, to this fraction of itself if known.
    pub fn work(&self, fraction: Option<f64>) {
        if let Some(mut display) =
            self.display().filter(|display| display.last_line.elapsed() >= DELAY)
        {
            display.report(fraction);
        }
    }

    pub fn finish(&self, complete: bool) {
        if let Some(mut display) = self.display() {
            display.clear();
            if display.due.take().is_some() && complete && display.always && !display.as_bar {
                let seconds = display.started.elapsed().as_secs_f64();
                let lines =
                    if display.lines > 0 { format!(", {}", display.rate()) } else { String::new() };
                say(&format!("100%{lines}, done in {seconds:.1} s"));
            }
        }
    }
}

impl Display {
    fn start_total(&mut self) {
        if let Some(find_total) = self.find_total.take() {
            let total = Arc::clone(&self.total);
            // Without the thread there is no total, and the count and rate are shown alone.
            let _ = std::thread::Builder::new().stack_size(8 << 20).spawn(move || {
                find_total()
                    .and_then(|lines| lines.to_string().parse().ok())
                    .map(|lines| total.set(lines))
            });
        }
    }

    fn report(&mut self, work_done: Option<f64>) {
        let now = Instant::now();
        if self.due.is_none_or(|due| now < due) {
            return;
        }
        self.due = Some(now + if self.as_bar { REDRAW } else { LOG_INTERVAL });
        self.start_total();
        let elapsed = now - self.started;
        let lines_done =
            self.total.get().filter(|_| self.lines > 0).map(|total| self.lines as f64 / total);
        let fraction = lines_done.or(work_done.filter(|_| self.lines == 0));
        let activity = if self.lines > 0 { self.rate() } else { "working".into() };
        let status = match fraction {
            Some(done) => {
                format!("{:.1}%, {activity}, {} left", 100.0 * done, time_left(elapsed, done))
            }
            None => format!("{activity}, {} so far", HumanDuration(elapsed)),
        };
        if !self.as_bar {
            return say(&status);
        }
        let template = if fraction.is_some() { "[{bar:12}] {wide_msg}" } else { "{wide_msg}" };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = self.bar.get_or_insert_with(|| {
            let terminal =
                ProgressDrawTarget::term_like(Box::new(console::Term::buffered_stderr()));
            ProgressBar::with_draw_target(Some(TICKS), terminal)
        });
        bar.set_style(style.progress_chars("=> "));
        bar.set_message(status);
        bar.set_position((fraction.unwrap_or(0.0) * TICKS as f64) as u64);
    }

    fn rate(&self) -> String {
        let rate = self.lines as f64 / self.started.elapsed().as_secs_f64();
        let rate = match rate {
            1e6.. => format!("{:.1}M", rate / 1e6),
            1e3.. => format!("{:.1}k", rate / 1e3),
            _ => format!("{rate:.1}"),
        };
        format!("{} lines, {rate}/s", HumanCount(self.lines))
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}

fn time_left(elapsed: Duration, done: f64) -> String {
    const CENTURY: f64 = 100.0 * 365.25 * 86_400.0;
    match elapsed.as_secs_f64() * (1.0 - done).max(0.0) / done {
        seconds @ 0.0..CENTURY => HumanDuration(Duration::from_secs_f64(seconds)).to_string(),
        _ => "over a century".into(),
    }
}
