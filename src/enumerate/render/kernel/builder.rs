//! Joins the tables of longer prefixes into the table of a shorter one.

use super::{LineAssembler, TailTable, VECTOR};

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
        table: &TailTable,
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
        self.text.resize(len + table.longest_tail() + VECTOR, 0);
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

    pub fn finish(self) -> TailTable {
        TailTable::new(&self.text, &self.runs)
    }
}
