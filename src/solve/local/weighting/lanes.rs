//! Tables with a number for each block in every row. A row is padded to whole *lanes* of four, which the
//! processor adds up at once.

pub type Lane = [f64; 4];

pub struct ByBlock {
    lanes_a_row: usize,
    lanes: Vec<Lane>,
}

impl ByBlock {
    pub fn zeros(rows: usize, blocks: usize) -> Self {
        let lanes_a_row = blocks.div_ceil(4);
        Self { lanes_a_row, lanes: vec![[0.0; 4]; rows * lanes_a_row] }
    }

    #[inline]
    pub fn lane(&self, row: usize, lane: usize) -> Lane {
        self.lanes[row * self.lanes_a_row + lane]
    }

    #[inline]
    pub fn get(&self, row: usize, block: usize) -> f64 {
        self.lanes.as_flattened()[4 * row * self.lanes_a_row + block]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        self.lanes[row * self.lanes_a_row..][..self.lanes_a_row].as_flattened()
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        self.lanes[row * self.lanes_a_row..][..self.lanes_a_row].as_flattened_mut()
    }
}
