//! The surviving blocks as a trie of their profiles, so that those which fit what is left are found
//! without looking at the others.

use std::ops::Range;

use crate::problem::PricedBlock;

pub struct Trie {
    /// The root is the first. A node's children stand side by side, by their least reduced costs.
    pub nodes: Vec<TrieNode>,
    pub ends: Vec<End>,
    /// The first item of each profile, in the order that every path follows.
    pub order: Vec<usize>,
    /// By the first item of a profile: its place in that order.
    pub place_of: Vec<u16>,
}

pub struct TrieNode {
    /// Of the blocks that end here or below.
    pub least_cost: i128,
    /// The places of the profiles here and below, each as a [`mark`].
    pub marks: u64,
    pub place: u16,
    pub children: Range<u32>,
    pub ends: Range<u32>,
}

#[derive(Clone, Copy)]
pub struct End {
    pub loss: i128,
    pub reduced_cost: i128,
    pub class: u32,
    /// The number of the block.
    pub block: u32,
}

pub fn mark(place: u16) -> u64 {
    1 << (place % 64)
}

struct Path {
    places: Box<[u16]>,
    end: End,
}

impl Trie {
    /// Takes the blocks with their reduced costs, or `None` for any to leave out, and the
    /// [`order`] of the profiles.
    pub fn new(
        blocks: &[PricedBlock],
        reduced_costs: &[Option<i128>],
        order: Vec<usize>,
        items: usize,
    ) -> Self {
        let mut place_of = vec![0; items];
        (0..).zip(&order).for_each(|(place, &first)| place_of[first] = place);
        let path = |(number, (block, reduced_cost)): (u32, (&PricedBlock, &Option<i128>))| {
            let mut places: Box<[u16]> =
                block.profiles.iter().map(|&first| place_of[first as usize]).collect();
            places.sort_unstable();
            Some(Path {
                places,
                end: End {
                    loss: block.loss,
                    reduced_cost: (*reduced_cost)?,
                    class: block.class as u32,
                    block: number,
                },
            })
        };
        let mut paths =
            Vec::from_iter((0..).zip(blocks.iter().zip(reduced_costs)).filter_map(path));
        paths.sort_unstable_by(|a, b| (&a.places, a.end.class).cmp(&(&b.places, b.end.class)));
        let mut trie = Self { nodes: Vec::new(), ends: Vec::new(), order, place_of };
        trie.nodes.push(TrieNode { least_cost: 0, marks: 0, place: 0, children: 0..0, ends: 0..0 });
        trie.nodes[0] = trie.node(&paths, 0, 0);
        trie
    }

    /// For sorted paths that share their first `depth` places.
    fn node(&mut self, paths: &[Path], depth: usize, place: u16) -> TrieNode {
        let (ending, longer) =
            paths.split_at(paths.partition_point(|path| path.places.len() == depth));
        let runs = longer.chunk_by(|a, b| a.places[depth] == b.places[depth]);
        let mut children =
            Vec::from_iter(runs.map(|run| self.node(run, depth + 1, run[0].places[depth])));
        children.sort_by_key(|child| child.least_cost);
        let reduced_costs = ending.iter().map(|path| path.end.reduced_cost);
        let node = TrieNode {
            least_cost: reduced_costs
                .chain(children.first().map(|child| child.least_cost))
                .min()
                .unwrap_or(0),
            marks: children.iter().fold(mark(place), |marks, child| marks | child.marks),
            place,
            children: self.nodes.len() as u32..(self.nodes.len() + children.len()) as u32,
            ends: self.ends.len() as u32..(self.ends.len() + ending.len()) as u32,
        };
        self.nodes.extend(children);
        self.ends.extend(ending.iter().map(|path| path.end));
        node
    }
}

/// Each next profile is the one in the fewest blocks, of those without an earlier profile. Those
/// blocks are the choices that a cover has when it gets there.
pub fn order(blocks: &[PricedBlock], mut firsts: Vec<usize>, items: usize) -> Vec<usize> {
    fn profiles(block: &PricedBlock) -> impl Iterator<Item = usize> {
        block.profiles.chunk_by(|a, b| a == b).map(|run| run[0] as usize)
    }
    let mut holding = vec![Vec::new(); items];
    for (number, block) in (0u32..).zip(blocks) {
        profiles(block).for_each(|first| holding[first].push(number));
    }
    let mut choices = Vec::from_iter(holding.iter().map(Vec::len));
    let (mut is_gone, mut order) = (vec![false; blocks.len()], Vec::new());
    while let Some(place) = (0..firsts.len()).min_by_key(|&place| choices[firsts[place]]) {
        order.push(firsts.remove(place));
        for &number in &holding[order[order.len() - 1]] {
            if !std::mem::replace(&mut is_gone[number as usize], true) {
                profiles(&blocks[number as usize]).for_each(|first| choices[first] -= 1);
            }
        }
    }
    order
}
