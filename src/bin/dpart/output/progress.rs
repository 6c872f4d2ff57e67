//! Progress and notes on standard error. Nothing is shown unless there is work or a write under
//! way, so a run that waits for its input leaves the terminal alone.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use dpart::Log;

use super::bar::{Activity, Advancement, Bar};
use super::forecast::Forecast;
use super::lock::lock;
use super::screen::{self, Screen};
use crate::failure::say;
use crate::system;

/// A run, or a pause in its lines, that is shorter than this gets no bar of its own accord.
const DELAY: Duration = Duration::from_secs(1);
const WATCH_INTERVAL: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum When {
    /// A bar on a terminal, after a second, unless the lines go there too
    Auto,
    /// A bar on a terminal, and elsewhere a line every few seconds and one at the end
    Always,
    /// No progress
    Never,
}

pub struct Progress {
    quiet: bool,
    /// For a summary, which has them even if the run is quiet.
    notes: Mutex<Vec<String>>,
    /// Under `--verbose`. Its lines are given once, when the run ends.
    pub log: Option<Log>,
    is_log_given: Once,
    /// `None` when no progress is shown.
    display: Option<Mutex<Display>>,
}

struct Display {
    bar: Bar,
    is_revealed: bool,
    /// Without one, progress is a line now and then.
    screen: Option<Arc<Mutex<Screen>>>,
    /// Whether the lines go to a terminal, where they would tear a bar.
    shares_terminal: bool,
    always: bool,
    /// Nothing is shown before this, nor at all once it is `None`.
    due: Option<Instant>,
    task: Activity,
    /// The task goes on, whether or not it reports.
    is_busy: bool,
    is_writing: bool,
    lines: u64,
    last_line: Instant,
    /// The first report has it find the total.
    forecast: Option<Arc<Forecast>>,
    total: Arc<OnceLock<u64>>,
}

impl Progress {
    pub fn new(when: When, quiet: bool, verbose: bool) -> Arc<Self> {
        let (on_terminal, always) = (io::stderr().is_terminal(), when == When::Always);
        let shown = !quiet && (always || when == When::Auto && on_terminal);
        let display = shown.then(|| Mutex::new(Display::new(on_terminal, always)));
        let progress = Arc::new(Self {
            quiet,
            notes: Mutex::default(),
            log: verbose.then(Log::default),
            is_log_given: Once::new(),
            display,
        });
        if shown {
            let watched = Arc::clone(&progress);
            // Without the thread, progress shows only when a write ends.
            let _ = thread::Builder::new().spawn(move || watched.watch());
        }
        progress
    }

    fn display(&self) -> Option<MutexGuard<'_, Display>> {
        self.display.as_ref()?.lock().ok()
    }

    pub fn notes(&self) -> Vec<String> {
        lock(&self.notes).clone()
    }

    pub fn note(&self, note: &str) {
        lock(&self.notes).push(note.into());
        if !self.quiet {
            self.say(note);
        }
    }

    /// A message that even a quiet run gives.
    pub fn say(&self, message: &str) {
        let display = self.display();
        display.iter().for_each(|display| display.on_screen(Screen::clear));
        say(message);
    }

    /// Whole lines for standard error, as they are.
    pub fn show(&self, text: &str) {
        let display = self.display();
        display.iter().for_each(|display| display.on_screen(Screen::clear));
        // It is only a courtesy.
        let _ = system::stderr().write_all(text.as_bytes());
    }

    /// From now on a wait is shown as this, such as "counting".
    pub fn start(&self, name: &'static str) {
        if let Some(mut display) = self.display() {
            (display.task, display.is_busy) = (Activity { name, ..Activity::default() }, true);
        }
    }

    pub fn start_reading(&self, path: &Path) {
        if path != "-" && path.is_file() {
            self.start("reading a file")
        } else {
            self.wait_for_input()
        }
    }

    /// Someone may be typing it, so only work that reports is shown.
    pub fn wait_for_input(&self) {
        if let Some(mut display) = self.display() {
            display.is_busy = false;
            display.on_screen(Screen::clear);
        }
    }

    /// What a search has reached, in a few words.
    pub fn set_best(&self, best: String) {
        if let Some(mut display) = self.display() {
            display.task.best = best;
        }
    }

    /// A note that only confirms what was asked for, and so is for people at a terminal.
    pub fn remark(&self, remark: &str) {
        if io::stderr().is_terminal() && !self.quiet {
            self.say(remark);
        }
    }

    pub fn is_quiet(&self) -> bool {
        self.quiet
    }

    pub fn has_bar(&self) -> bool {
        self.display().is_some_and(|display| display.screen.is_some())
    }

    /// Suspends the job with the bar off the screen.
    pub fn suspend(&self) {
        let mut display = self.display();
        display.iter().for_each(|display| display.on_screen(Screen::clear_for_suspension));
        system::suspend();
        // A pager that is continued with us must have the time to take the terminal back.
        if let Some(due) = display.as_mut().and_then(|display| display.due.as_mut()) {
            *due = Instant::now() + DELAY;
        }
    }

    /// For when the window has changed its size, or another program may have taken it.
    pub fn follow_terminal(&self) {
        if let Some(display) = self.display() {
            display.on_screen(|screen| _ = screen.follow_terminal());
        }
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
                display.on_screen(Screen::clear);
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
                display.report();
            }
        }
    }

    /// Looks out for a pager, and reports during a task, or while a write waits for a slow reader.
    fn watch(&self) {
        loop {
            thread::sleep(WATCH_INTERVAL);
            self.follow_terminal();
            let Some(mut display) = self.display().filter(|display| display.due.is_some()) else {
                return;
            };
            if display.is_writing && !display.shares_terminal {
                display.report();
            } else if display.is_busy {
                display.report_work();
            }
        }
    }

    /// Work that writes no lines has advanced, to this fraction of itself if known.
    pub fn work(&self, fraction: Option<f64>) {
        if let Some(mut display) = self.display() {
            display.task.done = fraction;
            display.report_work();
        }
    }

    pub fn finish(&self, complete: bool) {
        if let Some(mut display) = self.display() {
            display.on_screen(Screen::clear);
            let is_log = display.always && display.screen.is_none();
            if display.due.take().is_some() && complete && is_log {
                say(&display.bar.summary(display.lines));
            }
        }
        self.is_log_given.call_once(|| {
            for line in self.log.iter().flat_map(Log::lines) {
                say(&line);
            }
        });
    }
}

impl Display {
    fn new(on_terminal: bool, always: bool) -> Self {
        let as_bar = on_terminal && screen::takes_escape_codes();
        let started = Instant::now();
        Self {
            bar: Bar::new(as_bar),
            is_revealed: false,
            screen: as_bar.then(|| Arc::new(Mutex::new(Screen::new(system::destination())))),
            shares_terminal: on_terminal && io::stdout().is_terminal(),
            always,
            due: Some(if always && as_bar { started } else { started + DELAY }),
            task: Activity::default(),
            is_busy: false,
            is_writing: false,
            lines: 0,
            last_line: started,
            forecast: None,
            total: Arc::default(),
        }
    }

    fn on_screen(&self, action: impl FnOnce(&mut Screen)) {
        if let Some(screen) = &self.screen {
            action(&mut lock(screen));
        }
    }

    fn start_total(&mut self) {
        if let Some(forecast) = self.forecast.take() {
            forecast.find_total(Arc::clone(&self.total));
        }
    }

    fn report_work(&mut self) {
        if !self.is_writing && self.last_line.elapsed() >= DELAY {
            self.report();
        }
    }

    fn report(&mut self) {
        let now = Instant::now();
        if self.due.is_none_or(|due| now < due) {
            return;
        }
        self.start_total();
        if !std::mem::replace(&mut self.is_revealed, true) {
            match self.screen.clone() {
                Some(screen) => self.bar.reveal(move |text| lock(&screen).draw(text)),
                None => self.bar.reveal(say),
            }
        }
        if self.screen.is_none() {
            self.due = Some(now + LOG_INTERVAL);
        }
        self.bar.set(match self.lines {
            0 => Advancement::Work(&self.task),
            lines => Advancement::Lines(lines, self.total.get().copied()),
        });
    }
}
