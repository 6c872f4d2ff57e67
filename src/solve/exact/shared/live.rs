//! The part of a count's table that leads to partitions, in a form that every engine can give.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::support::run::NotDone;

/// What a live block takes, besides its items.
const BLOCK_BYTES: usize = 80;

/// The blocks that some partition goes on with from one state. A state that has none is the end.
pub struct LiveState<Next = usize> {
    /// The item that they are all made around, if they stand for others too.
    pub pivot: Option<usize>,
    pub blocks: Vec<LiveBlock<Next>>,
}

/// Stands for all blocks that have the pivot, and as many items of each profile.
pub struct LiveBlock<Next = usize> {
    /// Ascending.
    pub items: Vec<usize>,
    pub class: usize,
    pub next: Next,
}

/// All the states that can be reached, numbered from 0 for the `start`.
pub fn explore<State: Copy + Eq + Hash>(
    start: State,
    most_bytes: usize,
    mut live_from: impl FnMut(State) -> Result<LiveState<State>, NotDone>,
) -> Result<Vec<LiveState>, NotDone> {
    let (mut states, mut numbers) = (vec![start], FxHashMap::from_iter([(start, 0)]));
    let (mut all, mut bytes) = (Vec::new(), 0);
    while let Some(&state) = states.get(all.len()) {
        let LiveState { pivot, blocks } = live_from(state)?;
        let blocks = blocks.into_iter().map(|LiveBlock { items, class, next }| {
            bytes += BLOCK_BYTES + size_of_val(&items[..]);
            let next = *numbers.entry(next).or_insert_with(|| {
                states.push(next);
                states.len() - 1
            });
            LiveBlock { items, class, next }
        });
        all.push(LiveState { pivot, blocks: blocks.collect() });
        if bytes > most_bytes {
            return Err(NotDone::OutOfMemory);
        }
    }
    Ok(all)
}
