//! Joins the entries that a file has for one pair: (A,B), its mirror (B,A), and any repeats.

/// A number for two elements.
#[derive(Clone, Copy)]
pub struct Pair {
    /// The two elements.
    pub ends: [u32; 2],
    /// The number, in the unit of its list.
    pub units: i64,
}

/// What became of the pairs that have several entries.
pub enum Joined {
    /// Every pair has one entry.
    Single,
    /// Every entry has an equal mirror, and the two count once.
    Mirrored,
    /// Every entry has a mirror that differs only by rounding, and their mean counts.
    Averaged,
    /// The entries of so many pairs are added.
    Added(usize),
}

/// Leaves each pair once, with the smaller end first, and none with the number 0. The units have so
/// many decimal `places`.
pub fn join(pairs: &mut Vec<Pair>, places: u32) -> Joined {
    pairs.sort_unstable_by_key(key);
    let entries = || pairs.chunk_by(|a, b| key(a) == key(b));
    let largest = pairs.iter().map(|pair| pair.units.abs()).max().unwrap_or(0);
    let is_near = |same: &[Pair]| is_rounding(excess(same), same[0].units, largest, places);
    let (is_equal, is_halved) = (entries().all(|same| excess(same) == 0), entries().all(is_near));
    // Where entries are halved, two to a pair are as good as one.
    let is_repeated = |same: &&[Pair]| same.len() > 1 + usize::from(is_halved);
    let joined = match entries().filter(is_repeated).count() {
        0 if pairs.is_empty() || !is_halved => Joined::Single,
        0 if is_equal => Joined::Mirrored,
        0 => Joined::Averaged,
        count => Joined::Added(count),
    };
    pairs.dedup_by(|later, first| {
        let is_same = key(later) == key(first);
        first.units += if is_same { later.units } else { 0 };
        is_same
    });
    for pair in pairs.iter_mut() {
        pair.ends.sort_unstable();
        pair.units /= if is_halved { 2 } else { 1 };
    }
    pairs.retain(|pair| pair.units != 0);
    pairs.shrink_to_fit();
    joined
}

fn key(&Pair { ends: [a, b], .. }: &Pair) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

/// By how much the entries of a pair in one direction differ from those in the other.
fn excess(same: &[Pair]) -> i64 {
    let signed = |&Pair { ends: [a, b], units }: &Pair| if a < b { units } else { -units };
    same.iter().map(signed).sum::<i64>().abs()
}

/// Whether two floats that were worked out in different orders could differ by `excess`. Whole
/// numbers cannot. `own` is one of the two, and `largest` the largest number of the file.
fn is_rounding(excess: i64, own: i64, largest: i64, places: u32) -> bool {
    // A float of 32 bits has about seven digits. Near 0, its error is that of the larger numbers.
    let is_in_last_digits = excess <= own.abs() / 1_000_000
        || places >= 6 && (excess <= 1 && own.abs() > 1 || excess <= largest / 1_000_000);
    excess == 0 || places > 0 && is_in_last_digits
}
