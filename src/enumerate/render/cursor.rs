//! What a listing does at each prefix that the search visits: read its lines, or skip them.

use std::ops::{ControlFlow, Range};

use super::head::Head;
use super::kernel::{Kernel, LineAssembler};
use super::style::Style;
use super::tails::Tails;
use crate::enumerate::AllowedSizes;
use crate::enumerate::Prefix;
use crate::enumerate::recursion::Visit;

/// Consecutive lines that share a prefix and a table.
pub struct LineRun<'a> {
    pub labels: &'a [u32],
    pub tails: &'a mut Tails,
    /// The state whose table it is.
    pub id: usize,
    pub rows: Range<usize>,
    pub head: &'a mut Head,
    pub assembler: &'a mut LineAssembler,
}

/// A place among the lines, which may lie inside a table.
#[derive(Clone)]
pub struct Cursor {
    head: Head,
    tails: Tails,
    assembler: LineAssembler,
    /// Lines passed so far; only differences matter.
    pub position: u128,
    /// The table that the search is paused on, and its rows that are still to come.
    unfinished: Option<(usize, Range<usize>)>,
}

impl Cursor {
    pub fn new(style: Style, sizes: &AllowedSizes, kernel: Kernel) -> Self {
        Self {
            head: Head::new(style, sizes),
            tails: Tails::default(),
            assembler: LineAssembler::new(kernel),
            position: 0,
            unfinished: None,
        }
    }

    /// Must be told of every prefix that the search visits.
    pub fn visited(&mut self, prefix: &Prefix) {
        self.head.visited(prefix.len());
    }

    /// The search starts again from another prefix.
    pub fn jumped(&mut self) {
        self.head.visited(0);
        self.tails.jumped();
        self.unfinished = None;
    }

    /// Hands `reader` the lines below `prefix` that come before `goal`, if they have a table.
    pub fn read(
        &mut self,
        prefix: &mut Prefix,
        goal: u128,
        reader: impl FnOnce(LineRun) -> ControlFlow<()>,
    ) -> Visit {
        if let Some((id, rows)) = self.unfinished.take() {
            return self.read_rows(prefix, id, rows, goal, reader);
        }
        match self.tails.meet(prefix, self.position) {
            Some((id, lines)) if self.has_table(id, prefix) => {
                self.read_rows(prefix, id, 0..lines as usize, goal, reader)
            }
            _ => Visit::Descend,
        }
    }

    /// Passes the lines below `prefix` that come before `goal`, if their number is known.
    pub fn skip(&mut self, prefix: &mut Prefix, goal: u128) -> Visit {
        let ignore = |_: LineRun| ControlFlow::Continue(());
        if self.unfinished.is_some() {
            return self.read(prefix, goal, ignore);
        }
        match self.tails.meet(prefix, self.position) {
            Some((_, lines)) if lines <= goal - self.position => {
                self.position += lines;
                Visit::Pass
            }
            Some((id, lines)) if self.has_table(id, prefix) => {
                self.read_rows(prefix, id, 0..lines as usize, goal, ignore)
            }
            _ => Visit::Descend,
        }
    }

    fn has_table(&mut self, id: usize, prefix: &mut Prefix) -> bool {
        self.tails.has_table(id, prefix, &mut self.head, &mut self.assembler)
    }

    fn read_rows(
        &mut self,
        prefix: &Prefix,
        id: usize,
        rows: Range<usize>,
        goal: u128,
        reader: impl FnOnce(LineRun) -> ControlFlow<()>,
    ) -> Visit {
        let count = (goal - self.position).min(rows.len() as u128);
        let stop = rows.start + count as usize;
        let outcome = reader(LineRun {
            labels: prefix.labels(),
            head: &mut self.head,
            tails: &mut self.tails,
            id,
            rows: rows.start..stop,
            assembler: &mut self.assembler,
        });
        self.position += count;
        if stop == rows.end && outcome.is_continue() {
            return Visit::Pass;
        }
        self.unfinished = Some((id, stop..rows.end));
        Visit::Stop
    }
}
