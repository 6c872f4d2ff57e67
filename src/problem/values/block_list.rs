//! Different blocks in a row, each of which can be found by its members in any order.

use hashbrown::HashTable;

#[derive(Default)]
pub struct BlockList {
    /// Block after block, and ascending in each.
    members: Vec<u16>,
    ends: Vec<usize>,
    places: HashTable<u32>,
}

/// A sum, so that the order of the members has no say.
fn hash(members: impl Iterator<Item = usize>) -> u64 {
    let scrambled = |member: usize| {
        let mixed = (member as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(31)
    };
    members.map(scrambled).fold(0, u64::wrapping_add)
}

fn widened(members: &[u16]) -> impl ExactSizeIterator<Item = usize> + Clone {
    members.iter().map(|&member| usize::from(member))
}

fn slice<'a>(members: &'a [u16], ends: &[usize], place: usize) -> &'a [u16] {
    &members[place.checked_sub(1).map_or(0, |before| ends[before])..ends[place]]
}

impl BlockList {
    /// The members must differ, and fit a `u16`. The error is the place of the same block.
    pub fn push(&mut self, block: &[usize]) -> Result<(), usize> {
        if let Some(place) = self.place_of(block.iter().copied()) {
            return Err(place);
        }
        let Self { members, ends, places } = self;
        let start = members.len();
        members.extend(block.iter().map(|&member| member as u16));
        members[start..].sort_unstable();
        ends.push(members.len());
        let hash_of = |&place: &u32| hash(widened(slice(members, ends, place as usize)));
        places.insert_unique(hash(block.iter().copied()), ends.len() as u32 - 1, hash_of);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Of all blocks together.
    pub fn members(&self) -> usize {
        self.members.len()
    }

    pub fn get(&self, place: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        widened(slice(&self.members, &self.ends, place))
    }

    /// The members must differ.
    #[inline]
    pub fn place_of(&self, block: impl Iterator<Item = usize> + Clone) -> Option<usize> {
        let is_same = |&place: &u32| {
            let listed = slice(&self.members, &self.ends, place as usize);
            listed.len() == block.clone().count()
                && block.clone().all(|member| listed.binary_search(&(member as u16)).is_ok())
        };
        self.places.find(hash(block.clone()), is_same).map(|&place| place as usize)
    }
}
