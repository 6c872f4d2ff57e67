//! The tails of one search state, laid out for the kernels.

use std::ops::Range;

use super::VECTOR;

/// A kernel may load this many starts at once.
const STARTS_PADDING: usize = 8;

/// A row for each line and a column for each slot, with a piece of text in each cell.
#[derive(Clone)]
pub struct TailTable {
    pub(super) rows: usize,
    columns: Vec<SlotColumn>,
    /// The pieces, row after row, with padding before and after.
    text: Vec<u8>,
    /// Where each piece starts, column after column. After each column comes the
    /// length of the text, repeated as padding.
    starts: Vec<u16>,
    longest_tail: usize,
}

#[derive(Clone)]
pub struct SlotColumn {
    /// How many parts of the head go before this column's pieces and after the last's.
    pub parts: usize,
    pub widest_piece: usize,
}

impl TailTable {
    /// The table of a complete prefix with so many parts.
    pub fn of_line_end(end: &[u8], parts: usize) -> Self {
        Self::new(end, &[(parts, vec![0])])
    }

    /// Takes, for each run of parts, its length and where its piece starts in each row.
    /// A run that no row adds to gets no column: it is copied along with the next.
    pub(super) fn new(text: &[u8], runs: &[(usize, Vec<u16>)]) -> Self {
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
                columns.push(SlotColumn { parts: std::mem::take(&mut parts), widest_piece });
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

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The text from this row on, and then at least a vector of padding.
    pub fn text_from(&self, row: usize) -> &[u8] {
        &self.text[VECTOR + usize::from(self.starts[row])..]
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = (&SlotColumn, &[u16])> {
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
