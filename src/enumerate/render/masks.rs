//! Partitions as bit masks, one for each block. A row is the masks of its prefix, joined to those
//! of its tail by a bitwise or.

use std::ops::{ControlFlow, Range};

use super::kernel::TailTable;

/// The elements that a mask has room for.
pub const MOST_ELEMENTS: usize = u64::BITS as usize;

/// The tails of one search state as masks.
#[derive(Clone)]
pub struct MaskTable {
    /// One more than the highest label in any tail, and at least 1.
    width: usize,
    /// So many for each row.
    masks: Vec<u64>,
    /// For each row, one more than its highest label.
    lengths: Vec<u16>,
}

/// Calls a function whose first constant is the table's width, or 0 for a width that has none.
macro_rules! by_width {
    ($table:ident.$function:ident$arguments:tt, $($width:literal)*) => {
        match $table.width {
            $($width => $table.$function::<$width, _>$arguments,)*
            _ => $table.$function::<0, _>$arguments,
        }
    };
}

impl MaskTable {
    /// Takes a table of labels as words, for these elements.
    pub fn new(table: &TailTable, elements: Range<usize>) -> Self {
        let labels = |row: usize| {
            let words = table.text_from(row).as_chunks().0;
            words[..elements.len()].iter().map(|&word| u32::from_ne_bytes(word) as usize)
        };
        let length = |row| labels(row).max().map_or(0, |label| label as u16 + 1);
        let lengths = Vec::from_iter((0..table.rows()).map(length));
        let width = lengths.iter().copied().fold(1, u16::max).into();
        let mut masks = vec![0; width * lengths.len()];
        for (row, masks) in masks.chunks_exact_mut(width).enumerate() {
            labels(row)
                .zip(elements.clone())
                .for_each(|(label, element)| masks[label] |= 1 << element);
        }
        Self { width, masks, lengths }
    }

    /// The memory that the table holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.masks) + size_of_val(&*self.lengths)
    }

    /// Calls `visitor` with the blocks of each of these rows. `blocks` has the masks of the prefix
    /// and then zeros, and is overwritten. Every row has at least `least` blocks.
    pub fn visit<B>(
        &self,
        rows: Range<usize>,
        blocks: &mut [u64],
        least: usize,
        visitor: &mut impl FnMut(&[u64]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut visit = |blocks: &[u64], length: usize| visitor(&blocks[..length.max(least)]);
        by_width!(self.each_row(rows, blocks, &mut visit), 1 2 3 4 5 6 7 8)
    }

    /// With the width a constant, the prefix stays in registers and a row is a few wide stores.
    #[inline(always)]
    fn each_row<const WIDTH: usize, B>(
        &self,
        rows: Range<usize>,
        blocks: &mut [u64],
        visit: &mut impl FnMut(&[u64], usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let width = if WIDTH == 0 { self.width } else { WIDTH };
        let head = smallvec::SmallVec::<[u64; 16]>::from_slice(&blocks[..width]);
        let head = &head[..width];
        let tails = self.masks[rows.start * width..].chunks_exact(width);
        for (tail, &length) in tails.zip(&self.lengths[rows]) {
            join(head, tail, &mut blocks[..width]);
            visit(blocks, length.into())?;
        }
        ControlFlow::Continue(())
    }

    /// Writes these rows to `out`, each as long as `head`, which has the masks of the prefix and
    /// then zeros.
    pub fn write(&self, rows: Range<usize>, head: &[u64], out: &mut [u64]) {
        let out = &mut out[..rows.len() * head.len()];
        // What no tail touches is the same in every row, and long copies write that fastest.
        if head.len() > self.width && !rows.is_empty() {
            out[..head.len()].copy_from_slice(head);
            let mut filled = head.len();
            while filled < out.len() {
                let more = filled.min(out.len() - filled).min(64 * head.len());
                out.copy_within(..more, filled);
                filled += more;
            }
        }
        by_width!(self.write_rows(rows.start, head, out.chunks_exact_mut(head.len())), 1 2 3 4 5 6 7 8 9 10)
    }

    fn write_rows<'a, const WIDTH: usize, Rows: Iterator<Item = &'a mut [u64]>>(
        &self,
        first: usize,
        head: &[u64],
        out: Rows,
    ) {
        let width = if WIDTH == 0 { self.width } else { WIDTH };
        for (row, tail) in out.zip(self.masks[first * width..].chunks_exact(width)) {
            join(&head[..width], tail, &mut row[..width]);
        }
    }
}

#[inline(always)]
fn join(head: &[u64], tail: &[u64], row: &mut [u64]) {
    for (mask, (head, tail)) in row.iter_mut().zip(head.iter().zip(tail)) {
        *mask = head | tail;
    }
}

/// Sets `masks` to the blocks of these labels, and then zeros. Returns one more than the highest
/// label.
pub fn of_labels(labels: &[u32], masks: &mut [u64]) -> usize {
    masks.fill(0);
    let mut blocks = 0;
    for (element, &label) in labels.iter().enumerate() {
        masks[label as usize] |= 1 << element;
        blocks = blocks.max(label as usize + 1);
    }
    blocks
}
