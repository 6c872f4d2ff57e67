//! Remembers, for each search state, how many lines lie below it and how they end.
//!
//! Nothing is worked out ahead. A state's line count is noted when the search first
//! leaves it, and its table is built once it has recurred often enough to repay the
//! cost. So tails grow as deep as their reuse allows, and short runs build next to nothing.

use super::head::Head;
use super::kernel::Table;
use crate::memo::Memo;
use crate::search::{Prefix, Step, search};

/// The cache starts afresh at this size. States recur within a neighbourhood of the
/// listing, so little is lost.
const CACHE_BYTES: usize = 6 << 20;
/// Longer tables spread the cost of a lookup further, but push each other out of L2.
const TABLE_LINES: u128 = 2048;
/// Building this many lines of a table costs about as much as one visit without it.
const LINES_PER_VISIT: u128 = 8;
/// No state with more unplaced elements is remembered.
const LONGEST_TAIL: usize = 1024;
/// Bounds a state's blocks times its unplaced elements, which is the size of the keys
/// on one path down, and times its lines, which is the size of its table's index.
const CELLS: usize = 1 << 19;

#[derive(Clone, Default)]
pub struct Tails {
    ids: Memo<usize>,
    states: Vec<State>,
    table_bytes: usize,
    /// States on the search's path whose lines are still being counted.
    path: Vec<Entered>,
    key: Vec<u32>,
}

#[derive(Clone, Default)]
struct State {
    lines: Option<u128>,
    visits: u32,
    too_large: bool,
    table: Option<Box<Table>>,
}

#[derive(Clone)]
struct Entered {
    id: usize,
    depth: usize,
    position: u128,
}

impl Tails {
    /// Must be told of every prefix that the search visits, with the number of lines
    /// before it. Returns the state's id and line count, if that is known.
    pub fn meet(&mut self, prefix: &Prefix, position: u128) -> Option<(usize, u128)> {
        let (depth, unplaced) = (prefix.len(), prefix.unplaced());
        while let Some(left) = self.path.pop_if(|entered| entered.depth >= depth) {
            self.states[left.id].lines = Some(position - left.position);
        }
        if unplaced > LONGEST_TAIL || unplaced * prefix.seating.sizes.open() > CELLS {
            return None;
        }
        prefix.state(&mut self.key);
        let id = self.ids.get(&self.key).copied().unwrap_or_else(|| self.add_state(unplaced == 0));
        let lines = self.states[id].lines;
        if lines.is_none() {
            self.path.push(Entered { id, depth, position });
        }
        Some((id, lines?))
    }

    fn add_state(&mut self, complete: bool) -> usize {
        if self.ids.bytes() + self.table_bytes > CACHE_BYTES {
            self.ids.clear();
            self.states.clear();
            self.path.clear();
            self.table_bytes = 0;
        }
        self.ids.insert(self.key.as_slice().into(), self.states.len(), size_of::<State>());
        self.states.push(State { lines: complete.then_some(1), ..State::default() });
        self.states.len() - 1
    }

    /// The search has jumped, so the lines below its path will not all be seen.
    pub fn jumped(&mut self) {
        self.path.clear();
    }

    /// Whether state `id`, which `prefix` is in, has a table or has now earned one.
    /// A complete prefix always has.
    pub fn has_table(&mut self, id: usize, prefix: &mut Prefix, head: &mut Head) -> bool {
        let state = &mut self.states[id];
        if state.table.is_some() {
            return true;
        }
        let Some(lines) = state.lines.filter(|&lines| lines <= TABLE_LINES && !state.too_large)
        else {
            return false;
        };
        state.visits += 1;
        let has_room = self.ids.bytes() + self.table_bytes <= CACHE_BYTES;
        let earned = has_room && u128::from(state.visits) * LINES_PER_VISIT >= lines;
        if earned || prefix.unplaced() == 0 {
            state.table = build(prefix, head).map(Box::new);
            state.too_large = state.table.is_none();
            self.table_bytes += state.table.as_deref().map_or(0, Table::bytes);
        }
        state.table.is_some()
    }

    pub fn table(&self, id: usize) -> &Table {
        self.states[id].table.as_deref().expect("has_table said so")
    }
}

/// Runs the search below `prefix` and records what each line adds to each part of the
/// head. New parts and the line's end count as additions to the last part.
fn build(prefix: &mut Prefix, head: &mut Head) -> Option<Table> {
    let (depth, end) = (prefix.len(), head.end());
    let lengths: Vec<usize> = head.parts(prefix.labels()).iter().map(Vec::len).collect();
    let (mut text, mut starts) = (Vec::new(), Vec::new());
    let mut fits = true;
    let _ = search(prefix, depth, |prefix| {
        head.visited(prefix.len());
        if fits && prefix.unplaced() == 0 {
            let (open, new) = head.parts(prefix.labels()).split_at(lengths.len());
            for (part, &length) in open.iter().zip(&lengths) {
                starts.push(text.len() as u16);
                if part.len() > length {
                    text.extend(&part[length..]);
                }
            }
            new.iter().for_each(|part| text.extend(part));
            text.extend(end);
            fits =
                text.len() <= Table::TEXT_BYTES && (starts.len() <= CELLS || prefix.len() == depth);
        }
        if fits { Step::Descend } else { Step::Pass }
    });
    head.visited(depth);
    fits.then(|| Table::new(text, &starts, lengths.len()))
}
