//! What counting alone shows about repeats, whether of meetings or of odd turns.

use crate::problem::Family;

pub fn pairs_among(size: usize) -> usize {
    size * size.saturating_sub(1) / 2
}

/// The least that the sum of m(m − 1)/2 over these counts can be, once they have grown by `more` in
/// all, and each by at most `rounds`.
pub fn least_repeats(counts: impl Iterator<Item = u32>, mut more: u64, rounds: usize) -> u64 {
    // By count: how many have it.
    let mut having = Vec::<u64>::new();
    for count in counts.map(|count| count as usize) {
        having.resize(having.len().max(count + 1), 0);
        having[count] += 1;
    }
    let mut repeats =
        (0..having.len()).map(|count| having[count] * pairs_among(count) as u64).sum();
    // The least counts grow first.
    let mut growing = 0;
    for level in 0..having.len() + rounds {
        growing += having.get(level).unwrap_or(&0);
        growing -= level.checked_sub(rounds).map_or(0, |start| having[start]);
        repeats += growing.min(more) * level as u64;
        more -= growing.min(more);
    }
    repeats
}

/// No rounds of the family have fewer, together with its past.
pub fn fewest_repeats(family: &Family, rounds: usize) -> u64 {
    let (n, items, sizes) = (family.elements(), family.items(), family.evenest_sizes());
    let past = family.past.meetings(n, &[]);
    // Rivals never meet, and those of one item always do.
    let (mut settled, mut joined, mut by_element) = (0, 0, 0);
    let mut free = Vec::new();
    for (a, &item) in items.item_of.iter().enumerate() {
        let first = free.len();
        for (b, &other) in items.item_of.iter().enumerate().filter(|&(b, _)| b != a) {
            match past[a * n + b] {
                met if item == other => {
                    (settled, joined) =
                        (settled + pairs_among(met as usize + rounds) as u64, joined + 1)
                }
                met if items.are_rivals(item, other) => settled += pairs_among(met as usize) as u64,
                met => free.push(met),
            }
        }
        let partners = family.sizes.bounds.lo.saturating_sub(items.members[item].len());
        by_element +=
            least_repeats(free[first..].iter().copied(), (partners * rounds) as u64, rounds);
    }
    // So far each pair has counted twice.
    let needed =
        (2 * sizes.iter().map(|&size| pairs_among(size)).sum::<usize>()).saturating_sub(joined);
    let by_pair = least_repeats(free.into_iter(), (needed * rounds) as u64, rounds);

    // The members of a block have only so many blocks to part into.
    let blocks = sizes.len();
    let again =
        |size: &usize| (0..blocks).map(|block| pairs_among((size + block) / blocks)).sum::<usize>();
    let by_round = pairs_among(rounds) as u64 * sizes.iter().map(again).sum::<usize>() as u64;
    (settled + by_pair.max(by_element)).div_ceil(2).max(family.past.repeats(n, &[]) + by_round)
}
