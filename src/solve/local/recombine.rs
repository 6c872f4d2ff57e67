//! ReCom, a long move for connected blocks: two neighbours are joined, and split anew by cutting a
//! random spanning tree. Both parts are then connected (DeFord, Duchin and Solomon, 2021).

use petgraph::unionfind::UnionFind;

use super::LocalSearch;
use super::moves::{Move, Spot};

/// The steps for each item of the two blocks, and for each of their edges.
const ITEM_STEPS: usize = 80;
const EDGE_STEPS: usize = 30;

/// Some items, each after its parent.
struct Forest {
    items: Vec<usize>,
    /// Places in `items`. A root is its own parent.
    parents: Vec<usize>,
    edges: usize,
}

impl LocalSearch {
    /// Splits a block and some neighbour by the cut with the least penalty. Returns the moves that
    /// would undo that, and the steps.
    pub(super) fn recombine(&mut self, round: usize, block: usize) -> (Vec<Move>, u64) {
        let Some(other) = self.neighbour_of(round, block) else {
            return (Vec::new(), 100);
        };
        let both = [block, other];
        let members = both.map(|block| &self.arrangement.rounds[round].members[block][..]).concat();
        let forest = self.random_forest(members);
        let mut steps = (ITEM_STEPS * forest.items.len() + EDGE_STEPS * forest.edges) as u64;
        let Some((cut, side)) = self.best_cut(&forest, round, both) else {
            return (Vec::new(), steps);
        };
        let (mut is_below, mut undoing) = (vec![false; forest.items.len()], Vec::new());
        for (place, &item) in forest.items.iter().enumerate() {
            is_below[place] = place == cut || is_below[forest.parents[place]];
            let from = self.arrangement.rounds[round].block_of[item];
            let to = both[if is_below[place] { side } else { 1 - side }];
            if from != to {
                let step = |from, to| Move::of(Spot { round, block: from, item: Some(item) }, to);
                steps += self.arrangement.make(step(from, to));
                undoing.push(step(to, from));
            }
        }
        (undoing, steps)
    }

    /// Mostly one across a random edge, and at times an empty one. An empty block takes any.
    fn neighbour_of(&mut self, round: usize, block: usize) -> Option<usize> {
        let (round, items) = (&self.arrangement.rounds[round], &self.arrangement.items);
        let next = round.members[block].iter().flat_map(|&item| &items.neighbours[item]);
        let mut options =
            Vec::from_iter(next.map(|&item| round.block_of[item]).filter(|&other| other != block));
        if round.members[block].is_empty() {
            options.extend(round.open.iter().filter(|&&other| !round.members[other].is_empty()));
        } else if options.is_empty() || self.random.below(4) == 0 {
            let is_empty = |&&other: &&usize| round.members[other].is_empty();
            let empty = Vec::from_iter(
                round.open.iter().chain(round.spare.last()).filter(is_empty).copied(),
            );
            options = if empty.is_empty() { options } else { empty };
        }
        options.get(self.random.index(options.len().max(1))).copied()
    }

    /// By Kruskal's method, with the edges in random order.
    fn random_forest(&mut self, mut members: Vec<usize>) -> Forest {
        members.sort_unstable();
        let mut edges = Vec::new();
        for (a, &item) in members.iter().enumerate() {
            let earlier =
                self.arrangement.items.neighbours[item].iter().filter(|&&other| other < item);
            edges.extend(earlier.filter_map(|other| Some((a, members.binary_search(other).ok()?))));
        }
        self.random.shuffle(&mut edges);
        let (mut parts, mut joined) =
            (UnionFind::new(members.len()), vec![Vec::new(); members.len()]);
        for &(a, b) in edges.iter().filter(|&&(a, b)| parts.union(a, b)) {
            joined[a].push(b);
            joined[b].push(a);
        }
        let mut forest = Forest { items: Vec::new(), parents: Vec::new(), edges: edges.len() };
        let mut is_seen = vec![false; members.len()];
        for root in 0..members.len() {
            let mut pending = vec![(root, forest.items.len())];
            while let Some((next, parent)) = pending.pop() {
                if !std::mem::replace(&mut is_seen[next], true) {
                    pending.extend(joined[next].iter().map(|&child| (child, forest.items.len())));
                    forest.items.push(members[next]);
                    forest.parents.push(parent);
                }
            }
        }
        forest
    }

    /// A place, and which of the two blocks gets all that is below it. No held item may move.
    fn best_cut(
        &mut self,
        forest: &Forest,
        round: usize,
        both: [usize; 2],
    ) -> Option<(usize, usize)> {
        let arrangement = &self.arrangement;
        // By place: the totals below it, and then how many items each of the two blocks holds
        // there.
        let (dimensions, stride) = (arrangement.items.dimensions, arrangement.items.dimensions + 2);
        let (mut below, mut all) = (vec![0; forest.items.len() * stride], vec![0; stride]);
        for (place, &item) in forest.items.iter().enumerate().rev() {
            let held = both.map(|block| {
                self.moves.is_held[item] && arrangement.rounds[round].block_of[item] == block
            });
            let own = arrangement.items.amounts(item).iter().copied().chain(held.map(u64::from));
            for (index, amount) in own.enumerate() {
                below[place * stride + index] += amount;
                all[index] += amount;
                if forest.parents[place] != place {
                    below[forest.parents[place] * stride + index] += below[place * stride + index];
                }
            }
        }
        let (mut best, mut least, mut ties) = (None, f64::INFINITY, 0);
        for (place, below) in below.chunks(stride).enumerate() {
            for side in [0, 1] {
                if below[dimensions + 1 - side] > 0
                    || below[dimensions + side] < all[dimensions + side]
                {
                    continue;
                }
                let penalty = arrangement.penalty_of(both[side], 0, |index| below[index])
                    + arrangement.penalty_of(both[1 - side], 0, |index| all[index] - below[index]);
                ties = if penalty < least { 1 } else { ties + u64::from(penalty == least) };
                if penalty < least || penalty == least && self.random.below(ties) == 0 {
                    (best, least) = (Some((place, side)), penalty);
                }
            }
        }
        best
    }
}
