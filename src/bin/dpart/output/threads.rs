//! Writes numbered lines, on as many threads as help, with the same bytes in the same order.
//!
//! Each thread has its own [`LineSource`]. It claims the next batch, makes those lines, and hands
//! them to the [`Queue`].

use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::queue::Queue;
use super::stdout::{Filled, Output, with_room};
use crate::system::cores;

/// One thread works this long before others are considered, and between their turns.
const MEASURING_TIME: Duration = Duration::from_millis(10);
/// Lines that take longer to make are written in smaller batches, so that none is held back.
const LONGEST_BATCH: Duration = Duration::from_millis(50);
/// The first and the longest turn of several threads, in multiples of the lines measured for each.
const TURN_LENGTHS: (u64, u64) = (4, 256);
/// Smaller writes wake a pipe's reader too often, and larger ones leave L2.
const WRITE_BYTES: usize = 256 << 10;
/// Until this much is written, writes are smaller, so that a short run touches little memory.
const EARLY_BYTES: usize = 2 << 20;

/// Lines that can be made from any number on.
pub trait LineSource: Clone + Send {
    /// Whether it costs nothing to pass over lines. If not, threads help only with quick ones.
    const JUMPS: bool;

    /// Makes `count` lines from number `start` on, or those that are left. `start` never goes back.
    fn read(&mut self, start: u64, count: usize, space: &mut [u8]) -> Result<Filled>;
}

pub struct Writer<'a> {
    pub output: &'a Output,
    pub longest_line: usize,
    /// No line from this number on is written.
    pub end: u64,
    /// If `None`, their number follows measurement.
    pub threads: Option<usize>,
}

impl Writer<'_> {
    pub fn write<S: LineSource>(&self, source: S) -> Result<()> {
        let mut sources = vec![source];
        let mut buffer = Vec::new();
        let mut pace = 1;
        let mut turn_length = TURN_LENGTHS.0;
        while let Some(measured) = self.work_alone(&mut sources[0], &mut buffer, &mut pace)? {
            let count = self.threads.unwrap_or_else(|| measured.useful_threads());
            if count < 2 || !(measured.at_full_pace || S::JUMPS) {
                continue;
            }
            while sources.len() < count {
                sources.push(sources[0].clone());
            }
            let batch = self.lines_in(WRITE_BYTES).min(measured.lines);
            let turn = match self.threads {
                Some(_) if measured.at_full_pace => u64::MAX,
                _ => measured.lines as u64 * turn_length * count as u64,
            };
            let end = self.end.min(self.output.lines().saturating_add(turn));
            self.work_together(&mut sources[..count], batch, end)?;
            turn_length = TURN_LENGTHS.1.min(4 * turn_length);
        }
        Ok(())
    }

    /// How many lines are sure to fit, or else one.
    fn lines_in(&self, bytes: usize) -> usize {
        (bytes / self.longest_line.max(1)).max(1)
    }

    /// The space that `Listing::read_into` needs.
    fn room_for(&self, lines: usize) -> usize {
        (lines + 1) * self.longest_line + 64
    }

    /// Writes for one measurement, or returns `None` at the end. `pace` is the lines to a write:
    /// it grows from one while lines come quickly.
    fn work_alone(
        &self,
        source: &mut impl LineSource,
        buffer: &mut Vec<u8>,
        pace: &mut usize,
    ) -> Result<Option<Measurement>> {
        let mut measured = Measurement::default();
        let started = Instant::now();
        while measured.elapsed < MEASURING_TIME {
            let start = self.output.lines();
            let count = (self.end - start).min(*pace as u64) as usize;
            if count == 0 {
                return Ok(None);
            }
            let mut making = Duration::ZERO;
            let filled = self.output.write_in_place(self.room_for(count), buffer, |space| {
                let clock = Instant::now();
                let filled = source.read(start, count, space);
                making = clock.elapsed();
                filled
            })?;
            if filled.lines < count {
                return Ok(None);
            }
            measured.lines += count;
            measured.making += making;
            measured.elapsed = started.elapsed();

            let line_bytes = filled.bytes.div_ceil(count).max(1);
            let full = (WRITE_BYTES / line_bytes).max(1);
            let is_early = (start as usize).saturating_mul(line_bytes) < EARLY_BYTES;
            let most = if is_early { full.div_ceil(4) } else { full };
            *pace = if making < LONGEST_BATCH { most.min(*pace * 4) } else { pace.div_ceil(4) };
            measured.at_full_pace = *pace == full;
        }
        Ok(Some(measured))
    }

    /// Writes the lines before `end`. If the system refuses a thread, the rest do its share.
    fn work_together<S: LineSource>(
        &self,
        sources: &mut [S],
        batch: usize,
        end: u64,
    ) -> Result<()> {
        let first_line = self.output.lines();
        let queue = Queue::new(self.output, sources.len());
        let work = |source: &mut S| {
            while let Some((number, mut buffer)) = queue.claim() {
                let start = first_line + number * batch as u64;
                let count = end.saturating_sub(start).min(batch as u64) as usize;
                let space = with_room(&mut buffer, self.room_for(batch));
                let filled = if count > 0 {
                    source.read(start, count, space)
                } else {
                    Ok(Filled::default())
                };
                queue.deliver(number, buffer, filled)?;
            }
            Ok(())
        };
        let (first, others) = sources.split_at_mut(1);
        thread::scope(|scope| {
            let spawn = |source| {
                thread::Builder::new()
                    .stack_size(8 << 20)
                    .spawn_scoped(scope, move || work(source))
                    .ok()
            };
            let others: Vec<_> = others.iter_mut().map_while(spawn).collect();
            work(&mut first[0])?;
            others.into_iter().try_for_each(|other| other.join().expect("a worker does not panic"))
        })
    }
}

#[derive(Default)]
struct Measurement {
    lines: usize,
    making: Duration,
    elapsed: Duration,
    at_full_pace: bool,
}

impl Measurement {
    /// Writes take turns, so threads help only while making lines takes several times as
    /// long. Into a pipe or a file it seldom does, and the reader keeps its core.
    fn useful_threads(&self) -> usize {
        match self.making.div_duration_f64(self.elapsed - self.making) as usize {
            0 | 1 => 1,
            useful => useful.min(cores()),
        }
    }
}
