//! Writes a listing, on as many threads as help, with the same bytes in the same order.
//!
//! Threads run a relay. Each has its own [`Listing`], renders every Nth batch, steps over
//! the others, and writes when the baton reaches it. So a thread holds one batch at most,
//! and writes it while it is still in that core's cache.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Condvar, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use dpart::Listing;

use crate::output::Output;

/// One thread works this long before others are considered, and between relays.
const STINT: Duration = Duration::from_millis(10);
/// The shortest and longest relay, in the lines of so many stints for each thread.
const RELAY_STINTS: (u64, u64) = (2, 128);
/// A baton is mostly microseconds away, which is less than it takes to wake a thread.
const SPIN: Duration = Duration::from_micros(200);

/// Writes at most `limit` lines. Without `threads`, their number follows measurement.
pub fn write(listing: Listing, limit: u64, threads: Option<usize>, output: &Output) -> Result<()> {
    let mut runners = vec![Runner { listing, position: 0 }];
    let (mut pace, mut stints) = (1, RELAY_STINTS.0);
    let (mut setbacks, mut rest) = (0, 0u64);
    while let Some(stint) = runners[0].run_alone(&mut pace, limit, output)? {
        rest = rest.saturating_sub(1);
        let count = threads.unwrap_or_else(|| stint.useful_threads());
        if count < 2 || rest > 0 || pace < runners[0].listing.batch() {
            continue;
        }
        while runners.len() < count {
            runners.push(runners[0].clone());
        }
        let (start, started) = (output.lines(), Instant::now());
        let lines = if threads.is_some() { u64::MAX } else { stint.lines * stints * count as u64 };
        relay(&mut runners[..count], limit.min(start.saturating_add(lines)), output)?;
        // On busy cores a relay can be slower than one thread. Then it is tried ever less often.
        if (output.lines() - start) as f64 / started.elapsed().as_secs_f64() > stint.rate() {
            (stints, setbacks) = (RELAY_STINTS.1.min(4 * stints), 0);
        } else {
            (stints, setbacks) = (RELAY_STINTS.0, 5.min(setbacks + 1));
            rest = 4u64.pow(setbacks);
        }
    }
    Ok(())
}

#[derive(Clone)]
struct Runner {
    listing: Listing,
    position: u64,
}

#[derive(Default)]
struct Stint {
    lines: u64,
    rendering: Duration,
    writing: Duration,
}

impl Stint {
    fn rate(&self) -> f64 {
        self.lines as f64 / (self.rendering + self.writing).as_secs_f64()
    }

    /// Writes take turns, so threads help only while rendering takes several times as
    /// long. Into a pipe or a file it seldom does, and the reader keeps its core.
    fn useful_threads(&self) -> usize {
        match self.rendering.div_duration_f64(self.writing) as usize {
            0 | 1 => 1,
            useful => useful.min(thread::available_parallelism().map_or(1, usize::from)),
        }
    }
}

impl Runner {
    /// As many as `lines` lines from `start` on, and none from `end` on.
    fn read(&mut self, start: u64, lines: usize, end: u64) -> Option<dpart::Lines<'_>> {
        let lines = end.saturating_sub(start).min(lines as u64) as usize;
        if lines > 0 {
            self.position += self.listing.skip(start - self.position);
        }
        let lines = self.listing.read(lines)?;
        self.position += lines.count() as u64;
        Some(lines)
    }

    /// Writes for one stint, or returns `None` at the end. `pace` is the lines to a write:
    /// it grows from one while lines come quickly, so that slow ones are not held back.
    fn run_alone(&mut self, pace: &mut usize, end: u64, output: &Output) -> Result<Option<Stint>> {
        let (mut stint, mut clock, batch) =
            (Stint::default(), Instant::now(), self.listing.batch());
        let mut lap = || {
            let earlier = std::mem::replace(&mut clock, Instant::now());
            clock - earlier
        };
        while stint.rendering + stint.writing < STINT {
            let Some(lines) = self.read(output.lines(), *pace, end) else {
                return Ok(None);
            };
            let rendering = lap();
            output.write(lines.bytes(), lines.count())?;
            stint.lines += lines.count() as u64;
            stint.rendering += rendering;
            stint.writing += lap();
            *pace = if rendering < 5 * STINT { batch.min(*pace * 4) } else { pace.div_ceil(4) };
        }
        Ok(Some(stint))
    }

    /// Takes the batches numbered `first`, `first + stride` and so on.
    fn run_legs(&mut self, first: u64, stride: usize, race: &Race) -> Result<()> {
        let batch = self.listing.batch();
        for leg in (first..).step_by(stride) {
            let Some(lines) = self.read(race.start + leg * batch as u64, batch, race.end) else {
                break;
            };
            if !race.wait_for(leg) {
                break;
            }
            let written = race.output.write(lines.bytes(), lines.count());
            race.pass(if written.is_ok() { leg + 1 } else { CALLED_OFF });
            written?;
        }
        Ok(())
    }
}

/// Writes the lines before `end`, or none if the system refuses a thread.
fn relay(runners: &mut [Runner], end: u64, output: &Output) -> Result<()> {
    let race = &Race {
        output,
        start: output.lines(),
        end,
        baton: AtomicU64::new(0),
        sleepers: Mutex::new(0),
        passed: Condvar::new(),
    };
    let stride = runners.len();
    let (first, others) = runners.split_at_mut(1);
    thread::scope(|scope| {
        let spawned = (1..).zip(others).map(|(leg, runner)| {
            thread::Builder::new().spawn_scoped(scope, move || runner.run_legs(leg, stride, race))
        });
        let Ok(others) = spawned.collect::<Result<Vec<_>, _>>() else {
            race.pass(CALLED_OFF);
            return Ok(());
        };
        first[0].run_legs(0, stride, race)?;
        others.into_iter().try_for_each(|other| other.join().expect("a runner does not panic"))
    })
}

const CALLED_OFF: u64 = u64::MAX;

struct Race<'a> {
    output: &'a Output,
    start: u64,
    end: u64,
    /// The number of the batch to write next, or [`CALLED_OFF`].
    baton: AtomicU64,
    sleepers: Mutex<usize>,
    passed: Condvar,
}

impl Race<'_> {
    /// False if the race is called off first.
    fn wait_for(&self, leg: u64) -> bool {
        let is_early = || self.baton.load(SeqCst) < leg;
        let arrived = Instant::now();
        while is_early() && arrived.elapsed() < SPIN {
            thread::yield_now();
        }
        if is_early() {
            let mut sleepers = self.sleepers.lock().expect("no holder panics");
            *sleepers += 1;
            *self.passed.wait_while(sleepers, |_| is_early()).expect("no holder panics") -= 1;
        }
        self.baton.load(SeqCst) == leg
    }

    fn pass(&self, leg: u64) {
        self.baton.store(leg, SeqCst);
        if *self.sleepers.lock().expect("no holder panics") > 0 {
            self.passed.notify_all();
        }
    }
}
