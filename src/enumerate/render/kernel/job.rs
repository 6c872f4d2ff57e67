//! What a kernel is given.

use std::ops::Range;

/// The widest vector, and so the padding that follows anything a kernel touches.
pub const VECTOR: usize = 64;

/// One call of a kernel. With P the table's widest piece plus [`VECTOR`], a kernel may:
/// read `VECTOR` bytes past the head or before any piece, P bytes from the start of any
/// piece, and 8 starts from any row; and write P bytes past the last line.
pub struct AssemblyJob<'a> {
    pub head: *const u8,
    pub head_len: usize,
    /// At least one. Their segments cover the head, in order.
    pub slots: &'a [JobPart],
    pub text: *const u8,
    /// No row has more text.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub longest_tail: usize,
    pub rows: Range<usize>,
    /// Where the lines go, less the offset in `text` of the first row: adding an offset
    /// in the head and the start of a piece gives the place in the first line.
    pub out: *mut u8,
}

#[derive(Clone, Copy)]
pub struct JobPart {
    /// The segment is `head[from..to]`.
    pub from: usize,
    pub to: usize,
    /// The offset in the text of this slot's piece, for each row.
    pub starts: *const u16,
    pub widest_piece: usize,
}
