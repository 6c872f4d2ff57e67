//! Puts the batches that threads finish back in order, and writes them.
//!
//! There is no writing thread. Whoever delivers the batch that is due writes it, mostly
//! while it is still in that core's cache, and then any that were waiting behind it.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard};

use anyhow::Result;

use super::{Filled, Output};

/// Batches under way for each thread. It lets a fast thread run ahead of a slow one, and
/// bounds the memory behind a slow reader.
const BATCHES_A_THREAD: usize = 4;

pub struct Queue<'a> {
    output: &'a Output,
    capacity: usize,
    state: Mutex<QueueState>,
    has_room: Condvar,
}

#[derive(Default)]
struct QueueState {
    /// The number of the first batch that is not yet written.
    due: u64,
    /// The claimed batches from there on: `None` while one is being rendered or written.
    claimed: VecDeque<Option<(Vec<u8>, Result<Filled>)>>,
    /// The last to be freed is the warmest.
    free: Vec<Vec<u8>>,
    /// The lines have run out, or a write has failed.
    closed: bool,
    sleepers: usize,
}

impl<'a> Queue<'a> {
    pub fn new(output: &'a Output, threads: usize) -> Self {
        let capacity = BATCHES_A_THREAD * threads;
        Self { output, capacity, state: Mutex::default(), has_room: Condvar::new() }
    }

    /// The number of the next batch to render and a buffer for it, once there is room.
    pub fn claim(&self) -> Option<(u64, Vec<u8>)> {
        let mut state = self.lock();
        state.sleepers += 1;
        let is_full =
            |state: &mut QueueState| !state.closed && state.claimed.len() == self.capacity;
        state = self.has_room.wait_while(state, is_full).expect("no holder panics");
        state.sleepers -= 1;
        if state.closed {
            return None;
        }
        let number = state.due + state.claimed.len() as u64;
        state.claimed.push_back(None);
        Some((number, state.free.pop().unwrap_or_default()))
    }

    /// An empty batch marks the end.
    pub fn deliver(&self, number: u64, buffer: Vec<u8>, filled: Result<Filled>) -> Result<()> {
        let mut state = self.lock();
        let place = (number - state.due) as usize;
        state.claimed[place] = Some((buffer, filled));
        while let Some((buffer, filled)) = state.claimed.front_mut().and_then(Option::take) {
            drop(state);
            let written = filled.and_then(|Filled { lines, bytes }| {
                self.output.write(&buffer[..bytes], lines).map(|()| lines)
            });
            state = self.lock();
            state.closed |= !matches!(written, Ok(1..));
            if state.sleepers > 0 {
                self.has_room.notify_all();
            }
            // After a failure the batch stays due for good, so nothing later is written.
            written?;
            state.claimed.pop_front();
            state.due += 1;
            state.free.push(buffer);
        }
        Ok(())
    }

    fn lock(&self) -> MutexGuard<'_, QueueState> {
        self.state.lock().expect("no holder panics")
    }
}
