//! What narrows a family to its best partitions, once they have been found.

use super::Unit;

#[derive(Debug)]
pub(crate) struct Best {
    pub unit: Unit,
    /// Of a partition that ties for the best.
    pub least_score: i128,
    /// Every block of such a partition. The blocks of one partition have at most `most_loss` in
    /// all.
    pub blocks: Vec<PricedBlock>,
    pub most_loss: i128,
}

/// Stands for all blocks that have as many items of each profile.
#[derive(Clone, Debug)]
pub(crate) struct PricedBlock {
    /// For each of its items, the first of that profile.
    pub profiles: Box<[u16]>,
    pub class: usize,
    /// What its items cost, less its score. So the best partition is that with the least loss.
    pub loss: i128,
}
