//! Remembers, for each search state, how many lines lie below it and how they end.
//!
//! Nothing is worked out ahead. A state's line count is noted when the search first
//! leaves it, and its table is built once it has recurred often enough to repay the
//! cost. So tails grow as deep as their reuse allows, and short runs build next to nothing.

use super::head::Head;
use super::kernel::{LineAssembler, Table, TableBuilder};
use crate::memo::Memo;
use crate::search::{Prefix, Step, search};

/// The cache starts afresh at this size. States recur within a neighbourhood of the
/// listing, so little is lost.
const CACHE_BYTES: usize = 6 << 20;
/// Longer tables spread the cost of a lookup further, but push each other out of L2.
const TABLE_LINES: u128 = 4096;
/// A state earns its table at one visit for this many lines. More would fill the cache
/// with tables that are seldom used.
const LINES_PER_VISIT: u128 = 16;
/// No state with more unplaced elements is remembered.
const LONGEST_TAIL: usize = 1024;
/// Nor is one whose blocks times unplaced elements are more: the keys on one path down
/// would fill the cache.
const PATH_WORDS: usize = 1 << 19;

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
    table: Option<Table>,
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
        if unplaced > LONGEST_TAIL || unplaced * prefix.seating.sizes.open() > PATH_WORDS {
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
        if self.is_full() {
            self.ids.clear();
            self.states.clear();
            self.path.clear();
            self.table_bytes = 0;
        }
        self.ids.insert(self.key.as_slice().into(), self.states.len(), 2 * size_of::<State>());
        self.states.push(State { lines: complete.then_some(1), ..State::default() });
        self.states.len() - 1
    }

    /// The search has jumped, so the lines below its path will not all be seen.
    pub fn jumped(&mut self) {
        self.path.clear();
    }

    /// Whether state `id`, which `prefix` is in, has a table or has now earned one.
    /// A complete prefix always has.
    pub fn has_table(
        &mut self,
        id: usize,
        prefix: &mut Prefix,
        head: &mut Head,
        assembler: &mut LineAssembler,
    ) -> bool {
        let has_room = !self.is_full();
        let state = &mut self.states[id];
        if state.table.is_some() {
            return true;
        }
        let Some(lines) = state.lines.filter(|&lines| lines <= TABLE_LINES && !state.too_large)
        else {
            return false;
        };
        state.visits += 1;
        let earned = has_room && u128::from(state.visits) * LINES_PER_VISIT >= lines;
        if !earned && prefix.unplaced() > 0 {
            return false;
        }
        let table = self.build(prefix, head, assembler);
        self.table_bytes += table.as_ref().map_or(0, Table::bytes);
        self.states[id].too_large = table.is_none();
        self.states[id].table = table;
        !self.states[id].too_large
    }

    pub fn table(&self, id: usize) -> &Table {
        self.states[id].table.as_ref().expect("has_table said so")
    }

    fn is_full(&self) -> bool {
        self.ids.bytes() + self.table_bytes > CACHE_BYTES
    }

    /// Runs the search below `prefix` down to states that have tables, which mostly is
    /// one step, and joins those.
    fn build(
        &mut self,
        prefix: &mut Prefix,
        head: &mut Head,
        assembler: &mut LineAssembler,
    ) -> Option<Table> {
        let (depth, end) = (prefix.len(), head.end());
        let lengths: Vec<usize> = head.parts(prefix.labels()).iter().map(Vec::len).collect();
        if prefix.unplaced() == 0 {
            return Some(Table::of_line_end(end, lengths.len()));
        }
        let mut builder = Some(TableBuilder::new(lengths.len()));
        let _ = search(prefix, depth, |prefix| {
            head.visited(prefix.len());
            prefix.state(&mut self.key);
            let known = self.ids.get(&self.key).and_then(|&id| self.states[id].table.as_ref());
            if builder.is_some() && known.is_none() && prefix.unplaced() > 0 {
                return Step::Descend;
            }
            let parts = head.parts(prefix.labels());
            let earlier = lengths.iter().chain(std::iter::repeat(&0));
            let added: Vec<&[u8]> =
                parts.iter().zip(earlier).map(|(part, &from)| &part[from..]).collect();
            builder = builder.take().and_then(|builder| match known {
                Some(table) => builder.with(&added, table, assembler),
                None => builder.with(&added, &Table::of_line_end(end, added.len()), assembler),
            });
            Step::Pass
        });
        head.visited(depth);
        builder.map(TableBuilder::finish)
    }
}
