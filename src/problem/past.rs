//! Earlier rounds, and what they come to together with new ones.

use std::sync::Arc;

use crate::enumerate::Partition;
use crate::support::lists::Lists;

/// With so many rounds of so few blocks, comparing every pair's labels 64 rounds at a time is
/// quicker than going through the pairs of each block.
const MANY_ROUNDS: usize = 32;
const FEW_BLOCKS: usize = 128;

#[derive(Clone, Debug, Default)]
pub struct Past {
    pub blocks: Arc<Lists>,
    /// Unless this is set, elements that have met are also rivals.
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
        let fewest_blocks = rounds.iter().map(Partition::block_count).min().unwrap_or(0);
        let by_labels = rounds.len() >= MANY_ROUNDS && fewest_blocks <= FEW_BLOCKS;
        if by_labels {
            add_equal_labels(&mut meetings, n, rounds);
        }
        self.with_rounds(if by_labels { &[] } else { rounds }, |block| {
            for &a in block {
                for &b in block {
                    meetings[a * n + b] += u32::from(a != b);
                }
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
    pub fn odd_turns(&self, n: usize, size: usize, rounds: &[Partition]) -> Vec<u32> {
        let mut odd_turns = vec![0; n];
        self.with_rounds(rounds, |block| {
            block.iter().for_each(|&member| odd_turns[member] += u32::from(block.len() == size));
        });
        odd_turns
    }
}

/// Adds to each pair the rounds in which the two have the same label.
fn add_equal_labels(meetings: &mut [u32], n: usize, rounds: &[Partition]) {
    let most_blocks = rounds.iter().map(Partition::block_count).max().unwrap_or(0);
    let digits = most_blocks.max(2).next_power_of_two().ilog2() as usize;
    // By element, then 64 rounds, then binary digit of the label: a bit for each of those rounds.
    let stride = rounds.len().div_ceil(64) * digits;
    let mut words = vec![0u64; n * stride];
    for (number, round) in rounds.iter().enumerate() {
        for (row, &label) in words.chunks_mut(stride).zip(round.labels()) {
            for digit in 0..digits {
                row[number / 64 * digits + digit] |= u64::from(label >> digit & 1) << (number % 64);
            }
        }
    }
    let differing = |(a, b): (&[u64], &[u64])| a.iter().zip(b).fold(0, |any, (a, b)| any | a ^ b);
    for (a, own) in words.chunks(stride).enumerate() {
        for (b, other) in words.chunks(stride).enumerate().take(a) {
            let both = own.chunks(digits).zip(other.chunks(digits));
            let met = rounds.len() as u32 - both.map(differing).map(u64::count_ones).sum::<u32>();
            meetings[a * n + b] += met;
            meetings[b * n + a] += met;
        }
    }
}

#[test]
fn meetings_by_labels_are_those_of_each_round_alone() {
    let (n, past, mut random) = (23, Past::default(), crate::support::random::Random::new(1, 0));
    for (count, blocks) in [(32, 1), (64, 2), (65, 3), (200, 8), (40, 21)] {
        let mut round = |_| Vec::from_iter((0..n).map(|_| random.index(blocks) as u32));
        let rounds =
            Vec::from_iter((0..count).map(|number| Partition::renumbered(round(number), blocks)));
        let alone = Vec::from_iter(rounds.chunks(1).map(|round| past.meetings(n, round)));
        let added =
            Vec::from_iter((0..n * n).map(|pair| alone.iter().map(|one| one[pair]).sum::<u32>()));
        assert_eq!(past.meetings(n, &rounds), added);
    }
}
