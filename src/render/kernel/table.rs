//! The tails of one search state, laid out for the kernels.

use std::ops::Range;

use super::VECTOR;

/// A kernel may load this many starts at once.
const STARTS_PADDING: usize = 8;

/// A row for each line and a column for each slot, with a piece of text in each cell.
#[derive(Clone)]
pub struct Table {
    rows: usize,
    columns: Vec<Column>,
    /// The pieces, row after row, then padding.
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
    pub const TEXT_BYTES: usize = u16::MAX as usize;

    /// `starts` has, row after row, where the piece for each of `parts` parts starts.
    /// A part that no row adds to gets no column: it is copied along with the next.
    pub fn new(mut text: Vec<u8>, starts: &[u16], parts: usize) -> Self {
        let len = u16::try_from(text.len()).expect("the text is within TEXT_BYTES");
        let rows = starts.len() / parts;
        assert!(rows > 0 && rows * parts == starts.len());
        assert!(starts.iter().chain([&len]).is_sorted());
        let width = |cell: usize, cells| {
            usize::from(starts.get(cell + cells).unwrap_or(&len) - starts[cell])
        };
        let cells_of = |part| (part..starts.len()).step_by(parts);

        let (mut columns, mut by_column, mut first) = (Vec::new(), Vec::new(), 0);
        for part in 0..parts {
            let widest_piece = cells_of(part).map(|cell| width(cell, 1)).max().unwrap_or(0);
            if widest_piece > 0 || part + 1 == parts {
                columns.push(Column { parts: part + 1 - first, widest_piece });
                by_column.extend(cells_of(part).map(|cell| starts[cell]));
                by_column.extend([len; STARTS_PADDING]);
                first = part + 1;
            }
        }
        let longest_tail = cells_of(0).map(|cell| width(cell, parts)).max().unwrap_or(0);
        text.resize(text.len() + longest_tail + VECTOR, 0);
        text.shrink_to_fit();
        by_column.shrink_to_fit();
        Self { rows, columns, text, starts: by_column, longest_tail }
    }

    /// The memory that the table holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.text.len()
            + size_of_val(&*self.starts)
            + size_of_val(&*self.columns)
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = (&Column, &[u16])> {
        self.columns.iter().zip(self.starts.chunks(self.rows + STARTS_PADDING))
    }

    pub(super) fn text_of(&self, rows: &Range<usize>) -> Range<usize> {
        assert!(rows.start <= rows.end && rows.end <= self.rows);
        self.starts[rows.start].into()..self.starts[rows.end].into()
    }

    pub(super) fn padded_text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn longest_tail(&self) -> usize {
        self.longest_tail
    }
}
