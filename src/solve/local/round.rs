//! The blocks of one round of an arrangement.

#[derive(Clone)]
pub struct Round {
    /// By item.
    pub block_of: Vec<usize>,
    /// By item: the repeats that would go if it left its block.
    pub conflicts: Vec<u32>,
    /// The move at which the conflicts were last right.
    pub fresh_at: u64,
    /// The blocks that count, and the others. Only the last spare one is offered to a move.
    pub open: Vec<usize>,
    pub spare: Vec<usize>,
    /// The blocks that have a penalty.
    pub failing: Vec<usize>,
    /// By block.
    pub members: Vec<Vec<usize>>,
    pub penalties: Vec<f64>,
    /// By block: its members that pins do not allow there, and perhaps its pairs of rivals.
    pub misplaced: Vec<u32>,
    /// By block, then dimension.
    pub totals: Vec<u64>,
    /// Those of the items in `members`, of the blocks in `open` or `spare`, and of those in `failing`.
    member_places: Places,
    block_places: Places,
    failing_places: Places,
}

/// Where each number is in the one list that has it, so that it can be taken out in constant time.
#[derive(Clone)]
struct Places(Vec<u32>);

impl Places {
    fn push(&mut self, list: &mut Vec<usize>, number: usize) {
        self.0[number] = list.len() as u32;
        list.push(number);
    }

    fn remove(&mut self, list: &mut Vec<usize>, number: usize) {
        let place = self.0[number];
        list.swap_remove(place as usize);
        list.get(place as usize).inspect(|&&moved| self.0[moved] = place);
    }
}

impl Round {
    /// With no item in any block. The blocks after those that are `required` are spare.
    pub fn new(items: usize, dimensions: usize, blocks: usize, required: usize) -> Self {
        let place = |block: usize| if block < required { block } else { blocks - 1 - block } as u32;
        Self {
            block_of: vec![NOWHERE; items],
            conflicts: vec![0; items],
            fresh_at: 0,
            open: (0..required).collect(),
            spare: (required..blocks).rev().collect(),
            failing: Vec::new(),
            members: vec![Vec::new(); blocks],
            penalties: vec![0.0; blocks],
            misplaced: vec![0; blocks],
            totals: vec![0; blocks * dimensions],
            member_places: Places(vec![0; items]),
            block_places: Places((0..blocks).map(place).collect()),
            failing_places: Places(vec![0; blocks]),
        }
    }

    /// A block that `is_optional` is spare while it is empty.
    pub fn add_member(&mut self, block: usize, item: usize, is_optional: bool) {
        if is_optional && self.members[block].is_empty() {
            self.block_places.remove(&mut self.spare, block);
            self.block_places.push(&mut self.open, block);
        }
        self.member_places.push(&mut self.members[block], item);
    }

    pub fn remove_member(&mut self, block: usize, item: usize, is_optional: bool) {
        self.member_places.remove(&mut self.members[block], item);
        if is_optional && self.members[block].is_empty() {
            self.block_places.remove(&mut self.open, block);
            self.block_places.push(&mut self.spare, block);
        }
    }

    pub fn set_penalty(&mut self, block: usize, penalty: f64) {
        match (std::mem::replace(&mut self.penalties[block], penalty) > 0.0, penalty > 0.0) {
            (false, true) => self.failing_places.push(&mut self.failing, block),
            (true, false) => self.failing_places.remove(&mut self.failing, block),
            _ => {}
        }
    }

    /// The items that a block would have with one taken out and another put in.
    #[inline]
    pub fn members_with(
        &self,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> impl Iterator<Item = usize> + Clone {
        self.members[block].iter().copied().filter(move |&item| Some(item) != out).chain(into)
    }
}

/// The block of an item that has none yet.
pub const NOWHERE: usize = usize::MAX;

/// An item that may leave a block, or with `None` a block that may take one in.
#[derive(Clone, Copy)]
pub struct Spot {
    pub round: usize,
    pub block: usize,
    pub item: Option<usize>,
}
