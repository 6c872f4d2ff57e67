//! Earlier rounds, and what they come to together with new ones.

use std::sync::Arc;

use super::Partition;
use crate::support::lists::Lists;

#[derive(Clone, Debug, Default)]
pub struct Past {
    pub blocks: Arc<Lists>,
    /// If not, those who have met are also rivals.
    pub allows_repeats: bool,
}

impl Past {
    fn with_rounds(&self, rounds: &[Partition], mut visit: impl FnMut(&[usize])) {
        self.blocks.iter().for_each(&mut visit);
        rounds.iter().flat_map(Partition::blocks).for_each(|block| visit(&block));
    }

    /// By element and element, of n: how often they meet. An element does not meet itself.
    pub fn meetings(&self, n: usize, rounds: &[Partition]) -> Vec<u32> {
        let mut meetings = vec![0; n * n];
        self.with_rounds(rounds, |block| {
            for &a in block {
                block.iter().for_each(|&b| meetings[a * n + b] += u32::from(a != b));
            }
        });
        meetings
    }

    /// How many pairs meet never, once, twice and so on.
    pub fn pairs_by_meetings(&self, n: usize, rounds: &[Partition]) -> Vec<usize> {
        let (meetings, mut pairs) = (self.meetings(n, rounds), vec![0]);
        for &met in (0..n).flat_map(|a| &meetings[a * n..][..a]) {
            pairs.resize(pairs.len().max(met as usize + 1), 0);
            pairs[met as usize] += 1;
        }
        pairs
    }

    /// The sum of m(m − 1)/2 over all pairs, where m counts their meetings.
    pub fn repeats(&self, n: usize, rounds: &[Partition]) -> u64 {
        let pairs = self.pairs_by_meetings(n, rounds).into_iter().enumerate();
        pairs.map(|(met, pairs)| (met * met.saturating_sub(1) / 2) as u64 * pairs as u64).sum()
    }

    /// By element: how often it is in a block of this size.
    pub fn turns(&self, n: usize, size: usize, rounds: &[Partition]) -> Vec<u32> {
        let mut turns = vec![0; n];
        self.with_rounds(rounds, |block| {
            block.iter().for_each(|&member| turns[member] += u32::from(block.len() == size));
        });
        turns
    }
}
