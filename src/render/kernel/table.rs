//! The tails of one search state, laid out for the kernels.

use std::ops::Range;

use super::{LineAssembler, VECTOR};

/// A kernel may load this many starts at once.
const STARTS_PADDING: usize = 8;

/// A row for each line and a column for each slot, with a piece of text in each cell.
#[derive(Clone)]
pub struct Table {
    rows: usize,
    columns: Vec<Column>,
    /// The pieces, row after row, with padding before and after.
    text: Vec<u8>,
    /// Where each piece starts, column after column. After each column comes the
    /// length of the text, repeated as padding.
    starts: Vec<u16>,
    longest_tail: usize,
}

#[derive(Clone)]
pub struct Column {
    /// How many parts of the head go before this column's pieces and after the last's.
    pub parts: usize,
    pub widest_piece: usize,
}

impl Table {
    /// The table of a complete prefix with so many parts.
    pub fn of_line_end(end: &[u8], parts: usize) -> Self {
        Self::new(end, &[(parts, vec![0])])
    }

    /// Takes, for each run of parts, its length and where its piece starts in each row.
    /// A run that no row adds to gets no column: it is copied along with the next.
    fn new(text: &[u8], runs: &[(usize, Vec<u16>)]) -> Self {
        let len = u16::try_from(text.len()).expect("a builder keeps its text short");
        let row_starts = &runs[0].1;
        let row_ends = [&row_starts[1..], &[len]].concat();
        // The kernels rely on the order that this checks.
        let widest = |starts: &[u16], ends: &[u16]| {
            let (ordered, widest) =
                starts.iter().zip(ends).fold((true, 0), |(ordered, widest), (&start, &end)| {
                    (ordered & (start <= end), end.wrapping_sub(start).max(widest))
                });
            assert!(ordered && starts.len() == ends.len());
            usize::from(widest)
        };
        let (mut columns, mut starts, mut parts) = (Vec::new(), Vec::new(), 0);
        for (run, (length, run_starts)) in runs.iter().enumerate() {
            let next = runs.get(run + 1);
            let widest_piece = widest(run_starts, next.map_or(&row_ends, |next| &next.1));
            parts += length;
            if widest_piece > 0 || next.is_none() {
                columns.push(Column { parts: std::mem::take(&mut parts), widest_piece });
                starts.extend(run_starts);
                starts.extend([len; STARTS_PADDING]);
            }
        }
        starts.shrink_to_fit();
        let longest_tail = widest(row_starts, &row_ends);
        let text = [&[0; VECTOR], text, &vec![0; longest_tail + VECTOR]].concat();
        Self { rows: row_starts.len(), columns, text, starts, longest_tail }
    }

    /// The memory that the table holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.text.len()
            + size_of_val(&*self.starts)
            + size_of_val(&*self.columns)
    }

    /// The text from this row on, and then at least a vector of padding.
    pub fn text_from(&self, row: usize) -> &[u8] {
        &self.text[VECTOR + usize::from(self.starts[row])..]
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = (&Column, &[u16])> {
        self.columns.iter().zip(self.starts.chunks(self.rows + STARTS_PADDING))
    }

    pub(super) fn text_of(&self, rows: &Range<usize>) -> Range<usize> {
        assert!(rows.start <= rows.end && rows.end <= self.rows);
        self.starts[rows.start].into()..self.starts[rows.end].into()
    }

    /// Points at the first piece, with the padding on both sides in reach.
    pub(super) fn text(&self) -> *const u8 {
        self.text.as_ptr().wrapping_add(VECTOR)
    }

    pub(super) fn longest_tail(&self) -> usize {
        self.longest_tail
    }
}

/// A table that is being joined from the tables of longer prefixes.
pub struct TableBuilder {
    text: Vec<u8>,
    /// For each part: 1, and where its piece starts in each row.
    runs: Vec<(usize, Vec<u16>)>,
}

impl TableBuilder {
    /// The most rows times parts.
    const CELLS: usize = 1 << 19;

    pub fn new(parts: usize) -> Self {
        Self { text: Vec::new(), runs: vec![(1, Vec::new()); parts] }
    }

    /// Adds the rows of a longer prefix, given what it has `added` to each part and its
    /// own table. New parts count as additions to the last. `None` if that is too much.
    pub fn with(
        mut self,
        added: &[&[u8]],
        table: &Table,
        assembler: &mut LineAssembler,
    ) -> Option<Self> {
        let added_len: usize = added.iter().map(|text| text.len()).sum();
        let mut offset = self.text.len();
        let len = offset + table.rows * added_len + table.text_of(&(0..table.rows)).len();
        if len > u16::MAX.into()
            || (self.runs[0].1.len() + table.rows) * self.runs.len() > Self::CELLS
        {
            return None;
        }
        self.text.resize(len + table.longest_tail + VECTOR, 0);
        assembler.assemble(added, table, 0..table.rows, &mut self.text[offset..]);
        self.text.truncate(len);
        let by_part =
            table.columns().flat_map(|(column, starts)| std::iter::repeat_n(starts, column.parts));
        for (((_, starts), added), theirs) in self.runs.iter_mut().zip(added).zip(by_part) {
            let shifted = |(row, &start): (usize, &u16)| (offset + row * added_len) as u16 + start;
            starts.extend(theirs[..table.rows].iter().enumerate().map(shifted));
            offset += added.len();
        }
        Some(self)
    }

    pub fn finish(self) -> Table {
        Table::new(&self.text, &self.runs)
    }
}
