//! Remembers, for each search state, how many lines lie below it and how they end.
//!
//! Nothing is worked out ahead. A state's line count is noted when the search first
//! leaves it, and its table is built once it has recurred often enough to repay the
//! cost. So tails grow as deep as their reuse allows, and short runs build next to nothing.

use std::ops::Range;

use super::head::Head;
use super::kernel::{LineAssembler, TableBuilder, TailTable};
use super::masks::MaskTable;
use crate::enumerate::Prefix;
use crate::enumerate::recursion::{Visit, search};
use crate::support::tuning::{LINES_PER_VISIT, TABLE_BYTES, TABLE_LINES, VISITS_PER_SWEEP};

#[derive(Clone, Default)]
pub struct Tails {
    /// By the prefix's id for the state.
    states: Vec<StateTails>,
    table_bytes: usize,
    /// Visits that found the cache full, since it was last swept.
    turned_away: u32,
    /// States on the search's path whose lines are still being counted.
    path: Vec<Entered>,
}

#[derive(Clone, Default)]
struct StateTails {
    /// 0 while it is unknown, as every state has a line.
    lines: u128,
    /// Since the last sweep.
    visits: u32,
    too_large: bool,
    table: Option<Box<TailTable>>,
    /// Made from the table, when a reader first asks for masks.
    masks: Option<Box<MaskTable>>,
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
    #[inline]
    pub fn meet(&mut self, prefix: &mut Prefix, position: u128) -> Option<(usize, u128)> {
        let depth = prefix.len();
        while let Some(left) = self.path.pop_if(|entered| entered.depth >= depth) {
            self.states[left.id].lines = position - left.position;
        }
        if prefix.state().is_none() && prefix.make_room() {
            *self = Self::default();
        }
        let id = prefix.state()? as usize;
        if self.states.len() <= id {
            self.states.resize_with(id + 1, StateTails::default);
        }
        match self.states[id].lines {
            0 if prefix.unplaced() == 0 => Some((id, 1)),
            0 => {
                self.path.push(Entered { id, depth, position });
                None
            }
            lines => Some((id, lines)),
        }
    }

    /// The search has jumped, so the lines below its path will not all be seen.
    pub fn jumped(&mut self) {
        self.path.clear();
    }

    /// Whether state `id`, which `prefix` is in, has a table or has now earned one.
    /// A complete prefix always has.
    #[inline]
    pub fn has_table(
        &mut self,
        id: usize,
        prefix: &mut Prefix,
        head: &mut Head,
        assembler: &mut LineAssembler,
    ) -> bool {
        let state = &mut self.states[id];
        state.visits = state.visits.saturating_add(1);
        if state.table.is_some() {
            return true;
        }
        let is_earned = state.lines <= TABLE_LINES
            && !state.too_large
            && u128::from(state.visits) * LINES_PER_VISIT >= state.lines;
        if !(prefix.unplaced() == 0 || is_earned && self.has_room()) {
            return false;
        }
        let table = self.build(prefix, head, assembler);
        self.table_bytes += table.as_ref().map_or(0, TailTable::bytes);
        self.states[id].too_large = table.is_none();
        self.states[id].table = table.map(Box::new);
        !self.states[id].too_large
    }

    pub fn table(&self, id: usize) -> &TailTable {
        self.states[id].table.as_ref().expect("has_table said so")
    }

    /// The state's table, which must have the labels of these elements as words, as masks.
    pub fn masks(&mut self, id: usize, elements: Range<usize>) -> &MaskTable {
        let StateTails { table, masks, .. } = &mut self.states[id];
        masks.get_or_insert_with(|| {
            let masks = MaskTable::new(table.as_ref().expect("has_table said so"), elements);
            self.table_bytes += masks.bytes();
            Box::new(masks)
        })
    }

    /// A full cache keeps the tables that are in use. To start afresh whenever it is full would
    /// leave no table long enough to repay its cost.
    fn has_room(&mut self) -> bool {
        if self.table_bytes < TABLE_BYTES {
            return true;
        }
        self.turned_away += 1;
        if self.turned_away == VISITS_PER_SWEEP {
            self.turned_away = 0;
            for state in &mut self.states {
                let is_idle = u128::from(state.visits) * LINES_PER_VISIT * 4 < state.lines
                    || state.visits == 0;
                if let Some(table) = state.table.take_if(|_| is_idle) {
                    self.table_bytes -=
                        table.bytes() + state.masks.take().map_or(0, |masks| masks.bytes());
                }
                state.visits = 0;
            }
        }
        false
    }

    /// Runs the search below `prefix` down to states that have tables, which mostly is
    /// one step, and joins those.
    fn build(
        &self,
        prefix: &mut Prefix,
        head: &mut Head,
        assembler: &mut LineAssembler,
    ) -> Option<TailTable> {
        let (depth, end) = (prefix.len(), head.end());
        let lengths: Vec<usize> = head.parts(prefix.labels()).iter().map(Vec::len).collect();
        if prefix.unplaced() == 0 {
            return Some(TailTable::of_line_end(end, lengths.len()));
        }
        let mut builder = Some(TableBuilder::new(lengths.len()));
        let outcome = search(prefix, depth, |prefix| {
            head.visited(prefix.len());
            let state = prefix.state().and_then(|id| self.states.get(id as usize));
            let known = state.and_then(|state| state.table.as_deref());
            if builder.is_some() && known.is_none() && prefix.unplaced() > 0 {
                return Visit::Descend;
            }
            let parts = head.parts(prefix.labels());
            let earlier = lengths.iter().chain(std::iter::repeat(&0));
            let added: Vec<&[u8]> =
                parts.iter().zip(earlier).map(|(part, &from)| &part[from..]).collect();
            builder = builder.take().and_then(|builder| match known {
                Some(table) => builder.with(&added, table, assembler),
                None => builder.with(&added, &TailTable::of_line_end(end, added.len()), assembler),
            });
            Visit::Pass
        });
        head.visited(depth);
        if outcome.is_break() {
            // The steps have run out, and the table would lack some lines.
            while prefix.len() > depth {
                prefix.undo();
            }
            return None;
        }
        builder.map(TableBuilder::finish)
    }
}
