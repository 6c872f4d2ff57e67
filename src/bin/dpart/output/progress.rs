//! Progress and notes on standard error. Nothing is shown unless there is work or a write under
//! way, so a run that waits for its input leaves the terminal alone.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::bar::Bar;
use super::forecast::Forecast;
use super::system;
use crate::cli::args::When;
use crate::failure::say;

/// A run, or a pause in its lines, that is shorter than this gets no bar of its own accord.
const DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(3);

pub struct Progress {
    quiet: bool,
    /// `None` when no progress is shown.
    display: Option<Mutex<Display>>,
}

struct Display {
    /// Without one, progress is a line now and then.
    bar: Option<Bar>,
    /// Whether the lines go to a terminal, where they would tear a bar.
    shares_terminal: bool,
    always: bool,
    started: Instant,
    /// When to report next, or `None` once finished.
    due: Option<Instant>,
    is_writing: bool,
    lines: u64,
    last_line: Instant,
    /// The first report has it find the total.
    forecast: Option<Arc<Forecast>>,
    total: Arc<OnceLock<f64>>,
}

impl Progress {
    pub fn new(when: When, quiet: bool) -> Arc<Self> {
        let (on_terminal, always) = (io::stderr().is_terminal(), when == When::Always);
        let as_bar = on_terminal && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let shown = !quiet && (always || when == When::Auto && on_terminal);
        let started = Instant::now();
        let display = Display {
            bar: as_bar.then(|| Bar::new(system::destination())),
            shares_terminal: on_terminal && io::stdout().is_terminal(),
            always,
            started,
            due: Some(if always && as_bar { started } else { started + DELAY }),
            is_writing: false,
            lines: 0,
            last_line: started,
            forecast: None,
            total: Arc::default(),
        };
        let progress = Arc::new(Self { quiet, display: shown.then(|| Mutex::new(display)) });
        if shown {
            let watched = Arc::clone(&progress);
            // Without the thread, progress shows only when a write ends.
            let _ = thread::Builder::new().spawn(move || watched.watch_writes());
        }
        progress
    }

    fn display(&self) -> Option<MutexGuard<'_, Display>> {
        self.display.as_ref()?.lock().ok()
    }

    pub fn note(&self, note: &str) {
        if !self.quiet {
            self.while_hidden(|| say(note));
        }
    }

    /// A note that only confirms what was asked for, and so is for people at a terminal.
    pub fn remark(&self, remark: &str) {
        if io::stderr().is_terminal() {
            self.note(remark);
        }
    }

    pub fn is_quiet(&self) -> bool {
        self.quiet
    }

    pub fn has_bar(&self) -> bool {
        self.display().is_some_and(|display| display.bar.is_some())
    }

    /// Takes the bar off the screen until `wait` returns.
    pub fn while_hidden(&self, wait: impl FnOnce()) {
        let mut display = self.display();
        display.as_deref_mut().map(Display::clear);
        wait();
    }

    pub fn expect(&self, forecast: Arc<Forecast>) {
        if let Some(mut display) = self.display() {
            display.forecast = Some(forecast);
            if display.always {
                display.start_total();
            }
        }
    }

    pub fn before_write(&self) {
        if let Some(mut display) = self.display() {
            display.is_writing = true;
            if display.shares_terminal {
                display.clear();
            }
        }
    }

    /// So many lines have been written in all.
    pub fn after_write(&self, lines: u64) {
        let Some(mut display) = self.display() else {
            return;
        };
        display.is_writing = false;
        if lines > display.lines {
            (display.lines, display.last_line) = (lines, Instant::now());
            if display.always || !display.shares_terminal {
                display.report(None);
            }
        }
    }

    /// Reports while a write waits for a slow reader, when nothing else would.
    fn watch_writes(&self) {
        while let Some(mut display) = self.display().filter(|display| display.due.is_some()) {
            if display.is_writing && !display.shares_terminal {
                display.report(None);
            }
            drop(display);
            thread::sleep(REDRAW);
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
            if display.due.take().is_some() && complete && display.always && display.bar.is_none() {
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
        if let Some(forecast) = self.forecast.take() {
            forecast.find_total(Arc::clone(&self.total));
        }
    }

    fn report(&mut self, work_done: Option<f64>) {
        let now = Instant::now();
        if self.due.is_none_or(|due| now < due) {
            return;
        }
        self.due = Some(now + if self.bar.is_some() { REDRAW } else { LOG_INTERVAL });
        self.start_total();
        let elapsed = (now - self.started).as_secs_f64();
        let lines_done =
            self.total.get().filter(|_| self.lines > 0).map(|total| self.lines as f64 / total);
        let fraction = lines_done.or(work_done.filter(|_| self.lines == 0));
        let activity = if self.lines > 0 { self.rate() } else { "working".into() };
        let status = match fraction {
            Some(done) => {
                format!(
                    "{:.1}%, {activity}, {} left",
                    100.0 * done,
                    in_words(elapsed * (1.0 - done).max(0.0) / done)
                )
            }
            None => format!("{activity}, {} so far", in_words(elapsed)),
        };
        match &mut self.bar {
            Some(bar) => bar.draw(fraction, &status),
            None => say(&status),
        }
    }

    fn rate(&self) -> String {
        let rate = self.lines as f64 / self.started.elapsed().as_secs_f64();
        let rate = match rate {
            1e6.. => format!("{:.1}M", rate / 1e6),
            1e3.. => format!("{:.1}k", rate / 1e3),
            _ => format!("{rate:.1}"),
        };
        format!("{} lines, {rate}/s", with_commas(self.lines))
    }

    fn clear(&mut self) {
        if let Some(bar) = &mut self.bar {
            bar.clear();
        }
    }
}

fn with_commas(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// In the largest unit of which there are two.
fn in_words(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    const UNITS: [(f64, &str); 4] =
        [(YEAR, "years"), (86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    if seconds.is_nan() || seconds >= 100.0 * YEAR {
        return "over a century".into();
    }
    let (length, unit) =
        UNITS.into_iter().find(|(length, _)| seconds >= 2.0 * length).unwrap_or((1.0, "s"));
    format!("{:.0} {unit}", seconds / length)
}
