//! Writes a listing, on as many threads as help, with the same bytes in the same order.
//!
//! Each thread has its own [`Listing`]. It claims the next batch, steps over the lines
//! that others have claimed, renders its own, and hands them to the [`Queue`].

use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use dpart::{Lines, Listing};

use super::Output;
use super::queue::Queue;

/// One thread works this long before others are considered, and between their turns.
const MEASURING_TIME: Duration = Duration::from_millis(10);
/// The first and the longest turn of several threads, in multiples of the lines measured for each.
const TURN_LENGTHS: (u64, u64) = (2, 128);
/// With larger writes or much smaller ones, a pipe's reader and writer overlap less well.
const WRITE_BYTES: usize = 128 << 10;

/// Writes at most `limit` lines. Without `threads`, their number follows measurement.
pub fn write(listing: Listing, limit: u64, threads: Option<usize>, output: &Output) -> Result<()> {
    let mut workers = vec![Worker { listing, position: 0 }];
    let (mut lines, mut pace, mut turn_length) = (Lines::default(), 1, TURN_LENGTHS.0);
    while let Some(measured) = workers[0].work_alone(&mut lines, &mut pace, limit, output)? {
        let count = threads.unwrap_or_else(|| measured.useful_threads());
        if count < 2 || !measured.at_full_pace {
            continue;
        }
        while workers.len() < count {
            workers.push(workers[0].clone());
        }
        let turn =
            if threads.is_some() { u64::MAX } else { measured.lines * turn_length * count as u64 };
        work_together(
            &mut workers[..count],
            limit.min(output.lines().saturating_add(turn)),
            output,
        )?;
        turn_length = TURN_LENGTHS.1.min(4 * turn_length);
    }
    Ok(())
}

/// Writes the lines before `end`. If the system refuses a thread, the rest do its share.
fn work_together(workers: &mut [Worker], end: u64, output: &Output) -> Result<()> {
    let (start, batch) = (output.lines(), workers[0].listing.batch());
    let queue = Queue::new(output, workers.len());
    let work = |worker: &mut Worker| {
        while let Some((number, mut lines)) = queue.claim() {
            worker.read(start + number * batch as u64, batch, end, &mut lines);
            queue.deliver(number, lines)?;
        }
        Ok(())
    };
    let (first, others) = workers.split_at_mut(1);
    thread::scope(|scope| {
        let spawn = |worker| thread::Builder::new().spawn_scoped(scope, move || work(worker)).ok();
        let others: Vec<_> = others.iter_mut().map_while(spawn).collect();
        work(&mut first[0])?;
        others.into_iter().try_for_each(|other| other.join().expect("a worker does not panic"))
    })
}

#[derive(Clone)]
struct Worker {
    listing: Listing,
    position: u64,
}

impl Worker {
    /// As many as `count` lines from `start` on, and none from `end` on.
    fn read(&mut self, start: u64, count: usize, end: u64, lines: &mut Lines) {
        let count = end.saturating_sub(start).min(count as u64) as usize;
        if count > 0 {
            self.position += self.listing.skip(start - self.position);
        }
        self.position += self.listing.read(count, lines) as u64;
    }

    /// Writes for one measurement, or returns `None` at the end. `pace` is the lines to a write:
    /// it grows from one while lines come quickly, so that slow ones are not held back.
    fn work_alone(
        &mut self,
        lines: &mut Lines,
        pace: &mut usize,
        end: u64,
        output: &Output,
    ) -> Result<Option<Measurement>> {
        let (mut measured, mut clock) = (Measurement::default(), Instant::now());
        let mut lap = || {
            let earlier = std::mem::replace(&mut clock, Instant::now());
            clock - earlier
        };
        while measured.rendering + measured.writing < MEASURING_TIME {
            self.read(output.lines(), *pace, end, lines);
            if lines.count() == 0 {
                return Ok(None);
            }
            let rendering = lap();
            output.write(lines.bytes(), lines.count())?;
            measured.lines += lines.count() as u64;
            measured.rendering += rendering;
            measured.writing += lap();

            let full = (WRITE_BYTES / (lines.bytes().len().div_ceil(lines.count())).max(1)).max(1);
            *pace =
                if rendering < 5 * MEASURING_TIME { full.min(*pace * 4) } else { pace.div_ceil(4) };
            measured.at_full_pace = *pace == full;
        }
        Ok(Some(measured))
    }
}

#[derive(Default)]
struct Measurement {
    lines: u64,
    rendering: Duration,
    writing: Duration,
    at_full_pace: bool,
}

impl Measurement {
    /// Writes take turns, so threads help only while rendering takes several times as
    /// long. Into a pipe or a file it seldom does, and the reader keeps its core.
    fn useful_threads(&self) -> usize {
        match self.rendering.div_duration_f64(self.writing) as usize {
            0 | 1 => 1,
            useful => useful.min(thread::available_parallelism().map_or(1, usize::from)),
        }
    }
}
