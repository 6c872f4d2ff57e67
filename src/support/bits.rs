//! Sets of small numbers as bare words, so that they can be sliced out of a table
//! and copied into a memo's key.

pub fn empty(capacity: usize) -> Vec<u32> {
    vec![0; capacity.div_ceil(32)]
}

pub fn of(capacity: usize, members: impl IntoIterator<Item = usize>) -> Vec<u32> {
    let mut set = empty(capacity);
    members.into_iter().for_each(|member| insert(&mut set, member));
    set
}

pub fn keep_common(set: &mut [u32], other: &[u32]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

pub fn contains(set: &[u32], member: usize) -> bool {
    set[member / 32] >> (member % 32) & 1 == 1
}

pub fn insert(set: &mut [u32], member: usize) {
    set[member / 32] |= 1 << (member % 32);
}

pub fn remove(set: &mut [u32], member: usize) {
    set[member / 32] &= !(1 << (member % 32));
}

/// The members, ascending.
pub fn iter(set: &[u32]) -> impl Iterator<Item = usize> + Clone {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let lowest = (rest != 0).then(|| 32 * index + rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            lowest
        })
    })
}
