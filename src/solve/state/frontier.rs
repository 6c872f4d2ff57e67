//! What connected blocks leave to later elements. The *frontier* is the elements that have been
//! placed and have a neighbour still to come. A piece of a block may leave it only if it is the
//! whole block.

use crate::problem::Graph;

/// One element of the frontier.
#[derive(Clone, Copy, Default)]
pub struct FrontierElement {
    pub block: u16,
    /// The first place that it is connected to within its block.
    pub piece: u16,
}

impl FrontierElement {
    /// All closed blocks count as this one, and as one piece, since none matters any more.
    pub const CLOSED: u16 = u16::MAX;
}

/// How the frontier changes with one element, whose place is after all the others.
pub struct Advance {
    pub element: usize,
    /// The places of its neighbours.
    adjacent: Vec<u16>,
    kept: Vec<u16>,
    leaving: Vec<u16>,
}

/// What an [`Advance`] leads to.
#[derive(Clone, Default)]
pub struct Frontier {
    pub places: Vec<FrontierElement>,
    /// The blocks that have just closed.
    pub closed: Vec<u16>,
    /// The places before, with that of the new element.
    all: Vec<FrontierElement>,
    /// By piece of those: its first place that is kept.
    firsts: Vec<u16>,
}

impl Advance {
    /// One for each element, in this order.
    pub fn all(graph: &Graph, order: impl IntoIterator<Item = usize>) -> Vec<Self> {
        let mut to_come = Vec::from_iter(graph.neighbours.iter().map(Vec::len));
        let mut frontier = Vec::<usize>::new();
        let advance = |element: usize| {
            let neighbours = &graph.neighbours[element];
            neighbours.iter().for_each(|&other| to_come[other] -= 1);
            frontier.push(element);
            let places = || 0..frontier.len() as u16;
            let is_adjacent =
                |&place: &u16| neighbours.binary_search(&frontier[place as usize]).is_ok();
            let adjacent = places().filter(is_adjacent).collect();
            let (kept, leaving) =
                places().partition(|&place| to_come[frontier[place as usize]] > 0);
            frontier.retain(|&other| to_come[other] > 0);
            Self { element, adjacent, kept, leaving }
        };
        order.into_iter().map(advance).collect()
    }

    /// The width of the frontier after this element.
    pub fn width(&self) -> usize {
        self.kept.len()
    }

    /// Puts the element in `block`, which closes if it then `is_full`. False if that leaves some
    /// block in pieces for good.
    #[inline]
    pub fn take(
        &self,
        before: &[FrontierElement],
        block: u16,
        is_full: bool,
        after: &mut Frontier,
    ) -> bool {
        let Frontier { places, closed, all, firsts } = after;
        let (new, of_closed) = (before.len() as u16, before.len() as u16 + 1);
        all.resize(before.len() + 1, FrontierElement::default());
        for (to, &FrontierElement { block, piece }) in all.iter_mut().zip(before) {
            *to = FrontierElement {
                block,
                piece: if block == FrontierElement::CLOSED { of_closed } else { piece },
            };
        }
        all[before.len()] = FrontierElement { block, piece: new };
        for next in self.adjacent.iter().map(|&place| before[place as usize]) {
            if next.block == block {
                all.iter_mut().for_each(|place| {
                    place.piece = if place.piece == next.piece { new } else { place.piece }
                });
            }
        }

        let is_whole = |one: FrontierElement, all: &[FrontierElement]| {
            all.iter().fold(true, |is_whole, other| {
                is_whole & (other.block != one.block || other.piece == one.piece)
            })
        };
        closed.clear();
        if is_full {
            if !is_whole(all[before.len()], all) {
                return false;
            }
            closed.push(block);
            for place in all.iter_mut().filter(|place| place.block == block) {
                *place = FrontierElement { block: FrontierElement::CLOSED, piece: of_closed };
            }
        }

        firsts.resize(before.len() + 2, 0);
        firsts.fill(u16::MAX);
        places.resize(self.kept.len(), FrontierElement::default());
        for (index, (to, &kept)) in places.iter_mut().zip(&self.kept).enumerate() {
            let FrontierElement { block, piece } = all[kept as usize];
            let first = firsts[piece as usize].min(index as u16);
            (*to, firsts[piece as usize]) = (FrontierElement { block, piece: first }, first);
        }
        for gone in self.leaving.iter().map(|&place| all[place as usize]) {
            if firsts[gone.piece as usize] == u16::MAX
                && gone.block != FrontierElement::CLOSED
                && !closed.contains(&gone.block)
            {
                if !is_whole(gone, all) {
                    return false;
                }
                closed.push(gone.block);
            }
        }
        true
    }
}
